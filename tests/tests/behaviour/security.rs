//! Security segments, as ISO 9735-5 to -10 place and count them.

use edifact_runtime::service::v4::Unb;
use edifact_runtime::{Edifact, ReadOptions, Reader};
use tests::{findings, guide, refusal, rules};

const UNB: &str = "UNB+UNOC:4+A+B+20260102:0304+R7'";

/// An interchange with one message of this body, whose count is right.
fn message(version: u8, identifier: &str, body: &str) -> String {
    let header = if version == 4 { UNB } else { "UNB+UNOC:3+A+B+260102:0304+R7'" };
    let count = body.matches('\'').count() + 2;
    format!("{header}UNH+1+{identifier}'{body}UNT+{count}+1'UNZ+1+R7'")
}

#[track_caller]
fn assert_rules(input: &str, expected: &[&str]) {
    assert_eq!(rules(&findings(input, &ReadOptions::new())), expected, "{input}");
}

#[test]
fn headers_and_trailers_stand_around_a_body() {
    let rows: &[(&str, &[&str])] = &[
        ("USH+1+S1'USA+1:::16:1'BGM'UST+S1+4'USR+1:AB'", &[]),
        ("USH+1+S1'USC+C1'USA+6'USR+1:AB'USH+3+S2'BGM'UST+S2+2'UST+S1+5'", &[]),
        ("USH+1+S1'BGM'UST+S2+2'", &["reference-mismatch"]),
        ("USH+1+S1'BGM'UST+S1+9'", &["count-mismatch"]),
        ("USH+1+S1'BGM'UST+S1+3'", &["count-mismatch"]),
        ("USH+1+S1'BGM'UST+S1+2'USR+1:AB'", &["count-mismatch"]),
        ("USH+1+S1'BGM'", &["missing-segment"]),
        ("USH+1+S1'USH+1+S1'BGM'UST+S1+2'UST+S1+2'", &["duplicate-reference"]),
        ("USH+1234+S1'BGM'UST+S1+2'", &["too-long"]),
        ("USH+1+S1'USA+1:1'BGM'UST+S1+3'", &["dependency"]),
        ("USH+1+S1'USA+1'USA+1'USA+1'USA+1'BGM'UST+S1+5'", &["unexpected-segment"]),
        ("USH+1+S1'UST+S1+2'BGM'", &["unexpected-segment"]),
        ("BGM'USH+1+S1'", &["unexpected-segment"]),
        ("BGM'UST+S1+1'", &["unexpected-segment"]),
        ("FTX+AAI+++PRICES IN 'USD'BGM'", &["unexpected-segment"]),
        ("FTX+AAI+++MADE IN 'USA'BGM'", &["unexpected-segment"]),
    ];
    for (body, expected) in rows {
        assert_rules(&message(4, "TEST:1:1:ZZ", body), expected);
    }
    let early = message(3, "TEST:1:1:ZZ", "USH+1+S1'BGM'UST+S1+2'");
    assert_rules(&early, &["unexpected-segment"; 2]);
}

#[test]
fn groups_and_interchanges_are_secured_alike() {
    let content = "UNH+1+TEST:1:1:ZZ'BGM'UNT+3+1'";
    let rows: &[(&str, &[&str])] = &[
        ("USH+1+S'#UST+S+2'", &[]),
        ("USH+1+S'UNG+++++G'USH+1+S'#UST+S+2'UNE+1+G'UST+S+2'", &[]),
        ("#USH+1+S'", &["unexpected-segment"]),
        ("USH+1+S'UST+S+2'#", &["unexpected-segment"]),
        ("USH+1+S'#", &["missing-segment"]),
        ("USH+4+S'USD+2+E'abUSU+2+E'UST+S+4'", &["encrypted"]),
        ("USH+4+S'USD+2+E'abUSU+3+E'UST+S+4'", &["encrypted", "count-mismatch"]),
        ("USH+4+S'USD+1+E'abUSU+1+E'UST+S+4'", &["encrypted", "count-mismatch"]),
        ("USH+4+S'USD+2+E'abUSU+2+F'UST+S+4'", &["encrypted", "reference-mismatch"]),
    ];
    for (inner, expected) in rows {
        assert_rules(&format!("{UNB}{}UNZ+1+R7'", inner.replace('#', content)), expected);
    }
}

#[test]
fn autack_and_keyman_have_their_tables() {
    let autack = "USH+7+S1'USA+1'USB+1++A+B'USX+R6++++++1'USY+S1+1:AB'UST+S1+3'";
    let rows: &[(&str, &str, &[&str])] = &[
        ("AUTACK", autack, &[]),
        ("AUTACK", &autack.replace("USB+1++A+B'", ""), &["missing-segment"]),
        ("AUTACK", &autack.replace("UST+S1+3", "UST+S1+6"), &["count-mismatch"]),
        ("KEYMAN", "USE+1'USF+101'USC+C1'USR+1:AB'", &[]),
        ("KEYMAN", "USH+1+S'USL+1'USC+C1'UST+S+3'USR+1:AB'", &[]),
        ("KEYMAN", "USL+1'", &["missing-segment"]),
    ];
    let options = ReadOptions::new().directories(edifact_runtime::Directories::new());
    for (name, body, expected) in rows {
        let input = message(4, &format!("{name}:4:1:UN"), body);
        assert_eq!(rules(&findings(&input, &options)), *expected, "{input}");
    }
    // The forerunner that some banks still send has other layouts.
    assert_rules(&message(3, "AUTACK:3:1:UN", "USH+94W+1+01'UST+01'"), &[]);
}

#[test]
fn an_encrypted_message_gives_no_blank_value() {
    let input = message(4, "INVOIC:1:1:ZZ", "USH+4+S'USD+2'abUSU+2'UST+S+4'");
    let outcome = Reader::new(input.as_bytes()).messages::<guide::Invoic>().next().unwrap();
    assert!(refusal(outcome).contains(&"encrypted"));
}

#[test]
fn version_4_has_what_it_gained_in_2002() {
    for header in ["UNOC:4:::01", "UNOC:X"] {
        assert_rules(&message(4, "TEST:1:1:ZZ", "BGM'").replace("UNOC:4", header), &[]);
    }
    assert_rules("UIB+UNOC:4+D'UIR+3++++M1++12+4+2:1'UIZ+D'", &[]);
    let header: Unb = edifact_runtime::from_str(&UNB.replace(":4", ":4:::01")).unwrap();
    assert_eq!(header.syntax_identifier.syntax_release_number.unwrap(), "01");
}

#[test]
fn a_struct_that_is_bound_to_the_edition_of_1998_still_fits() {
    #[derive(Edifact)]
    #[edifact(segment = "UNB", directory = "service-v4", partial)]
    struct Start {
        #[edifact(element = "S001")]
        syntax: edifact_runtime::service::v4::SyntaxIdentifier,
    }
    let start: Start = edifact_runtime::from_str(UNB).unwrap();
    assert_eq!(start.syntax.syntax_identifier, "UNOC");
}
