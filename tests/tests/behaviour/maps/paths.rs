//! What each path names, and why one is refused.

use edifact_runtime::map::{Map, Mapper};
use edifact_runtime::{Limits, Policy, ReadOptions, Reader, Rule, show};
use tests::rules;

use super::{BODY, interchange, message, options};

const RICH: &str = "BGM+380+IN-1'DTM+137:20260308:102'DTM+13:30:804'\
    NAD+SU+540'RFF+VA:DE02'NAD+BY+401:9+The Yard:Gate 2'RFF+VA:BE01'RFF+GN:77'CUX+2:EUR+3:USD'TAX+7+19'TERMS\
    LIN+1+541'PIA+5+S1:SA+B1:IN'QTY+47:1,5'QTY+12:2'CCI++Z85'CAV+X'CCI++Z86'CAV+R'LIN+2+542'QTY+47:3'\
    UNS+S'MOA+86:7,50'TAX+7+7'MOA+124:1.20'";

/// The rows with `|` between their cells, and the findings.
fn select(
    each: &str,
    paths: &[&str],
    input: &str,
    options: &ReadOptions,
) -> (Vec<String>, Vec<edifact_runtime::Finding>) {
    let map = Map::select(Some(each).filter(|it| !it.is_empty()), paths.iter().map(|it| (it, it)))
        .unwrap();
    let (mut mapper, mut reader) =
        (Mapper::new(&map), Reader::with_options(input.as_bytes(), options));
    let (mut rows, mut findings) = (Vec::new(), Vec::new());
    while let Some(row) = mapper.next_row(&mut reader, |it| findings.push(it)).unwrap() {
        let cells =
            row.fields().map(|(_, item)| item.and_then(|it| it.as_str()).unwrap_or_default());
        rows.push(cells.collect::<Vec<_>>().join("|"));
    }
    (rows, findings)
}

#[test]
fn a_path_names_the_same_value_in_both_releases_and_in_the_tree() {
    let options = options();
    for (path, expected) in [
        ("BGM/1004", "IN-1"),
        ("/BGM/1004", "IN-1"),
        ("DTM[137]", "2026-03-08"),
        ("DTM[137]/2380", "20260308"),
        ("DTM[13]/C507", "P30D"),
        ("NAD[BY]/3039", "401"),
        ("NAD[IV, BY]/C082/3039", "401"),
        ("NAD[3039=540]/3035", "SU"),
        ("NAD[BY][C082/3055=9]/3036@last", "Gate 2"),
        ("NAD[BY][C082/3055=91]/3036@last", ""),
        ("NAD[BY]/RFF[VA]/1154", "BE01"),
        ("SG1[BY]/NAD/3036@010", "The Yard"),
        ("SG2[GN]/RFF/1154", "77"),
        ("*/RFF[GN]/1154", "77"),
        ("CUX[2]/6345", "EUR"),
        ("CUX/C504[3]/6345", "USD"),
        ("CUX/C504@last/6345", "USD"),
        ("LIN/CCI[7037=Z86]/CAV/7111", "R"),
        ("LIN/PIA/C212[7143=IN]/7140", "B1"),
        ("LIN/PIA[7143=SA]/7140", "S1"),
        ("LIN[1082=1]/QTY[47]/6060", "1.5"),
        ("MOA[86]/5004", "7.50"),
        ("TAX@first/5278", "19"),
        ("TAX@last/MOA[124]/5004", "1.20"),
        ("PAT/4279 | PYT/4279", "1"),
        ("LOC/3225 | none", ""),
        ("UNH/0057", "EAN008"),
        ("/UNB/0004", "ME"),
        ("/UNB/S004", "2026-03-09T08:00:00"),
        ("/UNG/0040", ""),
    ] {
        for release in [1, 2] {
            let input = interchange(&message(release, RICH));
            assert_eq!(
                select("", &[path], &input, &options),
                (vec![expected.to_owned()], vec![]),
                "{path}"
            );
            let tree =
                Reader::with_options(input.as_bytes(), &options).trees().next().unwrap().unwrap();
            assert_eq!(tree.get(path).unwrap().as_deref().unwrap_or_default(), expected, "{path}");
        }
    }
}

