//! Which occurrence each value is written into, and what is refused.

use edifact_runtime::map::Map;
use edifact_runtime::{Finding, Policy, Profile, Rule, WriteOptions};
use tests::rules;

use super::{directories, header, interchange, message, options, to_json, written};

const HEAD: &str = "MESSAGE INVOIC\nSET BGM/1001 = 380\nSET DTM/2005 = 137\nSET UNS/0081 = S";

fn map(lines: &str) -> Map {
    Map::parse("test.map", format!("{HEAD}\n{lines}")).unwrap()
}

pub(super) fn in_release(release: u8) -> WriteOptions {
    WriteOptions::new().directories(directories()).as_release(&format!("1:{release}"))
}

fn with_profile(lines: &str) -> WriteOptions {
    let text = format!("PROFILE p\n{lines}");
    in_release(2).profile(Profile::from(edifact_dirs::Profile::parse("p.profile", &text).unwrap()))
}

/// The segments that the map adds to its head, and the findings.
fn sent(lines: &str, json: &str, options: &WriteOptions) -> (String, Vec<Finding>) {
    let (text, findings) = written(&map(lines), &header(), options, json.replace('\'', "\""));
    let is_own = |it: &&str| !it.starts_with("UN") && !["BGM+380'", "DTM+137'"].contains(it);
    (text.split_inclusive('\'').filter(is_own).collect(), findings)
}

#[track_caller]
pub(super) fn assert_sent(options: &WriteOptions, rows: &[(&str, &str, &str)]) {
    for (lines, json, segments) in rows {
        assert_eq!(sent(lines, json, options), (segments.to_string(), vec![]), "{lines}");
    }
}

#[test]
fn a_map_that_leaves_the_occurrence_open_is_refused_with_the_form_that_works() {
    let spec = directories().spec("INVOIC", "1:2").unwrap();
    for (lines, way_out) in [
        (
            "p each LIN/1082\nq each LIN/QTY[47]/6060",
            "`each LIN`, and within it `p 1082` and `q each QTY[47]/6060`",
        ),
        ("a each LIN/7140\nb each LIN/1082", "`each LIN`, and within it `a 7140` and `b 1082`"),
        (
            "a each LIN/QTY/6060\nb each LIN/CCI/7037",
            "`each LIN`, and within it `a each QTY/6060` and `b each CCI/7037`",
        ),
        (
            "l each LIN\n p 1082\nc each LIN/CCI\n v 7037",
            "`each LIN`, and within it the fields of `l` and `c each CCI`",
        ),
        (
            "l each LIN\n p 1082\ng LIN/7140 first",
            "`each LIN`, and within it the fields of `l` and `g 7140`",
        ),
        (
            "a MOA[1]/5004\nb MOA[2]/5004\nk MOA/5025",
            "`MOA[1]`, and within it `a 5004` and `k 5025`",
        ),
        (
            "a each MOA\n k 5025\n v 5004\nb each MOA[1]/5004",
            "`each MOA`, and within it the fields of `a` and `b 5004`",
        ),
        ("b NAD[BY]/3039\nr each NAD/RFF[VA]/1154", "within it `b 3039` and `r each RFF[VA]/1154`"),
        ("a each MOA/5004\nb MOA[1]/5004", "`each MOA`, and within it `a 5004` and `b 5004`"),
        (
            "b NAD[BY]/3039\nv NAD/RFF[VA]/1154",
            "`NAD[BY]`, and within it `b 3039` and `v RFF[VA]/1154`",
        ),
        (
            "a each NAD[DP]/RFF[A]/1154\nb each NAD[DP]/RFF[B]/1154",
            "`each NAD[DP]`, and within it `a each RFF[A]/1154`",
        ),
        ("l each LIN\n a each CCI[7059=A]/7037\n b each CCI[7037=X]/7059", "`each CCI`"),
        ("a each CUX/6345\nb each CUX/6347", "`C504@first`"),
        ("a CUX/C504[2]/6345\nb CUX/C504[3]/6345\nc CUX/6347 first", "`C504[CODE]`"),
        ("n BGM/1004\nSET BGM/1001 = 381", "BGM/1001 is set to both \"380\" and \"381\""),
    ] {
        let findings = map(lines).check(spec);
        assert_eq!(rules(&findings), ["ambiguous-place"], "{lines}");
        assert!(findings[0].message().contains(way_out), "{}", findings[0]);
        // It still reads, and no policy lets it write.
        let input = interchange(&message(2, "BGM+380'DTM+137'UNS+S'"));
        assert_eq!(to_json(&map(lines), &input, &options()), ("{}".to_owned(), vec![]));
        let lenient = in_release(2).policy(Policy::new().allow(Rule::AmbiguousPlace));
        assert_eq!(sent(lines, "{}", &lenient), (String::new(), findings));
    }
}

