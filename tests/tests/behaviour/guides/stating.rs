//! Paths, conditions and clauses that narrow.

use edifact_runtime::contrl::Acknowledger;
use edifact_runtime::{Directories, Profile, ReadOptions, Reader};
use tests::{INVOICE, findings, with_guide};

use super::{assert_rows, changed, found, profile};

#[test]
fn paths_go_by_tags_and_by_qualifiers_in_any_element() {
    assert_rows(&[
        ("NAD[BY] R", "", "", ""),
        ("NAD[DP] R", "", "", "profile-required"),
        ("NAD[SU]/RFF[VA]/1154 like BE*", "VA:BE", "VA:NL", "profile-format"),
        ("NAD[BY]/RFF[VA]/1154 like BE*", "VA:BE", "VA:NL", ""),
        ("LIN[7143=EN]/PRI X", "115:EN", "115:SA", "profile-forbidden"),
        ("LIN[7143=SA][1082=2]/PRI X", "115:EN", "115:SA", ""),
        ("LIN[7143=SA][1082=1]/PRI X", "115:EN", "115:SA", "profile-forbidden"),
        ("LIN/C212[7143=EN] R", "115:EN", "115:SA", "profile-required"),
        ("LIN/C212[7143=SA]/7140 like A*", "115:EN", "115:SA", "profile-format"),
        ("TAX | CUX X", "", "", "profile-forbidden"),
        ("TAX | none R", "", "", ""),
        ("LIN/PRI X if /BGM/1001 = 380 and LIN/1082 = 2", "", "", "profile-forbidden"),
        ("NAD[BY]/C080 X if NAD[SU] present", "", "", "profile-forbidden"),
        ("NAD[BY]/C080 X if NAD[DP] present", "", "", ""),
    ]);
}

#[test]
fn conditions_take_or_and_not() {
    let either = "FTX R if BGM/1001 = 381 or BGM/1001 = 220 and BGM/1225 = 9";
    assert_rows(&[
        (either, "", "", ""),
        (either, "BGM+380", "BGM+381", "profile-required"),
        (either, "BGM+380", "BGM+220", "profile-required"),
        (either, "BGM+380+IN-2026-0042+9", "BGM+220+IN", ""),
        ("FTX R if not BGM/1001 = 380", "", "", ""),
        ("FTX R if not RFF[DQ] present", "", "", "profile-required"),
        ("LIN/PRI X if QTY/6060 > 3", "", "", "profile-forbidden"),
        ("LIN/PRI X if not QTY/6060 >= 3", "", "", ""),
    ]);
}

#[test]
fn words_that_have_become_clauses_are_still_codes_in_a_list() {
    assert_rows(&[
        ("BGM/1004 codes A or min name allow", "IN-2026-0042", "min", ""),
        ("BGM/1004 codes from to", "IN-2026-0042", "from", ""),
        (r"BGM/1004 like \#{2}", "IN-2026-0042", r"\1{2}", ""),
    ]);
}

#[test]
fn numbers_are_compared_counted_and_added_exactly() {
    let (sum, qty) = ("MOA[86]/5004 = sum LIN/MOA[203]/5004", "LIN/QTY[47]/6060 > 0 decimals 3");
    assert_rows(&[
        ("LIN min 2", "", "", ""),
        ("LIN min 3", "", "", "profile-required"),
        ("FTX min 1", "", "", "profile-required"),
        ("NAD[BY]/3036 min 2", "", "", "profile-required"),
        (qty, "47:12", "47:0.001", ""),
        (qty, "47:12", "47:0", "profile-rule"),
        (qty, "47:12", "47:-0.5", "profile-rule"),
        (qty, "47:12", "47:1.0001", "profile-format"),
        (qty, "47:12", "21:0", ""),
        (qty, "47:12", "47:x", "invalid-number"),
        ("LIN/7140 format n13", "5412345111115", "541234511111X", "profile-format"),
        ("RFF/1154 codes PO-7731", "PO-7731", "PO-7732", "profile-code"),
        ("BGM/1004 <= 5", "", "", "profile-rule"),
        ("CNT[2]/6066 = count LIN", "", "", ""),
        ("CNT[2]/6066 = count LIN", "CNT+2:2", "CNT+2:3", "profile-rule"),
        (sum, "75.75", "75.750", ""),
        (sum, "75.75", "75.7500000000000001", "profile-rule"),
        (sum, "54.00", "-54.00", "profile-rule"),
        (sum, "MOA+203:54.00", "MOA+124:54.00", "profile-rule"),
        // A total may come before its parts.
        ("BGM/1004 = sum LIN/QTY/6060", "IN-2026-0042", "15", ""),
        ("BGM/1004 = sum LIN/QTY/6060", "IN-2026-0042", "16", "profile-rule"),
        ("LIN/1082 = count IMD", "", "", "profile-rule"),
    ]);
    let options = with_guide().profile(profile(&format!("MESSAGE INVOIC; {sum}")));
    let input = changed("54.00", "-22.05");
    assert!(findings(&input, &options)[0].message().ends_with("that is -0.3"));
    assert_eq!(found(&input.replace("75.75", "-0.30"), &options), "");
}

