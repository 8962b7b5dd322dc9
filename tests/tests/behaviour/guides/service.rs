//! Profiles on the built-in messages, and on the service segments.

use edifact_dirs::Directory;
use edifact_runtime::{ReadOptions, Reader};
use tests::with_guide;

use super::{found, parsed, profile};

/// An interchange of one message, in the syntax version that its identifier goes with.
fn interchange(identifier: &str, body: &str) -> String {
    let (version, date) = if identifier.contains(":4:") { (4, "20260102") } else { (3, "260102") };
    let count = body.matches('\'').count() + 2;
    format!("UNB+UNOC:{version}+A+B+{date}:0304+R'UNH+1+{identifier}'{body}UNT+{count}+1'UNZ+1+R'")
}

#[test]
fn a_profile_holds_for_the_built_in_messages() {
    let (rejection, keys) = ("UCI+X+B+A+4'", "USE+1'USF+101'");
    let signature = "USH+7+S'USB+1++A+B'USX+R++++++1'USY+S+1:AB'UST+S+2'";
    for (identifier, body, lines, expected) in [
        ("CONTRL:D:3:UN", rejection, "MESSAGE CONTRL; UCI/0083 codes 7", "profile-code"),
        ("CONTRL:2:2:UN", rejection, "MESSAGE CONTRL; UCM R", "profile-required"),
        ("CONTRL:4:1:UN", rejection, "UCI/0083 codes 7", "profile-code"),
        ("CONTRL:4:1:UN", rejection, "MESSAGE CONTRL D3; UCI/0083 codes 7", ""),
        ("CONTRL:4:1:UN", rejection, "MESSAGE CONTRL 41; UCI/0083 codes 7", "profile-code"),
        ("CONTRL:D:3:UN", rejection, "LIN/DTM add after QTY", ""),
        ("CONTRL:D:3:UN", "UCI+X+::B+A+4'", "MESSAGE CONTRL; UCI/0004 widen status", ""),
        ("AUTACK:4:1:UN", signature, "MESSAGE AUTACK; USB/0503 codes 2", "profile-code"),
        ("KEYMAN:4:1:UN", keys, "MESSAGE KEYMAN; */USF/0579 codes 102", "profile-code"),
    ] {
        let options = with_guide().profile(profile(lines));
        assert_eq!(found(&interchange(identifier, body), &options), expected, "{lines}");
    }
}

#[test]
fn a_wrong_line_on_a_built_in_message_stops_the_reading() {
    let input = interchange("CONTRL:D:3:UN", "UCI+X+B+A+4'");
    for lines in ["MESSAGE CONTRL; UCI/0038 codes 7", "MESSAGE CNTRL; UCI/0083 codes 7"] {
        let options = ReadOptions::new().profile(profile(lines));
        assert!(
            Reader::with_options(input.as_bytes(), &options).next_finding().is_err(),
            "{lines}"
        );
    }
}

#[test]
fn a_line_that_applies_to_nothing_is_named() {
    for (lines, is_error, said) in [
        ("MESSAGE CONTRL; UCI/0038 codes 7", true, "0038"),
        ("MESSAGE AUTACK; NAD R", true, "NAD"),
        ("MESSAGE CONTRL; UCM/0800 X", false, "fails for the CONTRL of contrl-v3"),
        ("MESSAGE CONTRL D96A; UCM R", false, "there is no CONTRL of D96A"),
        ("UNO/0800 like A*", false, "applies nowhere"),
        ("UGH R", false, "applies nowhere"),
        ("USH/0501 codes 1", false, "only in AUTACK and KEYMAN"),
    ] {
        let outcome = parsed(lines).unwrap().check(&mut Directory::open("example-guide").unwrap());
        assert_eq!(outcome.is_err(), is_error, "{lines}");
        let found = outcome.unwrap_or_else(|error| error.diagnostics().to_vec());
        assert!(found.iter().any(|it| it.message().contains(said)), "{lines}: {found:?}");
    }
}

#[test]
fn the_interactive_envelope_takes_rules() {
    let input = "UIB+UNOC:4+D1'UIH+PAORES:96:1+M1'ORG+A'UIT+M1+3'UIZ+D1+1'";
    for (lines, expected) in [
        ("UIB/S002 R", "profile-required"),
        ("UIH/0065 codes PAOREQ", "profile-code"),
        ("UIZ/0036 > 1 if UIB/0001 = UNOC", "profile-rule"),
    ] {
        assert_eq!(found(input, &ReadOptions::new().profile(profile(lines))), expected, "{lines}");
    }
}

#[test]
fn a_sender_uses_a_reference_once() {
    let sent = |sender: &str, reference: &str| {
        let header = format!("UNB+UNOC:3+{sender}+B+260102:0304+{reference}'");
        format!("{header}UNH+1+ORDERS:1:1:ZZ'BGM'UNT+3+1'UNZ+1+{reference}'")
    };
    let twice = "duplicate-reference";
    for lines in [
        "UNB/0020 unique in file",
        "UNB/0020 unique in file if 0010 = B",
        "FOR UNH/0065 = ORDERS; UNB/0020 unique in file",
    ] {
        let options = ReadOptions::new().profile(profile(lines));
        let others = [sent("A", "R1"), sent("A", "R2"), sent("C", "R1"), sent("A:14", "R1")];
        assert_eq!(found(&others.concat(), &options), "", "{lines}");
        assert_eq!(found(&(others.concat() + &sent("A", "R2")), &options), twice, "{lines}");
        assert_eq!(found(&sent("A", "R1").repeat(6), &options), [twice; 5].join(" "), "{lines}");
        let shared = options.unique_across_readers();
        assert_eq!([(); 2].map(|()| found(&sent("A", "R1"), &shared)), ["", twice], "{lines}");
    }
    assert!(parsed("UNH/0062 unique in file").is_err());
}
