//! Profiles that say what real guides say, and what partners really send.

mod importing;
mod inferring;
mod lint;
mod loosening;
mod naming;
mod partners;
mod publishing;
mod random;
mod sampling;
mod service;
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

const GUIDE: &str = include_str!("../../edi/guide.xml");

/// The message that the examples of the small guide make.
fn examples() -> String {
    let examples = GUIDE.split("Example=\"").skip(1).filter_map(|rest| rest.split('"').next());
    format!("UNB+UNOC:3+A+B+260101:1200+R'{}UNZ+1+R'", examples.collect::<String>())
}

/// The same with one change, and the right count in its trailer.
fn changed_examples(old: &str, new: &str) -> String {
    assert!(examples().contains(old), "{old}");
    let count = 16 + new.matches('\'').count() - old.matches('\'').count();
    examples().replacen(old, new, 1).replace("UNT+16", &format!("UNT+{count}"))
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
        let input = changed(old, new);
        assert_eq!(found(&input, &options), *expected, "{lines}: {new} for {old}");
        // What has passed before is not judged again, but must let no other segment through.
        let (earlier, later) = (INVOICE.repeat(3), input.repeat(3));
        let apart = [found(&earlier, &options), [*expected; 3].join(" ")].join(" ");
        let together = found(&(earlier + &later), &options);
        assert!(together.split_whitespace().eq(apart.split_whitespace()), "{lines}: {together}");
    }
}