#[test]
fn unique_holds_among_the_nearest_repeats_unless_it_says_where() {
    assert_rows(&[
        ("LIN/1082 unique", "", "", ""),
        ("LIN/1082 unique", "LIN+2", "LIN+1", "profile-rule"),
        ("LIN/IMD/7077 unique", "", "", ""),
        ("LIN/IMD/7077 unique", "QTY+47:12", "IMD+F++:::A'QTY+47:12", "profile-rule"),
        ("LIN/IMD/7077 unique in message", "", "", "profile-rule"),
    ]);
    let (start, end) = (INVOICE.find("UNH").unwrap(), INVOICE.find("UNZ").unwrap());
    let second = INVOICE[start..end].replace("UNH+1", "UNH+2").replace("UNT+22+1", "UNT+22+2");
    let both = format!("{}{second}UNZ+2+R1042'", &INVOICE[..end]);
    for (line, input, expected) in [
        ("BGM/1004 unique", &both, "profile-rule"),
        ("BGM/1004 unique", &INVOICE.repeat(2), ""),
        ("LIN/1082 unique", &both, ""),
    ] {
        let options = with_guide().profile(profile(&format!("MESSAGE INVOIC; {line}")));
        assert_eq!(found(input, &options), expected, "{line}");
    }
}

#[test]
fn a_pattern_can_escape_and_repeat_and_never_backtracks() {
    let number = r#"BGM/1004 matches "IN-\d{4}-\d+\*?""#;
    assert_rows(&[
        (number, "", "", ""),
        (number, "0042", "0042*", ""),
        (number, "0042", "0042x", "profile-format"),
        (number, "IN-2026", "XIN-2026", "profile-format"),
        (r#"BGM/1004 matches "(a*)*(a|aa)+b""#, "IN-2026-0042", &"a".repeat(35), "profile-format"),
    ]);
}

#[test]
fn others_gives_a_status_to_what_no_line_names() {
    let lines = "OTHERS X; RFF O; CUX O; CNT O; NAD[SU]/RFF O; NAD/C082 O; NAD/C080 O";
    assert_rows(&[
        (lines, "", "", ""),
        (lines, "RFF+ON", "FTX+AAI+++A'RFF+ON", "profile-forbidden"),
        (lines, "Tools'", "Tools++Gent'", "profile-forbidden"),
        (
            &format!("{lines}; NAD[BY]/3039 R"),
            "CUX",
            "RFF+VA:1'CUX",
            "profile-forbidden profile-forbidden",
        ),
    ]);
}

#[test]
fn codes_are_read_from_a_file_as_spreadsheets_save_it() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("p.profile");
    std::fs::write(&path, "MESSAGE INVOIC\nCUX/6345 codes from \"c.csv\"\n").unwrap();
    for list in [
        b"EUR,Euro\nUSD,\"Dollar, US\"\n".to_vec(),
        b"\xEF\xBB\xBFCode;Name\r\n\"EUR\";\"Euro\"\r\n;\r\nUSD;\"Two\r\nGBP lines\"".to_vec(),
        b"sep=;\nCurrency code;Name\nDKK;Kr\xF8ne, dansk\n EUR ;Euro;2\n".to_vec(),
        b"USD Dollar\rEUR Euro\r".to_vec(),
        utf16("\u{FEFF}EUR\tEuro\r\n"),
    ] {
        std::fs::write(folder.path().join("c.csv"), &list).unwrap();
        let options = with_guide().profile(Profile::open(&path).unwrap());
        assert_eq!(found(INVOICE, &options), "", "{list:?}");
        assert_eq!(found(&changed("EUR", "GBP"), &options), "profile-code", "{list:?}");
    }
    std::fs::write(folder.path().join("c.csv"), "EUR,Euro\n\nDOLLAR,US\n").unwrap();
    let mut guide = edifact_dirs::Directory::open("example-guide").unwrap();
    let error = edifact_dirs::Profile::open(&path).unwrap().check(&mut guide).unwrap_err();
    assert!(error.to_string().contains("c.csv:3:1: code DOLLAR is too long"), "{error}");
}

