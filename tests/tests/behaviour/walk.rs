//! The walk, and the tree that is built from it.

use edifact_runtime::tree::{Node, Tree};
use edifact_runtime::{Header, ReadOptions, Reader, Scope, SegmentBuf, Step, WriteOptions, Writer};
use tests::{INVOICE, guide, refusal, rules, with_guide};

fn outline(mut reader: Reader<&[u8]>) -> String {
    let mut words = Vec::new();
    while let Some(step) = reader.next_step().unwrap() {
        words.push(match step {
            Step::Enter(Scope::SegmentGroup(entry), _) => format!("({}", entry.label()),
            Step::Enter(scope, _) => format!("({scope:?}"),
            Step::Leave(_) => ")".into(),
            Step::Segment(segment, _) => segment.tag().into(),
            Step::Finding(finding) => format!("!{}", finding.rule()),
            _ => "octets".into(),
        });
    }
    words.join(" ")
}

const ORDER: &str = "UNH+1+ORDERS:1:1:ZZ'BGM+220+1'DTM+137:20260309:102'NAD+BY+7'RFF+VA:1'NAD+SU+8'LIN+1'QTY+21:12'UNS+S'UNT+10+1'";

#[test]
fn groups_come_from_a_directory_or_from_types() {
    let expected =
        "(Interchange (Message UNH BGM DTM (SG1 NAD RFF ) (SG1 NAD ) (SG2 LIN QTY ) UNS UNT ) )";
    let options = with_guide().bare_messages(3);
    assert_eq!(outline(Reader::with_options(ORDER.as_bytes(), &options)), expected);

    let mut typed = Reader::with_options(ORDER.as_bytes(), &ReadOptions::new().bare_messages(3));
    let tree = tree_of(ORDER);
    typed.parser().expect(&[tree.spec().unwrap()]);
    assert_eq!(outline(typed), expected);
    assert!(edifact_runtime::from_str::<guide::Orders>(ORDER).is_ok());
}

#[test]
fn what_lacks_its_trailer_is_left_all_the_same() {
    let input = "UNB+UNOC:3+A+B+260102:0304+1'UNG+X+A+B+260102:0304+1+UN+D:96A'UNH+1+X:D:96A:UN'BGM'UNZ+1+1'";
    let words = outline(Reader::new(input.as_bytes())).replace("!no-directory ", "");
    assert_eq!(
        words,
        "(Interchange UNB (Group UNG (Message UNH BGM !missing-segment ) !missing-segment ) UNZ )"
    );
}

fn tree_of(input: &str) -> Tree {
    Reader::with_options(input.as_bytes(), &with_guide()).trees().next().unwrap().unwrap()
}

#[test]
fn a_tree_keeps_what_has_no_place() {
    let mut tree = tree_of(&ORDER.replace("QTY", "ZZZ+1'QTY").replace("+10+", "+11+"));
    assert_eq!(rules(&tree.check()), ["unexpected-segment"]);
    assert_eq!(refusal(tree.to_text()), ["unexpected-segment"]);
    let line = tree.groups_mut("LIN").next().unwrap();
    assert_eq!(line.nodes().iter().map(Node::tag).collect::<Vec<_>>(), ["LIN", "ZZZ", "QTY"]);
    line.nodes_mut().retain(|node| node.entry().is_some());
    assert_eq!(tree.to_text().unwrap(), ORDER);
}

#[test]
fn segments_are_inserted_in_the_order_of_the_table() {
    let mut tree = tree_of(ORDER);
    tree.insert(SegmentBuf::new("CUX").composite(["2", "EUR"])).unwrap();
    assert!(tree.insert(SegmentBuf::new("QTY")).is_err());
    let expected = ORDER.replace("LIN", "CUX+2:EUR'LIN").replace("+10+", "+11+");
    assert_eq!(tree.to_text().unwrap(), expected);
    tree.nodes_mut().retain(|node| node.tag() != "BGM");
    assert_eq!(rules(&tree.check()), ["missing-segment"]);
}

#[test]
fn a_tree_is_written_into_an_interchange() {
    let (tree, header) = (tree_of(INVOICE), Header::new("A", "B", "1"));
    assert_eq!(tree.header(Scope::Interchange).unwrap().get(4, 0), Some("R1042"));
    let mut writer = Writer::with_options(Vec::new(), &header, &WriteOptions::new()).unwrap();
    writer.write_tree(&tree).unwrap();
    let written = tests::segments(&writer.finish().unwrap());
    assert_eq!(written[1..23], tests::segments(INVOICE.as_bytes())[1..23]);
}
