//! Serde for generated types. They call the macros here, which do nothing without the feature.
//!
//! A struct is a map that leaves out what is absent. Every value is a string, so that numbers keep
//! their digits; an omitted occurrence is null.

#[cfg(not(feature = "serde"))]
mod disabled {
    #[doc(hidden)]
    #[macro_export]
    macro_rules! __serde_record {
        ($($any:tt)*) => {};
    }

    #[doc(hidden)]
    #[macro_export]
    macro_rules! __serde_code {
        ($($any:tt)*) => {};
    }

    #[doc(hidden)]
    #[macro_export]
    macro_rules! __serde_any_message {
        ($($any:tt)*) => {};
    }
}

#[cfg(feature = "serde")]
pub mod support;
#[cfg(feature = "serde")]
mod tree;