#[test]
fn a_rule_holds_for_every_composite_of_an_array() {
    let directories = Directories::new();
    directories.add("tests/behaviour/tables/grid.txt").unwrap();
    let options = ReadOptions::new().bare_messages(4).directories(directories);
    for (line, cells, expected) in [
        ("ZAR/9003 codes 1", "1+1+1:1", ""),
        ("ZAR/9003 codes 1", "1+1+1:2", "profile-code"),
        ("ZAR/C901 max 3", "1+1+1", ""),
        ("ZAR/C901 max 3", "1+1+1++1", "profile-format"),
    ] {
        let options = options.clone().profile(profile(&format!("MESSAGE GRID; {line}")));
        let input = format!("UNH+1+GRID:21:0:0'ZAR++{cells}'UNT+3+1'");
        assert_eq!(found(&input, &options), expected, "{line}: {cells}");
    }
}

#[test]
fn a_profiles_faults_get_fitting_contrl_codes() {
    for (line, expected) in [
        ("BGM/1004 format an..5", "UCS+2'UCD+39+3"),
        ("BGM/1004 format an20", "UCS+2'UCD+40+3"),
        ("BGM/1004 format n..20", "UCS+2'UCD+37+3"),
        ("BGM/1001 codes 381", "UCS+2'UCD+14+2"),
        ("CNT/6066 > 2", "UCS+20'UCD+12+2:2"),
        ("LIN max 1", "UCS+14+36'"),
        ("NAD[BY]/RFF R", "UCS+7+13'"),
    ] {
        let options = with_guide().profile(profile(&format!("MESSAGE INVOIC; {line}")));
        let answers =
            Acknowledger::new().answer(Reader::with_options(INVOICE.as_bytes(), &options));
        let reply = String::from_utf8(answers.unwrap().remove(0).reply.unwrap()).unwrap();
        assert!(reply.replace('\n', "").contains(expected), "{line}: {reply}");
    }
}

#[test]
fn articles_and_containers_have_their_check_digits() {
    for (clause, number, expected) in [
        ("gtin", "96385074", ""),
        ("gtin", "036000291452", ""),
        ("gtin", "6291041500213", ""),
        ("gtin", "10614141000415", ""),
        ("gtin", "96385075", "profile-advised"),
        ("gtin", "10614141000416", "profile-advised"),
        ("gtin", "096385074", "profile-advised"),
        ("gtin", "9638507A", "profile-advised"),
        ("gs1", "96385074", "profile-advised"),
        ("sscc", "106141411234567897", ""),
        ("sscc", "106141411234567890", "profile-advised"),
        ("sscc", "6291041500213", "profile-advised"),
    ] {
        let lines = format!("MESSAGE INVOIC; LIN/7140 {clause} if 1082 = 1");
        let options = tests::with_guide().profile(super::profile(&lines));
        let input = super::changed("5412345111115", number);
        assert_eq!(super::found(&input, &options), expected, "{clause} {number}");
    }
}

#[test]
fn a_qualifier_may_name_the_codes_that_it_lacks() {
    assert_rows(&[
        ("NAD[3035!=BY SU] X", "", "", ""),
        ("NAD[3035!=BY SU] X", "NAD+SU", "NAD+DP", "profile-forbidden"),
        ("NAD[3035!=BY SU] R", "", "", "profile-required"),
        ("LIN[1229!=1] max 1", "", "", "profile-format"),
    ]);
    let map = edifact_runtime::map::Map::parse("m.map", "MESSAGE INVOIC\nid NAD[3035!=BY]/3039");
    let refusals = map.unwrap().check(tests::guide_directories().spec("INVOIC", "1:1").unwrap());
    assert!(refusals[0].message().contains("goes only with a profile's"), "{refusals:?}");
}
