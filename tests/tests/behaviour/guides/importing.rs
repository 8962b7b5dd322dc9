//! From a guide in the BDEW's form to a profile.

use edifact_dirs::{Directory, Import};
use edifact_runtime::ReadOptions;
use tests::with_guide;

use super::{GUIDE, changed_examples, examples, found};

fn options(xml: impl AsRef<[u8]>) -> ReadOptions {
    let text = Import::parse("guide.xml", xml).unwrap().profile;
    let profile = edifact_dirs::Profile::parse("guide.profile", &text).unwrap();
    let warnings = profile.check(&mut Directory::open("example-guide").unwrap());
    assert!(warnings.as_ref().is_ok_and(Vec::is_empty), "{warnings:?}\n{text}");
    with_guide().profile(profile.into())
}

#[test]
fn the_profile_for_the_types_is_the_imported_one() {
    let import = Import::parse("guide.xml", GUIDE).unwrap();
    assert_eq!(import.profile, include_str!("../../../edi/guide.profile"));
    let lines: Vec<usize> = import.losses.iter().map(|it| it.position().unwrap().0).collect();
    assert_eq!(lines, [15, 18, 29]);
}

#[test]
fn the_examples_pass_and_faults_do_not() {
    let options = options(GUIDE);
    for (old, new, expected) in [
        ("", "", ""),
        ("12:PCE", "12:HUR", "profile-code"),
        ("20260308:102", "202603081200:203", "profile-code"),
        ("NAD+BY+4012345000009::9'", "", "profile-required"),
        ("NAD+SU", "NAD+BY+4012345000009::9'NAD+SU", "profile-format"),
        ("NAD+SU", "NAD+DP+1'NAD+SU", "profile-code"),
        ("IN-1", "IN-12345678", "profile-format"),
        (":Gent", ":Antwerpen", "profile-format"),
        ("::9'", "::9++Harbour Tools and Supplies for Joiners'", "too-long"),
        ("::9'", ":X:9'", "profile-not-used"),
        ("::9'", "::9'RFF+VA:1'", "profile-not-used"),
        ("RFF+VA:BE01'", "", "profile-required"),
        ("2.0a", "2.0a+1", "profile-not-used"),
        ("FITTING:IN", "FITTING", "missing-element"),
        ("LIN+2++FITTING:IN", "LIN+2", "profile-required"),
        ("QTY+47:12", "QTY+Z47:12", ""),
        ("IN-1", "IN-1+9", "profile-not-used"),
    ] {
        assert_eq!(found(&changed_examples(old, new), &options), expected, "{new} for {old}");
    }
}

