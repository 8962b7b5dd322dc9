//! Messages with short names, and segments without elements.

use edifact_dirs::Directory;
use edifact_runtime::{Edifact, from_str, to_string};
use tests::{findings, refusal, rules};

use super::{faults, from_json, grid, interchange, to_json, with_grid};

const SEGMENT: &str = "ZPK  PACKAGE\n\n010 9001 KIND M 1 an..3\n";

#[test]
fn the_body_tells_a_message_of_any_name() {
    for name in ["S", "AB", "ABC", "ZPK", "SLLA", "C901", "SHORT"] {
        for body in [
            "Version: 1\n\n0100 ZPK Package M 1",
            "Function: To pack, and\nEDI to follow.\nVersion: 1\n\n0010 ZPK Package M 1",
            "POS TAG Name S R\n0010 UNH Header M 1\n0020 ZPK Package M 1",
            "TAG Name S R\nZPK Package M 1",
            "0010 ZPK Package M 1",
        ] {
            let message = format!("{name}  A message\n\n{body}\n");
            for text in [format!("{message}\n{SEGMENT}"), format!("{SEGMENT}\n{message}")] {
                let mut table = Directory::parse("short.txt", &text).expect(&text);
                assert_eq!(table.message_names().unwrap(), [name], "{text}");
            }
        }
    }
}

#[test]
fn a_segment_without_elements_only_warns() {
    let message = "SLLA  List\n\n0010 SRC Start M 1\n0020 ZPK Package M 1\n";
    for body in ["", "\nFunction: To begin a record.\n", "\nPOS TAG Name S R Repr.\n"] {
        let empty = format!("SRC  START\n{body}");
        for parts in
            [[&*empty, message, SEGMENT], [message, &empty, SEGMENT], [message, SEGMENT, &empty]]
        {
            let text = parts.join("\n");
            assert!(Directory::parse("short.txt", &text).is_ok(), "{text}");
            assert!(matches!(&faults(&text)[..], [(_, it)] if it.contains("no data element")));
        }
    }
    let with_index = format!("SRC  Start\nZPK  Package\n\n{message}\n{SEGMENT}");
    assert!(faults(&with_index)[0].1.contains("unknown segment SRC"));
}

#[test]
fn they_are_checked_and_converted() {
    for name in ["GRID", "ORG"] {
        let input = interchange(name, "SRC");
        assert_eq!(findings(&input, &with_grid()), []);
        assert!(to_json(&input).contains(r#""src":{}"#));
        assert_eq!(from_json(&to_json(&input)), (input, Vec::new()));
    }
    assert_eq!(rules(&findings(interchange("GRID", "SRC+1"), &with_grid())), ["extra-element"]);
}

#[derive(Edifact, Debug, PartialEq)]
#[edifact(segment = "SRC")]
struct Start;

#[derive(Edifact)]
#[edifact(segment = "SRC", directory = "tests/behaviour/tables/grid.txt")]
struct BoundStart {}

#[derive(Edifact)]
#[edifact(message = "ORG", directory = "tests/behaviour/tables/grid.txt")]
struct Bound {
    #[edifact(segment = "SRC")]
    start: BoundStart,
    #[edifact(segment = "ORG")]
    origin: Option<grid::Org>,
}

#[test]
fn they_have_types() {
    let input = interchange("ORG", "SRC");
    let message: grid::OrgMessage = from_str(&input).unwrap();
    assert_eq!(message.src, grid::Src::new());
    assert!(to_string(&message).unwrap().contains("'SRC'UNT+3+"));
    assert!(from_str::<Bound>(&input).unwrap().origin.is_none());
    assert_eq!((from_str("SRC'").ok(), &*to_string(&Start).unwrap()), (Some(Start), "SRC'"));
    assert_eq!(refusal(from_str::<Start>("SRC+1'")), ["extra-element"]);
}
