//! A profile as a page for the partner.

use edifact_dirs::{Directory, Import, Profile};

use super::{GUIDE, parsed};

fn html(profile: &Profile) -> String {
    Directory::open("example-guide").unwrap().guide("invoic", Some(profile)).unwrap()
}

/// The text of each segment's section, with a space for each tag.
fn sections(profile: &Profile) -> Vec<String> {
    let text = |section: &str| {
        let texts = section.split('<').filter_map(|it| Some(it.split_once('>')?.1));
        texts.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
    };
    html(profile).split("<section").skip(1).map(text).collect()
}

fn under(lines: &str) -> Vec<String> {
    sections(&parsed(&format!("MESSAGE INVOIC; {lines}")).unwrap())
}

#[test]
fn each_line_shows_where_it_holds() {
    for (lines, segment, words) in [
        ("BGM/1004 format an..17", "BGM", "M an..17"),
        ("BGM/1001 codes 381", "BGM", "an..3 381 Credit note 2 1004"),
        ("BGM/1001 codes Z1 meaning Z1 \"Rebate\"", "BGM", "Z1 Rebate"),
        ("FTX R max 2", "FTX", "Required, up to 2 times"),
        ("FTX R if BGM/1001 = 381", "FTX", "is 381 (Credit note)."),
        ("FTX R if CUX absent", "FTX", "Dependent, up to 5 times Required if CUX"),
        ("FTX widen max 20", "FTX", "up to 20 times"),
        ("NAD[SU]/RFF widen max 20", "SG1 SU", "up to 20 times"),
        ("NAD[SU]/3036 widen format an..99", "SG1 SU", "an..99"),
        ("LIN min 2", "LIN", "At least 2 times."),
        ("LIN/QTY/6060 > 0 decimals 3", "QTY", "Greater than 0. At most 3 decimal places."),
        ("LIN/C212[7143=EN]/7140 gtin", "LIN", "with its check digit where 7143 is EN."),
        ("BGM/1004 = count LIN", "BGM", "The number of LIN."),
        ("CUX R # Always euros.", "CUX", "Always euros."),
        ("UNH/0057 R codes A1", "UNH", "Example UNH+1+INVOIC:1:1:ZZ:A1'"),
        ("NUMBERS comma; LIN/MOA/5004 = 1.5", "MOA", ":1,5'"),
    ] {
        let sections = under(lines);
        let with_words: Vec<&String> = sections.iter().filter(|it| it.contains(words)).collect();
        assert!(
            matches!(with_words[..], [only] if only.contains(segment)),
            "{lines}: {sections:#?}"
        );
    }
}

#[test]
fn what_is_ruled_out_is_not_shown() {
    for (lines, words) in [
        ("FTX N", "FTX"),
        ("OTHERS X; LIN/PRI O", "IMD"),
        ("NAD/C080 X", "3036"),
        ("OTHERS N; NAD/3039 R", "C058"),
        ("BGM/1001 codes 380", "Credit"),
        ("NAD[DP] X", "DP"),
        ("NAD[BY] R; NAD[SU] O; NAD/3035 codes BY SU", "other"),
        ("NAD[BY] R; NAD[3035!=BY] X", "other"),
    ] {
        let has = |lines| under(lines).iter().any(|it| it.split(' ').any(|it| it == words));
        assert!(has("NAD[BY] R") && !has(lines), "{lines}");
    }
}

#[test]
fn an_imported_guide_has_its_segments_again_each_with_an_example() {
    let text = Import::parse("guide.xml", GUIDE).unwrap().profile;
    let sections = sections(&Profile::parse("guide.profile", text).unwrap());
    let start = |example: &str| example[..example.find('+').unwrap()].to_owned();
    let ours = sections.iter().map(|it| start(it.split_once("Example ").unwrap().1));
    assert!(ours.eq(GUIDE.split("Example=\"").skip(1).map(start)), "{sections:#?}");
    assert!(
        sections[3].contains("Fällig Dependent, once") && sections[3].contains("Example DTM+Z13:")
    );
}

#[test]
fn a_profiles_words_stay_text() {
    let lines = "PROFILE \"<x>\"; MESSAGE INVOIC; NAD[BY] name \"<x>\" # <x>; \
        BGM/1001 codes \"<x>\" name \"<x>\" meaning \"<x>\" \"<x>\" # <x>; \
        BGM/1004 like \"<x>\"; FTX R if BGM/1004 = \"<x>\"; RFF[\"<x>\"] O";
    let page = html(&parsed(lines).unwrap());
    assert!(!page.contains("<x") && page.matches("&lt;x&gt;").count() > 10);
}
