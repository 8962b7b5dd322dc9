//! Drafting a profile from samples.

use edifact_runtime::{ReadOptions, Rule, infer};
use tests::{INVOICE, with_guide};

use super::{changed, found};

fn drafted(samples: &[String]) -> (String, ReadOptions) {
    let text = infer::draft(samples, &with_guide()).unwrap().profile;
    let options =
        with_guide().profile(edifact_dirs::Profile::parse("draft", &text).unwrap().into());
    samples.iter().for_each(|sample| assert_eq!(found(sample, &options), "", "{sample}\n{text}"));
    let lines = text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    (lines.collect::<Vec<_>>().join("\n"), options)
}

#[test]
fn a_draft_says_what_is_always_there_what_is_used_and_which_codes() {
    let (text, options) =
        drafted(&[INVOICE.into(), changed("CNT+2:2'", ""), changed(":EUR", ":USD")]);
    for line in
        ["SG1[BY] R # 3 of 3 messages", "CNT O # 2 of 3", "CUX/C504/6345 R codes EUR USD # 3 of"]
    {
        assert!(text.contains(line), "{line}\n{text}");
    }
    for (old, new, expected) in [
        ("BGM+380", "BGM+381", "profile-code"),
        ("INVOIC", "ORDERS", "profile-code"),
        ("CUX+2:EUR'", "", "profile-required"),
        ("RFF+VA:BE0123456749'", "", "profile-required"),
        ("RFF+ON", "FTX+AAI+++A'RFF+ON", "profile-not-used"),
        ("Harbour Tools", "Another Firm", ""),
    ] {
        let found = found(&changed(old, new), &options);
        assert_eq!(found.split(' ').next(), Some(expected), "{new} for {old}");
    }
}

#[test]
fn each_deviation_gets_the_line_that_lets_it_pass() {
    let seven = "DTM+137:20260308:102'".repeat(7);
    for (old, new, line) in [
        ("Harbour Tools", &*"A".repeat(40), "SG1/NAD/C080/3036 widen format an..40 # 1 of 2"),
        ("DTM+137:20260308:102'", &seven, "DTM widen max 7 # 1 of 2"),
        ("UNS+S'", "", "UNS widen status # 1 of 2"),
        ("QTY+47:3:PCE'", "", "SG2/QTY widen status"),
        ("47:3:", "47::", "SG2/QTY/C186/6060 widen status"),
        ("NAD+SU", "NAD+Z01", "SG1/NAD/3035 add codes Z01"),
        ("47:3:", "47:03:", "SG2/QTY/C186/6060 allow unsuppressed"),
        ("CUX+2:EUR", "CUX+2:EUR+X", "CUX allow extra-element"),
        ("IMD+F+", "IMD+F:X+", "SG2/IMD allow extra-element"),
        ("CUX", "ZZZ+1'CUX", "ZZZ allow unexpected-segment"),
        ("260308:1000", "2603:1000", "UNB/S004/0017 allow too-short # 1 of 2 interchanges"),
    ] {
        let (text, _) = drafted(&[INVOICE.into(), changed(old, new)]);
        assert!(text.contains(line), "{line}\n{text}");
    }
}

#[test]
fn a_draft_copies_nothing_but_codes() {
    let shifted =
        changed("NAD+SU+5412345000013::9++Harbour Tools", "NAD+SMITH+77::9++ACE+A1+ULM+BW+89+DE");
    let (text, _) = drafted(&[INVOICE.into(), shifted]);
    let private =
        "Harbour Joiner 5412345 4012345 IN-2026 PO-7731 BE0123 dowels 20260308 R1042 54.00";
    private.split(' ').for_each(|value| assert!(!text.contains(value), "{value}\n{text}"));
    let words: Vec<&str> = text.split_whitespace().collect();
    "SMITH 77 ACE A1 ULM BW 89 DE".split(' ').for_each(|it| assert!(!words.contains(&it), "{it}"));
}

#[test]
fn what_no_profile_can_let_pass_is_returned() {
    let cut = &INVOICE[..INVOICE.find("UNS").unwrap()];
    let draft = infer::draft(&[INVOICE, cut], &with_guide()).unwrap();
    let left: Vec<_> = draft.findings.iter().map(|(index, it)| (*index, it.rule())).collect();
    assert_eq!((draft.messages, left), (1, vec![(1, Rule::MissingSegment)]));
    let unknown = infer::draft(&[INVOICE.replace(":1:1:", ":2:2:")], &with_guide()).unwrap_err();
    assert!(unknown.to_string().contains("no directory here defines"), "{unknown}");
}

#[test]
fn the_variants_of_nested_groups_do_not_multiply_without_bound() {
    let message = |number: usize| {
        let (party, reference) = (number / 30, number % 30);
        let body = format!("BGM+220+1'DTM+137:20260102:102'NAD+Z{party}'RFF+Z{reference}:1'");
        format!("UNH+1+INVOIC:1:1:ZZ'{body}UNT+6+1'")
    };
    let sample: String = (0..900).map(message).collect();
    let draft = edifact_runtime::infer::draft(&[sample], &tests::with_guide()).unwrap();
    assert!(draft.profile.contains("SG1[Z29]/RFF ") && !draft.profile.contains("RFF[Z"));
    assert!(!draft.findings.iter().any(|(_, finding)| finding.is_error()));
}
