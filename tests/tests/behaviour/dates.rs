//! The formats of data element 2379, and the calendar types.

use std::fmt::Debug;
use std::ops::RangeInclusive;

use edifact_runtime::map::{Map, Mapper};
use edifact_runtime::{IsoDate, ReadOptions, Reader, Rule, Temporal, show, to_string};
use jiff::Timestamp;
use jiff::civil::{Date, DateTime, date};
use tests::{findings, guide, with_guide};

mod older {
    edifact_runtime::directory!("edi/dates.txt");
}

/// A code, values that follow it, and values that do not.
const FORMATS: &[(&str, &str, &str)] = &[
    ("2", "311226", "123126"),
    ("3", "123126", "311226"),
    ("4", "29022024", "29022026"),
    ("5", "311220262359", "311220262360"),
    ("6", "2026011 2026122", "2026010 2026013 2026131"),
    ("7", "2026011 2026015", "2026010 2026016"),
    ("8", "202601021 202601029", "202601020 202602301 20260102"),
    ("9", "2026010200 2026010299", "202601021 2026023001"),
    ("10", "20010912T1433", "200109121433"),
    ("101", "000229", "260229"),
    ("102", "20000229 99991231", "21000229 99999999 00000000"),
    ("103", "26537 26011", "25531 26018 26001"),
    ("104", "01010205 0101-0205 11451252", "13010201 01000201 0101"),
    ("105", "24366 00366 25365 25001", "25366 24367 25000"),
    ("106", "0229", "0230"),
    ("107", "001 366", "000 367 1"),
    ("108", "01 53", "00 54"),
    ("109", "12", "13"),
    ("110", "31", "32"),
    ("201", "2601020304", "2601022504"),
    ("202", "260102030459", "260102030460"),
    ("203", "202601022400 999912312359 999912312400", "202601022401 20260102"),
    ("204", "20260102030405", "202601020304"),
    ("205", "202601020304+0530 202601020304-0800", "202601020304+01 2026010203040100"),
    ("206", "2601020304+0100", "2601020304+0160"),
    ("207", "260102030405+0100", "2601020304+0100"),
    ("208", "20260102030405+0100", "20260102030405CET"),
    ("209", "030405-0100", "030405"),
    ("210", "030405-0100040506-0100 030405-0100-040506-0100", "030405+0100"),
    ("301", "2601020304CET 2601020304+01", "260102030405 2601020304"),
    ("302", "260102030405UTC", "26010203040506"),
    ("303", "202601020304CET 202601020304UTC 202601020304Z 202601020304ET", "20260102030405"),
    ("303", "202601020304+00 202601020304-05 202601020304+14", "202601020304+24 202601020304+1"),
    ("303", "202601020304P01 202601020304M05 202601020304MST", "202601020304001 202601020304C3T"),
    ("303", "202402290304+01 999912312359+00", "202602290304+01 202601020304 202601020304+0100"),
    ("304", "20260102030405+00 20260102030405CET", "20260102030405123 202601020304+00"),
    ("305", "02292359", "02302359"),
    ("306", "312359", "322359"),
    ("307", "20260102030405999", "20260102030405"),
    ("308", "202601020304+01202601030304CET 202601020304Z202601030304Z", "202601020304+01"),
    ("401", "0000 2400", "2360"),
    ("402", "235959", "240001"),
    ("404", "030405CET 030405-05", "03040506"),
    ("405", "000000 999959", "000060 0130 00A000"),
    ("406", "+0100 -0330", "0100"),
    ("501", "22000600", "22002500"),
    ("502", "080000170000", "080000"),
    ("503", "080000-05170000-05 080000Z-170000Z", "080000001170000001"),
    ("600", "20", "2 2026 XX"),
    ("601", "26", "2026"),
    ("602", "2026", "26"),
    ("603", "262", "263"),
    ("604", "20262", "20260"),
    ("608", "20264", "20265"),
    ("609", "2612", "2613"),
    ("610", "202612", "202600"),
    ("613", "26011 26123", "26014 26010"),
    ("614", "2026011 2026123", "2026014 2026131"),
    ("615", "2053 2552", "2553"),
    ("616", "201553 202053 202653 000152", "202153 202453 202553 202654"),
    ("701", "2627", "26"),
    ("702", "20262027", "2026"),
    ("703", "261272", "261273"),
    ("704", "2026120272", "2026320272"),
    ("705", "261263", "261264"),
    ("706", "2026120263", "2026020263"),
    ("707", "261264", "261265"),
    ("708", "2026120264", "2026520264"),
    ("709", "26012612", "26012613"),
    ("710", "202601202612", "202613202612"),
    ("711", "2026010120261231", "2026010120261232"),
    ("713", "26010203042601020305", "26010203042601020360"),
    ("715", "25522653", "25532653"),
    ("716", "202653202701", "202653202753"),
    ("717", "260101261231", "260229261231"),
    ("718", "2026010199991231 20260101-20261231", "20260101"),
    ("719", "202601020304999912312359", "2026010220260103"),
    ("720", "1080051700", "1080081700"),
    ("721", "202601020304+0100202601030304-0100", "202601020304+01202601030304+01"),
    ("801 802 803 804 805 806 807", "0 3 030 1.5 1,5 -1 +1", "ABC 3M 1. - +-1 1.000,5"),
    ("808 809 810 811 812 814", "2 120", "TWO"),
    ("813", "1 7", "0 8 MON 11"),
    ("Z13", "ANYTHING", ""),
];

