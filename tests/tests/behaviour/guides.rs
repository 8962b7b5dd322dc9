//! Profiles that say what real guides say, and what partners really send.

mod lint;
mod loosening;
mod partners;
mod stating;

use edifact_runtime::{Profile, ReadOptions};
use tests::{INVOICE, findings, rules, with_guide};

/// A profile from lines that `; ` separates.
fn parsed(lines: &str) -> Result<edifact_dirs::Profile, edifact_dirs::Error> {
    edifact_dirs::Profile::parse("test.profile", lines.replace("; ", "\n"))
}

fn profile(lines: &str) -> Profile {
    parsed(lines).unwrap_or_else(|error| panic!("{error}")).into()
}

/// The sample invoice with one change, and the right count in its trailer.
fn changed(old: &str, new: &str) -> String {
    assert!(INVOICE.contains(old), "{old}");
    let count = 22 + new.matches('\'').count() - old.matches('\'').count();
    INVOICE.replacen(old, new, 1).replace("UNT+22", &format!("UNT+{count}"))
}

fn found(input: &str, options: &ReadOptions) -> String {
    rules(&findings(input, options)).join(" ")
}

/// Each row has lines on invoices, a change to the sample, and the rules that are then broken.
#[track_caller]
fn assert_rows(rows: &[(&str, &str, &str, &str)]) {
    for (lines, old, new, expected) in rows {
        let options = with_guide().profile(profile(&format!("MESSAGE INVOIC; {lines}")));
        assert_eq!(found(&changed(old, new), &options), *expected, "{lines}: {new} for {old}");
    }
}