#[test]
fn a_check_tells_of_a_field_that_names_every_place() {
    let (lines, spec) = ("d each */DTM/2380", directories().spec("INVOIC", "1:2").unwrap());
    assert_eq!(rules(&map(lines).check(spec)), ["invalid-path"]);
    assert_eq!(rules(&sent(lines, "{'d':['1']}", &in_release(2)).1), ["invalid-path"]);
    assert_eq!(sent(lines, "{}", &in_release(2)).1, []);
}

#[test]
fn a_date_and_its_digits_are_written_once_if_they_agree() {
    let options = in_release(2);
    for lines in ["d DTM[2]\nt DTM[2]/2380", "t DTM[2]/2380\nd DTM[2]"] {
        assert_sent(
            &options,
            &[(lines, "{'d':'2026-03-08','t':'20260308'}", "DTM+2:20260308:102'")],
        );
        let (_, findings) = sent(lines, "{'d':'2026-03-08','t':'20260309'}", &options);
        assert_eq!(rules(&findings), ["several-values"]);
    }
}

#[test]
fn rows_share_a_group_only_by_its_key() {
    let rows = "l each LIN/QTY[47]\n q 6060\n p /LIN/1082\n c /LIN/CCI/7037";
    assert_sent(
        &in_release(2),
        &[
            (
                rows,
                "{'l':[{'q':1,'p':1},{'q':2,'p':1},{'q':3,'p':2},{'q':4,'p':1}]}",
                "LIN+1'QTY+47:1'QTY+47:2'LIN+2'QTY+47:3'LIN+1'QTY+47:4'",
            ),
            (
                rows,
                "{'l':[{'q':1,'c':'A'},{'q':2,'c':'A'}]}",
                "LIN'QTY+47:1'CCI++A'LIN'QTY+47:2'CCI++A'",
            ),
            (
                rows,
                "{'l':[{'q':1,'p':1,'c':'A'},{'q':2,'p':1}]}",
                "LIN+1'QTY+47:1'CCI++A'LIN+1'QTY+47:2'",
            ),
            ("q each LIN/QTY[47]/6060", "{'q':[1,2]}", "LIN'QTY+47:1'LIN'QTY+47:2'"),
            (
                "p LIN/1082\nq each LIN/QTY[47]/6060",
                "{'p':7,'q':[1,2]}",
                "LIN+7'QTY+47:1'QTY+47:2'",
            ),
            (
                "q each LIN/QTY[47]/6060\nSET LIN/1082 = 1",
                "{'q':[1,2]}",
                "LIN+1'QTY+47:1'QTY+47:2'",
            ),
            ("q each LIN[1]/QTY[47]/6060", "{'q':[1,2]}", "LIN+1'QTY+47:1'QTY+47:2'"),
            // What each row has of the whole message is written once.
            (
                "l each LIN\n p 1082\n t each /FTX[AAI]/4440",
                "{'l':[{'p':1,'t':['a']},{'p':2,'t':['a']}]}",
                "FTX+AAI+a'LIN+1'LIN+2'",
            ),
        ],
    );
}

#[test]
fn fields_for_one_tag_are_in_the_maps_order_and_a_qualifier_picks_from_a_list() {
    let both = "vat NAD[BY]/RFF[VA]/1154\nall each NAD\n role 3035\n id 3039";
    assert_sent(
        &in_release(1),
        &[
            (
                "b NAD[BY]/3039\nd each NAD[DP]/3039\nSET NAD[SU]/3039 = 9",
                "{'b':1,'d':[2,3]}",
                "NAD+BY+1'NAD+DP+2'NAD+DP+3'NAD+SU+9'",
            ),
            (
                both,
                "{'vat':'V','all':[{'role':'SU','id':1},{'role':'BY','id':2}]}",
                "NAD+SU+1'NAD+BY+2'RFF+VA:V'",
            ),
            (both, "{'vat':'V','all':[{'role':'SU','id':1}]}", "NAD+BY'RFF+VA:V'NAD+SU+1'"),
            (
                "a each MOA[1, 2]\n k 5025\n v 5004",
                "{'a':[{'k':2,'v':5},{'v':6}]}",
                "MOA+2:5'MOA+1:6'",
            ),
            ("k CUX/C504[2, 3]/6347\nc CUX/C504[2, 3]/6345", "{'k':3,'c':'EUR'}", "CUX+3:EUR'"),
            (
                "b NAD[BY]/3039\nd each NAD\n id 3039\n SET 3035 = DP",
                "{'b':1,'d':[{'id':2}]}",
                "NAD+BY+1'NAD+DP+2'",
            ),
        ],
    );
}

