//! A composite and a component that a note lets stand many times in a row.

use edifact_runtime::{Edifact, Repeats, Text, from_str, to_string};
use serde_json::{Value, json};
use tests::{findings, refusal, rules};

use super::{from_json, grid, interchange, to_json, with_grid};

#[test]
fn every_cell_is_checked() {
    for (segment, expected) in [
        ("ZAR++1:2:3:4+5:6:7:8".to_owned(), &[][..]),
        (format!("ZAR+{}", "+1".repeat(1000)), &[]),
        (format!("ZAR+{}", "+1".repeat(1001)), &["extra-element"]),
        ("ZAR++1+2+1:2:3:4:5".to_owned(), &["extra-element"]),
        ("ZAR++1+2+3+4:LONG".to_owned(), &["too-long"]),
        ("ZAR++1+2*3".to_owned(), &["too-many-repeats"]),
    ] {
        let found = findings(interchange("GRID", &segment), &with_grid());
        assert_eq!(rules(&found), expected, "{segment:.30}");
    }
}

#[test]
fn every_cell_keeps_its_place_in_json_and_in_the_types() {
    for (segment, expected) in [
        ("ZAR++1", json!({"cells": {"cell": "1"}})),
        ("ZAR++1::3", json!({"cells": {"cell": "1", "further_cell": [null, "3"]}})),
        (
            "ZAR+K++:2++4",
            json!({"key": "K", "further_cells": [{"further_cell": ["2"]}, null, {"cell": "4"}]}),
        ),
    ] {
        let input = interchange("GRID", segment);
        let line = to_json(&input);
        assert_eq!(serde_json::from_str::<Value>(&line).unwrap()["message"]["zar"][0], expected);
        assert_eq!(from_json(&line), (input, Vec::new()));
        let typed: grid::Zar = from_str(&format!("{segment}'")).unwrap();
        assert_eq!(serde_json::to_value(&typed).unwrap(), expected);
        assert_eq!(to_string(&typed).unwrap(), format!("{segment}'"));
    }
}

#[test]
fn a_fault_in_a_further_element_has_its_json_path() {
    let line = to_json(&interchange("GRID", "ZAR++1+2+3:X")).replace(r#""X""#, r#""LONG""#);
    let (_, found) = from_json(&line);
    assert_eq!(found[0].path(), Some("$.message.zar[0].further_cells[1].further_cell[0]"));
}

#[test]
fn a_profile_names_the_cells_of_the_first_composite() {
    for path in ["ZAR/C901/9003", "ZAR/9003"] {
        let profile = edifact_dirs::Profile::parse("partner", format!("{path} format an..1"));
        let options = with_grid().profile(profile.unwrap().into());
        assert_eq!(findings(interchange("GRID", "ZAR++1:22"), &options).len(), 1, "{path}");
    }
}

#[derive(Edifact)]
#[edifact(composite = "C901", directory = "tests/behaviour/tables/grid.txt")]
struct Cells {
    #[edifact(element = "9003")]
    cells: Repeats<Text>,
}

#[derive(Edifact)]
#[edifact(segment = "ZAR", directory = "tests/behaviour/tables/grid.txt")]
struct Whole {
    #[edifact(element = "9002")]
    key: Option<Text>,
    #[edifact(element = "C901")]
    first: Option<Cells>,
    #[edifact(element = "C901", position = "020+")]
    further: Vec<Cells>,
}

#[derive(Edifact)]
#[edifact(segment = "ZAR", directory = "tests/behaviour/tables/grid.txt")]
struct OneCell {
    #[edifact(element = "9002")]
    key: Option<Text>,
    #[edifact(element = "C901/9003")]
    cell: Option<Text>,
}

#[test]
fn a_derived_struct_takes_every_cell_or_refuses() {
    let text = "ZAR++1:2:3:4+5::7+8'";
    let whole: Whole = from_str(text).unwrap();
    assert_eq!(whole.further[0].cells.get(2).unwrap(), "7");
    assert_eq!(to_string(&whole).unwrap(), text);
    assert_eq!(from_str::<OneCell>("ZAR++1'").unwrap().cell.unwrap(), "1");
    for text in ["ZAR++1::3'", "ZAR++1+2'", "ZAR+K++++:2'"] {
        assert_eq!(refusal(from_str::<OneCell>(text)), ["extra-element"], "{text}");
    }
}