#[test]
fn a_guide_may_be_saved_in_any_way() {
    let utf16 = format!("\u{FEFF}{GUIDE}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    let latin = GUIDE.chars().map(|c| c as u8).collect();
    let plain = Import::parse("guide.xml", GUIDE).unwrap().profile;
    for xml in [utf16, latin, format!("\u{FEFF}{}", GUIDE.replace('\n', "\r\n")).into_bytes()] {
        assert_eq!(Import::parse("guide.xml", xml).unwrap().profile, plain);
    }
}

#[test]
fn the_envelope_may_stand_around_the_message() {
    let unb = r#"<S_UNA MaxRep_Std="1" Status_Std="C" Status_Specification="R">
        <D_UNA1 Status_Std="M" Format_Std="an1"/></S_UNA><S_UNB MaxRep_Std="1" Status_Std="M">
        <D_0026 Status_Std="C" Status_Specification="R"/></S_UNB>"#;
    let wrapped = GUIDE.replace("<M_INVOIC", &format!("<Uebertragungsdatei>{unb}<M_INVOIC"));
    let options = options(wrapped + "</Uebertragungsdatei>");
    let input = format!("UNA:+.? '{}", examples().replacen("+R'", "+R++APP'", 1));
    assert_eq!(found(&input, &options), "");
    assert_eq!(found(&examples(), &options), "profile-required profile-required");
}

#[test]
fn variants_that_no_code_tells_apart_become_one_and_are_named() {
    let xml = GUIDE.replace("<Code>IN</Code>", "<Code>IN</Code><Code>SA</Code>");
    let losses = Import::parse("guide.xml", &xml).unwrap().losses;
    assert!(losses.iter().any(|it| it.message().contains(r#"no code tells "Work" from "Goods""#)));
    let options = options(xml);
    assert_eq!(found(&changed_examples("12:PCE", "12:HUR"), &options), "");
    assert_eq!(found(&changed_examples("12:PCE", "12:KGM"), &options), "profile-code");
}

#[test]
fn variants_may_differ_in_different_elements() {
    let unused = r#"<D_1229 Status_Std="C" Status_Specification="N"/>"#;
    let coded = r#"<D_1229 Status_Std="C" Status_Specification="R"><Code>1</Code></D_1229>"#;
    let (before, after) = GUIDE.rsplit_once(unused).unwrap();
    let after = after.replace("<Code>IN</Code>", "");
    let xml = format!("{before}{coded}{after}");
    let options = options(xml);
    assert_eq!(found(&changed_examples("LIN+2+", "LIN+2+1"), &options), "");
    assert_eq!(
        found(
            &changed_examples("LIN+2++FITTING:IN'QTY+47:2:HUR", "LIN+2+1+A:IN'QTY+47:2:PCE"),
            &options
        ),
        "profile-code"
    );
    assert_eq!(found(&examples(), &options), "profile-code profile-code");
}

/// The guide with a last variant of LIN whose 7143 has this status and these codes.
fn with_work(status: &str, codes: &str) -> String {
    let old = r#"<D_7143 Status_Std="M"><Code>IN</Code>"#;
    GUIDE
        .replace(old, &format!(r#"<D_7143 Status_Std="M" Status_Specification="{status}">{codes}"#))
}

#[test]
fn a_variant_without_a_code_takes_what_the_others_leave() {
    let example = r#"<Code Name="Beispielcode">ABC</Code>"#;
    for (status, codes, item, expected) in [
        ("M", "", "FITTING:ZZ9", ""),
        ("M", example, "FITTING:IN", ""),
        ("M", "<Code>XYZ</Code>", "FITTING:IN", ""),
        ("D", "<Code>IN</Code>", "FITTING", ""),
        ("D", "<Code>IN</Code>", "FITTING:ZZ9", "profile-code"),
        ("N", "", "FITTING", ""),
        ("N", "", "FITTING:IN", "profile-not-used"),
    ] {
        let options = options(with_work(status, codes));
        let input = changed_examples("FITTING:IN", item);
        assert_eq!(found(&input, &options), expected, "{status} {codes} {item}");
        // Each variant keeps its own rules.
        for (old, new) in [("2:HUR", "2:PCE"), ("12:PCE", "12:HUR")] {
            let found = found(&input.replacen(&format!(":{old}"), &format!(":{new}"), 1), &options);
            assert_eq!(found.matches("profile-code").count(), 1 + expected.matches("code").count());
        }
    }
}

#[test]
fn what_both_of_two_merged_groups_require_stays_required() {
    let buyers = r#"</S_NAD><S_RFF Counter="0080" Level="2" MaxRep_Std="5" Status_Std="C" Status_Specification="R"/>"#;
    let xml = GUIDE.replace("<Code>SU</Code>", "<Code>BY</Code>");
    let input = changed_examples("NAD+SU", "NAD+BY");
    assert_eq!(found(&input, &options(&xml)), "");
    assert_eq!(found(&input, &options(xml.replacen("</S_NAD>", buyers, 1))), "profile-required");
}

#[test]
fn a_path_names_one_place_though_the_guide_ends_before_the_next() {
    let branch = GUIDE.lines().find(|line| line.contains("Branch")).unwrap();
    assert_eq!(found(&examples(), &options(GUIDE.replace(branch, ""))), "profile-not-used");
}

#[test]
fn a_guide_is_for_its_own_version() {
    let newer = GUIDE.replace("2.0a", "2.1").replace("<Code>PCE</Code>", "<Code>H87</Code>");
    let newer =
        edifact_dirs::Profile::parse("newer", Import::parse("newer", newer).unwrap().profile);
    let options = options(GUIDE).add_profile(newer.unwrap().into());
    assert_eq!(found(&examples(), &options), "");
    assert_eq!(found(&changed_examples("2.0a", "2.1"), &options), "profile-code");
}

#[test]
fn a_bad_guide_is_refused_with_its_line_and_cause() {
    let doctype = "<!DOCTYPE a [<!ENTITY b \"c\">]>\n<M_INVOIC";
    let group = r#"<G_SG1 MaxRep_Std="1" Status_Std="C"><S_NAD MaxRep_Std="1" Status_Std="M"/>"#;
    let deep = format!("<M_INVOIC>{}{}</M_INVOIC>", group.repeat(40), "</G_SG1>".repeat(40));
    for (xml, line, cause) in [
        (GUIDE.replace("<M_INVOIC", doctype), 4, "entities are never expanded"),
        (GUIDE.replace("Opens it.", "&b;"), 15, "not XML"),
        (GUIDE[..GUIDE.find("<S_BGM").unwrap()].to_owned(), 14, "ends early"),
        (GUIDE.replace("an..10", "ten"), 20, "not a format"),
        (GUIDE.replace(r#"ion="D""#, r#"ion="Q""#), 29, "not a status"),
        (GUIDE.replace(r#"ion="99""#, r#"ion="-1""#), 62, "not a number of repeats"),
        (GUIDE.replace("S_BGM", "S_bgm"), 15, "expected a tag"),
        ("<AHB><AWF><M_INVOIC/></AWF></AHB>".to_owned(), 1, "application handbook"),
        ("<html/>".to_owned(), 1, "no BDEW guide"),
        (String::new(), 1, "not XML"),
        (deep, 1, "deeper than the limit of 32"),
    ] {
        let error = Import::parse("guide.xml", xml).unwrap_err();
        let fault = error.diagnostics().iter().find(|it| it.is_error()).unwrap();
        assert!(fault.message().contains(cause), "{cause}: {}", fault.message());
        assert_eq!(fault.position().unwrap().0, line, "{cause}");
    }
}

#[test]
fn a_guides_text_never_becomes_a_line() {
    let text = "a&#10;FTX R&#13;&quot; # &#155;[31m";
    let xml = GUIDE
        .replace("Bill number", text)
        .replace("BGM+Z01+IN-1", text)
        .replace("2.0a\">", &format!("{text}\">"));
    assert_eq!(found(&examples(), &options(xml)), "");
}
