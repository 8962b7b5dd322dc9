//! A profile at run time and in generated types.

use edifact_dirs::Directory;
use edifact_runtime::{Policy, Profile, ReadOptions, Reader, Rule, WriteOptions};
use tests::{INVOICE, findings, rules, with_guide};

mod partner {
    edifact_runtime::directory!(
        "example-guide",
        messages = [INVOIC],
        profile = "edi/partner.profile"
    );
}

fn conforming() -> String {
    INVOICE.replace("UNB", "UNA:+.? 'UNB").replace(":ZZ'", ":ZZ:EAN008'")
}

#[test]
fn loaded_and_generated_profiles_find_the_same() {
    let options = with_guide().profile(Profile::open("edi/partner.profile").unwrap());
    let rows: [(&str, &str, &[&str]); 12] = [
        ("", "", &[]),
        ("BGM+380", "BGM+220", &["profile-code"]),
        ("IN-2026-0042", "IN-2026-0042-00001", &["profile-format"]),
        ("RFF+ON", "FTX+AAI+++A'RFF+ON", &["profile-forbidden"]),
        ("CUX+2:EUR'", "", &["profile-required"]),
        ("NAD+BY", "NAD+IV", &["profile-required"]),
        ("BY+4012345000009::9", "BY+", &["profile-required"]),
        ("SU+5412345000013::9", "SU+", &[]),
        ("QTY+47:3:PCE", "QTY+47:3", &["profile-advised"]),
        ("RFF+ON", "RFF+DQ", &["profile-required"]),
        ("54.00", "54,00", &["invalid-number"]),
        ("EAN008", "ABC", &["profile-format"]),
    ];
    for (old, new, expected) in rows {
        let count = 22 + new.matches('\'').count() - old.matches('\'').count();
        let input = conforming().replace(old, new).replace("UNT+22", &format!("UNT+{count}"));
        assert_eq!(rules(&findings(&input, &options)), expected, "{new} for {old}");
        let typed = Reader::new(input.as_bytes())
            .messages::<partner::Invoic>()
            .with_envelopes()
            .next()
            .unwrap();
        let typed = typed
            .map_or_else(|error| rules(error.findings()), |received| rules(&received.findings));
        assert_eq!(typed, expected, "typed, {new} for {old}");
    }
}

#[test]
fn what_is_required_is_no_option() {
    let invoice: partner::Invoic = edifact_runtime::from_str(&conforming()).unwrap();
    assert_eq!(
        (invoice.cux.currency.code.as_str(), invoice.sg2_lin[0].pri.price.value.as_str()),
        ("EUR", "4.50")
    );
}

#[test]
fn a_profile_that_does_not_narrow_is_refused_with_its_line() {
    for statement in [
        "BGM O",
        "BGM X",
        "BGM/1004 format an..70",
        "DTM max 6",
        "TAX R",
        "BGM/9999 R",
        "BGM/1001 colour",
    ] {
        let profile =
            edifact_dirs::Profile::parse("p", format!("PROFILE p\nMESSAGE INVOIC\n{statement}\n"));
        let error = profile
            .and_then(|profile| profile.check(&mut Directory::open("example-guide")?))
            .unwrap_err();
        let lines: Vec<_> =
            error.diagnostics().iter().map(|fault| fault.position().unwrap().0).collect();
        assert_eq!(lines, [3], "{error}");
    }
}

#[test]
fn a_profile_without_a_rule_is_refused() {
    for text in ["", "# To be written.\nPROFILE draft\n"] {
        let error = edifact_dirs::Profile::parse("draft.profile", text).unwrap_err();
        assert!(error.to_string().contains("no rule"), "{error}");
    }
}

fn parsed(lines: &str) -> Result<edifact_dirs::Profile, edifact_dirs::Error> {
    edifact_dirs::Profile::parse("test.profile", lines.replace("; ", "\n"))
}

#[test]
fn a_profile_from_run_time_holds_for_typed_messages_too() {
    let rows: [(&str, &[&str]); 11] = [
        ("MESSAGE INVOIC; CUX R", &[]),
        ("MESSAGE INVOIC; CUX X", &["profile-forbidden"]),
        ("WHERE DEFINED; SG1[DP] R", &["profile-required"]),
        ("MESSAGE INVOIC; SG1[BY]/NAD/3036 max 1", &[]),
        ("MESSAGE INVOIC; SG1[SU]/NAD/3036 max 1", &["profile-format"]),
        ("MESSAGE INVOIC; SG1[BY]/NAD/C080 X if SG1[SU]/NAD/C080 present", &["profile-forbidden"]),
        ("MESSAGE INVOIC; SG1[BY]/NAD/C080 X if SG1[DP]/NAD/C080 present", &[]),
        ("MESSAGE INVOIC; SG1[SU]/NAD/C082/3039 R", &[]),
        ("MESSAGE INVOIC; SG1[SU]/NAD/3039 R", &["profile-required"]),
        ("UNZ/0020 like X* if UNB/0020 = R1042", &["profile-format"]),
        ("UNZ/0020 like X* if UNB/0020 = R1", &[]),
    ];
    let input = INVOICE.replace("SU+5412345000013::9++Harbour Tools", "SU+++Harbour:Tools");
    for (lines, expected) in rows {
        let profile = Profile::from(parsed(lines).unwrap());
        assert_eq!(
            rules(&findings(&input, &with_guide().profile(profile.clone()))),
            expected,
            "{lines}"
        );
        let reader = Reader::with_options(input.as_bytes(), &ReadOptions::new().profile(profile));
        let errors = reader.messages::<tests::guide::Invoic>().filter_map(Result::err);
        let typed: Vec<_> = errors.flat_map(|error| rules(error.findings())).collect();
        assert_eq!(typed, expected, "typed: {lines}");
    }
}