#[test]
fn a_refusal_names_the_way_out() {
    let (options, input) = (options(), message(2, RICH));
    for (each, path, way_out) in [
        ("", "BGM/1005", "BGM has no 1005; the nearest path that works is `BGM/1004`"),
        ("", "NDA[BY]/3039", "works is `NAD[BY]/3039`"),
        ("", "QTY[47]/6060", "works is `LIN/QTY[47]/6060`"),
        (
            "",
            "PAT/4279",
            "INVOIC 1:2: INVOIC has no PAT; the nearest path that works is `PYT/4279`",
        ),
        ("", "NAD[BY]", "works is `NAD[BY]/3039`"),
        ("", "NAD[BUYER]/3039", "BUYER is too long for 3035"),
        ("", "NAD/3035[BY]", "only a group, a segment or a composite takes a qualifier"),
        ("", "TAX/MOA/5004", "write `TAX@first/MOA/5004` or `TAX@last/MOA/5004`"),
        ("", "NAD/3055", "write `NAD/C082/3055` or `NAD/C819/3055`"),
        ("", "TAX/5278 | none", "is ambiguous"),
        ("", "NAD[3055=9]/3039", "in the brackets, it fits 2 places"),
        ("LIN", "BGM/1004", "works is `/BGM/1004`"),
        (
            "LIN/7140",
            "7140",
            "its field needs a group or a segment; the nearest path that works is `LIN`",
        ),
    ] {
        let (rows, findings) = select(each, &[path], &input, &options);
        assert_eq!((rows.len(), rules(&findings)), (0, vec!["invalid-path"]), "{path}");
        assert!(findings[0].message().contains(way_out), "{}", findings[0]);
    }
    for (text, cause) in
        [("bgm/1004", "write `BGM/1004`"), ("NAD[BY", "found `[BY`"), ("", "found the end")]
    {
        let error = Map::select(None, [("a", text)]).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_release_that_lacks_a_path_is_told_of_once_and_the_others_go_on() {
    let input = [1, 2, 1, 2, 3, 3].map(|release| interchange(&message(release, BODY))).concat();
    let (rows, findings) = select("", &["UNH/0054", "PAT/4279"], &input, &options());
    assert_eq!(rows, ["1|1", "1|1"]);
    assert_eq!(rules(&findings), ["invalid-path", "invalid-path", "no-directory"]);
    let allowing = options().policy(Policy::new().allow(Rule::InvalidPath));
    assert_eq!(
        select("", &["UNH/0054", "PAT/4279"], &input, &allowing).0,
        ["1|1", "2|", "1|1", "2|"]
    );
    assert_eq!(select("", &["UNH/0054"], &input, &options()).0.concat(), "121233");
}

#[test]
fn a_path_from_the_message_stays_within_the_row_unless_it_asks_for_another() {
    for (each, paths, expected) in [
        ("LIN", &["1082", "/BGM/1004", "QTY[47]/6060"][..], &["1|IN-1|1.5", "2|IN-1|3"][..]),
        ("LIN", &["LIN/7140", "/MOA[86]/5004"], &["541|7.50", "542|7.50"]),
        ("LIN/QTY", &["/LIN/1082", "6063", "QTY/6060"], &["1|47|1.5", "1|12|2", "2|47|3"]),
        (
            "LIN/QTY[12]",
            &["6060", "/LIN/QTY[47]/6060", "/LIN/CCI[7037=Z86]/CAV/7111"],
            &["2|1.5|R"],
        ),
        ("NAD", &["3035", "/NAD[BY]/3039", "NAD[SU]/3039"], &["SU|401|540", "BY|401|"]),
        ("NAD/RFF[VA]", &["/NAD/3035", "1154"], &["SU|DE02", "BY|BE01"]),
    ] {
        for release in [1, 2] {
            let (rows, findings) =
                select(each, paths, &interchange(&message(release, RICH)).repeat(2), &options());
            assert_eq!(rows, [expected, expected].concat(), "{each}");
            assert_eq!(findings, [], "{each}");
        }
    }
}

#[test]
fn nothing_is_picked_unless_that_is_asked_for() {
    let input = message(1, RICH).replace('\'', "'\n");
    let (rows, findings) = select("", &["NAD/3039", "BGM/1004"], &input, &options());
    assert_eq!((rows, rules(&findings)), (vec!["|IN-1".to_owned()], vec!["several-values"]));
    assert_eq!((findings[0].line(), findings[0].column()), (7, 8));
    let (rows, findings) =
        select("", &["NAD/3039 first", "*/RFF/1154 join \", \""], &input, &options());
    assert_eq!((rows, findings), (vec!["540|DE02, BE01, 77".to_owned()], vec![]));
    let (_, findings) = select("LIN", &["QTY[12]/6060 R"], &input, &options());
    assert_eq!(rules(&findings), ["missing-value"]);
}

#[test]
fn rows_are_held_back_only_for_a_value_that_comes_after_them() {
    let body = format!("BGM+380'DTM+137'{}UNS+S'MOA+86:1'", "LIN+1+541'".repeat(1000));
    let mut limits = Limits::default();
    limits.message_size = 1000;
    let (input, options) = (message(1, &body), options().limits(limits));
    assert_eq!(select("LIN", &["7140", "/BGM/1001"], &input, &options).0.len(), 1000);
    let (rows, findings) = select("LIN", &["7140", "/MOA/5004"], &input, &options);
    assert_eq!((rows.len(), rules(&findings)), (0, vec!["limit-exceeded"]));
}

#[test]
fn each_path_that_is_shown_leads_to_its_value() {
    for release in [1, 2] {
        let (input, mut text) =
            (interchange(&message(release, &RICH.replace(',', "."))), Vec::new());
        let reader = || Reader::with_options(input.as_bytes(), &options());
        show::write_paths(reader(), &mut text, false).unwrap();
        let (tree, text) =
            (reader().trees().next().unwrap().unwrap(), String::from_utf8(text).unwrap());
        let shown =
            text.lines().filter_map(|line| line.trim_start_matches(['│', ' ']).split_once(' '));
        let shown: Vec<_> = shown.filter(|(path, _)| path.contains('/')).collect();
        for (path, rest) in &shown {
            let values = tree.get_all(path).unwrap();
            let is_shown = |value: &edifact_runtime::Text| rest.contains(&format!(" {value}"));
            assert!(path.starts_with("UNT") || values.iter().any(is_shown), "{path}");
        }
        for path in [
            "NAD[BY]/RFF[VA]/1154",
            "TAX@last[7]/MOA[124]/5004",
            "LIN/PIA[5]/C212@last/7140",
            "/UNB/0004",
        ] {
            assert!(shown.iter().any(|(other, _)| *other == path), "{path} in {text}");
        }
    }
}
