//! D1 to D7 on every pattern of presence (ISO 9735-1, 11.5).

use edifact_runtime::{Edifact, check, from_str};
use tests::{refusal, rules};

/// `allowed` lists the patterns of three positions that satisfy the note.
macro_rules! note {
    ($test:ident, $note:literal, $allowed:literal) => {
        #[test]
        fn $test() {
            #[derive(Edifact)]
            #[edifact(segment = "ZZZ", note = $note)]
            struct OnElements {
                #[edifact(repr = "an1")]
                a: Option<String>,
                #[edifact(repr = "an1")]
                b: Option<String>,
                #[edifact(repr = "an1")]
                c: Option<String>,
            }

            #[derive(Edifact)]
            #[edifact(composite, note = $note)]
            struct Components {
                #[edifact(repr = "an1")]
                a: Option<String>,
                #[edifact(repr = "an1")]
                b: Option<String>,
                #[edifact(repr = "an1")]
                c: Option<String>,
                #[edifact(repr = "an1")]
                always: String,
            }

            #[derive(Edifact)]
            #[edifact(segment = "ZZZ")]
            struct OnComponents {
                components: Components,
            }

            for pattern in ["---", "A--", "-B-", "--C", "AB-", "A-C", "-BC", "ABC"] {
                let values = [0, 1, 2].map(|at| pattern[at..=at].replace('-', ""));
                let [a, b, c] =
                    values.clone().map(|value| Some(value).filter(|value| !value.is_empty()));
                let elements =
                    format!("ZZZ+{}", values.join("+")).trim_end_matches('+').to_owned() + "'";
                let outcomes = [
                    from_str::<OnElements>(&elements).map(drop),
                    from_str::<OnComponents>(&format!("ZZZ+{}:X'", values.join(":"))).map(drop),
                ];
                let expected: &[&str] =
                    if $allowed.contains(pattern) { &[] } else { &["dependency"] };
                for outcome in outcomes {
                    assert_eq!(
                        if outcome.is_ok() { Vec::new() } else { refusal(outcome) },
                        expected,
                        "{pattern}"
                    );
                }
                assert_eq!(rules(&check(&OnElements { a, b, c })), expected, "writing {pattern}");
            }
        }
    };
}

note!(one_and_only_one, "D1(010, 020, 030)", "A-- -B- --C");
note!(all_or_none, "D2(010, 020, 030)", "--- ABC");
note!(one_or_more, "D3(010, 020, 030)", "A-- -B- --C AB- A-C -BC ABC");
note!(one_or_none, "D4(010, 020, 030)", "--- A-- -B- --C");
note!(if_first_then_all, "D5(010, 020, 030)", "--- -B- --C -BC ABC");
note!(if_first_then_one_more, "D6(010, 020, 030)", "--- -B- --C -BC AB- A-C ABC");
note!(if_first_then_none, "D7(010, 020, 030)", "--- -B- --C -BC A--");
note!(the_first_is_the_first_listed, "D5(030, 010)", "--- A-- -B- AB- A-C ABC");