fn order(value: &str, code: &str) -> String {
    let dtm = format!("DTM+137:{}:{code}'", value.replace('+', "?+"));
    format!("UNH+1+ORDERS:1:1:ZZ'BGM+220+1'{dtm}UNT+4+1'")
}

#[test]
fn every_format_is_checked() {
    let options = with_guide();
    let is_refused = |value, code| {
        findings(order(value, code), &options).iter().any(|it| it.rule() == Rule::InvalidDate)
    };
    for (codes, valid, invalid) in FORMATS {
        for code in codes.split(' ') {
            for value in valid.split_whitespace() {
                assert!(!is_refused(value, code), "{value} follows {code}");
            }
            for value in invalid.split_whitespace() {
                assert!(is_refused(value, code), "{value} does not follow {code}");
            }
        }
    }
}

#[test]
fn week_53_is_that_of_iso_8601() {
    let options = with_guide();
    for year in 2000..2400 {
        let found = findings(order(&format!("{year}53"), "616"), &options);
        let is_long = date(year, 12, 28).iso_week_date().week() == 53;
        assert_eq!(found.iter().all(|it| it.rule() != Rule::InvalidDate), is_long, "{year}");
    }
}

#[test]
fn a_meaning_is_shown_only_where_it_is_the_whole_date() {
    for (value, code, meaning) in [
        ("202601020304+01", "303", "2 January 2026 03:04 UTC+01:00"),
        ("20260102030405060", "307", "2 January 2026 03:04:05.060"),
        ("26032", "105", "1 February 2026"),
        ("2026012", "6", ""),
        ("202601023", "8", ""),
        ("01010205", "104", ""),
        ("013005", "405", ""),
        ("2026013", "614", ""),
        ("2026120263", "706", ""),
        ("365", "804", ""),
    ] {
        let (input, mut text) = (order(value, code), Vec::new());
        show::write_text(Reader::with_options(input.as_bytes(), &with_guide()), &mut text, false)
            .unwrap();
        let text = String::from_utf8(text).unwrap();
        let row = text.lines().find(|line| line.contains("2380")).unwrap();
        assert_eq!(
            row.split_once(value).unwrap().1.trim_matches([' ', '(', ')']),
            meaning,
            "{code}"
        );
    }
}

/// What `Dtm::at` writes where the list of formats is open to the usual ones, and where it is older.
#[track_caller]
fn assert_written<T: Temporal + Clone + Debug + PartialEq>(time: T, usual: &str, older: &str) {
    let dtm = guide::Dtm::at("137", time.clone()).unwrap();
    assert_eq!(to_string(&dtm).unwrap(), format!("DTM+137:{usual}'"));
    assert_eq!(dtm.to_time::<T>().unwrap(), time);
    let dtm = older::Dtm::at("137", time.clone()).unwrap();
    assert_eq!(to_string(&dtm).unwrap(), format!("DTM+137:{older}'"));
    assert_eq!(dtm.to_time::<T>().unwrap(), time);
}

