//! Profiles put together at random from well-formed parts, which damaged text seldom reaches.

use std::collections::BTreeSet;

use edifact_dirs::Directory;
use edifact_runtime::{ReadOptions, Reader};
use fastrand::Rng;
use tests::{INVOICE, invariants, with_guide};

const ENTRIES: &str = "BGM,DTM[137],FTX,RFF[ON],NAD,NAD[BY],NAD[SU]/RFF,SG1/NAD[BY],*/RFF,CUX,LIN,\
    LIN[7143=EN],LIN[7143!=EN],LIN/LIN,LIN/QTY[47],LIN/PRI,UNS,MOA[86],TAX | none,UNH,UNG,LIN/DTM";
const VALUES: &str = "BGM/1004,BGM/1001,DTM/2380,NAD[BY]/3039,NAD/3036,NAD/C082,NAD/3055,*/RFF/1154,\
    LIN/1082,LIN/C212[7143=EN],LIN/C212[7143=EN]/7140,LIN/QTY[47]/6060,LIN/MOA/5004,CNT/6066,\
    /MOA/5004,UNS/0081,UNH/0062,UNB/0020,UNT/0074";
const ON_ENTRIES: &str = "R,A,N,X,O,min 2,max 1,widen max 20,widen status,allow too-long,\
    allow dependency,allow unexpected-segment,add after QTY,name \"A b\",name \"Z\",note D2(010 020)";
const ON_VALUES: &str = "R,A,N,X,min 1,max 1,codes 380 1,add codes Z,format an..4,format n..13,\
    widen format an..70,widen status,widen max 2,allow too-long,like 5*,matches \"\\d+\",> 3,\
    decimals 1,unique,unique in message,= count LIN,= count RFF,= sum LIN/MOA/5004,= sum MOA/5004,\
    name \"V\",meaning 380 \"M\"";
const CONDITIONS: &str = "BGM/1001 = 380,not CUX present,NAD[SU] present,3055 = 9,UNB/0020 != R,\
    QTY/6060 > 5,/RFF[ON] absent,TAX | none present,*/RFF/1153 = VA";

fn line(rng: &mut Rng) -> String {
    let (is_on_entry, conditions) = (rng.bool(), rng.u8(..6));
    let mut pick = |list: &'static str| rng.choice(list.split(',').collect::<Vec<_>>()).unwrap();
    let (paths, clauses) = if is_on_entry { (ENTRIES, ON_ENTRIES) } else { (VALUES, ON_VALUES) };
    let line = format!("{} {}", pick(paths), pick(clauses));
    match conditions {
        0 => format!("{line} if {}", pick(CONDITIONS)),
        1 => format!("{line} if {} or {}", pick(CONDITIONS), pick(CONDITIONS)),
        _ => line,
    }
}

/// The text of a profile for the example guide's invoice.
fn profile(rng: &mut Rng, guide: &mut Directory) -> String {
    let mut text = ["MESSAGE INVOIC\n", "MESSAGE INVOIC\nOTHERS N\n"][rng.usize(..2)].to_owned();
    for _ in 0..12 {
        let longer = format!("{text}{}\n", line(rng));
        let outcome = super::parsed(&longer).and_then(|profile| profile.check(guide));
        text = if outcome.is_ok() { longer } else { text };
    }
    text
}

#[test]
fn any_lines_are_refused_or_usable() {
    let mut rng = Rng::with_seed(9735);
    let mut guide = Directory::open("example-guide").unwrap();
    for _ in 0..40 {
        let text = profile(&mut rng, &mut guide);
        invariants::profile_is_refused_or_usable(text.as_bytes());
        let Ok(profile) = super::parsed(&text) else { continue };
        let reader =
            Reader::with_options(INVOICE.as_bytes(), &ReadOptions::new().profile(profile.into()));
        let outcome = reader.messages::<tests::guide::Invoic>().next().unwrap();
        assert!(outcome.err().is_none_or(|error| error.directory().is_none()), "{text}");
    }
}

/// Values at the edges of what a plan lets pass.
const EDGES: &str = "|0|00|01|1|3|4|-1|-0|0.5|0,5|1.0|1.50|.5|5.|1.2.3|1E3|12a|3.001|380|381|47|203|BY|SU|EN|\
    Z|ZZZZ|9|6|102|203|303|101|20260229|20240229|20261301|202603082400|202603081260|260308|x | |ü|\"|\
    202603081200?+01|5412345111115|1234567890123456|12345678901234567|?:|1*2|1:2|1+2";

/// The invoice with some of its values and segments changed.
fn changed_invoice(rng: &mut Rng) -> String {
    let mut lines: Vec<String> = INVOICE.lines().map(str::to_owned).collect();
    let edges: Vec<&str> = EDGES.split('|').collect();
    for _ in 0..rng.usize(..6) {
        let [at, other] = [(); 2].map(|()| rng.usize(1..lines.len() - 1));
        let marks: Vec<usize> = lines[at].match_indices(['+', ':', '\'']).map(|it| it.0).collect();
        match (rng.u8(..8), rng.choice(marks.windows(2))) {
            (0, _) => _ = lines.remove(at),
            (1, _) => lines.insert(other, lines[at].clone()),
            (2, _) => lines.insert(at, lines[at].clone()),
            (3, Some(ends)) => lines[at].insert_str(ends[1], &"7".repeat(rng.usize(..90))),
            (_, Some(ends)) => {
                lines[at].replace_range(ends[0] + 1..ends[1], edges[rng.usize(..edges.len())]);
            }
            _ => {}
        }
    }
    let text = lines.join("\n");
    match rng.u8(..4) {
        0 => text.replace("UNOC:3", "UNOW:4"),
        1 => format!("UNA:+,? '{}", &text[text.find("UNB").unwrap()..]),
        _ => text,
    }
}

#[test]
fn the_plan_finds_what_the_plain_checker_finds() {
    let mut rng = Rng::with_seed(9735);
    let (mut guide, mut rules) = (Directory::open("example-guide").unwrap(), BTreeSet::new());
    for round in 0..60 {
        let numbers = ["", "NUMBERS shortest\n", "NUMBERS comma\n"][round % 3];
        let text = numbers.to_owned() + &profile(&mut rng, &mut guide);
        let options = match round % 5 {
            0 => with_guide(),
            _ => with_guide().profile(super::parsed(&text).unwrap().into()),
        };
        let input: String = (0..25).map(|_| changed_invoice(&mut rng)).collect();
        let findings = invariants::plans_change_nothing(input.as_bytes(), &options);
        rules.extend(findings.iter().map(|finding| finding.rule()));
    }
    assert!(rules.len() >= 25, "{rules:?}");
}

#[test]
fn a_few_lines_mostly_have_a_sample() {
    let mut rng = Rng::with_seed(9735);
    let text = |_| format!("MESSAGE INVOIC\n{}\n{}\n", line(&mut rng), line(&mut rng));
    let mut guide = Directory::open("example-guide").unwrap();
    let is_usable =
        |text: &String| super::parsed(text).is_ok_and(|it| it.check(&mut guide).is_ok());
    let profiles = (0..).map(text).filter(is_usable).take(20);
    assert!(
        profiles.filter(|it| invariants::sample_meets_its_profile(it.as_bytes())).count() >= 16
    );
}
