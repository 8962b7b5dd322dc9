//! Derived segments, composites and codes.

use edifact_runtime::{Edifact, Number, Policy, ReadOptions, Reader, Repeats, Text};
use edifact_runtime::{from_str, from_str_with, to_string};
use rust_decimal::Decimal;
use tests::{INVOICE, refusal, rules};

#[derive(Edifact, Debug, PartialEq)]
#[edifact(segment = "UNT", directory = "service-v4")]
struct Trailer {
    #[edifact(element = "0062")]
    reference: String,
    #[edifact(element = "0074")]
    segment_count: u32,
}

#[derive(Edifact, Debug, PartialEq)]
#[edifact(segment = "UNB", directory = "service-v3", partial)]
struct Parties {
    #[edifact(element = "S002/0004")]
    sender: String,
    #[edifact(element = "S003/0010")]
    recipient: String,
    #[edifact(element = "0020")]
    reference: String,
}

#[derive(Edifact, Debug, PartialEq)]
enum Closed {
    #[edifact(code = "A")]
    Air,
}

#[derive(Edifact, Debug, PartialEq)]
enum Open {
    #[edifact(code = "S")]
    Sea,
    #[edifact(other)]
    Other(String),
}

#[derive(Edifact, Debug, PartialEq)]
#[edifact(composite)]
struct Weight {
    #[edifact(repr = "n..9")]
    value: Decimal,
    #[edifact(repr = "an..3")]
    unit: Option<Text>,
}

#[derive(Edifact, Debug, PartialEq, Default)]
#[edifact(segment = "ZAL")]
struct Everything {
    #[edifact(repr = "a1")]
    closed: Option<Closed>,
    #[edifact(repr = "an..3")]
    open: Option<Open>,
    weight: Option<Weight>,
    #[edifact(repr = "n3")]
    padded: Option<u16>,
    #[edifact(repr = "n..35")]
    exact: Option<Number>,
    #[edifact(repr = "an..3", max = 3)]
    places: Repeats<Text>,
    #[edifact(repr = "an..3", max = 2)]
    list: Vec<String>,
}

#[test]
fn bound_fields_take_their_places_from_the_table() {
    let trailer = Trailer { reference: "A+1".into(), segment_count: 12 };
    assert_eq!(to_string(&trailer).unwrap(), "UNT+12+A?+1'");
    assert_eq!(from_str::<Trailer>("UNT+12+A?+1'").unwrap(), trailer);
}

#[test]
fn a_value_that_its_type_cannot_hold_is_a_finding() {
    for text in ["UNT+9999999999+1'", "UNT+-1+1'", "UNT+1.5+1'"] {
        assert_eq!(refusal(from_str::<Trailer>(text)), ["invalid-number"], "{text}");
    }
}

#[test]
fn a_partial_header_reads_but_cannot_be_written() {
    let parties: Parties = from_str(INVOICE.lines().next().unwrap()).unwrap();
    assert_eq!([&parties.sender, &parties.reference], ["5412345000013", "R1042"]);
    assert!(refusal(to_string(&parties)).contains(&"missing-element"));
}

#[test]
fn every_kind_of_field_reads_and_writes() {
    let digits = "12345678901234567890123456789012.345";
    let none = Everything::default;
    let rows = [
        (
            "ZAL+A+S'".into(),
            Everything { closed: Some(Closed::Air), open: Some(Open::Sea), ..none() },
        ),
        ("ZAL++R'".into(), Everything { open: Some(Open::Other("R".into())), ..none() }),
        (
            "ZAL+++1.50'".into(),
            Everything {
                weight: Some(Weight { value: Decimal::new(150, 2), unit: None }),
                ..none()
            },
        ),
        ("ZAL++++007'".into(), Everything { padded: Some(7), ..none() }),
        (format!("ZAL+++++{digits}'"), Everything { exact: digits.parse().ok(), ..none() }),
        (
            "ZAL++++++A**C'".into(),
            Everything {
                places: [Some("A".into()), None, Some("C".into())].into_iter().collect(),
                ..none()
            },
        ),
        ("ZAL+++++++A*?*'".into(), Everything { list: vec!["A".into(), "*".into()], ..none() }),
    ];
    for (text, value) in rows {
        assert_eq!(from_str::<Everything>(&text).unwrap(), value);
        assert_eq!(to_string(&value).unwrap(), text);
    }
}

