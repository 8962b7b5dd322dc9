//! Structs with paths.

use edifact_runtime::{Edifact, Reader, WriteOptions, Writer, from_str, to_string, to_string_with};
use jiff::civil::{Date, date};
use rust_decimal::Decimal;
use tests::refusal;

use super::{BODY, header, interchange, message};

#[derive(Edifact, Clone, Debug, PartialEq)]
#[edifact(message = "INVOIC", directory = ["edi/sale-1.txt", "edi/sale-2.txt"])]
#[edifact(set = "BGM/1001 = 380", set = "UNS/0081 = S", set = "UNH/0057 = EAN008")]
struct Sale {
    #[edifact(path = "BGM/1004")]
    number: String,
    #[edifact(path = "DTM[137]")]
    issued: Date,
    #[edifact(path = "FTX[AAI]/4440", join = " ")]
    note: Option<String>,
    #[edifact(path = "NAD[BY]")]
    buyer: Party,
    #[edifact(path = "NAD[SU]")]
    supplier: Option<Party>,
    #[edifact(path = "PAT/4279 | PYT/4279")]
    terms: Option<u8>,
    #[edifact(path = "LOC[7]/3225 | none")]
    place: Option<String>,
    #[edifact(path = "LIN", required)]
    lines: Vec<Line>,
    #[edifact(path = "MOA[86]/5004")]
    total: Decimal,
    #[edifact(path = "TAX@last[7]/MOA[124]/5004")]
    tax: Option<edifact_runtime::Number>,
}

#[derive(Edifact, Clone, Debug, PartialEq)]
#[edifact(message = "INVOIC", directory = ["edi/sale-2.txt", "edi/sale-1.txt"], path = "NAD")]
#[edifact(set = "C082/3055 = 9")]
struct Party {
    #[edifact(path = "3039")]
    id: String,
    #[edifact(path = "3036")]
    names: Vec<String>,
    #[edifact(path = "RFF[VA]/1154", first)]
    vat: Option<String>,
}

#[derive(Edifact, Clone, Debug, PartialEq)]
#[edifact(message = "INVOIC", directory = ["edi/sale-1.txt", "edi/sale-2.txt"], path = "LIN")]
struct Line {
    #[edifact(path = "7140")]
    gtin: String,
    #[edifact(path = "PIA[5]/C212[7143=SA]/7140")]
    own: Option<String>,
    #[edifact(path = "PIA[5]/C212[7143=IN]/7140")]
    theirs: Option<String>,
    #[edifact(path = "QTY[47]/6060")]
    quantity: Decimal,
    #[edifact(path = "QTY[47]/6411")]
    unit: Option<String>,
    #[edifact(path = "CCI[7037=Z86]/CAV/7111")]
    colours: Vec<Colour>,
}

#[derive(Edifact, Clone, Copy, Debug, PartialEq)]
enum Colour {
    #[edifact(code = "R")]
    Red,
    #[edifact(code = "G")]
    Green,
}

fn sale() -> Sale {
    let text = |text: &str| Some(text.to_owned());
    let plain = Line {
        gtin: "542".into(),
        own: None,
        theirs: None,
        quantity: 3.into(),
        unit: None,
        colours: vec![],
    };
    let full = Line {
        gtin: "541".into(),
        own: text("S1"),
        theirs: text("B1"),
        quantity: Decimal::new(15, 1),
        unit: text("KGM"),
        colours: vec![Colour::Red, Colour::Green],
    };
    Sale {
        number: "IN-1".into(),
        issued: date(2026, 3, 8),
        note: text("Pay within ten days of today"),
        buyer: Party {
            id: "401".into(),
            names: vec!["The Yard".into(), "Gate 2".into()],
            vat: text("BE01"),
        },
        supplier: None,
        terms: Some(1),
        place: None,
        lines: vec![full, plain],
        total: Decimal::new(-750, 2),
        tax: "1.20".parse().ok(),
    }
}

#[test]
fn a_struct_reads_any_of_its_releases_and_writes_the_one_that_is_named() {
    let input = [1, 2, 1].map(|release| interchange(&message(release, BODY))).concat();
    let read: Vec<Sale> = Reader::new(input.as_bytes()).messages().map(Result::unwrap).collect();
    assert_eq!(read, [sale(), sale(), sale()]);
    assert_eq!(from_str::<Sale>(&message(2, BODY)).unwrap(), sale());
    assert_eq!(to_string(&sale()).unwrap(), message(1, BODY));
    let second = WriteOptions::new().as_release("1:2");
    assert_eq!(to_string_with(&sale(), &second).unwrap(), (message(2, BODY), vec![]));
    assert_eq!(
        refusal(to_string_with(&sale(), &WriteOptions::new().as_release("1:3"))),
        ["invalid-path"]
    );
}

#[test]
fn numbers_have_the_mark_of_the_interchange() {
    let options =
        WriteOptions::new().as_release("1:2").service_characters(":+,? '".parse().unwrap());
    let mut writer = Writer::with_options(Vec::new(), &header(), &options).unwrap();
    writer.write_message(&sale()).unwrap();
    let written = String::from_utf8(writer.finish().unwrap()).unwrap();
    assert_eq!(written, format!("UNA:+,? '{}", interchange(&message(2, &BODY.replace('.', ",")))));
    assert_eq!(from_str::<Sale>(&written).unwrap(), sale());
}

