//! What turns the tables in generated code into trait impls and methods.
//!
//! Users commit the calls, so a macro must go on taking what it has once taken. A row says which
//! places of the spec a field has, and names the method that reads and writes such a field.
//!
//! Bodies are `inline` in a debug build, which puts off compiling each until a program uses it.

use super::{Fill, Slot};
use crate::Repeats;

/// A field of a segment or a composite, before anything is read into it.
pub trait BlankValue {
    const BLANK: Self;
}

impl<T: Slot> BlankValue for T {
    const BLANK: Self = <T as Slot>::BLANK;
}

impl<T> BlankValue for Option<T> {
    const BLANK: Self = None;
}

impl<T> BlankValue for Repeats<T> {
    const BLANK: Self = Self::new();
}

/// The same for a field of a group or a message.
pub trait BlankEntry {
    const BLANK: Self;
}

impl<T: Fill> BlankEntry for T {
    const BLANK: Self = <T as Fill>::BLANK;
}

impl<T> BlankEntry for Option<T> {
    const BLANK: Self = None;
}

impl<T> BlankEntry for Vec<T> {
    const BLANK: Self = Self::new();
}

/// What a `with_` method does to its field.
pub mod setter {
    use crate::Repeats;

    pub fn set<T>(field: &mut Option<T>, value: impl Into<T>) {
        *field = Some(value.into());
    }

    pub fn add<C: Collection>(field: &mut C, value: impl Into<C::Item>) {
        field.add(value.into());
    }

    pub trait Collection {
        type Item;

        fn add(&mut self, item: Self::Item);
    }

    impl<T> Collection for Vec<T> {
        type Item = T;

        fn add(&mut self, item: T) {
            self.push(item);
        }
    }

    impl<T> Collection for Repeats<T> {
        type Item = T;

        fn add(&mut self, item: T) {
            self.push(item);
        }
    }
}

#[doc(hidden)]
#[macro_export]
macro_rules! __setters {
    ($(#[doc = $doc:tt] $method:ident($item:ty) => $verb:ident $field:ident;)*) => {$(
        #[doc = $doc]
        #[must_use]
        pub fn $method(mut self, value: impl Into<$item>) -> Self {
            $crate::__private::setter::$verb(&mut self.$field, value);
            self
        }
    )*};
}