#[test]
fn a_time_is_written_in_a_format_of_its_release_and_reads_back() {
    let instant = |text: &str| text.parse::<Timestamp>().unwrap();
    let (start, end) = (date(2026, 1, 2).at(3, 4, 0, 0), date(2026, 1, 3).at(5, 6, 0, 0));
    assert_written(
        instant("2026-01-02T04:04+01"),
        "202601020304?+0000:205",
        "202601020304?+00:303",
    );
    let second = "20260102030405?+00:304";
    assert_written(instant("2026-01-02T03:04:05Z"), second, second);
    assert_written(start..=end, "202601020304202601030506:719", "26010203042601030506:713");
    assert_written(Date::MAX, "99991231:102", "99991231:102");
}

#[test]
fn a_range_loses_neither_its_seconds_nor_its_century_unasked() {
    let start = date(2026, 1, 2).at(0, 0, 0, 0);
    let day = start..=date(2026, 1, 2).at(23, 59, 59, 0);
    let error = guide::Dtm::at("137", day.clone()).unwrap_err();
    assert!(error.to_string().contains("with seconds"), "{error}");
    assert_eq!(day.format("719").unwrap(), "202601020000202601022359");
    assert!(older::Dtm::at("137", start..=Date::MAX.at(0, 0, 0, 0)).is_err());
}

#[test]
fn the_last_day_converts_or_is_said_to_be_too_late() {
    assert_eq!(Date::parse("999912312400", "203"), Ok(Date::MAX));
    assert_eq!(DateTime::parse("999912312359+00", "303"), Ok(Date::MAX.at(23, 59, 0, 0)));
    assert_eq!(Temporal::parse("2026010299991231", "718"), Ok(date(2026, 1, 2)..=Date::MAX));
    for (error, reason) in [
        (Timestamp::parse("999912312359+00", "303").err(), "is later than"),
        (DateTime::parse("999912312400", "203").err(), "is later than"),
        (
            RangeInclusive::<DateTime>::parse("202601020304999912312400", "719").err(),
            "is later than",
        ),
        (Timestamp::parse("999912312359CET", "303").err(), "is not a time with its offset"),
    ] {
        assert!(error.as_ref().unwrap().to_string().contains(reason), "{error:?}");
    }
}

#[test]
fn what_is_checked_is_read_and_written() {
    let mut schemas = boon::Schemas::new();
    let mut compiler = boon::Compiler::new();
    let map = Map::parse("dates.map", "MAP dates\nMESSAGE ORDERS\nday DTM[137] date\n").unwrap();
    let schema = edifact_runtime::json::map_schema(&map);
    compiler.add_resource("dates.json", serde_json::from_str(&schema).unwrap()).unwrap();
    let schema = compiler.compile("dates.json", &mut schemas).unwrap();
    for (codes, valid, _) in FORMATS.iter().filter(|(codes, ..)| *codes != "Z13") {
        for code in codes.split(' ') {
            for value in valid.split_whitespace() {
                let read = IsoDate::parse(value, code).unwrap();
                let written = read.as_str().parse::<IsoDate>().unwrap().format(code).unwrap();
                assert_eq!(IsoDate::parse(&written, code).unwrap(), read, "{value} of {code}");
                let row = serde_json::json!({ "day": read.as_str() });
                assert!(schemas.validate(&row, schema).is_ok(), "{read}");
            }
        }
    }
}

