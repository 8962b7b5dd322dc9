//! A guide's words in types, findings, the tree and the diagram.

use edifact_dirs::Directory;
use edifact_runtime::{Profile, ReadOptions, Reader, from_str, show, to_string};
use tests::{findings, refusal, with_guide};

use super::{changed_examples, examples, found};

mod guided {
    edifact_runtime::directory!(
        "example-guide",
        messages = [INVOIC],
        profile = "edi/guide.profile"
    );
}

fn options() -> ReadOptions {
    with_guide().profile(Profile::open("edi/guide.profile").unwrap())
}

#[test]
fn each_variant_has_a_field_whatever_their_order() {
    let buyer = "NAD+BY+4012345000009::9'";
    let swapped = examples().replace(buyer, "").replace("LIN+1", &format!("{buyer}LIN+1"));
    let invoice: guided::Invoic = from_str(&swapped).unwrap();
    assert_eq!(invoice.buyer.nad.party.id, "4012345000009");
    assert_eq!(invoice.seller.vat_number.reference.reference_number, "BE01");
    assert!(invoice.faellig.is_some());
    assert_eq!((invoice.goods.len(), invoice.work[0].hours.quantity.unit.as_str()), (1, "HUR"));
    assert!(examples().contains(&to_string(&invoice).unwrap()));
}

#[test]
fn the_types_find_what_the_profile_does() {
    for (old, new) in [
        ("12:PCE", "12:HUR"),
        ("NAD+BY+4012345000009::9'", ""),
        ("NAD+SU", "NAD+BY+4012345000009::9'NAD+SU"),
        ("NAD+SU", "NAD+DP+1'NAD+SU"),
        ("RFF+VA:BE01'", ""),
        ("::9'", "'"),
        (
            "UNS",
            &"LIN+3++A:IN'QTY+47:2:HUR'MOA+203:90'"
                .repeat(2)
                .replace("90'LIN", "9'LIN")
                .replace("90'", "90'UNS"),
        ),
    ] {
        let input = changed_examples(old, new);
        assert_eq!(
            refusal(from_str::<guided::Invoic>(&input)).join(" "),
            found(&input, &options())
        );
    }
    assert_eq!(refusal(from_str::<guided::invoic::Hours>("QTY+47:2'")), ["profile-required"]);
}

#[test]
fn findings_have_the_names() {
    for (old, new, words) in [
        ("NAD+BY+4012345000009::9'", "", "SG1[BY] (Buyer) is missing"),
        ("4012345000009", "40", "(Market id, in Buyer)"),
        ("47:2:", "47:x:", "(Hours)"),
    ] {
        let found = findings(changed_examples(old, new), &options());
        assert!(found[0].message().contains(words), "{found:?}");
    }
}

#[test]
fn the_tree_and_the_diagram_have_the_names_as_text() {
    let input = examples();
    let reader = || Reader::with_options(input.as_bytes(), &options());
    let (mut text, mut page) = (Vec::new(), Vec::new());
    show::write_text(reader(), &mut text, false).unwrap();
    show::write_html(reader(), &mut page, "").unwrap();
    let (text, page) = (String::from_utf8(text).unwrap(), String::from_utf8(page).unwrap());
    for words in ["SG1[2] Seller", "DTM Fällig", "3039 Market id", "Z01 (Network <b>\"bill\")"] {
        assert!(text.contains(words), "{words}\n{text}");
    }
    assert!(page.contains("Network &lt;b&gt;") && !page.contains("Network <b>"));

    let profile = edifact_dirs::Profile::open("edi/guide.profile").unwrap();
    let svg = Directory::open("example-guide").unwrap().diagram("INVOIC", Some(&profile)).unwrap();
    let svg = roxmltree::Document::parse(&svg).unwrap();
    let texts: Vec<&str> =
        svg.descendants().filter(|it| it.has_tag_name("text")).filter_map(|it| it.text()).collect();
    assert!(["Buyer", "NAD BY", "Seller", "Work"].iter().all(|it| texts.contains(it)), "{texts:?}");
    assert!(!texts.contains(&"FTX") && !texts.contains(&"NAD"));
}
