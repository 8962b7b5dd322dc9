//! Unknown codes that have been reported once, and from then on are only counted.

use foldhash::HashMap;

use super::value;
use crate::finding::Finding;
use crate::keys::code_key;
use crate::policy::Policy;
use crate::spec::ElementSpec;

/// A bound on memory. Further codes are reported every time.
const CAPACITY: usize = 16384;

/// The unknown codes that a parser has reported.
#[derive(Clone, Debug, Default)]
pub(crate) struct RepeatedCodes(HashMap<u64, Repeated>);

#[derive(Clone, Debug)]
struct Repeated {
    element: &'static ElementSpec,
    code: crate::Text,
    /// How often it has come since it was reported.
    times: u64,
}

impl RepeatedCodes {
    /// Counts a code if it has come before, and returns whether it has.
    #[inline]
    pub(super) fn count(&mut self, element: &'static ElementSpec, code: &str) -> bool {
        let Some(key) = code_key(code.as_bytes()) else { return false };
        let hashed = (std::ptr::from_ref(element).addr() as u64).rotate_left(32) ^ u64::from(key);
        match self.0.get_mut(&hashed) {
            Some(known) if std::ptr::eq(known.element, element) => known.times += 1,
            _ => return self.add(hashed, element, code),
        }
        true
    }

    #[cold]
    fn add(&mut self, key: u64, element: &'static ElementSpec, code: &str) -> bool {
        if self.0.len() < CAPACITY {
            self.0.entry(key).or_insert(Repeated { element, code: code.into(), times: 0 });
        }
        false
    }

    /// The findings that have been counted, without a place, and how often.
    pub(crate) fn take(self, policy: &Policy) -> impl Iterator<Item = (Finding, u64)> {
        self.0.into_values().filter(|it| it.times > 0).filter_map(|it| {
            Some((value::unknown_code(&it.code, it.element).judged(policy)?, it.times))
        })
    }
}
