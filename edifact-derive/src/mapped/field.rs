//! One field with a path: what it names in each release, and what its type must be for that.

use edifact_dirs::internal::{Cardinality, Choice, Format, Miss, Route, Start, Wanted, parse_path};
use quote::ToTokens;

use super::scope::Scope;
use crate::faults::Faults;
use crate::input::{Member, Setting, Settings, Takes};

const ON_FIELD: &[(&str, Takes)] = &[
    ("path", Takes::Text),
    ("first", Takes::Nothing),
    ("join", Takes::AnyText),
    ("required", Takes::Nothing),
    ("send", Takes::Nothing),
];

pub(super) struct Field<'a> {
    pub(super) member: Member<'a>,
    pub(super) path: Setting,
    /// In each scope.
    pub(super) routes: Vec<Vec<Route>>,
    pub(super) codec: Codec,
    /// The error for a type that is not what the codec needs. Only the compiler can tell.
    pub(super) misfit: String,
}

#[derive(Clone, PartialEq)]
pub(super) enum Codec {
    Text,
    Iso,
    Value,
    /// A date or a struct with paths, which must be for each of these places.
    Whole(Vec<Place>),
}

/// What a struct with paths is for, in one release.
#[derive(Clone, PartialEq)]
pub(super) struct Place {
    pub(super) entry: u64,
    pub(super) filters: u64,
    pub(super) is_date: bool,
}

impl Place {
    /// Where the `routes` lead, one behind the other.
    pub(super) fn new(scope: &Scope<'_>, routes: &[&Route]) -> Self {
        let levels = || routes.iter().flat_map(|route| &route.levels);
        let indices: Vec<usize> =
            levels().map(|level| level.index).filter(|index| *index > 0).collect();
        let filters: Vec<_> = levels().flat_map(|level| &level.filters).collect();
        let entry = hash(&(&scope.release.table.tag, &scope.release.name, indices));
        Self { entry, filters: if filters.is_empty() { 0 } else { hash(&filters) }, is_date: false }
    }
}

fn hash(value: &impl std::hash::Hash) -> u64 {
    use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}

