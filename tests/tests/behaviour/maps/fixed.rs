//! Where the value of a `SET` is written.

use super::writing::{assert_sent, in_release};

#[test]
fn a_fixed_value_makes_what_no_field_can_and_else_only_adds() {
    assert_sent(
        &in_release(1),
        &[
            ("n BGM/1004\nSET CUX/6345 = EUR\nSET CUX/6347 = 2", "{}", "CUX+2:EUR'"),
            (
                "p each NAD\n r 3035\n id 3039\nSET NAD[SU]/3039 = 5\nSET NAD[DP]/3055 = 9",
                "{'p':[{'r':'BY','id':1}]}",
                "NAD+BY+1'NAD+SU+5'",
            ),
            (
                "p each NAD\n r 3035\n id 3039\nSET NAD[SU]/3039 = 5",
                "{'p':[{'r':'SU','id':1}]}",
                "NAD+SU+1'",
            ),
            ("v MOA/5004\nSET MOA/5025 = 1\nSET MOA[1]/5004 = 0", "{'v':2}", "MOA+1:2'"),
            ("c CUX/6345\nSET CUX/6347 = 2", "{}", ""),
            ("b NAD[BY]/3039\nSET NAD/3055 = 9", "{}", ""),
            (
                "b NAD[BY]/3039\nSET NAD/3055 = 9\nSET NAD[SU]/3055 = 92\nSET NAD[SU]/3039 = 5",
                "{'b':1}",
                "NAD+BY+1:9'NAD+SU+5:92'",
            ),
            ("v NAD[SU]/RFF[VA]/1154\nSET NAD[SU]/3039 = 5", "{}", "NAD+SU+5'"),
            ("v NAD/RFF[VA]/1154\nSET NAD/3035 = SU", "{}", ""),
            (
                "l each LIN\n p 1082\n g 7140\n SET 7143 = EN",
                "{'l':[{'p':1},{'g':4}]}",
                "LIN+1'LIN++4:EN'",
            ),
            (
                "l each LIN\n p 1082\n g 7140\n t 7143\n SET 7143 = EN",
                "{'l':[{'p':1},{'g':4,'t':'UP'}]}",
                "LIN+1'LIN++4:UP'",
            ),
            (
                "l each LIN\n p 1082\nSET LIN/QTY[47]/6060 = 1",
                "{'l':[{'p':1},{'p':2}]}",
                "LIN+1'QTY+47:1'LIN+2'QTY+47:1'",
            ),
            ("l each LIN\n p 1082\nSET LIN/QTY[47]/6060 = 1", "{}", ""),
            (
                "b NAD[BY]\n id 3039\n v RFF[VA]\n  n 1154\n SET 3055 = 9",
                "{'b':{'id':1,'v':{'n':null}}}",
                "NAD+BY+1:9'",
            ),
            ("b NAD[BY]\n id 3039\n SET 3036 = X", "{'b':{}}", ""),
        ],
    );
}

#[test]
fn a_fixed_qualifier_keeps_its_values_from_a_segment_with_another() {
    assert_sent(
        &in_release(2),
        &[
            (
                "SET NAD/3035 = SU\nSET NAD/3039 = 7\nb NAD[BY]/3036",
                "{'b':'B'}",
                "NAD+SU+7'NAD+BY++B'",
            ),
            (
                "SET NAD/3035 = SU\ns NAD/3036\nb NAD[BY]/3039",
                "{'s':'S','b':1}",
                "NAD+SU++S'NAD+BY+1'",
            ),
            ("SET NAD/3035 = SU\ns NAD/3036\nb NAD[BY]/3039", "{'b':1}", "NAD+BY+1'"),
            (
                "SET NAD/3035 = SU\ns NAD/3039\nv NAD/RFF[VA]/1154\nb NAD[BY]/3039\nSET NAD/C082/3055 = 9",
                "{'s':1,'v':'V','b':2}",
                "NAD+SU+1:9'RFF+VA:V'NAD+BY+2:9'",
            ),
            (
                "n BGM/1004\nSET MOA[1]/5004 = 5\nSET MOA/5025 = 2\nSET MOA/5004 = 6",
                "{}",
                "MOA+1:5'MOA+2:6'",
            ),
            (
                "l each LIN\n q QTY/6060\n SET QTY/6063 = 47\n f QTY[192]/6060",
                "{'l':[{'q':1,'f':1},{'f':3}]}",
                "LIN'QTY+47:1'QTY+192:1'LIN'QTY+192:3'",
            ),
            ("SET NAD/3035 = SU\nb NAD[BY]/3039", "{'b':1}", "NAD+BY+1'"),
            // The same code names the same segment.
            ("SET NAD/3035 = BY\ns NAD/3036\nb NAD[BY]/3039", "{'s':'S','b':1}", "NAD+BY+1+S'"),
        ],
    );
}

#[test]
fn a_fixed_value_for_every_place_makes_no_segment() {
    assert_sent(
        &in_release(2),
        &[
            (
                "l each LIN\n d QTY[47]/DTM[2]/2380\n q QTY[47]/6060\nSET */DTM[2]/2379 = 804",
                "{'l':[{'q':1,'d':9},{'q':2}]}",
                "LIN'QTY+47:1'DTM+2:9:804'LIN'QTY+47:2'",
            ),
            ("v MOA/5004\nSET */MOA/5025 = 1", "{'v':2}", "MOA+1:2'"),
        ],
    );
}
