//! Made-up interchanges meet their profiles, or the lines that conflict are named.

use edifact_runtime::dirs::{Directory, Size};
use edifact_runtime::{Error, Sampler};
use tests::{findings, with_guide};

use super::{parsed, profile};

const SIZES: [Size; 3] = [Size::Smallest, Size::Usual, Size::Fullest];

fn sample(message: &str, lines: &str, seed: u64, size: Size) -> Result<String, Error> {
    let profile = (!lines.is_empty()).then(|| parsed(lines).unwrap());
    let sampler = Sampler::new(Directory::open("example-guide").unwrap(), message, profile)?;
    Ok(String::from_utf8(sampler.interchange(seed, size)?).unwrap())
}

fn tags(interchange: &str) -> String {
    interchange.lines().map(|line| &line[..3]).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_size_says_what_is_sent() {
    let tags = |lines, size| tags(&sample("ORDERS", lines, 1, size).unwrap());
    assert_eq!(tags("", Size::Smallest), "UNB UNH BGM DTM NAD LIN QTY UNS UNT UNZ");
    assert_eq!(
        tags("", Size::Fullest),
        "UNB UNH BGM DTM FTX NAD RFF CUX LIN IMD QTY PRI UNS CNT UNT UNZ"
    );
    let lines = "MESSAGE ORDERS; OTHERS N; CUX A; NAD[BY] O; NAD[SU] O; NAD[DP] X; LIN/1082 M";
    assert_eq!(tags(lines, Size::Smallest), "UNB UNH BGM DTM NAD CUX LIN QTY UNS UNT UNZ");
    assert_eq!(
        tags(lines, Size::Fullest),
        "UNB UNH BGM DTM NAD RFF NAD RFF CUX LIN QTY UNS UNT UNZ"
    );
}

#[test]
fn a_seed_gives_one_interchange() {
    let [first, again, other] =
        [1, 1, 2].map(|seed| sample("INVOIC", "", seed, Size::Usual).unwrap());
    assert_eq!(first, again);
    assert_ne!(first, other);
}

#[test]
fn every_kind_of_line_is_met() {
    for (lines, expected) in [
        ("BGM/1004 like \"IN-##?*\" format an..8", "+IN-"),
        (r#"BGM/1004 matches "(AB|CD)\d{4}[+:]x""#, "x"),
        ("NAD[BY] R; NAD[BY]/3039 R like \"40*\" gs1", "NAD+BY+40"),
        ("LIN/7140 R sscc; LIN min 3; LIN/1082 unique", "LIN+3"),
        ("LIN/QTY/6060 > 0.25 < 0.3 decimals 2", ":0.2"),
        ("LIN/QTY/6060 < 0", ":-"),
        ("DTM/2379 codes 203; DTM/2380 like \"2031*\"", ":2031"),
        ("BGM/1001 codes 381; FTX R if BGM/1001 = 381", "FTX"),
        ("FTX R if CUX present; CUX R", "FTX"),
        ("CNT R; CNT/6066 = count LIN; LIN min 4 max 4", ":4'\nMOA"),
        ("LIN min 2 max 2; LIN/MOA/5004 = 0.55; /MOA/5004 = sum LIN/MOA/5004", ":1.1"),
        ("LIN min 2 max 2; BGM/1004 = sum LIN/QTY/6060; LIN/QTY/6060 = 21", "+42"),
        ("CNT R; CNT/6066 = count LIN > 4", "CNT+"),
        ("LIN/C212[7143=SA] R", ":SA"),
        ("NAD[3035!=BY SU] R; NAD/3035 codes BY SU Z1", "NAD+Z1"),
        ("SG1/NAD note D1(020, 040) if 3035 = BY; NAD[BY] R", "NAD+BY+"),
        ("LIN/DTM add after QTY R", "DTM"),
        ("RFF[Z9] R; RFF/1153 add codes Z9", "RFF+Z9"),
        ("NUMBERS comma; LIN/MOA/5004 = 1.5", ":1,5"),
        ("FOR UNH/0065 = ORDERS or UNH/0057 = X1 and UNB/0004 = ME; FTX X", "+ME:"),
        ("EXTENDS eancom; CUX R", "UNA"),
    ] {
        let lines = format!("MESSAGE INVOIC; {lines}");
        for (seed, size) in (0..).zip(SIZES) {
            let text =
                sample("INVOIC", &lines, seed, size).unwrap_or_else(|it| panic!("{lines}: {it}"));
            assert!(text.contains(expected), "{lines}: {text}");
            assert!(findings(&text, &with_guide().profile(profile(&lines))).is_empty(), "{lines}");
        }
    }
}

#[test]
fn the_envelope_is_as_the_profile_wants_it() {
    let text =
        sample("INVOIC", "UNG R; UNA A; UNB/0002 codes 4; UNB/0035 R", 0, Size::Usual).unwrap();
    assert!(tags(&text).starts_with("UNA UNB UNG UNH") && tags(&text).ends_with("UNT UNE UNZ"));
    assert!(text.contains("UNOC:4") && text.contains("+2026"), "{text}");
}

#[test]
fn the_built_in_messages_need_no_directory() {
    for size in SIZES {
        assert!(sample("CONTRL", "", 0, size).unwrap().contains("CONTRL:D:3:UN"));
        let text = sample("CONTRL", "MESSAGE CONTRL 41; UCI/0083 codes 8", 0, size).unwrap();
        assert!(text.contains("CONTRL:4:1:UN"), "{text}");
    }
}

#[test]
fn only_the_lines_that_conflict_are_named() {
    // The lines of each row are the third and the following.
    for (lines, expected) in [
        (
            "BGM/1001 codes 380; CUX R; FTX R if BGM/1001 = 380; FTX X if BGM/1001 != 381",
            &[3, 5, 6][..],
        ),
        ("LIN min 3; LIN/1082 unique; LIN/PRI R; LIN/1082 codes 1 2", &[3, 4, 6]),
        ("LIN/QTY/6060 > 5; LIN/QTY/6060 < 5", &[3, 4]),
        ("RFF[Z9] R", &[3]),
        ("FOR UNH/0065 = ORDERS", &[3]),
        ("CNT R; CNT/6066 = count LIN; CNT/6066 > 2; LIN max 2", &[3, 4, 5, 6]),
    ] {
        let lines = format!("MESSAGE INVOIC; DTM[Z13] R; {lines}; DTM/2005 codes Z13");
        let error = sample("INVOIC", &lines, 0, Size::Usual).unwrap_err();
        let named =
            error.directory().unwrap().diagnostics().iter().map(|it| it.position().unwrap().0);
        assert_eq!(named.collect::<Vec<_>>(), expected, "{lines}");
    }
}

#[test]
fn millions_of_segments_are_refused() {
    let error = sample("INVOIC", "MESSAGE INVOIC; LIN min 9000000", 0, Size::Usual).unwrap_err();
    assert!(error.to_string().contains("more segments than a sample can have"), "{error}");
}
