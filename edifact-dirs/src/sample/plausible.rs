//! What messages commonly hold. All text is in capitals, which every repertoire has.

use fastrand::Rng;

use super::number::with_check_digit;
use super::sent::Address;
use crate::layout::Element;
use crate::model::{Class, Format};

/// The segments that most messages have, with the most that a usual sample has of each in a row.
const SEGMENTS: [(&str, usize); 9] = [
    ("BGM", 1),
    ("DTM", 1),
    ("NAD", 2),
    ("CUX", 1),
    ("LIN", 3),
    ("QTY", 1),
    ("MOA", 1),
    ("PRI", 1),
    ("RFF", 1),
];

/// The commonest messages, each with its document code and the qualifier of its quantities.
const MESSAGES: [(&str, &str, &str); 8] = [
    ("DELFOR", "241", "113"),
    ("DESADV", "351", "12"),
    ("INVOIC", "380", "47"),
    ("ORDCHG", "230", "21"),
    ("ORDERS", "220", "21"),
    ("ORDRSP", "231", "21"),
    ("PRICAT", "9", "1"),
    ("REMADV", "481", "1"),
];

/// The values that are commonly sent.
#[derive(Clone, Copy)]
enum Common {
    /// The first in the first occurrence of a segment or group, and so on.
    InTurn(&'static [&'static str]),
    OneOf(&'static [&'static str]),
    /// The number of the occurrence.
    Position,
    Document,
    QuantityRole,
    /// That of a line within a group, and else that of the total.
    AmountRole,
    /// A GS1 key of 13 digits.
    Key,
    Reference,
    Quantity,
    Amount,
    /// It goes by its picture.
    Date,
}

fn common(tag: &str) -> Option<Common> {
    use Common::*;
    Some(match tag {
        "0001" => InTurn(&["UNOC"]),
        "0002" => InTurn(&["3"]),
        "0007" => InTurn(&["14"]),
        "0038" | "0065" => InTurn(&["ORDERS"]),
        "0051" => InTurn(&["UN"]),
        "0052" => InTurn(&["D"]),
        "0054" => InTurn(&["96A"]),
        "0081" => InTurn(&["S"]),
        "1153" => InTurn(&["ON", "CT"]),
        "1225" => InTurn(&["9"]),
        "2005" => InTurn(&["137", "2"]),
        "2379" => InTurn(&["102"]),
        "3035" => InTurn(&["BY", "SU", "DP"]),
        "5025" => AmountRole,
        "5125" => InTurn(&["AAA"]),
        "6063" => QuantityRole,
        "6345" => InTurn(&["EUR"]),
        "6347" => InTurn(&["2"]),
        "3036" => OneOf(&["HARBOUR TOOLS", "NORTH STAR TRADING", "LINDEN FOODS", "ALPINE PAPER"]),
        "3042" => OneOf(&["12 MILL ROAD", "4 STATION SQUARE", "87 CANAL STREET"]),
        "3148" => OneOf(&["003212345678", "004930123456"]),
        "3164" => OneOf(&["BREMEN", "KASSEL", "ERFURT"]),
        "3207" => OneOf(&["DE"]),
        "3251" => OneOf(&["28195", "34117", "99084"]),
        "3412" => OneOf(&["SALES DESK", "ACCOUNTS"]),
        "4440" => OneOf(&["HANDLE WITH CARE", "DELIVER BEFORE NOON", "AS AGREED"]),
        "5278" => OneOf(&["7", "19"]),
        "6411" => OneOf(&["PCE", "KGM"]),
        "7008" => OneOf(&["OAK SHELF", "BRASS HINGE", "WOOD GLUE"]),
        "0048" | "0062" | "1082" | "7164" => Position,
        "1001" => Document,
        "0004" | "0010" | "0040" | "0044" | "3039" | "3225" | "7140" => Key,
        "0020" | "1004" | "1154" => Reference,
        "6060" | "6066" | "6314" | "7224" => Quantity,
        "5004" | "5118" => Amount,
        "0017" | "0019" | "2380" => Date,
        _ => return None,
    })
}

pub(super) fn is_common_value(tag: &str) -> bool {
    common(tag).is_some()
}

/// The most occurrences in a usual sample, if the segment is a common one.
pub(super) fn usual_repeats(tag: &str) -> Option<usize> {
    SEGMENTS.iter().find(|(known, _)| *known == tag).map(|(_, repeats)| *repeats)
}

/// A value for an element of the segment at an address, in a message of some type.
pub(super) fn value(
    element: &Element,
    message: &str,
    at: &Address,
    rng: &mut Rng,
) -> Option<String> {
    // A trigger stands for its group.
    let at = at.strip_suffix(&[(0, 0)]).unwrap_or(at);
    let turn = at.last().map_or(0, |(_, turn)| *turn);
    let known = MESSAGES.iter().find(|(name, ..)| *name == message);
    Some(match common(&element.tag) {
        Some(Common::InTurn(values)) => (*values.get(turn).or(values.first())?).to_owned(),
        Some(Common::OneOf(values)) => (*rng.choice(values)?).to_owned(),
        Some(Common::Position) => (turn + 1).to_string(),
        Some(Common::Document) => known?.1.to_owned(),
        Some(Common::QuantityRole) => known.map_or("1", |known| known.2).to_owned(),
        Some(Common::AmountRole) => if at.len() > 1 { "203" } else { "86" }.to_owned(),
        // GS1 keeps the prefix 952 for examples.
        Some(Common::Key) => with_check_digit("952", &[13], rng),
        Some(Common::Reference) => format!("R{}", rng.u32(10_000..100_000)),
        Some(Common::Quantity | Common::Date) => rng.u32(1..100).to_string(),
        Some(Common::Amount) => format!("{}.{}5", rng.u32(1..500), rng.digit(10)),
        None if element.format.class == Class::Numeric => rng.u32(1..100).to_string(),
        None if element.format.length < 17 => return None,
        None => {
            let mut words = element.name.split(|c: char| !c.is_ascii_alphabetic());
            format!("{} {}", words.next()?.to_uppercase(), rng.u32(1..100))
        }
    })
}

/// Any value of a format.
pub(super) fn of_format(format: Format, rng: &mut Rng) -> String {
    let longest = usize::from(format.length);
    let length = if format.fixed { longest } else { rng.usize(longest.min(2)..=longest.min(8)) };
    let character = |index| match format.class {
        Class::Alphabetic => rng.uppercase(),
        _ if index == 0 => rng.char('1'..='9'),
        _ => rng.digit(10),
    };
    (0..length).map(character).collect()
}
