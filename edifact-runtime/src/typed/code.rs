//! What the generated type of a coded element wraps.

/// A code in a form that constants can have and patterns can match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Code(Repr);

/// Each text has one representation, so that the derived equality is that of the texts.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Repr {
    Short { length: u8, bytes: [u8; Code::SHORT] },
    Long(Box<str>),
}

impl Code {
    /// The longest code that can be a constant. The UN's longest format for one is `an..17`.
    const SHORT: usize = 22;

    pub const fn listed(code: &str) -> Self {
        let mut bytes = [0; Self::SHORT];
        bytes.split_at_mut(code.len()).0.copy_from_slice(code.as_bytes());
        Self(Repr::Short { length: code.len() as u8, bytes })
    }

    #[inline(never)]
    pub fn new(code: &str) -> Self {
        if code.len() <= Self::SHORT { Self::listed(code) } else { Self(Repr::Long(code.into())) }
    }

    #[inline]
    pub fn set(&mut self, code: &str) {
        match (&mut self.0, code.len()) {
            // Most codes are this short: first, middle and last are all their bytes.
            (Repr::Short { length: length @ 0, bytes }, new @ 1..=3) => {
                *length = new as u8;
                [0, new / 2, new - 1].into_iter().for_each(|at| bytes[at] = code.as_bytes()[at]);
            }
            _ => self.replace(code),
        }
    }

    #[inline(never)]
    fn replace(&mut self, code: &str) {
        *self = Self::new(code);
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        match &self.0 {
            Repr::Short { length, bytes } => {
                let length = usize::from(*length);
                super::unchecked::ascii_prefix(bytes, length)
                    .unwrap_or_else(|| std::str::from_utf8(&bytes[..length]).unwrap_or_default())
            }
            Repr::Long(code) => code,
        }
    }
}

/// The methods and traits of a generated code type.
#[doc(hidden)]
#[macro_export]
macro_rules! __code_type {
    ($name:ident, $spec:path) => {
        impl $name {
            /// Any code, listed or not.
            #[inline]
            pub fn new(code: &str) -> Self {
                Self($crate::__private::Code::new(code))
            }

            /// The code as it is sent.
            #[inline]
            pub fn as_str(&self) -> &str {
                self.0.as_str()
            }

            /// What the directory calls this code, if it lists it.
            #[inline]
            pub fn name(&self) -> Option<&'static str> {
                $spec.code_name(self.as_str())
            }
        }

        impl $crate::__private::Coded for $name {}

        #[doc(hidden)]
        impl $crate::__private::Slot for $name {
            const BLANK: Self = Self($crate::__private::Code::listed(""));
            const IS_COMPOSITE: bool = false;

            #[inline]
            fn put(&mut self, datum: $crate::__private::Datum<'_>) {
                self.0.set(datum.text());
            }
        }

        impl From<&str> for $name {
            #[inline]
            fn from(code: &str) -> Self {
                Self::new(code)
            }
        }

        impl ::core::ops::Deref for $name {
            type Target = str;

            #[inline]
            fn deref(&self) -> &str {
                self.as_str()
            }
        }

        impl ::core::convert::AsRef<str> for $name {
            #[inline]
            fn as_ref(&self) -> &str {
                self.as_str()
            }
        }

        impl ::core::cmp::Ord for $name {
            #[inline]
            fn cmp(&self, other: &Self) -> ::core::cmp::Ordering {
                self.as_str().cmp(other.as_str())
            }
        }

        impl ::core::cmp::PartialOrd for $name {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> Option<::core::cmp::Ordering> {
                Some(::core::cmp::Ord::cmp(self, other))
            }
        }

        impl PartialEq<&str> for $name {
            #[inline]
            fn eq(&self, other: &&str) -> bool {
                self.as_str() == *other
            }
        }

        impl ::core::hash::Hash for $name {
            #[inline]
            fn hash<H: ::core::hash::Hasher>(&self, state: &mut H) {
                ::core::hash::Hash::hash(self.as_str(), state);
            }
        }

        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad(self.as_str())
            }
        }

        impl ::core::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(self.as_str(), f)
            }
        }

        $crate::__serde_code!($name);
    };
}

/// A code type with its list. A row that names a constant gets one, with its doc and its alias.
///
/// An optional part at the start of a row would make matching take quadratic time.
#[doc(hidden)]
#[macro_export]
macro_rules! __codes {
    ($name:ident: $spec:path { $($code:tt $(=> $constant:ident)?, $meaning:tt;)* }) => {
        impl $name {
            $($(
                #[doc = ::core::concat!($code, ": ", $meaning)]
                #[doc(alias = $code)]
                pub const $constant: $name = $name::__listed($code);
            )?)*

            pub(super) const __LINES: &str = ::core::concat!($($code, "\t", $meaning, "\n"),*);

            #[inline]
            const fn __listed(code: &str) -> Self {
                Self($crate::__private::Code::listed(code))
            }
        }

        $crate::__code_type!($name, $spec);
    };
}
