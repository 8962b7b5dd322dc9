//! The manual's maps, with their samples.

use crate::{shared, succeed, text};

#[test]
#[ignore = "needs the reference material"]
fn each_recipe_sends_its_sample() {
    let zip = shared("untdid/d96a.zip");
    for (name, segments) in [
        (
            "order",
            "LIN+1++4000862141404:EN'QTY+21:100'PRI+AAA:0.125'LIN+2++4000862141411:EN'QTY+21:2.5:KGM'UNS",
        ),
        (
            "invoice",
            "PRI+AAA:0.125'LIN+2++4000862141411:EN'QTY+47:2.5'MOA+203:12.50'PRI+AAA:5'ALC+A'MOA+8:1.00'ALC+C'MOA+8:1.00'UNS",
        ),
        (
            "despatch",
            "CPS+2+1'PAC+3++CT'PCI+33E'GIN+BJ+354123450000000106+354123450000000113+354123450000000120'LIN+1+",
        ),
    ] {
        let [map, json] = ["map", "json"].map(|ending| format!("../docs/recipes/{name}.{ending}"));
        let mut arguments = vec!["from-json", "--dir", &zip, "--map", &map, &json];
        arguments
            .extend("--as D96A --sender 4012345000016 --qualifier 14 --profile eancom".split(' '));
        let sent = text(&succeed(&arguments, b""));
        assert!(sent.starts_with("UNA") && sent.contains(segments), "{sent}");
    }
}
