//! `widen`, `allow` and further segments.

use edifact_dirs::Directory;
use edifact_runtime::map::{Map, Mapper};
use edifact_runtime::{Directories, Profile, ReadOptions, Reader, WriteOptions, json};
use tests::{INVOICE, guide_directories, rules, with_guide};

use super::{assert_rows, changed, found, profile};

const LONG: &str = "Harbour Tools and Supplies for Joiners";

mod loose {
    edifact_runtime::directory!(
        "example-guide",
        messages = [INVOIC],
        profile = "compatibility/0.2/loose.profile"
    );
}

#[test]
fn widen_holds_only_where_it_says() {
    let seven = "DTM+137:20260308:102'".repeat(7);
    let (date, other) = ("DTM+137:20260308:102'", seven.replace("137", "2"));
    assert_rows(&[
        ("NAD/3036 widen format an..70", "Harbour Tools", LONG, ""),
        ("NAD/3036 widen format an..36", "Harbour Tools", LONG, "too-long"),
        ("NAD[SU]/3036 widen format an..70", "Harbour Tools", LONG, ""),
        ("NAD[BY]/3036 widen format an..70", "Harbour Tools", LONG, "too-long"),
        ("LIN/1082 widen format an..3", "LIN+2", "LIN+A12345", ""),
        ("DTM widen max 7", date, &seven, ""),
        ("DTM widen max 6", date, &seven, "too-many-segments"),
        ("DTM[137] widen max 7", date, &seven, ""),
        ("DTM[137] widen max 7", date, &other, "profile-format"),
        ("DTM[137] widen max 7; DTM[2] widen max 7", date, &(other.clone() + &seven), ""),
        ("UNS widen status", "UNS+S'", "", ""),
        ("UNS widen status if BGM/1001 = 380", "UNS+S'", "", ""),
        ("UNS widen status if BGM/1001 = 381", "UNS+S'", "", "profile-required"),
        ("LIN/QTY/6060 widen status", "47:12:", "47::", ""),
        ("UNH/0062 widen format an..20; UNT/0062 widen format an..20", "", "", ""),
    ]);
}

#[test]
fn allow_lets_one_rule_pass_at_one_place() {
    assert_rows(&[
        ("NAD/3036 allow too-long", "Harbour Tools", LONG, ""),
        ("NAD/3039 allow too-long", "Harbour Tools", LONG, "too-long"),
        ("NAD/3036 allow blank-value", "Harbour Tools", LONG, "too-long"),
        ("NAD/3036 allow too-long like X*", "Harbour Tools", LONG, "profile-format profile-format"),
        ("NAD allow too-long", "BE0123456749", LONG, ""),
        ("NAD/3036 allow invalid-character", "Harbour", "Har\u{1}bour", ""),
        ("CUX allow trailing-separator", "EUR'", "EUR+'", ""),
        ("UNS allow missing-segment", "UNS+S'", "", ""),
        ("UNT/0074 allow count-mismatch", "UNT+22", "UNT+23", ""),
        ("LIN/ZZZ allow unexpected-segment", "PRI", "ZZZ+1'PRI", ""),
        ("LIN/ZZZ allow unexpected-segment", "CUX", "ZZZ+1'CUX", "unexpected-segment"),
        ("ZZZ allow unexpected-segment", "PRI", "ZZY+1'PRI", "unexpected-segment"),
    ]);
}

#[test]
fn a_standard_segment_can_stand_in_a_further_place() {
    let line = "LIN/DTM add after QTY max 2; LIN/DTM/2005 codes 137";
    let dated = |count| format!("{}MOA+203:54", "DTM+137:20260101:102'".repeat(count));
    assert_rows(&[
        (line, "MOA+203:54", &dated(2), ""),
        (line, "MOA+203:54", &dated(3), "too-many-segments"),
        (line, "MOA+203:54", &dated(1).replace("137", "2"), "profile-code"),
        ("FTX add after CUX R", "", "", "profile-required"),
        ("FTX add after CUX R", "LIN+1", "FTX+AAI+++A'LIN+1", ""),
    ]);
}

fn loose_invoice() -> String {
    let input = changed("PRI+AAA:4.50", "PRI+AAA:4.50'PRI+AAB:5'ZWT+1.5:KGM'DTM+2:20260309:102");
    input.replace("Harbour Tools", LONG).replace("47:3:", "47::").replace("LIN+2", "LIN+B")
}

