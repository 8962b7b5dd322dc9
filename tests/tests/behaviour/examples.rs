//! The programs in `examples`, apart from their `main`.

#![allow(dead_code)]

#[path = "../../examples/socket.rs"]
mod socket;
#[path = "../../examples/tree.rs"]
mod tree;
#[path = "../../examples/xml.rs"]
mod xml;

use tests::INVOICE;

#[test]
fn xml_has_names_and_keeps_text_as_text() {
    let (input, mut out) = (INVOICE.replace("Harbour Tools", "<A & \"B\">"), Vec::new());
    xml::write_xml(input.replace("UNS", "Z<Z'UNS").as_bytes(), "example-guide", &mut out).unwrap();
    let text = String::from_utf8(out).unwrap();
    let document = roxmltree::Document::parse(&text).unwrap();
    let name = document.descendants().find(|node| node.text() == Some("<A & \"B\">")).unwrap();
    let around: Vec<_> = name.ancestors().map(|node| node.tag_name().name()).collect();
    assert_eq!(around[1..6], ["segment", "sg1_nad", "message", "interchange", "edifact"]);
    assert!(text.contains(r#"<quantity_role at="1.1" means="Invoiced">47<"#), "{text}");
    assert!(include_str!("../../examples/xml.rs").lines().count() < 100);
}

#[test]
fn a_socket_is_read_in_pieces() {
    assert_eq!(socket::exchange(INVOICE.as_bytes()).unwrap(), ["message 1 has 22 segments"]);
}

#[test]
fn a_tree_changes_in_one_value_only() {
    let message = &INVOICE[INVOICE.find("UNH").unwrap()..INVOICE.find("UNZ").unwrap()];
    let expected = message.replace('\n', "").replace("IN-2026-0042", "A?+B");
    assert_eq!(tree::renumbered(INVOICE.as_bytes(), "A+B").unwrap(), expected);
}