#[test]
fn a_message_that_does_not_fit_is_one_error_and_the_next_is_read() {
    for (old, new, rule, words) in [
        (
            "LIN++542",
            "LIN+2",
            "missing-value",
            "`gtin` is required, but the LIN before this has nothing at `7140`",
        ),
        (
            "NAD+BY",
            "NAD+IV",
            "missing-value",
            "`buyer` is required, but this message has nothing at `NAD[BY]`",
        ),
        ("QTY+47:3'", "QTY+47:3'QTY+47:4'", "several-values", "`quantity` holds one value"),
        ("QTY+47:3", "QTY+47:few", "invalid-number", "\"few\" does not fit `quantity`"),
        ("CAV+G", "CAV+B", "unknown-code", "\"B\" does not fit `colours`"),
        ("20260308:102", "30:804", "invalid-date", "for `issued`"),
        // What the struct does not name is checked, too.
        ("BGM+380", "BGM+3800", "too-long", "1001"),
    ] {
        let input = [message(2, &BODY.replace(old, new)), message(1, BODY)]
            .map(|it| interchange(&it))
            .concat();
        let mut messages = Reader::new(input.as_bytes()).messages::<Sale>();
        let error = messages.next().unwrap().unwrap_err();
        assert_eq!(tests::rules(error.findings()), [rule]);
        assert!(error.to_string().contains(words) && error.findings()[0].line() == 1, "{error}");
        assert_eq!(messages.next().unwrap().unwrap(), sale());
    }
}

#[test]
fn a_value_that_would_be_lost_is_refused() {
    let placed = Sale { place: Some("HAM".into()), ..sale() };
    assert_eq!(refusal(to_string(&placed)), ["invalid-path"]);
    let (text, _) = to_string_with(&placed, &WriteOptions::new().as_release("1:2")).unwrap();
    assert_eq!(from_str::<Sale>(&text).unwrap(), placed);
    assert_eq!(refusal(to_string(&Sale { lines: Vec::new(), ..sale() })), ["missing-value"]);
    assert_eq!(refusal(to_string(&Sale { number: String::new(), ..sale() })), ["missing-value"]);
}

#[derive(Edifact, Debug, PartialEq)]
#[edifact(message = "INVOIC", directory = ["edi/sale-1.txt", "edi/sale-2.txt"])]
#[edifact(set = "BGM/1001 = 380", set = "UNS/0081 = S")]
struct Times {
    #[edifact(path = "DTM[1]")]
    instant: jiff::Timestamp,
    #[edifact(path = "DTM[2]")]
    days: std::ops::RangeInclusive<Date>,
    #[edifact(path = "DTM[3]")]
    texts: Vec<String>,
    #[edifact(path = "/UNB/0004")]
    sender: Option<String>,
}

#[test]
fn a_date_gets_a_format_that_the_release_has() {
    let times = Times {
        instant: "2026-03-08T14:30:00Z".parse().unwrap(),
        days: date(2026, 3, 1)..=date(2026, 3, 31),
        texts: vec!["P30D".into(), "2026-03-08T14:30:00".into()],
        sender: Some("ME".into()),
    };
    for (release, instant) in [("1:1", "202603081430?+00:303"), ("1:2", "202603081430?+0000:205")] {
        let (text, _) = to_string_with(&times, &WriteOptions::new().as_release(release)).unwrap();
        let dates = format!(
            "DTM+1:{instant}'DTM+2:2026030120260331:718'DTM+3:30:804'DTM+3:202603081430:203'"
        );
        assert!(text.contains(&dates), "{text}");
        assert_eq!(from_str::<Times>(&interchange(&text)).unwrap(), times);
    }
}

#[path = "../../../edi/sale.rs"]
#[allow(unreachable_pub)]
mod generated;

#[test]
fn the_structs_of_a_map_file_say_the_same() {
    let sale: generated::Sale = from_str(&message(2, BODY)).unwrap();
    assert_eq!((sale.issued, sale.lines[0].quantity), (date(2026, 3, 8), Decimal::new(15, 1)));
    assert_eq!(to_string(&sale).unwrap(), message(1, BODY));
}

#[test]
fn those_structs_are_current() {
    use edifact_dirs::internal::{MapFile, StructOptions};
    let directories = vec!["edi/sale-1.txt".to_owned(), "edi/sale-2.txt".to_owned()];
    let table = |path| edifact_dirs::Directory::open(path).unwrap().message("INVOIC").unwrap();
    let messages: Vec<_> = directories.iter().map(table).collect();
    let options = StructOptions { directories, profile: None, runtime: "::edifact_runtime".into() };
    let source =
        MapFile::open("edi/sale.map".as_ref()).unwrap().structs(&messages, &options).unwrap();
    assert_eq!(source, include_str!("../../../edi/sale.rs"));
}

#[derive(Edifact)]
#[edifact(message = "INVOIC", directory = "edi/sale-2.txt")]
#[edifact(set = "BGM/1001 = 380", set = "DTM/2005 = 137", set = "UNS/0081 = S")]
struct Texts {
    #[edifact(path = "LIN/7140")]
    id: String,
    #[edifact(path = "LIN/QTY[47]/6060")]
    quantity: String,
}

#[test]
fn a_quantity_in_a_string_is_a_number_as_it_is_in_json() {
    let written = |it: &str| to_string(&Texts { id: "007".into(), quantity: it.into() });
    assert!(written("002.50").unwrap().contains("LIN++007'QTY+47:2.50'"));
    assert_eq!(refusal(written("1,250")), ["invalid-number"]);
}
