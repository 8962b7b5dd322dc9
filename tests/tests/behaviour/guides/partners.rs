//! Many profiles in one run.

use edifact_runtime::{Profile, ReadOptions, Reader, WriteOptions, json};
use tests::{INVOICE, findings, guide_directories, with_guide};

use super::{changed, found, profile};

fn with_all(profiles: &[&str]) -> ReadOptions {
    profiles.iter().map(|lines| profile(lines)).fold(with_guide(), ReadOptions::add_profile)
}

/// An interchange of invoices with these association codes.
fn interchange(sender: &str, codes: &[&str]) -> String {
    let (start, end) = (INVOICE.find("UNH").unwrap(), INVOICE.find("UNZ").unwrap());
    let message = |(index, code): (usize, &&str)| {
        let header = format!("UNH+{index}+INVOIC:1:1:ZZ:{code}");
        let message = INVOICE[start..end].replace("UNH+1+INVOIC:1:1:ZZ", &header);
        message.replace("UNT+22+1", &format!("UNT+22+{index}"))
    };
    let messages: String = codes.iter().enumerate().map(message).collect();
    let header = INVOICE[..start].replace("5412345000013", sender);
    format!("{header}{messages}UNZ+{}+R1042'", codes.len())
}

#[test]
fn each_message_is_checked_with_the_profiles_that_are_for_it() {
    let options = with_all(&[
        "PROFILE house; MESSAGE INVOIC; BGM/1001 codes 380; LIN/QTY/6411 R",
        "PROFILE a; FOR UNH/0057 = A; MESSAGE INVOIC; BGM/1001 codes 381",
        "PROFILE b; FOR UNB/0004 = B and not UNH/0057 = A or UNH/0057 = B; MESSAGE INVOIC; LIN max 1",
    ]);
    let input = interchange("X", &["A", "C", "B", "A"]) + &interchange("B", &["C", "A"]);
    let authors: Vec<String> = findings(&input, &options)
        .iter()
        .map(|it| it.message().split("profile ").nth(1).unwrap()[..1].to_owned())
        .collect();
    assert_eq!(authors, ["a", "b", "a", "b", "a"]);
    let unitless = findings(interchange("X", &["B"]).replacen(":PCE", "", 1), &options);
    assert!(unitless[0].message().contains("profile house requires"), "{unitless:?}");
}

#[test]
fn rules_on_the_unb_wait_for_the_unh_that_a_profile_is_for() {
    let strict = with_all(&["FOR UNH/0057 = A; UNB/0026 R; UNZ/0020 like X*"]);
    let lenient = with_all(&["FOR UNH/0057 = A and UNB/0004 = S; UNB/0020 allow too-long"]);
    let long = |input: String| input.replacen("R1042", "R1042-0000000000", 1);
    for (options, input, expected) in [
        (&strict, interchange("S", &["B"]), ""),
        (&strict, interchange("S", &["B", "A", "A", "B"]), "profile-required profile-format"),
        (&lenient, long(interchange("S", &["A", "A"])), "reference-mismatch"),
        (&lenient, long(interchange("T", &["A"])), "too-long reference-mismatch"),
        (&lenient, long(interchange("S", &["A", "B", "B"])), "too-long reference-mismatch"),
    ] {
        assert_eq!(found(&input, options), expected, "{input}");
    }
    assert_eq!(findings(long(interchange("S", &["B"])), &lenient)[0].line(), 1);
}

#[test]
fn a_folder_gives_all_its_profiles_and_one_that_is_given_twice_counts_once() {
    let folder = tempfile::tempdir().unwrap();
    assert!(Profile::open(folder.path()).unwrap_err().to_string().contains("no file"));
    for (name, text) in [
        ("a.profile", "MESSAGE INVOIC\nFTX R"),
        ("B.PROFILE", "MESSAGE INVOIC\nCUX X"),
        ("._a.profile", "\0"),
        ("codes.csv", "EUR"),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let again = Profile::open(folder.path().join("a.profile")).unwrap();
    let options = with_guide().profile(Profile::open(folder.path()).unwrap()).add_profile(again);
    assert_eq!(found(INVOICE, &options), "profile-forbidden profile-required");
}

#[test]
fn what_is_written_goes_by_the_same_profiles() {
    let partner = profile("FOR UNH/0057 = A; MESSAGE INVOIC; DTM add after CUX");
    let input = changed("LIN+1", "DTM+2:20260309:102'LIN+1").replace(":ZZ'", ":ZZ:A'");
    let (mut line, options) = (Vec::new(), with_guide().profile(partner.clone()));
    json::write_messages(Reader::with_options(input.as_bytes(), &options), &mut line, drop)
        .unwrap();
    let options = WriteOptions::new().directories(guide_directories()).profile(partner);
    let write =
        |line: &str| json::read_messages(line.as_bytes(), Vec::new(), &options, drop).unwrap();
    let line = String::from_utf8(line).unwrap();
    assert!(write(&line));
    assert!(!write(&line.replace(r#":"A""#, r#":"B""#)));
}
