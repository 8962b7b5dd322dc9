//! Taking a joined text apart again, to fit the places that there are.

use crate::ValueError;

/// What is left of a text. One that was joined by spaces or by nothing fills each place. Any other
/// separator stands between two places, and a part that is too long for one is wrapped.
pub(super) struct Pieces<'t> {
    /// The last comes first.
    parts: Vec<String>,
    separator: &'t str,
    /// The bytes of the next part that have been taken.
    taken: usize,
}

impl<'t> Pieces<'t> {
    /// `spelt` gives each part as it will be sent, since that decides its length.
    pub(super) fn new(
        text: &str,
        separator: &'t str,
        mut spelt: impl FnMut(&str) -> Option<String>,
    ) -> Result<Self, ValueError> {
        let parts: Vec<&str> = match separator {
            "" | " " => vec![text],
            "\n" => text.lines().collect(),
            _ => text.split(separator).collect(),
        };
        let mut parts: Vec<String> =
            parts.into_iter().map(|it| spelt(it).unwrap_or_else(|| it.into())).collect();
        parts.iter_mut().for_each(|part| part.truncate(part.trim_end_matches(' ').len()));
        if parts.iter().any(String::is_empty) {
            return Err(ValueError::new(
                "a part between its separators is empty, and would be lost",
            ));
        }
        parts.reverse();
        Ok(Self { parts, separator, taken: 0 })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }

    /// All that is left.
    pub(super) fn rest(&self) -> String {
        self.parts
            .iter()
            .rev()
            .map(String::as_str)
            .collect::<Vec<_>>()
            .join(self.separator)
            .split_off(self.taken)
    }

    /// The next piece, for a place of `room` characters. It is longer only if it cannot be cut.
    pub(super) fn take(&mut self, room: usize) -> String {
        let rest = self.parts.last().map_or("", |part| &part[self.taken..]);
        let cut = self.cut(rest, room);
        let piece = rest[..cut.map_or(rest.len(), |(end, _)| end)].to_owned();
        self.taken = cut.map_or(0, |(_, next)| self.taken + next);
        self.parts.truncate(self.parts.len().saturating_sub(cut.is_none().into()));
        piece
    }

    /// Where the first piece of a part ends, and the next begins. A writer drops the spaces at the
    /// end of a value, so no piece ends in one.
    fn cut(&self, part: &str, room: usize) -> Option<(usize, usize)> {
        let (limit, _) = part.char_indices().nth(room)?;
        let ends = || {
            (1..=limit).rev().filter(|at| part.is_char_boundary(*at) && !part[..*at].ends_with(' '))
        };
        let at_space = || ends().find(|at| part[*at..].starts_with(' ')).map(|at| (at, at + 1));
        let anywhere = || ends().next().map(|at| (at, at));
        match self.separator {
            "" => anywhere(),
            // Only a line end within a word leaves it the same word.
            "\n" => at_space().or_else(anywhere),
            _ => at_space(),
        }
    }
}
