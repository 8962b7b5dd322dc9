//! What the tests and the fuzz targets share.

pub mod invariants;

use edifact_runtime::{Directories, Error, Event, Finding, ReadOptions, Reader};

/// The types of the example guide.
pub mod guide {
    edifact_runtime::directory!("example-guide");
}

/// A sound invoice of the example guide.
pub const INVOICE: &str = include_str!("../samples/invoice.edi");

/// Options that check message bodies against the example guide.
pub fn with_guide() -> ReadOptions {
    ReadOptions::new().directories(guide_directories())
}

/// The example guide, loaded at run time.
pub fn guide_directories() -> Directories {
    let directories = Directories::new();
    directories.add("example-guide").expect("the guide is built in");
    directories
}

/// Every finding on an input.
pub fn findings(input: impl AsRef<[u8]>, options: &ReadOptions) -> Vec<Finding> {
    let mut reader = Reader::with_options(input.as_ref(), options);
    std::iter::from_fn(|| reader.next_finding().expect("a slice can be read")).collect()
}

/// The names of the findings' rules.
pub fn rules(findings: &[Finding]) -> Vec<&'static str> {
    findings.iter().map(|finding| finding.rule().name()).collect()
}

/// The rules of an outcome that must be a refusal.
#[track_caller]
pub fn refusal<T>(outcome: Result<T, Error>) -> Vec<&'static str> {
    rules(outcome.err().expect("this should have been refused").findings())
}

/// Every segment of an input, with the default service characters.
pub fn segments(input: &[u8]) -> Vec<String> {
    let (mut reader, mut segments) = (Reader::new(input), Vec::new());
    while let Some(event) = reader.next_event().expect("a slice can be read") {
        if let Event::Segment(segment, _) = event {
            segments.push(segment.to_string());
        }
    }
    segments
}

/// Compiles and runs the Rust examples in the manual.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../../README.md")]
    mod readme {}
    #[doc = include_str!("../../docs/tutorial.md")]
    mod tutorial {}
    #[doc = include_str!("../../docs/paths.md")]
    mod paths {}
    #[doc = include_str!("../../docs/writing.md")]
    mod writing {}
    #[doc = include_str!("../../docs/derive.md")]
    mod derive {}
    #[doc = include_str!("../../docs/tables.md")]
    mod tables {}
    #[doc = include_str!("../../docs/profiles.md")]
    mod profiles {}
}
