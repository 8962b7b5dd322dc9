//! Real guides import and judge their examples, and real files meet the profiles drafted from them.

use serde_json::Value;

use crate::{edifact, shared, succeed, text};

/// The rules that each interchange breaks. They are checked in one run, one to a line.
fn rules(release: &str, profile: &[u8], inputs: &[String]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("guide.profile"), profile).unwrap();
    std::fs::write(folder.path().join("currencies.csv"), "EUR,Euro\r\nUSD,US dollar\r\n").unwrap();
    let (release, folder) =
        (shared(&format!("untdid/{release}.zip")), folder.path().to_str().unwrap());
    let arguments = ["validate", "--format", "json", "--dir", &release, "--profile", folder];
    let mut rules = vec![String::new(); inputs.len()];
    for line in text(&edifact(&arguments, inputs.join("\n").as_bytes()).stdout).lines() {
        let finding: Value = serde_json::from_str(line).unwrap();
        let own = &mut rules[finding["line"].as_u64().unwrap() as usize - 1];
        *own = format!("{own} {}", finding["rule"].as_str().unwrap()).trim().to_owned();
    }
    rules
}

/// Each row has a change to a message without its UNT, and the rules that are then broken.
fn assert_judged(release: &str, profile: &[u8], [unb, message]: [&str; 2], rows: &[[&str; 3]]) {
    let interchange = |[old, new, _]: &[&str; 3]| {
        let changed = format!("{unb}{message}").replacen(old, new, 1);
        assert!(unb.contains(old) || message.contains(old), "{old}");
        format!("{changed}UNT+{}+1'UNZ+1+R'", changed.matches('\'').count())
    };
    let found = rules(release, profile, &rows.iter().map(interchange).collect::<Vec<_>>());
    assert_eq!(found, rows.iter().map(|row| row[2]).collect::<Vec<_>>());
}

#[test]
#[ignore = "needs the reference material"]
fn the_guides_import_and_judge_their_examples() {
    for name in ["utilts-1.1c", "utilts-1.1d-with-envelope"] {
        let path = shared(&format!("guides/{name}.xml"));
        let xml = std::fs::read_to_string(&path).unwrap();
        let guide = roxmltree::Document::parse(&xml).unwrap();
        let examples = guide.descendants().filter_map(|node| node.attribute("Example"));
        let message: String = examples.filter(|it| !it.starts_with("UNT")).collect();
        let recipient = &message[message.find("NAD+MR").unwrap()..message.find("IDE").unwrap()];
        let rows = [
            ["", "", ""],
            ["CAV+Z71", "CAV+Z69", "profile-code"],
            [recipient, "", "profile-required"],
            ["LOC+Z09+", "LOC+Z09+X", "profile-format"],
        ];
        let profile = succeed(&["dirs", "import", &path], b"");
        assert_judged("d18a", &profile, ["UNB+UNOC:3+A+B+260101:1200+R'", &message], &rows);
    }
}

#[test]
#[ignore = "needs the reference material"]
fn a_profile_with_every_kind_of_line_judges_an_invoice() {
    let unb = "UNB+UNOC:4+4012345000009+B+260101:1200+R'";
    let message = format!(
        "UNH+1+INVOIC:D:96A:UN:EAN008'BGM+380+1'DTM+137:20260101:102'{}RFF+ON:1'NAD+BY+++{}'\
         CUX+2:EUR'LIN+1'QTY+47:1.125'MOA+203:0.1'LIN+2'QTY+47:2'MOA+203:0.2'UNS+S'CNT+2:2'\
         MOA+79:0.3'",
        "FTX+AAI+++A'".repeat(20),
        "N".repeat(70)
    );
    let rows = [
        ["", "", ""],
        ["RFF+ON", "RFF+DQ", "profile-required"],
        ["LIN+2'QTY+47:2'MOA+203:0.2'", "", "profile-rule profile-rule profile-required"],
        ["LIN+2", "LIN+1", "profile-rule"],
        ["47:2", "47:0", "profile-rule"],
        ["1.125", "1.1255", "profile-format"],
        ["EUR", "GBP", "profile-code"],
        ["CNT+2:2", "CNT+2:3", "profile-rule"],
        ["79:0.3", "79:0.31", "profile-rule"],
        ["4012345000009", "A", "too-short too-many-segments too-long"],
        ["EAN008", "EAN009", "too-short too-many-segments too-long"],
    ];
    assert_judged("d96a", include_bytes!("invoice.profile"), [unb, &message], &rows);
}

#[test]
#[ignore = "needs the reference material"]
fn the_corpus_meets_the_profiles_drafted_from_it() {
    let (releases, file) = (shared("untdid"), tempfile::NamedTempFile::new().unwrap());
    let profile = file.path().to_str().unwrap();
    for source in ["corpus/apimeister--edifact-types", "corpus/derrickoswald--MSCONS"] {
        let samples = shared(source);
        edifact(&["dirs", "infer", "--dir", &releases, "--out", profile, &samples], b"");
        let found = edifact(
            &["validate", "--format", "json", "--dir", &releases, "--profile", profile, &samples],
            b"",
        );
        let found = text(&found.stdout);
        assert_eq!(
            found.lines().find(|line| line.contains("\"profile-") || line.contains("too-")),
            None
        );
        assert!(std::fs::read_to_string(profile).unwrap().contains("1001"));
    }
}
