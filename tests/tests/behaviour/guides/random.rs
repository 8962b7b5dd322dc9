//! Profiles put together at random from well-formed parts, which damaged text seldom reaches.

use edifact_runtime::{ReadOptions, Reader};
use fastrand::Rng;
use tests::{INVOICE, invariants};

const ENTRIES: &str = "BGM,DTM[137],FTX,RFF[ON],NAD,NAD[BY],NAD[SU]/RFF,SG1/NAD[BY],*/RFF,CUX,LIN,\
    LIN[7143=EN],LIN/LIN,LIN/QTY[47],LIN/PRI,UNS,MOA[86],TAX | none,UNH,UNG,LIN/DTM";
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

#[test]
fn any_lines_are_refused_or_usable() {
    let mut rng = Rng::with_seed(9735);
    let mut guide = edifact_dirs::Directory::open("example-guide").unwrap();
    for _ in 0..40 {
        let mut text =
            ["MESSAGE INVOIC\n", "MESSAGE INVOIC\nOTHERS N\n"][rng.usize(..2)].to_owned();
        for _ in 0..12 {
            let longer = format!("{text}{}\n", line(&mut rng));
            let outcome = super::parsed(&longer).and_then(|profile| profile.check(&mut guide));
            text = if outcome.is_ok() { longer } else { text };
        }
        invariants::profile_is_refused_or_usable(text.as_bytes());
        let Ok(profile) = super::parsed(&text) else { continue };
        let reader =
            Reader::with_options(INVOICE.as_bytes(), &ReadOptions::new().profile(profile.into()));
        let outcome = reader.messages::<tests::guide::Invoic>().next().unwrap();
        assert!(outcome.err().is_none_or(|error| error.directory().is_none()), "{text}");
    }
}
