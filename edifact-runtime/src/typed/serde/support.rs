//! What the serde macros expand to, and serde for the runtime's own types.

use std::fmt;
use std::marker::PhantomData;

pub use serde::de::{Error, MapAccess, Visitor};
pub use serde::ser::SerializeMap;
pub use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub use super::tree::Tree;
use crate::{Envelope, Number, Received, Repeats, Text};

/// A field of a generated struct, which may have a value that stands for "not sent".
pub trait Field: Sized {
    fn is_absent(&self) -> bool {
        false
    }

    fn absent() -> Option<Self> {
        None
    }
}

impl Field for Text {}
impl Field for Number {}

macro_rules! containers {
    ($($container:ident $is_absent:ident),*) => {$(
        impl<T> Field for $container<T> {
            fn is_absent(&self) -> bool {
                self.$is_absent()
            }

            fn absent() -> Option<Self> {
                Some(Self::default())
            }
        }
    )*};
}

containers!(Option is_none, Vec is_empty, Repeats is_empty);

pub fn put<M: SerializeMap, T: Field + Serialize>(
    map: &mut M,
    key: &str,
    value: &T,
) -> Result<(), M::Error> {
    if value.is_absent() { Ok(()) } else { map.serialize_entry(key, value) }
}

pub fn take<'de, A: MapAccess<'de>, T: Deserialize<'de>>(
    map: &mut A,
    key: &'static str,
    slot: &mut Option<T>,
) -> Result<(), A::Error> {
    slot.replace(map.next_value()?).map_or(Ok(()), |_| Err(Error::duplicate_field(key)))
}

pub fn settle<T: Field, E: Error>(slot: Option<T>, key: &'static str) -> Result<T, E> {
    slot.or_else(T::absent).ok_or_else(|| E::missing_field(key))
}

/// A struct that is read from a map.
pub trait Record: Sized {
    fn from_map<'de, A: MapAccess<'de>>(map: A) -> Result<Self, A::Error>;
}

struct RecordVisitor<T>(PhantomData<T>);

impl<'de, T: Record> Visitor<'de> for RecordVisitor<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map of fields")
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<T, A::Error> {
        T::from_map(map)
    }
}

pub fn record<'de, T: Record, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    deserializer.deserialize_map(RecordVisitor(PhantomData))
}

#[doc(hidden)]
#[macro_export]
macro_rules! __serde_record {
    ($name:ident: $($field:ident)*) => {
        const _: () = {
            use $crate::__private::serde as s;

            impl s::Field for $name {}

            impl s::Serialize for $name {
                fn serialize<S: s::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    let present = 0 $(+ usize::from(!s::Field::is_absent(&self.$field)))*;
                    let mut map = serializer.serialize_map(Some(present))?;
                    $(s::put(&mut map, stringify!($field), &self.$field)?;)*
                    s::SerializeMap::end(map)
                }
            }

            impl s::Record for $name {
                fn from_map<'de, A: s::MapAccess<'de>>(mut map: A) -> Result<Self, A::Error> {
                    $(let mut $field = None;)*
                    while let Some(key) = map.next_key::<$crate::Text>()? {
                        match key.as_str() {
                            $(stringify!($field) => s::take(&mut map, stringify!($field), &mut $field)?,)*
                            other => return Err(s::Error::unknown_field(other, &[$(stringify!($field)),*])),
                        }
                    }
                    Ok(Self { $($field: s::settle::<_, A::Error>($field, stringify!($field))?),* })
                }
            }

            impl<'de> s::Deserialize<'de> for $name {
                fn deserialize<D: s::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                    s::record(deserializer)
                }
            }
        };
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __serde_code {
    ($name:ident) => {
        const _: () = {
            use $crate::__private::serde as s;

            impl s::Field for $name {}

            impl s::Serialize for $name {
                fn serialize<S: s::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    serializer.serialize_str(self.as_str())
                }
            }

            impl<'de> s::Deserialize<'de> for $name {
                fn deserialize<D: s::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                    <$crate::Text as s::Deserialize>::deserialize(deserializer)
                        .map(|code| Self::new(&code))
                }
            }
        };
    };
}

/// The enum has the form of the message in it, and is told by its header.
#[doc(hidden)]
#[macro_export]
macro_rules! __serde_any_message {
    ($name:ident: $($variant:ident $tag:literal)*) => {
        const _: () = {
            use $crate::__private::serde as s;

            impl s::Serialize for $name {
                fn serialize<S: s::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    match self {
                        $(Self::$variant(message) => s::Serialize::serialize(message, serializer),)*
                    }
                }
            }

            impl<'de> s::Deserialize<'de> for $name {
                fn deserialize<D: s::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                    let tree = <s::Tree as s::Deserialize>::deserialize(deserializer)?;
                    match tree.message_identifier()[0] {
                        $($tag => tree.read().map(Self::$variant),)*
                        other => Err(s::Error::unknown_variant(other, &[$($tag),*])),
                    }
                }
            }
        };
    };
}

/// The form of one line of `edifact json`: the headers, then `message`. Findings are left out.
impl<M: Serialize> Serialize for Received<M> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Envelope { unb, uib, ung } = &self.envelope;
        let headers = [unb.is_some(), uib.is_some(), ung.is_some()]
            .into_iter()
            .filter(|is_there| *is_there)
            .count();
        let mut map = serializer.serialize_map(Some(headers + 1))?;
        put(&mut map, "unb", unb)?;
        put(&mut map, "uib", uib)?;
        put(&mut map, "ung", ung)?;
        map.serialize_entry("message", &self.message)?;
        map.end()
    }
}

impl<M: for<'de> Deserialize<'de>> Record for Received<M> {
    fn from_map<'de, A: MapAccess<'de>>(mut map: A) -> Result<Self, A::Error> {
        let (mut unb, mut uib, mut ung, mut message) = (None, None, None, None);
        while let Some(key) = map.next_key::<Text>()? {
            match key.as_str() {
                "unb" => take(&mut map, "unb", &mut unb)?,
                "uib" => take(&mut map, "uib", &mut uib)?,
                "ung" => take(&mut map, "ung", &mut ung)?,
                "message" => take(&mut map, "message", &mut message)?,
                "reopens" => _ = map.next_value::<Text>()?,
                other => {
                    return Err(Error::unknown_field(other, &["unb", "uib", "ung", "message"]));
                }
            }
        }
        let envelope = Envelope { unb: unb.flatten(), uib: uib.flatten(), ung: ung.flatten() };
        Ok(Self {
            envelope,
            message: message.ok_or_else(|| Error::missing_field("message"))?,
            findings: Vec::new(),
        })
    }
}

impl<'de, M: for<'any> Deserialize<'any>> Deserialize<'de> for Received<M> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        record(deserializer)
    }
}
