//! The formats that the codes of data element 2379 stand for.

/// Every code, the more usual ones first.
pub(super) const CODES: [&str; 90] = [
    "102", "203", "204", "307", "303", "205", "304", "208", "401", "402", "404", "209", "602",
    "610", "616", "106", "718", "719", "713", "308", "721", "501", "502", "503", "210", "702",
    "710", "716", "711", "101", "201", "202", "801", "802", "803", "804", "805", "806", "807", "2",
    "3", "4", "5", "6", "7", "8", "9", "10", "103", "104", "105", "107", "108", "109", "110",
    "206", "207", "301", "302", "305", "306", "405", "406", "600", "601", "603", "604", "608",
    "609", "613", "614", "615", "701", "703", "704", "705", "706", "707", "708", "709", "715",
    "717", "720", "808", "809", "810", "811", "812", "813", "814",
];

/// The fields of a format, a letter for each. Every code of the UN's list has one, up to D24A.
///
/// - Years: `C` with century, `Y` without, `c` the century alone.
/// - Parts of a year: `S` semester, `P` four months, `Q` quarter, `M` month, `W` week, `J` day.
/// - Parts of a month: `B` half, `A` ten days, `w` week, `D` day. Of a week: `d` day.
/// - Parts of a day: `t` shift, `p` period, `h` `m` `s` time, `f` milliseconds.
/// - Zones: `O` offset as ±HHMM, `Z` zone in three characters.
/// - Lengths of time: `n` minutes in four digits, `N` any number.
///
/// `T` is itself. A `-` parts the ends of a range, and may be left out.
pub(crate) fn pattern(code: impl AsRef<[u8]>) -> Option<&'static str> {
    Some(match code.as_ref() {
        b"102" => "CMD",
        b"203" => "CMDhm",
        b"2" => "DMY",
        b"3" => "MDY",
        b"4" => "DMC",
        b"5" => "DMChm",
        b"6" => "CMB",
        b"7" => "CMw",
        b"8" => "CMDt",
        b"9" => "CMDp",
        b"10" => "CMDThm",
        b"101" => "YMD",
        b"103" => "YWd",
        // The list does not say whether these weeks count from the month's start or the year's.
        b"104" => "MW-MW",
        b"105" => "YJ",
        b"106" => "MD",
        b"107" => "J",
        b"108" => "W",
        b"109" => "M",
        b"110" => "D",
        b"201" => "YMDhm",
        b"202" => "YMDhms",
        b"204" => "CMDhms",
        b"205" => "CMDhmO",
        b"206" => "YMDhmO",
        b"207" => "YMDhmsO",
        b"208" => "CMDhmsO",
        b"209" => "hmsO",
        b"210" => "hmsO-hmsO",
        b"301" => "YMDhmZ",
        b"302" => "YMDhmsZ",
        b"303" => "CMDhmZ",
        b"304" => "CMDhmsZ",
        b"305" => "MDhm",
        b"306" => "Dhm",
        b"307" => "CMDhmsf",
        b"308" => "CMDhmZ-CMDhmZ",
        b"401" => "hm",
        b"402" => "hms",
        b"404" => "hmsZ",
        b"405" => "ns",
        b"406" => "O",
        b"501" => "hm-hm",
        b"502" => "hms-hms",
        b"503" => "hmsZ-hmsZ",
        b"600" => "c",
        b"601" => "Y",
        b"602" => "C",
        b"603" => "YS",
        b"604" => "CS",
        b"608" => "CQ",
        b"609" => "YM",
        b"610" => "CM",
        b"613" => "YMA",
        b"614" => "CMA",
        b"615" => "YW",
        b"616" => "CW",
        b"701" => "Y-Y",
        b"702" => "C-C",
        b"703" => "YS-YS",
        b"704" => "CS-CS",
        b"705" => "YP-YP",
        b"706" => "CP-CP",
        b"707" => "YQ-YQ",
        b"708" => "CQ-CQ",
        b"709" => "YM-YM",
        b"710" => "CM-CM",
        b"711" | b"718" => "CMD-CMD",
        b"713" => "YMDhm-YMDhm",
        b"715" => "YW-YW",
        b"716" => "CW-CW",
        b"717" => "YMD-YMD",
        b"719" => "CMDhm-CMDhm",
        b"720" => "dhm-dhm",
        b"721" => "CMDhmO-CMDhmO",
        b"801" | b"802" | b"803" | b"804" | b"805" | b"806" | b"807" | b"808" | b"809" | b"810"
        | b"811" | b"812" | b"814" => "N",
        b"813" => "d",
        _ => return None,
    })
}

/// The format as the directories print it: `CCYYMMDD`.
pub(crate) fn picture(code: &str) -> String {
    let field = |letter| match letter {
        'C' => "CCYY",
        'Y' => "YY",
        'M' | 'm' => "MM",
        'D' => "DD",
        'h' => "HH",
        's' => "SS",
        'f' => "FFF",
        'O' => "ZHHMM",
        'Z' => "ZZZ",
        'W' => "WW",
        'd' => "D",
        'J' => "DDD",
        'Q' => "Q",
        'S' | 't' => "S",
        'T' => "T",
        'c' => "CC",
        'P' => "P",
        'B' => "B",
        'A' => "A",
        'w' => "W",
        'p' => "PP",
        'n' => "MMMM",
        'N' => "a number",
        _ => "-",
    };
    pattern(code).unwrap_or_default().chars().map(field).collect()
}
