//! The UNA and the decimal mark that a profile demands.

use super::Composer;
use crate::check::Level;
use crate::segment::Segment;
use crate::syntax::{ServiceCharacters, Syntax};

impl Composer {
    /// The syntax as the profiles for this header want it. Service characters that the options
    /// name stay as they are, for the checks to judge.
    pub(super) fn as_demanded(
        &mut self,
        mut syntax: Syntax,
        level: Level,
        header: Segment<'_>,
    ) -> Syntax {
        let (wants_advice, mark) = self.checker.demanded_advice(level, header);
        if mark == Some(',') && self.options.characters == ServiceCharacters::DEFAULT {
            syntax.characters.decimal_mark = b',';
        }
        if wants_advice || syntax.has_una() || !syntax.characters.is_implied(syntax.version) {
            syntax.advice = Some(syntax.characters.advice());
        }
        syntax
    }

    /// Puts another UNA before the headers that are held, if a profile that comes into force only
    /// with this header demands it. They have no numbers, so they stay as they are.
    #[inline(never)]
    pub(super) fn advise_for(&mut self, level: Level, header: Segment<'_>) {
        let syntax = self.as_demanded(self.wire.syntax, level, header);
        if syntax == self.wire.syntax {
            return;
        }
        let (mut old, mut new) = (Vec::new(), Vec::new());
        self.wire.advice(self.options.has_lines, &mut old);
        if self.bytes.starts_with(&old) && self.bytes[old.len()..].starts_with(b"U") {
            self.wire.syntax = syntax;
            self.wire.advice(self.options.has_lines, &mut new);
            self.settled += if self.settled > 0 { new.len() - old.len() } else { 0 };
            self.bytes.splice(..old.len(), new);
            self.checker.change_advice(syntax);
        }
    }
}