#[test]
fn data_that_leaves_the_occurrence_open_or_contradicts_itself_is_refused() {
    let both = "vat NAD[BY]/RFF[VA]/1154\nall each NAD\n role 3035\n id 3039";
    for (lines, json, rule, path) in [
        (
            both,
            "{'vat':'V','all':[{'role':'BY','id':1},{'role':'BY','id':2}]}",
            "ambiguous-place",
            "$.vat",
        ),
        (
            "a each MOA[1, 2]\n k 5025\n v 5004",
            "{'a':[{'k':3,'v':5}]}",
            "several-values",
            "$.a[0].k",
        ),
        (
            "l each LIN\n p 1082\n t each /FTX[AAI]/4440",
            "{'l':[{'p':1,'t':['a']},{'p':2,'t':['b']}]}",
            "several-values",
            "$.l[1].t",
        ),
        (
            "l LIN\n a CCI[7059=A]/7037\n b CCI[7037=X]/CAV/7111",
            "{'l':{'a':'X','b':'R'}}",
            "ambiguous-place",
            "$.l.b",
        ),
        ("p LIN/1082\nq each LIN/QTY[47]/6060", "{'q':[1,2]}", "ambiguous-place", "$.q[0]"),
        ("r NAD[BY]/RFF[ON]/1154 join \",\"", "{'r':'1,2'}", "too-long", "$.r"),
        (
            "r each NAD[BY]/RFF[ON]/1154",
            "{'r':[1,2,3,4,5,6,7,8,9,10]}",
            "too-many-groups",
            "$.r[9]",
        ),
        ("n each NAD[BY]/3036", "{'n':['a','b','c']}", "too-long", "$.n[2]"),
        ("n NAD[BY]/3036 join \"\\n\"", "{'n':'a\\nb\\nc'}", "too-long", "$.n"),
        ("v MOA[1]/5004", "{'v':'1,250'}", "invalid-number", "$.v"),
        ("d DTM[2]", "{'d':'2026-03-08T14:30:15'}", "invalid-date", "$.d"),
        ("b NAD[BY] R\n id 3039", "{'b':{'id':' '}}", "missing-value", "$.b"),
    ] {
        let (segments, findings) = sent(lines, json, &in_release(1));
        let found: Vec<_> =
            findings.iter().map(|it| (it.rule().name(), it.path().unwrap())).collect();
        assert_eq!((&*segments, found), ("", vec![(rule, path)]), "{lines}");
    }
}

#[test]
fn needless_zeros_and_spaces_are_left_out_but_identifiers_keep_theirs() {
    let line = "l LIN\n p 1082\n g 7140\n q QTY[47]/6060";
    assert_sent(
        &in_release(2),
        &[
            (line, "{'l':{'p':'0010','g':'0401  ','q':'-00.50'}}", "LIN+10+0401'QTY+47:-0.50'"),
            (line, "{'l':{'p':'000','g':'   '}}", "LIN+0'"),
        ],
    );
    assert_eq!(sent("p LIN/1082 text", "{'p':'0010'}", &in_release(2)).0, "LIN+0010'");
    assert_eq!(
        sent("p LIN/1082", "{'p':'0010'}", &with_profile("MESSAGE INVOIC\nLIN/1082 like \"####\""))
            .0,
        "LIN+0010'"
    );
    assert_sent(
        &with_profile("NUMBERS shortest"),
        &[(
            "q LIN/QTY[47]/6060\nr TAX@last[7]/5278",
            "{'q':'2.0','r':'19.00'}",
            "LIN'QTY+47:2'TAX+7+19'",
        )],
    );
    assert_sent(
        &with_profile("NUMBERS shortest\nNUMBERS comma"),
        &[("q LIN/QTY[47]/6060", "{'q':'2.50'}", "LIN'QTY+47:2,5'")],
    );
    assert_sent(
        &with_profile("MESSAGE INVOIC\nLIN/1082 format n4"),
        &[("p LIN/1082", "{'p':'0010'}", "LIN+0010'")],
    );
    let input =
        interchange(&message(2, "BGM+380'DTM+137'LIN'QTY+47:2.0'QTY+47:2.5'QTY+47:3.0'UNS+S'"));
    let profile = edifact_dirs::Profile::parse("p.profile", "PROFILE p\nNUMBERS shortest").unwrap();
    assert_eq!(
        rules(&tests::findings(input, &options().profile(profile.into()))),
        ["profile-format"; 2]
    );
}