#[test]
fn a_rule_on_a_body_is_never_passed_over_silently() {
    let profile = Profile::from(parsed("MESSAGE INVOIC; CUX X").unwrap());
    let invoice: tests::guide::Invoic = edifact_runtime::from_str(INVOICE).unwrap();
    let written =
        edifact_runtime::to_string_with(&invoice, &WriteOptions::new().profile(profile.clone()));
    assert_eq!(tests::refusal(written), ["profile-forbidden"]);
    assert_eq!(rules(&findings(INVOICE, &ReadOptions::new().profile(profile))), ["no-directory"]);

    for misspelt in ["MESSAGE INVOIC; CXU X", "MESSAGE INVOICE; CUX X"] {
        let options = ReadOptions::new().profile(parsed(misspelt).unwrap().into());
        let mut messages =
            Reader::with_options(INVOICE.as_bytes(), &options).messages::<tests::guide::Invoic>();
        assert!(messages.next().unwrap().unwrap_err().directory().is_some());
    }
}

#[test]
fn a_line_that_could_never_apply_is_pointed_out() {
    let mut guide = Directory::open("example-guide").unwrap();
    for (lines, said) in [
        ("MESSAGE INVOIC; SG1[BUYER] X", "BUYER is too long for 3035"),
        ("MESSAGE INVOIC; CUX R if BGM/1001 = 3800", "3800 is too long for 1001"),
        ("MESSAGE INVOIC; QTY R", "`LIN/QTY`"),
        ("MESSAGE INVOIC; SG1/NAD/3036 max 99", "cannot widen"),
        ("UNB/0026 R if UNH/0065 = INVOIC", "UNH comes later"),
        ("WHERE DEFINED; NAD/C082/3093 R", "applies nowhere: C082 has no 3093"),
        ("WHERE DEFINED; NDA R", "applies nowhere: no message has NDA"),
    ] {
        let outcome = parsed(lines).and_then(|profile| profile.check(&mut guide));
        let diagnostics = outcome.unwrap_or_else(|error| error.diagnostics().to_vec());
        assert!(
            matches!(&diagnostics[..], [only] if only.message().contains(said)),
            "{lines}: {diagnostics:?}"
        );
    }
}

#[test]
fn a_profile_that_extends_itself_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a"), "EXTENDS b\nUNA R\n").unwrap();
    std::fs::write(folder.path().join("b"), "EXTENDS ./a\n").unwrap();
    let error = Profile::open(folder.path().join("a")).unwrap_err();
    assert!(error.to_string().contains("extends itself"), "{error}");
}

#[test]
fn a_relaxed_fault_does_not_hide_the_profiles_on_the_same_value() {
    let profile = Profile::from(parsed("MESSAGE INVOIC; SG2/QTY/C186/6411 X").unwrap());
    let on_first_line = |policy: Policy| {
        let options = with_guide().profile(profile.clone()).policy(policy);
        let found = findings(INVOICE.replacen(":PCE", ":PIECES", 1), &options);
        rules(&found.iter().filter(|it| it.line() == found[0].line()).cloned().collect::<Vec<_>>())
    };
    assert_eq!(on_first_line(Policy::new()), ["too-long"]);
    assert_eq!(on_first_line(Policy::new().relax_values()), ["too-long", "profile-forbidden"]);
    let options = with_guide().profile(profile).policy(Policy::new().allow(Rule::TooLong));
    let input = INVOICE.replace(":PCE", ":PIECES");
    assert_eq!(findings(input, &options).len(), INVOICE.matches("QTY+").count());
}

#[test]
fn a_writer_without_the_profile_still_holds_the_envelope_against_it() {
    use edifact_runtime::{Header, Writer};

    let invoice: partner::Invoic = edifact_runtime::from_str(&conforming()).unwrap();
    let header = Header::new("5412345000013", "4012345000009", "R1");
    let with_una = WriteOptions::new().una(true);
    for (qualifier, options, expected) in [
        ("14", &with_una, None),
        ("ZZZ", &with_una, Some("profile-code")),
        // It gets the UNA that the profile requires.
        ("14", &WriteOptions::new(), None),
    ] {
        let header = header.clone().qualifiers(qualifier, "14");
        let mut writer = Writer::with_options(Vec::new(), &header, options).unwrap();
        for reference in ["1", "2"] {
            let mut invoice = invoice.clone();
            invoice.unh.message_reference_number = reference.into();
            let found = writer.write_message(&invoice).err().map(|error| rules(error.findings()));
            assert_eq!(found, expected.map(|rule| vec![rule]));
        }
    }
}

