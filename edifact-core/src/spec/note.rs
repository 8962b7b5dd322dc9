//! Dependency notes (ISO 9735-1, 11.5).

/// D1 to D7 over the parts of a composite, a segment or a group, by their indices.
#[derive(Clone, Copy, Debug)]
pub struct Note {
    pub(crate) number: u8,
    pub(crate) indices: &'static [usize],
}

impl Note {
    #[doc(hidden)]
    pub const fn new(number: u8, indices: &'static [usize]) -> Self {
        Self { number, indices }
    }

    pub(crate) fn holds(&self, is_present: impl Fn(usize) -> bool) -> bool {
        let present = self.indices.iter().filter(|index| is_present(**index)).count();
        match self.number {
            1 => present == 1,
            2 => present == 0 || present == self.indices.len(),
            3 => present >= 1,
            4 => present <= 1,
            _ if !is_present(self.indices[0]) => true,
            5 => present == self.indices.len(),
            6 => present >= 2,
            _ => present == 1,
        }
    }

    /// The first part that is present, or else the first that is listed.
    pub(crate) fn anchor(&self, is_present: impl Fn(usize) -> bool) -> usize {
        self.indices.iter().copied().find(|index| is_present(*index)).unwrap_or(self.indices[0])
    }

    /// What the note asks and what was found. `describe` gives a part's position and tag.
    pub(crate) fn breach(
        &self,
        is_present: impl Fn(usize) -> bool,
        describe: impl Fn(usize) -> (&'static str, String),
    ) -> String {
        let tags = |indices: &mut dyn Iterator<Item = &usize>| {
            indices.map(|index| describe(*index).1).collect::<Vec<_>>().join(", ")
        };
        let (all, first, others) = (
            tags(&mut self.indices.iter()),
            describe(self.indices[0]).1,
            tags(&mut self.indices[1..].iter()),
        );
        let asked = match self.number {
            1 => format!("exactly one of {all}"),
            2 => format!("all or none of {all}"),
            3 => format!("at least one of {all}"),
            4 => format!("at most one of {all}"),
            5 => format!("{others} whenever {first} is present"),
            6 => format!("at least one of {others} whenever {first} is present"),
            _ => format!("none of {others} whenever {first} is present"),
        };
        let found = tags(&mut self.indices.iter().filter(|index| is_present(**index)));
        let positions: Vec<&str> = self.indices.iter().map(|index| describe(*index).0).collect();
        let found = if found.is_empty() { "none" } else { &found };
        format!("D{}({}) asks for {asked}; found {found}", self.number, positions.join(", "))
    }
}