#[test]
fn joined_text_fits_what_the_profile_allows() {
    let (words, lines) = ("t FTX[AAI]/4440 join \" \"", "t FTX[AAI]/4440 join \"\\n\"");
    assert_sent(
        &in_release(2),
        &[
            (
                lines,
                "{'t':'one two three four\\r\\nfive\\n'}",
                "FTX+AAI+one two:three four'FTX+AAI+five'",
            ),
            (lines, "{'t':'https://example.org'}", "FTX+AAI+https?://exam:ple.org'"),
            (
                "f each FTX\n k 4451\n t 4440 join \"\\n\"",
                "{'f':[{'k':'A','t':'1\\n2\\n3'}]}",
                "FTX+A+1:2'FTX+A+3'",
            ),
        ],
    );
    for (profile, segments) in [
        ("FTX/4440 format an..7", "FTX+AAI+one two:three'"),
        ("FTX[AAI]/4440 format an..5", "FTX+AAI+one:two'FTX+AAI+three'"),
        ("FTX[ZZZ]/4440 format an..5", "FTX+AAI+one two:three'"),
        ("FTX/4440 max 1", "FTX+AAI+one two'FTX+AAI+three'"),
        ("FTX[AAI]/4440 widen format an..20", "FTX+AAI+one two three'"),
    ] {
        assert_sent(
            &with_profile(&format!("MESSAGE INVOIC\n{profile}")),
            &[(words, "{'t':'one two three'}", segments)],
        );
    }
}

#[test]
fn an_offset_that_no_listed_format_has_becomes_utc() {
    assert_sent(
        &in_release(1),
        &[
            ("d DTM[137]", "{'d':'2026-03-01T01:00:00+05:30'}", "DTM+137:202602281930?+00:303'"),
            ("d DTM[137]", "{'d':'2026-12-31T22:00:00-03:30'}", "DTM+137:202701010130?+00:303'"),
        ],
    );
}

#[test]
fn transliteration_says_what_it_changes_and_mangled_text_is_told_of() {
    let options = in_release(2).transliterate(true).policy(Policy::new().strict());
    for (lines, json, segments) in [
        ("n NAD[BY]/3036", "{'n':'Łukasz – “Müller”'}", "NAD+BY++Lukasz - \"Müller\"'"),
        // It is split by the length that it has once it is changed.
        ("t FTX[AAI]/4440 join \" \"", "{'t':'only 10 € each'}", "FTX+AAI+only 10 EUR:each'"),
    ] {
        let (written, findings) = sent(lines, json, &options);
        assert_eq!((&*written, rules(&findings)), (segments, vec!["transliterated"]));
    }
    assert_eq!(sent("n BGM/1004", "{'n':'北京'}", &options).0, "BGM+380+Bei Jing'");
    for number in ["1⅓", "10⁴", "5‰"] {
        let (_, findings) = sent("n BGM/1004", &format!("{{'n':'{number}'}}"), &options);
        assert_eq!(rules(&findings), ["invalid-character"]);
    }
    let level_a = header().syntax("UNOA", 3);
    let (text, _) = written(&map("n NAD[BY]/3036"), &level_a, &options, r#"{"n":"Straße é"}"#);
    assert!(text.contains("NAD+BY++STRASSE E'"), "{text}");
    assert_eq!(rules(&sent("n BGM/1004", "{'n':'Ł'}", &in_release(2)).1), ["invalid-character"]);
    let (_, findings) = sent("n BGM/1004", "{'n':'grÃ¼n'}", &in_release(2));
    assert_eq!(rules(&findings), ["encoding-mismatch"]);
    assert!(findings[0].message().ends_with("read back as \"grün\""), "{}", findings[0]);
    assert_eq!(sent("n BGM/1004", "{'n':'NESTLÉ®'}", &in_release(2)).1, []);
}

#[test]
fn the_rows_of_a_long_list_come_out_as_those_of_a_short_one() {
    let lines =
        "l each LIN\n p 1082\n q each QTY[47, 12]\n  v 6060\n  d DTM[2]\nc LIN[300]/CCI/7037";
    let row = |n| format!("{{'p':{n},'q':[{{'v':'0{n}','d':'2026-03-08'}},{{'v':'é'}}]}}");
    let json = format!("{{'c':'C','l':[{}]}}", (1..=300).map(row).collect::<Vec<_>>().join(","));
    let line = |n| format!("LIN+{n}'QTY+47:{n}'DTM+2:20260308:102'QTY+47:é'");
    assert_sent(
        &in_release(2),
        &[(lines, &json, &((1..=300).map(line).collect::<String>() + "CCI++C'"))],
    );
}

#[test]
fn a_year_of_birth_has_two_digits_only_if_that_reads_back() {
    let (lines, options) = (
        "d DTM[329]\nSET DTM/2379 = 101",
        in_release(1).policy(Policy::new().allow(Rule::UnknownCode)),
    );
    assert_sent(&options, &[(lines, "{'d':'1938-03-01'}", "DTM+329:380301:101'")]);
    assert_eq!(rules(&sent(lines, "{'d':'2038-03-01'}", &options).1), ["invalid-date"]);
}
