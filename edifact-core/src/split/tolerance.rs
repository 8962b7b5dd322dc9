//! The warnings for what the copying path has put up with, once for each interchange.

use super::copy::Copier;
use super::input::Input;
use crate::finding::Finding;
use crate::rule::Rule;
use crate::syntax::{Encoding, Repertoire, Width};

pub(super) fn line_wrap() -> Finding {
    Finding::new(Rule::LineWrap, "line ends inside segments were removed, as a transport's folding")
}

impl Copier {
    /// Whether this is the first time that the interchange needs this tolerance.
    pub(super) fn is_news(&mut self, rule: Rule) -> bool {
        let is_news = !self.warned.contains(&rule);
        self.warned.extend(is_news.then_some(rule));
        is_news
    }

    /// Lets the header hold for the rest of the interchange.
    pub(super) fn rule_out_utf8(&mut self, input: &mut Input) {
        self.decoding.is_certain = true;
        if std::mem::take(&mut self.decoding.prefers_utf8) {
            input.locator.switch(input.buffer.bytes(), input.current.start, self.syntax.encoding);
        }
    }

    pub(super) fn report_tolerances(&mut self, input: &mut Input, faults: &mut Vec<Finding>) {
        let (tolerated, declared) = (self.decoder.tolerated, self.syntax.encoding);
        self.decoding.is_folded |= tolerated.fold.is_some();
        if tolerated.utf8.is_some() && !self.decoding.prefers_utf8 {
            self.decoding.prefers_utf8 = true;
            input.locator.switch(input.buffer.bytes(), input.current.start, Encoding::UTF_8);
        }
        let mut warn = |copier: &mut Self,
                        input: &mut Input,
                        at: Option<usize>,
                        width: usize,
                        rule,
                        fault: &dyn Fn() -> Finding| {
            if let Some(at) = at.filter(|_| copier.is_news(rule)) {
                faults.push(fault().located(copier.locate_decoded(input, at..at + width)));
            }
        };
        warn(self, input, tolerated.fold, 0, Rule::LineWrap, &line_wrap);
        warn(self, input, tolerated.needless_release, 1, Rule::NeedlessRelease, &|| {
            Finding::new(
                Rule::NeedlessRelease,
                "this release character precedes no service character, and was dropped",
            )
        });
        let mismatch = |found| {
            Finding::new(
                Rule::EncodingMismatch,
                format!("the header names {declared}, but the bytes are {found}"),
            )
        };
        let is_expected = self.syntax.repertoire == Repertoire::Unstated || self.follows_mark;
        let utf8 = tolerated.utf8.filter(|_| !is_expected);
        let size = utf8.and_then(|at| input.raw().get(at)).map_or(0, |lead| lead.leading_ones());
        warn(self, input, utf8, size as usize, Rule::EncodingMismatch, &|| mismatch("UTF-8"));
        warn(self, input, tolerated.windows, 1, Rule::EncodingMismatch, &|| {
            mismatch("Windows-1252")
        });
        if self.is_transcoded() && self.syntax.encoding.width() == Width::Byte {
            self.report_code_extension(input, mismatch("UTF-8"), faults);
        }
    }

    pub(super) fn report_code_extension(
        &mut self,
        input: &mut Input,
        mismatch: Finding,
        faults: &mut Vec<Finding>,
    ) {
        let (context, start) = (input.current.clone(), input.current.start);
        if let Some(escape) = self.gatherer.unknown_escape.clone() {
            let span = start + escape.start..start + escape.end;
            let sequence = String::from_utf8_lossy(&input.buffer.bytes()[span.start + 1..span.end])
                .into_owned();
            let message = format!(
                "the escape sequence ESC {sequence} is not supported: expected a part of ISO 8859 or ISO-2022-JP"
            );
            faults.push(
                Finding::new(Rule::UnsupportedSyntax, message)
                    .located(input.locate(context.clone(), span)),
            );
        }
        let is_utf8 = std::str::from_utf8(&self.gatherer.utf8).is_ok();
        if let Some(at) =
            self.gatherer.undesignated.filter(|_| is_utf8 && self.is_news(Rule::EncodingMismatch))
        {
            faults.push(mismatch.located(input.locate(context, start + at..start + at + 1)));
        }
    }
}
