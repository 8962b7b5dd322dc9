//! What `dirs check` says of bad lines.

use edifact_dirs::Directory;
use edifact_runtime::Rule;

use super::parsed;

fn diagnostics(lines: &str) -> Vec<edifact_dirs::Diagnostic> {
    let mut guide = Directory::open("example-guide").unwrap();
    let outcome = parsed(lines).and_then(|profile| profile.check(&mut guide));
    outcome.unwrap_or_else(|error| error.diagnostics().to_vec())
}

#[track_caller]
fn assert_said(rows: &[(&str, &str)], is_error: bool) {
    for (lines, said) in rows {
        let found = diagnostics(&format!("MESSAGE INVOIC; {lines}"));
        let last = 2 + lines.matches("; ").count();
        let is_it = |it: &edifact_dirs::Diagnostic| {
            (it.is_error(), it.position().unwrap().0) == (is_error, last)
                && it.message().contains(said)
        };
        let found: Vec<String> = found.iter().map(|it| format!("{} {it}", is_it(it))).collect();
        assert!(matches!(&found[..], [only] if only.starts_with("true")), "{lines}: {found:?}");
    }
}

#[test]
fn a_bad_line_is_refused_with_its_cause() {
    assert_said(
        &[
            ("DTM min 6", "can never hold"),
            ("LIN max 2; LIN min 3", "can never hold"),
            ("DTM max 6", "`widen max`"),
            ("DTM widen 6", "expected `widen format"),
            ("LIN/LIN widen max 2", "widen the group"),
            ("BGM/1004 allow too-lang", "did you mean `too-long`"),
            ("BGM/1004 matches \"(a\"", "regular expression"),
            ("BGM/1004 matches \"((a{99}){99}){99}\"", "regular expression"),
            ("CUX/6345 codes from \"missing.csv\"", "cannot be read"),
            ("CNT/6066 = sum LIN", "a sum needs"),
            ("CNT/6066 = count LNI", "nearest path that works is `LIN`"),
            ("LIN > 0", "goes with a data element"),
            ("ZZZ add after CUX", "USES"),
            ("FTX add after UNT", "expected a segment"),
            ("FTX R if (BGM/1001 = 380)", "without parentheses"),
            ("FOR BGM/1001 = 380", "FOR goes by"),
            ("OTHERS R", "N or X"),
        ],
        true,
    );
}

#[test]
fn a_line_that_can_never_apply_or_never_hold_is_warned_of() {
    assert_said(
        &[
            ("FTX X; FTX/4451 codes AAI", "never apply: FTX is forbidden"),
            ("NAD[DP] X; NAD[DP] R", "never hold: NAD[DP] is forbidden"),
            ("NAD/3035 codes BY SU; NAD[DP]/3039 R", "NAD/3035 is restricted to BY, SU"),
            ("NAD[BY]/3035 codes SU", "never hold: 3035 is BY here"),
            ("BGM/1001 codes 380; FTX R if BGM/1001 = 381", "never so"),
            ("FTX R if BGM/1001 = 380 and BGM/1001 = 381", "rule each other out"),
            ("FTX R if CUX present and not CUX present", "rule each other out"),
            ("LIN/QTY/6060 > 5 <= 5", "no number passes"),
            ("LIN/1082 >= 1000000", "no such number is n..6"),
            ("BGM/1001 like \"####\"", "it takes 4 characters"),
            ("NAD[BY] max 1; NAD[BY] min 2", "limited to 1"),
            ("DTM widen max 5", "changes nothing"),
            ("BGM/1004 allow too-short", "changes nothing"),
        ],
        false,
    );
    assert_eq!(diagnostics("FOR UNH/0057 = A and UNH/0057 = B; UNA R").len(), 1);
    let sound = "MESSAGE INVOIC; FTX R if DTM/2005 = 2 and DTM/2005 = 137; LIN/QTY/6060 > 5 < 5.1";
    assert!(diagnostics(sound).is_empty());
}

#[test]
fn every_rule_on_a_value_can_be_allowed() {
    let is_known = |rule: &&Rule| parsed(&format!("MESSAGE INVOIC; BGM allow {rule}")).is_ok();
    assert_eq!(Rule::ALL.iter().filter(is_known).count(), 34);
}