#[test]
fn loosening_holds_for_json_and_generated_types_alike() {
    let (input, profile) =
        (loose_invoice(), Profile::open("compatibility/0.2/loose.profile").unwrap());
    let options = with_guide().profile(profile.clone());
    assert_eq!(found(&input, &options), "");

    let (mut line, mut back) = (Vec::new(), Vec::new());
    json::write_messages(Reader::with_options(input.as_bytes(), &options), &mut line, drop)
        .unwrap();
    let written = WriteOptions::new().directories(guide_directories()).profile(profile);
    let fail = |finding| panic!("{finding}");
    assert!(json::read_messages(&line[..], &mut back, &written, fail).unwrap());
    assert_eq!(String::from_utf8(back).unwrap(), input.replace('\n', ""));

    let invoice: loose::Invoic = edifact_runtime::from_str(&input).unwrap();
    let [first, second] = &invoice.sg2_lin[..] else { panic!("there are two lines") };
    assert_eq!((first.pri.len(), first.zwt.is_some(), first.dtm.is_some()), (2, true, true));
    assert_eq!((second.lin.line_number.as_str(), &second.qty.quantity.value), ("B", &None));
    let json: serde_json::Value = serde_json::from_slice(&line).unwrap();
    assert_eq!(serde_json::to_value(&invoice).unwrap(), json["message"]);
    assert!(input.replace('\n', "").contains(&edifact_runtime::to_string(&invoice).unwrap()));
}

#[test]
fn a_type_that_exists_takes_what_it_can_hold_and_loses_nothing_silently() {
    let lines = "MESSAGE INVOIC; NAD/3036 widen format an..70; CUX widen max 2; \
                 LIN/DTM add after LIN; LIN/DTM/2005 codes 2";
    let options = ReadOptions::new().profile(profile(lines));
    let read = |input: &str| {
        let reader = Reader::with_options(input.as_bytes(), &options);
        let outcome = reader.messages::<tests::guide::Invoic>().with_envelopes().next().unwrap();
        outcome.map_err(|error| rules(error.findings()))
    };
    let plain: tests::guide::Invoic = edifact_runtime::from_str(INVOICE).unwrap();
    assert_eq!(read(&changed("Harbour Tools", LONG)).unwrap().message.sg2_lin, plain.sg2_lin);
    assert_eq!(read(&changed("CUX", "CUX+2:USD'CUX")).unwrap_err(), ["too-many-segments"]);
    let dated = read(&changed("IMD", "DTM+2:20260309:102'IMD")).unwrap();
    assert_eq!((rules(&dated.findings), dated.message), (vec!["unexpected-segment"], plain));
}

#[test]
fn loosening_holds_for_maps() {
    #[derive(Debug, PartialEq, edifact_runtime::Edifact)]
    #[edifact(message = "INVOIC", directory = "example-guide")]
    struct Prices {
        #[edifact(path = "LIN/PRI/5118")]
        all: Vec<String>,
        #[edifact(path = "MOA/5004")]
        total: String,
    }

    let (input, profile) =
        (loose_invoice(), Profile::open("compatibility/0.2/loose.profile").unwrap());
    let reader = |options: ReadOptions| {
        Reader::with_options(input.as_bytes(), &options.profile(profile.clone()))
    };
    let prices: Prices = reader(ReadOptions::new()).messages().next().unwrap().unwrap();
    assert_eq!((prices.all.join(" "), &*prices.total), ("4.50 5 7.25".into(), "75.75"));

    let map = Map::select(None, [("weight", "LIN/ZWT/9004"), ("name", "NAD[SU]/3036")]).unwrap();
    let mut row = Vec::new();
    json::write_rows(&mut Mapper::new(&map), reader(with_guide()), &mut row, drop).unwrap();
    assert_eq!(
        String::from_utf8(row).unwrap().trim(),
        format!(r#"{{"weight":"1.5","name":"{LONG}"}}"#)
    );
}

#[test]
fn a_table_can_borrow_the_segments_of_another_directory() {
    let table = "Segments from: example-guide\n\nNOTICE  Notice\n\n\
        0010  BGM  Document  M  1\n0020  ZPA  Party  M  1\n\n\
        ZPA  PARTY\n\n010  C082  PARTY  M  1\n";
    let directories = Directories::new();
    directories.add_directory(Directory::parse("notice.txt", table).unwrap());
    let options = ReadOptions::new().bare_messages(3).directories(directories);
    let input = "UNH+1+NOTICE:1:1:ZZ'BGM+380'ZPA+1::77'UNT+4+1'";
    assert_eq!(found(input, &options), "missing-element unknown-code");

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.txt");
    for (lender, cause) in [("a.txt", "cannot borrow any itself"), ("b.txt", "no such file")] {
        std::fs::write(&path, table.replace("example-guide", lender)).unwrap();
        let error = Directory::open(&path).unwrap_err().to_string();
        assert!(error.contains("a.txt:1:1") && error.contains(cause), "{error}");
    }
}