#[test]
fn a_vec_with_a_gap_is_not_written() {
    #[derive(Edifact)]
    #[edifact(composite)]
    struct Lines {
        #[edifact(repr = "an..3", max = 3)]
        lines: Vec<String>,
    }
    #[derive(Edifact)]
    #[edifact(segment = "ZPK")]
    struct Package {
        label: Option<Lines>,
        #[edifact(repr = "an..3", max = 3)]
        marks: Vec<String>,
    }
    let written = |lines: [&str; 3], marks: [&str; 3]| {
        let [lines, marks] = [lines, marks].map(|texts| texts.map(String::from).to_vec());
        to_string(&Package { label: Some(Lines { lines }), marks })
    };
    assert_eq!(written(["A", "B", ""], ["X", "", ""]).unwrap(), "ZPK+A:B+X'");
    assert_eq!(refusal(written(["A", "B", "C"], ["X", "", "Y"])), ["invalid-value"]);
    assert_eq!(refusal(written(["", "B", "C"], ["X", "Y", "Z"])), ["invalid-value"]);
}

#[test]
fn each_fault_gives_one_finding() {
    for (text, rule) in [
        ("ZAL+B'", "unknown-code"),
        ("ZAL++LONG'", "too-long"),
        ("ZAL+++:KGM'", "missing-element"),
        ("ZAL+++1.'", "invalid-number"),
        ("ZAL+++1:KGM:X'", "extra-element"),
        ("ZAL++++7'", "too-short"),
        ("ZAL+++++++A*B*C'", "too-many-repeats"),
        ("ZAL+++++++*B'", "invalid-value"),
        ("ZAL++++++++X'", "extra-element"),
        ("ZAL+A", "unterminated-segment"),
        ("ZAL+A'S TEXT'", "invalid-tag"),
        ("ZAL+A'ZAL+A'", "too-many-segments"),
        ("ZAL+A'UNZ+1+1'", "unexpected-segment"),
    ] {
        assert_eq!(refusal(from_str::<Everything>(text)), [rule], "{text}");
    }
}

#[test]
fn a_relaxed_rule_gives_the_finding_beside_the_value() {
    let options = ReadOptions::new().policy(Policy::new().relax_values());
    let (value, findings) = from_str_with::<Everything>("ZAL++LONG'", &options).unwrap();
    assert_eq!(
        (value.open, rules(&findings)),
        (Some(Open::Other("LONG".into())), vec!["too-long"])
    );
}

#[derive(Edifact, Debug)]
#[edifact(group = 1, message = "INVOIC", directory = "example-guide", partial)]
struct Party {
    #[edifact(segment = "NAD")]
    nad: tests::guide::Nad,
}

#[derive(Edifact, Debug)]
#[edifact(message = "INVOIC", directory = "example-guide", partial)]
struct Summary {
    #[edifact(group = 1, qualifier = "BY")]
    buyer: Party,
    #[edifact(group = 1, qualifier = "SU")]
    supplier: Party,
    #[edifact(group = 1, qualifier = "DP")]
    delivery: Option<Party>,
}

#[test]
fn fields_pick_groups_by_qualifier_in_any_order() {
    let summary = Reader::new(INVOICE.as_bytes()).messages::<Summary>().next().unwrap().unwrap();
    let id = |party: Party| party.nad.party.unwrap().id;
    assert_eq!([id(summary.buyer), id(summary.supplier)], ["4012345000009", "5412345000013"]);
    assert!(summary.delivery.is_none());
    assert_eq!(
        refusal(from_str::<Summary>(&INVOICE.replace("NAD+BY", "NAD+IV"))),
        ["missing-segment"]
    );
}

mod facade {
    pub(crate) use edifact_runtime as edi;
}

#[derive(facade::edi::Edifact)]
#[edifact(segment = "ZRE", crate = "facade::edi")]
struct Reexported {
    #[edifact(repr = "an..3")]
    r#type: String,
}

#[test]
fn the_runtime_may_be_reexported() {
    assert_eq!(from_str::<Reexported>("ZRE+A'").unwrap().r#type, "A");
}