#[test]
fn a_heading_must_name_a_message_as_far_as_that_is_known() {
    let table = include_str!("../../edi/packing.txt").replace("Version: 1", "Version: D");
    let table = table.replace("Release: 1", "Release: 96A");
    for (heading, is_refused) in [
        ("PACKNG D96A", false),
        ("PACKNX D96A", true),
        ("PACKNX D01B", false),
        ("PACKING D01B", true),
        ("ZPK", true),
    ] {
        let profile =
            edifact_dirs::Profile::parse("p", format!("MESSAGE {heading}\nZPK/9002 R\nZPK/9001 R"));
        let outcome =
            profile.unwrap().check(&mut edifact_dirs::Directory::parse("t", &table).unwrap());
        let errors = outcome.err().map_or(0, |it| it.to_string().matches("has no message").count());
        assert_eq!(errors, usize::from(is_refused), "{heading}");
    }
}

#[test]
fn a_message_whose_lines_are_all_for_other_releases_is_told_of() {
    for (headings, warnings, is_refused) in [
        (&["INVOIC D01B"][..], 1, false),
        (&["INVOIC D01B", "INVOIC"], 0, false),
        (&["INVOIC D69A"], 1, true),
    ] {
        let file = tempfile::NamedTempFile::new().unwrap();
        let section = |heading| format!("MESSAGE {heading}\nCUX R\nDTM R\n");
        std::fs::write(&file, headings.iter().map(section).collect::<String>()).unwrap();
        let mut guide = edifact_dirs::Directory::open("example-guide").unwrap();
        let found = edifact_dirs::Profile::open(&file).unwrap().check(&mut guide).unwrap();
        let told = found.iter().filter(|it| it.message().contains("no line is for INVOIC"));
        assert_eq!(told.count(), warnings, "{headings:?}");
        let types = edifact_dirs::Generator::new("example-guide").profile(file.path()).generate();
        assert_eq!(types.is_err_and(|it| it.to_string().contains("no release D69A")), is_refused);
    }
}

#[test]
fn a_misspelt_message_line_is_told_its_form() {
    for (line, hint) in [
        ("MESAGE INVOIC", "unknown keyword `MESAGE`; did you mean `MESSAGE`?"),
        ("MESSAGE invoic", "`MESSAGE INVOIC D96A`"),
        ("MESSAGE INVOIC D.96A", "`MESSAGE INVOIC D96A`"),
    ] {
        let error = edifact_dirs::Profile::parse("p", line).unwrap_err().to_string();
        assert!(error.contains(hint), "{error}");
    }
}

#[test]
fn a_collection_keeps_its_field_while_one_of_its_places_is_allowed() {
    mod marks {
        edifact_runtime::directory!("edi/marks.txt", profile = "edi/marks.profile");
    }
    let read = |text| edifact_runtime::from_str::<marks::marked::Zmk>(text);
    assert_eq!(read("ZMK+:TOP'").unwrap().marks.mark.get(1).unwrap(), "TOP");
    assert_eq!(tests::refusal(read("ZMK+TOP'")), ["profile-forbidden"]);
}

#[test]
fn the_built_in_profiles_judge_the_una_and_references_across_groups() {
    let found = |profile, input: &str| {
        let options = edifact_runtime::ReadOptions::new().profile(Profile::open(profile).unwrap());
        let errors = findings(input, &options).into_iter().filter(|finding| finding.is_error());
        rules(&errors.collect::<Vec<_>>())
    };
    let order =
        "UNB+UNOA:3+A:14+B:14+260102:0304+R'UNH+1+ORDERS:D:96A:UN:EAN008'BGM'UNT+3+1'UNZ+1+R'";
    assert!(found("eancom", &format!("UNA:+.? '{order}")).is_empty());
    assert_eq!(found("eancom", &format!("UNA:+,? '{order}")), ["profile-format"]);

    let group = |name: &str, reference: &str| {
        let message = format!("UNH+{reference}+PAYMUL:D:96A:UN:FUN02G'BGM'UNT+3+{reference}'");
        format!("UNG+++++{name}'{message}UNE+1+{name}'")
    };
    for (second, expected) in [("2", &[][..]), ("1", &["duplicate-reference"])] {
        let groups = group("G", "1") + &group("H", second);
        let input = format!("UNB+UNOA:4+A+B+20260102:0304+R'{groups}UNZ+2+R'");
        assert_eq!(found("finance", &input), expected);
    }
}