#[doc(hidden)]
#[macro_export]
macro_rules! __composite {
    ($name:ident: $spec:path { $($first:tt $(..= $last:tt)? => $how:ident $field:ident,)* }) => {
        impl Eq for $name {}

        impl $crate::__private::Composite for $name {
            const SPEC: &'static $crate::__private::CompositeSpec = &$spec;
        }

        impl $crate::__private::Occurrence for $name {
            #[cfg_attr(debug_assertions, inline)]
            fn read(r: &mut $crate::__private::ValueReader<'_>) -> Option<Self> {
                r.fill()
            }

            #[cfg_attr(debug_assertions, inline)]
            fn write(&self, w: &mut $crate::__private::ValueWriter<'_>) {
                $(w.component($first).$how($($last + 1 - $first,)? &self.$field);)*
            }
        }

        impl $crate::__private::Slot for $name {
            const BLANK: Self = Self { $($field: $crate::__private::BlankValue::BLANK),* };

            #[inline]
            fn put(&mut self, r: $crate::__private::Datum<'_>) {
                match r.component() {
                    $($first $(..= $last)? => r.within($first).$how(&mut self.$field),)*
                    _ => {}
                }
            }
        }

        $crate::__serde_record!($name: $($field)*);
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __segment {
    (
        $name:ident: $spec:path { $($first:tt $(..= $last:tt)? => $how:ident $field:ident,)* }
        $(qualifier: $($qualifier:tt)+)?
    ) => {
        impl Eq for $name {}

        impl $crate::__private::Record for $name {
            const NODE: $crate::__private::Node = $crate::__private::Node::Segment(&$spec);
            const BLANK: Self = Self { $($field: $crate::__private::BlankValue::BLANK),* };

            #[cfg_attr(debug_assertions, inline)]
            fn write(&self, w: &mut $crate::__private::Sink<'_>) {
                w.segment(&$spec, &|_w| {
                    $(_w.element($first).$how($($last + 1 - $first,)? &self.$field);)*
                });
            }

            #[cfg_attr(debug_assertions, inline)]
            fn fill(&mut self, r: &mut $crate::__private::Placed<'_>) {
                r.values(|at, _r| match at {
                    $($first $(..= $last)? => _r.$how($(at.min($last) - $first,)? &mut self.$field),)*
                    _ => {}
                });
            }
        }

        $(impl $crate::__private::HasQualifier for $name {
            #[inline]
            fn qualifier(&self) -> Option<&str> {
                Some(self.$($qualifier)+.as_str())
            }
        })?

        $crate::__serde_record!($name: $($field)*);
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __group {
    (
        $name:ident $(as $node:ident)?: $spec:path { $($index:tt => $how:ident $field:ident,)* }
        $(qualifier: $($qualifier:tt)+)?
    ) => {
        impl Eq for $name {}

        impl $crate::__private::Record for $name {
            const NODE: $crate::__private::Node = $crate::__node!($($node)? $spec);
            const BLANK: Self = Self { $($field: $crate::__private::BlankEntry::BLANK),* };

            #[cfg_attr(debug_assertions, inline)]
            fn write(&self, w: &mut $crate::__private::Sink<'_>) {
                $(w.$how(&self.$field);)*
            }

            #[cfg_attr(debug_assertions, inline)]
            fn fill(&mut self, r: &mut $crate::__private::Placed<'_>) {
                match r.entry() {
                    $($index => r.$how(&mut self.$field),)*
                    _ => {}
                }
            }
        }

        $(impl $crate::__private::HasQualifier for $name {
            #[inline]
            fn qualifier(&self) -> Option<&str> {
                Some(self.$($qualifier)+.as_str())
            }
        })?

        $crate::__serde_record!($name: $($field)*);
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __node {
    (Message $spec:path) => {
        $crate::__private::Node::Message(&$spec)
    };
    ($spec:path) => {
        $crate::__private::Node::Group(&$spec)
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __message {
    ($name:ident: $spec:path { $($rows:tt)* }) => {
        $crate::__group!($name as Message: $spec { $($rows)* });

        impl $crate::Message for $name {
            const SPECS: &'static [&'static $crate::__private::MessageSpec] = &[&$spec];

            #[inline]
            fn read_message(_: usize, r: &mut $crate::__private::Source<'_>) -> Option<Self> {
                $crate::Edifact::read(r)
            }

            #[inline]
            fn write_message(&self, w: &mut $crate::__private::Sink<'_>) {
                w.message(&$spec, &|w| $crate::Edifact::write(self, w));
            }
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __parts {
    ($message:ty: $part:ident { $($index:tt => $variant:ident,)* }) => {
        impl $crate::Divisible for $message {
            type Part = $part;
            const END: $part = $part::End;

            #[cfg_attr(debug_assertions, inline)]
            fn read_part(entry: usize, r: &mut $crate::__private::Source<'_>) -> Option<$part> {
                match entry {
                    $($index => $crate::Edifact::read(r).map($part::$variant),)*
                    _ => r.pass_part(),
                }
            }
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __any_message {
    ($name:ident { $($index:tt => $variant:ident $tag:literal $spec:path,)* }) => {
        impl $crate::Message for $name {
            const SPECS: &'static [&'static $crate::__private::MessageSpec] = &[$(&$spec),*];

            #[cfg_attr(debug_assertions, inline)]
            fn read_message(which: usize, r: &mut $crate::__private::Source<'_>) -> Option<Self> {
                match which {
                    $($index => r.boxed().map(Self::$variant),)*
                    _ => None,
                }
            }

            #[cfg_attr(debug_assertions, inline)]
            fn write_message(&self, w: &mut $crate::__private::Sink<'_>) {
                match self {
                    $(Self::$variant(message) => $crate::Message::write_message(&**message, w),)*
                }
            }
        }

        $crate::__serde_any_message!($name: $($variant $tag)*);
    };
}
