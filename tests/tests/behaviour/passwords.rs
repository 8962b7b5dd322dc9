//! No finding shows a password.

use edifact_runtime::ReadOptions;
use tests::findings;

#[test]
fn neither_a_message_nor_an_excerpt_has_one() {
    for input in [
        "UNB+UNOC:3+A+B+260230:0304+R+HUSH'UNZ+0+R'",
        "UNB+UNOC:3+A+B+260102:0304+R+HUSHHUSHHUSHHUSH'UNZ+0+R'",
        "UNB+UNOC:3+A+B+260102:0304+R+HUSH:HUSH:HUSH'UNZ+0+R'",
        "UNB+UNOC:3+A?+A+B+260102:0304+R+X?+HUSH++++++++1'UNZ+0+R'",
        "UNB+UNOC:3+A+B+260102:0304+R+HUSH",
        "UNA|^.! ~UNB^UNOC|3^A^B^260230|0304^R^HUSH~UNZ^0^R~",
        "unb+UNOC:3+A+B+260102:0304+R+HUSH'",
        "UNB+UNOC:4+A+B+20260102:0304+R'UNG+++++G+UN++HUSH'UNE+0+G'UNZ+1+R'",
    ] {
        let wide: Vec<u8> = input.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [input.as_bytes(), &wide] {
            let found = findings(bytes, &ReadOptions::new());
            assert!(!found.is_empty() && !format!("{found:?}").contains("HUSH"), "{found:?}");
        }
    }
}

#[test]
fn the_rest_of_the_line_keeps_its_columns() {
    let found = findings("UNB+UNOC:3+A+B+260102:0304+R+HUSH+APP+9'", &ReadOptions::new());
    let (excerpt, fault) = found[0].excerpt();
    assert_eq!((excerpt, &excerpt[fault]), ("UNB+UNOC:3+A+B+260102:0304+R+••••+APP+9'", "9"));
}
