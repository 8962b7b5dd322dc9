//! Picking among repeated segments and groups by their qualifier.

/// Finds generated segments and segment groups by their qualifier, since partners send repeats in
/// any order.
///
/// The qualifier is the first value of the segment, or of the group's trigger. Give it as text or
/// as a constant of its code type.
///
/// ```
/// use edifact_runtime::Qualified;
///
/// mod guide {
///     edifact_runtime::directory!("example-guide", messages = [INVOIC]);
/// }
///
/// let parties = [guide::Nad::new("SU"), guide::Nad::new("BY").with_name("The Joiner")];
/// assert_eq!(parties.qualified("BY"), Some(&parties[1]));
/// assert_eq!(parties.qualified(guide::codes::PartyRole::SUPPLIER), Some(&parties[0]));
/// ```
pub trait Qualified<T>: sealed::Sealed {
    /// The first with this qualifier.
    fn qualified(&self, qualifier: impl AsRef<str>) -> Option<&T>;

    /// The first with this qualifier, to change it.
    fn qualified_mut(&mut self, qualifier: impl AsRef<str>) -> Option<&mut T>;

    /// All with this qualifier, in their order.
    fn all_qualified<'a>(&'a self, qualifier: impl AsRef<str>) -> impl Iterator<Item = &'a T>
    where
        T: 'a;

    /// All with this qualifier, to change them.
    fn all_qualified_mut<'a>(
        &'a mut self,
        qualifier: impl AsRef<str>,
    ) -> impl Iterator<Item = &'a mut T>
    where
        T: 'a;
}

impl<T: HasQualifier> Qualified<T> for [T] {
    fn qualified(&self, qualifier: impl AsRef<str>) -> Option<&T> {
        self.all_qualified(qualifier).next()
    }

    fn qualified_mut(&mut self, qualifier: impl AsRef<str>) -> Option<&mut T> {
        self.all_qualified_mut(qualifier).next()
    }

    fn all_qualified<'a>(&'a self, qualifier: impl AsRef<str>) -> impl Iterator<Item = &'a T>
    where
        T: 'a,
    {
        self.iter().filter(move |item| item.qualifier() == Some(qualifier.as_ref()))
    }

    fn all_qualified_mut<'a>(
        &'a mut self,
        qualifier: impl AsRef<str>,
    ) -> impl Iterator<Item = &'a mut T>
    where
        T: 'a,
    {
        self.iter_mut().filter(move |item| item.qualifier() == Some(qualifier.as_ref()))
    }
}

/// A generated segment that has a field for its first value, or a group with such a trigger.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no qualifier to find it by",
    note = "only generated segments and groups have one; in a derived struct, give the field `qualifier = \"...\"`"
)]
#[doc(hidden)]
pub trait HasQualifier {
    /// `None` if it is omitted.
    fn qualifier(&self) -> Option<&str>;
}

mod sealed {
    pub trait Sealed {}

    impl<T> Sealed for [T] {}
}
