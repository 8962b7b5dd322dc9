//! Judging a value by the field that it is for, and keeping it.

use edifact_core::internal::{self, Century};

use super::plan::Column;
use super::shape::Several;
use super::store::{Form, OVERHEAD, Store};
use crate::spec::ElementSpec;
use crate::{
    Finding, IsoDate, Number, Parser, Rule, Segment, Severity, Spot, Temporal, ValueError, quoted,
};

/// Takes values into one column.
pub(super) struct Taking<'a> {
    pub(super) store: &'a mut Store,
    /// Those of the whole message.
    pub(super) size: &'a mut u64,
    pub(super) faults: &'a mut Vec<Finding>,
    pub(super) column: &'a Column,
    pub(super) parser: &'a Parser,
}

impl Taking<'_> {
    /// Whether the field takes one more value.
    #[inline]
    pub(super) fn has_room(&mut self, spot: Spot) -> bool {
        let store = &*self.store;
        store.is_vacant || (!store.is_void() && self.takes_another(spot))
    }

    fn takes_another(&mut self, spot: Spot) -> bool {
        let field = &self.column.field;
        match field.several {
            Several::Listed | Several::Joined(_) => true,
            Several::First => false,
            Several::Refused => {
                let message = format!(
                    "`{}` holds one value, but `{}` has another here; add a qualifier, or ask for a list, the `first` or to `join` them",
                    field.name, field.path
                );
                self.refuse(Finding::new(Rule::SeveralValues, message).at(spot));
                false
            }
        }
    }

    pub(super) fn value(&mut self, spot: Spot, text: &str, element: &ElementSpec) {
        let field = &self.column.field;
        if !self.has_room(spot) {
            return;
        }
        let is_numeric = field.is_number || element.is_number() || element.is_measure();
        let number = is_numeric.then(|| self.number(text, element));
        let (kept, form) = match &number {
            Some(Ok(number)) => (number.as_str(), Form::Number),
            _ => (text, Form::Text),
        };
        let outcome = match &number {
            Some(Err(error)) if field.is_number => Err(error.clone()),
            _ => field.check.map_or(Ok(()), |check| check(kept, "")),
        };
        if let Err(error) = outcome {
            let message = format!("{} does not fit `{}`: {error}", quoted(text), field.name);
            self.refuse(Finding::new(error.rule(), message).at(spot));
        }
        self.keep([kept], form);
    }

    /// In an element of text, a mark that the UNA rules out may separate thousands.
    fn number(&self, text: &str, element: &ElementSpec) -> Result<Number, ValueError> {
        let is_ruled_out =
            |mark| text.contains(mark) && !self.parser.place().syntax().allows_decimal_mark(mark);
        if !element.is_number()
            && (is_ruled_out(',') || (self.column.field.is_number && is_ruled_out('.')))
        {
            return Err(ValueError::breaking(
                Rule::InvalidNumber,
                "the UNA names another decimal mark",
            ));
        }
        text.parse()
    }

    pub(super) fn date(&mut self, segment: Segment<'_>, spot: Spot, value: &str, code: &str) {
        let field = &self.column.field;
        if !self.has_room(spot) {
            return;
        }
        let century = match Century::matters_for(code) {
            true => {
                let first = Spot { component: Some(0), ..spot };
                let qualifier = segment.values().find(|it| it.spot() == first);
                internal::century_at(self.parser.place(), qualifier.as_deref().unwrap_or_default())
            }
            false => Century::USUAL,
        };
        let outcome = century.read(value, code, |value, code| match field.check {
            Some(check) => check(value, code).map(|()| self.keep([code, ":", value], Form::Date)),
            None => IsoDate::parse(value, code).map(|date| self.keep([date.as_str()], Form::Date)),
        });
        if let Err(error) = outcome {
            self.refuse(
                Finding::new(error.rule(), format!("for `{}`, {error}", field.name)).at(spot),
            );
            self.keep([value], Form::Text);
        }
    }

    #[inline]
    fn keep<const N: usize>(&mut self, pieces: [&str; N], mut form: Form) {
        let store = &mut *self.store;
        let start = store.text.len();
        if let Several::Joined(separator) = &self.column.field.several {
            form = Form::Text;
            if store.count() > 0 {
                store.text.push_str(separator);
                store.values.pop();
            }
        }
        pieces.into_iter().for_each(|piece| store.text.push_str(piece));
        store.push(store.text.len(), form);
        *self.size += (store.text.len() - start) as u64 + OVERHEAD;
    }

    /// Unless the policy relaxes the fault, the field is left without a value.
    #[cold]
    fn refuse(&mut self, fault: Finding) {
        let is_error =
            self.parser.policy().judge(fault.rule(), Severity::Error) == Some(Severity::Error);
        let store = &mut *self.store;
        if let Some(run) = store.runs.last_mut().filter(|_| is_error) {
            (run.is_void, store.is_vacant) = (true, false);
        }
        self.faults.push(fault.with_severity(Severity::Error));
    }
}
