//! A profile at run time and in generated types.

use edifact_dirs::Directory;
use edifact_runtime::{Profile, Reader};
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
