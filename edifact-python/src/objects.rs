//! Rows as dicts, lists, strings, decimals and dates.

use std::fmt;

use foldhash::HashMap;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyList, PyString};
use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use crate::batch::Content;

/// The keys that have been met, so that all dicts share them. There are only as many as fields.
#[derive(Default)]
pub(crate) struct Keys(HashMap<Box<str>, Py<PyString>>);

type Object<'py> = Bound<'py, PyAny>;

impl Keys {
    fn get<'py>(&mut self, py: Python<'py>, key: &str) -> Bound<'py, PyString> {
        if let Some(known) = self.0.get(key) {
            return known.bind(py).clone();
        }
        let new = PyString::intern(py, key);
        self.0.insert(key.into(), new.clone().unbind());
        new
    }

    pub(crate) fn object<'py>(
        &mut self,
        py: Python<'py>,
        content: &Content,
    ) -> PyResult<Object<'py>> {
        static DECIMAL: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        static MOMENT: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        match content {
            Content::Json(line) => Json { py, keys: self }
                .deserialize(&mut serde_json::Deserializer::from_str(line))
                .map_err(|error| PyRuntimeError::new_err(error.to_string())),
            Content::Absent => Ok(py.None().into_bound(py)),
            Content::Text(text) => Ok(PyString::new(py, text).into_any()),
            Content::Number(text) => {
                DECIMAL.import(py, "decimal", "Decimal")?.call1((text.as_str(),))
            }
            Content::Date(text) => {
                MOMENT.import(py, "edifact._values", "moment")?.call1((text.as_str(),))
            }
            Content::Fields(fields) => {
                let dict = PyDict::new(py);
                for (name, value) in fields {
                    dict.set_item(self.get(py, name), self.object(py, value)?)?;
                }
                Ok(dict.into_any())
            }
            Content::List(items) => {
                let items =
                    items.iter().map(|item| self.object(py, item)).collect::<PyResult<Vec<_>>>()?;
                Ok(PyList::new(py, items)?.into_any())
            }
        }
    }
}

/// Builds objects straight from JSON. `json.loads` would make all keys anew for each message.
struct Json<'k, 'py> {
    py: Python<'py>,
    keys: &'k mut Keys,
}

impl<'de, 'py> DeserializeSeed<'de> for Json<'_, 'py> {
    type Value = Object<'py>;

    fn deserialize<D: de::Deserializer<'de>>(self, json: D) -> Result<Object<'py>, D::Error> {
        json.deserialize_any(self)
    }
}

impl<'de, 'py> Visitor<'de> for Json<'_, 'py> {
    type Value = Object<'py>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("what `edifact json` writes")
    }

    fn visit_unit<E>(self) -> Result<Object<'py>, E> {
        Ok(self.py.None().into_bound(self.py))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Object<'py>, E> {
        let Ok(number) = number.into_pyobject(self.py);
        Ok(number.into_any())
    }

    fn visit_str<E>(self, text: &str) -> Result<Object<'py>, E> {
        Ok(PyString::new(self.py, text).into_any())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Object<'py>, A::Error> {
        let list = PyList::empty(self.py);
        while let Some(item) = items.next_element_seed(Json { py: self.py, keys: self.keys })? {
            list.append(item).map_err(de::Error::custom)?;
        }
        Ok(list.into_any())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Object<'py>, A::Error> {
        let dict = PyDict::new(self.py);
        // Keys are the names of fields, which have no escapes.
        while let Some(key) = members.next_key::<&str>()? {
            let value = members.next_value_seed(Json { py: self.py, keys: self.keys })?;
            dict.set_item(self.keys.get(self.py, key), value).map_err(de::Error::custom)?;
        }
        Ok(dict.into_any())
    }
}