#[test]
fn the_rarer_formats_mean_what_the_code_list_says() {
    for (value, code, iso) in [
        ("26107", "103", "2026-03-08"),
        ("26011", "103", "2025-12-29"),
        ("20537", "103", "2021-01-03"),
        ("26032", "105", "2026-02-01"),
        ("24366", "105", "2024-12-31"),
        ("-0330", "406", "-03:30"),
        ("2024022", "6", "2024-02-16/2024-02-29"),
        ("2026012", "614", "2026-01-11/2026-01-20"),
        ("26013", "613", "2026-01-21/2026-01-31"),
        ("20262", "604", "2026-07-01/2026-12-31"),
        ("20261", "608", "2026-01-01/2026-03-31"),
        ("2026220271", "706", "2026-05-01/2027-04-30"),
        ("264271", "707", "2026-10-01/2027-03-31"),
        ("2026032", "7", "2026-03-W2"),
        ("202603082", "8", "2026-03-08[shift=2]"),
        ("067", "107", "-067"),
        ("10", "108", "-W10"),
        ("03", "109", "--03"),
        ("081430", "306", "---08T14:30:00"),
        ("1080051700", "720", "-W-1T08:00:00/-W-5T17:00:00"),
        ("20", "600", "20XX"),
        ("143005CET", "404", "14:30:05[CET]"),
        ("009005", "405", "PT90M5S"),
        ("-1.5", "804", "-P1.5D"),
        ("2", "808", "P12M"),
        ("10", "810", "P30M"),
        ("3", "811", "P1.5M"),
        ("2", "812", "P20D"),
        ("5", "814", "P5D[working]"),
    ] {
        assert_eq!(IsoDate::parse(value, code).unwrap().as_str(), iso);
        assert_eq!(iso.parse::<IsoDate>().unwrap().format(code).unwrap(), value);
    }
    for (zone, instant) in [("P01", "2026-03-08T13:30Z"), ("M05", "2026-03-08T19:30Z")] {
        let read = Timestamp::parse(&format!("202603081430{zone}"), "303");
        assert_eq!(read.unwrap(), instant.parse().unwrap());
    }
    for (iso, code) in [("2026-01-01/2026-03-30", "608"), ("P1M", "810"), ("2026-03-08", "616")] {
        assert!(iso.parse::<IsoDate>().unwrap().format(code).is_err(), "{iso}");
    }
}

#[test]
fn ordinal_and_week_dates_are_those_of_iso_8601() {
    for day in date(1970, 1, 1).series(jiff::Span::new().days(1)).take(28 * 366) {
        for (code, fields) in [("103", "%g%V%u"), ("105", "%y%j")] {
            let value = day.strftime(fields).to_string();
            assert_eq!(day.format(code).unwrap(), value);
            assert_eq!(Date::parse(&value, code).unwrap(), day);
        }
    }
}

/// What a path gives for a DTM, in an interchange of 8 March 2026.
fn selected(dtm: &str, options: &ReadOptions) -> String {
    let input = format!(
        "UNB+UNOC:3+A+B+260308:0304+R'UNH+1+ORDERS:1:1:ZZ'BGM+220+1'DTM+{dtm}'UNT+4+1'UNZ+1+R'"
    );
    let mut mapper = Mapper::new(&Map::select(None, [("day", "DTM")]).unwrap());
    let mut reader = Reader::with_options(input.as_bytes(), options);
    let row = mapper.next_row(&mut reader, drop).unwrap().unwrap();
    let day = row.fields().next().unwrap().1;
    day.and_then(|it| it.as_str()).unwrap_or_default().to_owned()
}

#[test]
fn a_birth_is_not_after_its_interchange_and_other_dates_go_by_the_pivot() {
    for (dtm, pivot, expected) in [
        ("329:380301:101", 1969, "1938-03-01"),
        ("329:260308:101", 1969, "2026-03-08"),
        ("329:260309:101", 1969, "1926-03-09"),
        ("329:050101:101", 1900, "2005-01-01"),
        ("329:010338:2", 1969, "1938-03-01"),
        ("329:38060:105", 1969, "1938-03-01"),
        ("808:3803011200CET:301", 1969, "1938-03-01T12:00:00[CET]"),
        ("329:38:601", 1969, "1938"),
        ("329:20380301:102", 1969, "2038-03-01"),
        ("527:260901:101", 1969, "2026-09-01"),
        ("137:680101:101", 1969, "2068-01-01"),
        ("137:500101:101", 1950, "1950-01-01"),
        ("137:491231:101", 1950, "2049-12-31"),
        ("137:690101700101:717", 1970, "2069-01-01/1970-01-01"),
        ("137:000229:101", 1900, ""),
    ] {
        assert_eq!(selected(dtm, &with_guide().year_pivot(pivot)), expected, "{dtm}");
    }
    // A type knows no interchange, so it goes by today.
    let born: guide::Dtm = edifact_runtime::from_str("DTM+329:680301:101'").unwrap();
    assert_eq!(born.to_time(), Ok(date(1968, 3, 1)));
}