impl<'a> Field<'a> {
    pub(super) fn new(
        field: &'a syn::Field,
        scopes: &[Scope<'_>],
        faults: &mut Faults,
    ) -> Option<Self> {
        let settings = Settings::read(&field.attrs, ON_FIELD, faults);
        let member = Member::new(field.ident.as_ref()?, &field.ty, settings, faults);
        if member.settings.is_damaged {
            return None;
        }
        let Some(path) = member.settings.get("path").cloned() else {
            let message = "in a struct with paths, each field has one, as in `#[edifact(path = \"BGM/1004\")]`";
            faults.add(member.name.span(), message);
            return None;
        };
        let mut field =
            Self { member, path, routes: Vec::new(), codec: Codec::Text, misfit: String::new() };
        let outcome = parse_path(&field.path.value).and_then(|path| field.bind(&path, scopes));
        outcome.map_err(|message| faults.add(field.path.span, message)).ok()?;
        field.check_words(faults);
        Some(field)
    }

    /// The longest format of its element in any release. An enum may have codes for just one of them.
    pub(super) fn widest_format(&self) -> Option<Format> {
        let format = |route: &Route| Some(route.cells.as_ref()?.element(&route.segment)?.format);
        let formats = self.routes.iter().flatten().filter_map(format);
        formats.max_by_key(|format| format.length).filter(|_| self.codec == Codec::Value)
    }

    fn is_text(&self) -> bool {
        matches!(self.member.item_name().as_str(), "String" | "Text")
    }

    fn check_words(&self, faults: &mut Faults) {
        let Member { settings, cardinality, ty, .. } = &self.member;
        if *cardinality == Cardinality::Many {
            settings.refuse(
                &["first", "join"],
                "makes one value of several, but a `Vec` holds them all",
                faults,
            );
            if ty.to_token_stream().to_string().contains("Repeats <") {
                self.member
                    .fault("a path gives only the values that are present: use `Vec`", faults);
            }
            return;
        }
        settings.refuse(
            &["required"],
            "goes with a `Vec`; a single value is required unless it is an `Option`",
            faults,
        );
        if settings.get("first").is_some() {
            settings.refuse(&["join"], "and `first` exclude each other", faults);
        } else if !self.is_text() {
            settings.refuse(&["join"], "needs a `String` or a `Text`", faults);
        }
    }

    fn bind(&mut self, path: &Choice, scopes: &[Scope<'_>]) -> Result<(), String> {
        let kind = scopes.iter().find_map(|scope| scope.binder.kind(path));
        let is_value = kind.map_or(path.is_value(), |kind| kind == Wanted::Value);
        let wanted = match (self.is_text(), self.member.is_simple() || is_value) {
            (true, _) => Wanted::Any,
            (_, true) => Wanted::Value,
            _ => Wanted::Entry,
        };
        let routes = |scope: &Scope<'_>| {
            let is_date = wanted == Wanted::Entry && scope.binder.kind(path) == Some(Wanted::Date);
            let wanted = if is_date { Wanted::Date } else { wanted };
            let routes = scope.binder.routes(path, wanted, self.member.is_required())?;
            match self.member.settings.get("send") {
                Some(_) => scope.binder.sent(path, routes),
                None => Ok(routes),
            }
        };
        let outcomes: Vec<Result<Vec<Route>, Miss>> = scopes.iter().map(routes).collect();
        let works = scopes
            .iter()
            .zip(&outcomes)
            .find(|(_, outcome)| outcome.as_ref().is_ok_and(|it| !it.is_empty()));
        let works = works.map(|(scope, _)| scope.binder.title());
        self.routes = outcomes.into_iter().collect::<Result<_, _>>().map_err(|miss| match works {
            Some(title) if !miss.is_ambiguous && !miss.message.contains("`none`") => format!(
                "{}\nit works in {title}, so add an alternative: `{path} | ...`, or for an `Option` `{path} | none`",
                miss.message
            ),
            _ => miss.message,
        })?;
        let found = || {
            scopes
                .iter()
                .zip(&self.routes)
                .filter_map(|(scope, routes)| Some((scope, routes.first()?)))
        };
        let is_date =
            |route: &Route| route.cells.as_ref().is_some_and(|cells| cells.components.is_none());
        let dates = found().filter(|(_, route)| is_date(route)).count();
        self.codec = match wanted {
            Wanted::Any if dates == 0 => Codec::Text,
            Wanted::Any if dates == found().count() => Codec::Iso,
            Wanted::Any => {
                return Err(format!(
                    "`{path}` is a date in one release, and a data element in another"
                ));
            }
            Wanted::Value => Codec::Value,
            _ => Codec::Whole(
                found().map(|(scope, route)| place(scope, path, route, is_date(route))).collect(),
            ),
        };
        self.misfit = found()
            .next()
            .map(|(scope, route)| self.misfit(path, scope, route, dates > 0))
            .unwrap_or_default();
        Ok(())
    }

    fn misfit(&self, path: &Choice, scope: &Scope<'_>, route: &Route, is_date: bool) -> String {
        let nearest = |wanted, what: &str| {
            let nearest = scope.binder.nearest(path, route, wanted);
            nearest.map(|path| format!("; for {what}, the nearest path that works is `{path}`"))
        };
        let as_struct = "a struct of your own that derives `Edifact` with this `path` from the message, and with all of these releases";
        let (needed, hint) = match self.codec {
            Codec::Whole(_) if is_date => {
                (format!("a date or time, or {as_struct}"), nearest(Wanted::Value, "a value"))
            }
            Codec::Whole(_) => (as_struct.to_owned(), nearest(Wanted::Value, "a value")),
            _ => {
                let is_dated =
                    ["Date", "Time", "Range"].iter().any(|it| self.member.item_name().contains(it));
                let hint = if is_dated {
                    nearest(Wanted::Date, "a date")
                } else {
                    nearest(Wanted::Entry, "a struct")
                };
                ("text, a number, an enum of codes or another `Value`".to_owned(), hint)
            }
        };
        // The macro cannot see the runtime's features.
        let feature = match self.member.item_name().as_str() {
            "Decimal" if self.codec == Codec::Value => Some("rust_decimal"),
            "Date" | "DateTime" | "Time" | "Timestamp" | "Zoned" if is_date => Some("jiff"),
            _ => None,
        };
        let lacking =
            |name| format!("; a type of `{name}` needs that feature of `edifact-runtime`");
        let hint = feature.map(lacking).or(hint);
        let problem =
            format!("does not fit `{path}`, which needs {needed}{}", hint.unwrap_or_default());
        format!("`{{Self}}` {}", problem.replace('{', "{{").replace('}', "}}"))
    }
}

fn place(scope: &Scope<'_>, path: &Choice, route: &Route, is_date: bool) -> Place {
    let above = scope.base.as_ref().filter(|_| route.start == Start::Base);
    let place = Place::new(scope, &above.into_iter().chain([route]).collect::<Vec<_>>());
    // A composite, a header and `*/` can be a date, but have no fields of their own.
    let is_entry = scope.binder.routes(path, Wanted::Entry, false).is_ok();
    Place { entry: if is_entry { place.entry } else { 0 }, is_date, ..place }
}
