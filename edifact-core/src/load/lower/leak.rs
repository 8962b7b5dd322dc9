//! Making values live as long as the process, as those of a spec must.

pub(super) fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

pub(super) fn text(text: &str) -> &'static str {
    text.to_owned().leak()
}

pub(super) fn slice<T>(items: impl Iterator<Item = T>) -> &'static [T] {
    Box::leak(items.collect())
}
