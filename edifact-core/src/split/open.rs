//! Settling the syntax of an interchange by its UNA and header.

use super::header::{Advice, Header};
use super::object::Package;
use super::probe::NeedInput;
use super::tolerance::line_wrap;
use super::{Framing, Piece, Splitter, State};
use crate::finding::Finding;
use crate::rule::Rule;
use crate::syntax::{Encoding, Syntax, Width};
use crate::tag::Tag;

impl Splitter {
    /// The UNA or the header is at the current place, in units of `width`.
    pub(super) fn open(
        &mut self,
        header: &Header,
        width: Width,
        faults: &mut Vec<Finding>,
    ) -> Result<Piece, NeedInput> {
        let Self { input, seeker, copier, .. } = self;
        let advice = input.current.end..header.start;
        let mut opening = header.open(input.probe(advice.start, width))?;
        seeker.report_stray(input, faults);
        copier.warned.clear();
        let is_bare = matches!(header.tag, Tag::UNH | Tag::UIH);
        if header.tag == Tag::UNH
            && header.advice == Advice::Absent
            && opening.syntax.characters.element == b'+'
        {
            opening.syntax = Syntax::bare(self.options.bare_version);
        }
        let is_certain = seeker.settle_encoding(&mut opening.syntax, &mut opening.header_faults);
        let syntax = opening.syntax;
        self.state = State::Segments;
        if syntax.encoding.width() != Width::Byte && !syntax.characters.advice().is_ascii() {
            let message = "the UNA's characters must be ASCII (clause 6)";
            opening.advice_fault = Some(Finding::new(Rule::InvalidUna, message));
            self.state = State::Done { is_cut: true };
        }
        if let Some(fault) = opening.advice_fault {
            faults.push(
                fault.about("UNA", "UNA").located(input.locate(advice.clone(), advice.clone())),
            );
        }
        if let Some(fold) = header
            .fold
            .filter(|_| header.advice != Advice::Absent && copier.is_news(Rule::LineWrap))
        {
            faults.push(line_wrap().located(input.locate(advice, fold..fold)));
        }
        if is_bare {
            let message = "this message has no interchange header; reading it as syntax version 3";
            opening.header_faults.push(Finding::new(Rule::MissingEnvelope, message));
        }
        let start = opening.wide_from.unwrap_or(header.start);
        input.locator.switch(input.buffer.bytes(), start, syntax.encoding);
        input.locator.characters = syntax.characters;
        input.move_to(header.start);
        copier.wide_from = opening.wide_from.map_or(0, |from| input.locator.base + from as u64);
        copier.follows_mark = seeker.has_mark;
        seeker.note_found();
        self.set_syntax(syntax, is_certain);
        self.copier.decoding.prefers_utf8 = self.seeker.encoding == Some(Encoding::UTF_8);
        self.framing =
            Framing { header_faults: Some(opening.header_faults), is_bare, ..self.framing };
        self.package = Package::default();
        Ok(Piece::Opening)
    }
}
