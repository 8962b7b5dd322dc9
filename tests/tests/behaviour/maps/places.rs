//! Seeded maps and messages: what is read and written again stands once, and where it stood.
//!
//! Reading the result back would prove nothing, so the two messages are compared as trees. Every
//! value is a number that occurs once.

use std::collections::{BTreeMap, BTreeSet};

use edifact_runtime::Reader;
use edifact_runtime::map::Map;
use edifact_runtime::tree::{Group, Node};
use fastrand::Rng;

use super::{directories, from_json, interchange, message, options, to_json};

/// A segment of release 2, or a group with its trigger.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Kind {
    step: &'static str,
    /// With `Q` for the qualifier, `#` for a value and `?` for one that may be absent.
    form: &'static str,
    qualifier: &'static str,
    elements: &'static [&'static str],
    children: &'static [Kind],
}

const fn kind(
    step: &'static str,
    form: &'static str,
    [qualifier, elements @ ..]: &'static [&'static str; 3],
    children: &'static [Kind],
) -> Kind {
    let elements = if elements[1].is_empty() { elements.split_at(1).0 } else { elements };
    Kind { step, form, qualifier, elements, children }
}

const AMOUNT: Kind = kind("MOA", "+Q:#", &["5025", "5004", ""], &[]);
const DATE: Kind = kind("DTM", "+Q:#", &["2005", "2380", ""], &[]);
const HEAD: &[Kind] = &[
    kind("NAD", "+Q+#", &["3035", "3039", ""], &[kind("RFF", "+Q:#", &["1153", "1154", ""], &[])]),
    kind(
        "LIN",
        "+#+?",
        &["", "1082", "7140"],
        &[
            kind("QTY", "+Q:#:?", &["6063", "6060", "6411"], &[DATE]),
            kind(
                "CCI",
                "+Q+#",
                &["7059", "7037", ""],
                &[kind("CAV", "+#", &["", "7111", ""], &[])],
            ),
        ],
    ),
];
const SUMMARY: &[Kind] = &[AMOUNT, kind("TAX@last", "+Q+#", &["5283", "5278", ""], &[AMOUNT])];
const CODES: [&str; 2] = ["A", "B"];

type Steps = Vec<(&'static Kind, Option<&'static str>)>;

/// What a map can tell of one kind, and so what its messages may have. No writer could know in
/// which of two parties a value stood, if the map has no word on parties.
#[derive(Default)]
struct Told {
    /// The qualifiers of which a list takes several, where `None` is any.
    listed: Vec<Option<&'static str>>,
    named: Vec<&'static str>,
    /// A field takes one occurrence, whatever its qualifier.
    is_taken_for_one: bool,
    /// It lies in a group that each row of a list opens anew.
    is_alone: bool,
}

struct Maker {
    rng: Rng,
    lines: Vec<String>,
    /// By the steps from the top.
    told: BTreeMap<Vec<&'static str>, Told>,
    values: u32,
}

impl Maker {
    fn told(&mut self, steps: &[(&'static Kind, Option<&str>)]) -> &mut Told {
        self.told.entry(steps.iter().map(|(kind, _)| kind.step).collect()).or_default()
    }

    fn line(&mut self, depth: usize, text: &str) {
        self.lines.push(format!("{}f{} {text}", " ".repeat(depth), self.lines.len()));
    }

    fn note(&mut self, steps: &[(&'static Kind, Option<&'static str>)], is_listed: bool) {
        let (code, told) = (steps[steps.len() - 1].1, self.told(steps));
        told.named.extend(code);
        told.listed.extend(is_listed.then_some(code));
        told.is_taken_for_one |= !is_listed && code.is_none();
    }

    /// Each kind as a list of all, or by its qualifiers, with its fields nested within it.
    fn ordinary(&mut self, base: &Steps, kinds: &'static [Kind]) {
        for kind in kinds {
            let codes = match self.rng.u8(..5) {
                0 => continue,
                1 | 2 if !kind.qualifier.is_empty() => CODES.map(Some).to_vec(),
                _ => vec![None],
            };
            for code in codes {
                let (steps, is_list) =
                    ([&base[..], &[(kind, code)]].concat(), self.rng.u8(..3) > 0);
                self.note(&steps, is_list);
                self.line(
                    base.len(),
                    &format!(
                        "{}{}",
                        ["", "each "][usize::from(is_list)],
                        path(&steps[base.len()..])
                    ),
                );
                let qualifier = Some(&kind.qualifier).filter(|it| code.is_none() && !it.is_empty());
                qualifier
                    .into_iter()
                    .chain(kind.elements)
                    .for_each(|it| self.line(steps.len(), it));
                self.ordinary(&steps, kind.children);
            }
        }
    }

    /// Any path of up to three steps, as a value or with fields, once or as a list.
    fn wild(&mut self, base: &Steps, depth: usize, mut kinds: Vec<&'static Kind>) {
        let mut steps = base.clone();
        while let Some(kind) =
            self.rng.choice(kinds).filter(|_| steps.len() == base.len() || self.rng.bool())
        {
            let code = self
                .rng
                .choice(CODES)
                .filter(|_| !kind.qualifier.is_empty() && self.rng.u8(..4) > 0);
            steps.push((kind, code));
            kinds = kind.children.iter().collect();
        }
        let Some(&(last, code)) = steps[base.len()..].last() else { return };
        let (is_list, is_row) = (self.rng.bool(), self.rng.bool());
        let head = format!("{}{}", ["", "each "][usize::from(is_list)], path(&steps[base.len()..]));
        let element = last.elements[self.rng.usize(..last.elements.len())];
        self.line(depth, &if is_row { head } else { format!("{head}/{element}") });
        self.note(&steps, is_list);
        let mut is_alone = false;
        for end in base.len() + 1..steps.len() {
            // A row may have a value of a group above it: its key, or one that is no key.
            let (group, above) = (steps[end - 1].0, if is_row { self.rng.u8(..3) } else { 0 });
            let other = group.children.iter().find(|it| *it != steps[end].0).filter(|_| above == 1);
            let keys = [group.qualifier, group.elements[0]]
                .into_iter()
                .filter(|it| above == 2 && !it.is_empty());
            keys.for_each(|key| self.line(depth + 1, &format!("/{}/{key}", path(&steps[..end]))));
            if let Some(other) = other {
                let steps = [&steps[..end], &[(other, Some("A"))]].concat();
                self.line(depth + 1, &format!("/{}/{}", path(&steps), other.elements[0]));
                self.note(&steps, false);
            }
            let is_anew = is_list
                && above != 2
                && (other.is_some() || ["LIN", "TAX@last"].contains(&group.step));
            self.note(&steps[..end], is_list && (above == 2 || is_anew));
            is_alone |= is_anew;
            self.told(&steps[..=end]).is_alone |= is_alone;
        }
        if is_row {
            let qualifier = Some(&last.qualifier).filter(|it| code.is_none() && !it.is_empty());
            qualifier.into_iter().chain(last.elements).for_each(|it| self.line(depth + 1, it));
            for _ in 0..self.rng.u8(..3) {
                self.wild(&steps, depth + 1, last.children.iter().collect());
            }
        }
    }

    fn segments(&mut self, base: &Steps, kinds: &'static [Kind], text: &mut String) {
        for kind in kinds {
            let steps = [&base[..], &[(kind, None)]].concat();
            let (mut rng, told) = (self.rng.fork(), self.told(&steps));
            let is_free = !told.is_taken_for_one || told.listed.contains(&None);
            let mut codes = CODES.to_vec();
            codes.retain(|code| {
                is_free || told.named.contains(code) || (told.named.is_empty() && *code == "A")
            });
            codes.truncate(if kind.qualifier.is_empty() { 1 } else { 2 });
            let listed = codes
                .iter()
                .filter(|it| told.listed.contains(&None) || told.listed.contains(&Some(it)));
            codes.extend(listed.copied().collect::<Vec<_>>());
            rng.shuffle(&mut codes);
            // No entry takes fewer than two, and those of the innermost kinds no more.
            let most = if told.is_alone {
                1
            } else if kind.children.is_empty() {
                2
            } else {
                3
            };
            for code in codes.into_iter().filter(|_| rng.u8(..6) > 0).take(most) {
                *text += &kind.step[..3];
                for c in kind.form.chars() {
                    self.values += u32::from(c == '#' || c == '?');
                    match c {
                        '?' if self.rng.bool() => _ = text.pop(),
                        '#' | '?' => *text += &self.values.to_string(),
                        'Q' => *text += code,
                        _ => text.push(c),
                    }
                }
                text.push('\'');
                self.segments(&steps, kind.children, text);
            }
        }
    }

    fn message(&mut self) -> String {
        let mut body = "BGM+X'DTM+X'".to_owned();
        self.values = 0;
        self.segments(&Vec::new(), HEAD, &mut body);
        body += "UNS+S'";
        self.segments(&Vec::new(), SUMMARY, &mut body);
        interchange(&message(2, &body))
    }
}

fn path(steps: &[(&Kind, Option<&str>)]) -> String {
    let step = |(kind, code): &(&Kind, Option<&str>)| match code {
        Some(code) => format!("{}[{code}]", kind.step),
        None => kind.step.to_owned(),
    };
    steps.iter().map(step).collect::<Vec<_>>().join("/")
}

/// Where a value stands: each occurrence around it, by its place in its group, and what all that is.
#[derive(Clone, Debug, Default)]
struct Place {
    occurrences: Vec<usize>,
    qualifiers: Vec<Option<&'static str>>,
    meaning: String,
}

fn places(input: &str) -> Vec<(u32, Place)> {
    fn gather(group: &Group, above: &Place, found: &mut Vec<(u32, Place)>) {
        for (index, node) in group.nodes().iter().enumerate().skip(1) {
            let (segment, mut place) = (node.first().unwrap().segment(), above.clone());
            place.qualifiers.push(CODES.into_iter().find(|it| *it == segment.value(0, 0)));
            place.occurrences.push(index);
            place.meaning += &format!("{}/", node.entry().unwrap().position);
            for value in segment.values() {
                let meaning = format!("{}{}.{}", place.meaning, value.element(), value.component());
                found.extend(value.parse().ok().map(|it| (it, Place { meaning, ..place.clone() })));
            }
            if let Node::Group(inner) = node {
                gather(inner, &place, found);
            }
        }
    }
    let (tree, mut found) =
        (Reader::with_options(input.as_bytes(), &options()).trees().next(), Vec::new());
    gather(&tree.unwrap().unwrap(), &Place::default(), &mut found);
    found.sort_by_key(|(value, _)| *value);
    found
}

#[derive(Debug, Default)]
struct Tally {
    maps: usize,
    refused_maps: usize,
    /// Those that the map could read.
    messages: usize,
    refused_messages: usize,
    values: usize,
}

fn run(seeds: impl Iterator<Item = u64>, make: impl Fn(&mut Maker)) -> Tally {
    let (spec, mut tally) = (directories().spec("INVOIC", "1:2").unwrap(), Tally::default());
    for seed in seeds {
        let mut maker = Maker {
            rng: Rng::with_seed(seed),
            lines: Vec::new(),
            told: BTreeMap::new(),
            values: 0,
        };
        make(&mut maker);
        let head = "MESSAGE INVOIC\nkind BGM/1001\nSET DTM/2005 = X\nSET UNS/0081 = S";
        let text = format!("{head}\n{}", maker.lines.join("\n"));
        let (map, refusals) =
            Map::parse("seeded.map", &text).map(|it| (it.clone(), it.check(spec))).unwrap();
        assert!(
            refusals.iter().all(|it| it.rule().name() == "ambiguous-place"),
            "{text}\n{refusals:?}"
        );
        tally.maps += 1;
        tally.refused_maps += usize::from(!refusals.is_empty());
        for _ in (0..3).filter(|_| refusals.is_empty()) {
            let input = maker.message();
            let json = Some(to_json(&map, &input, &options()).0).filter(|it| !it.is_empty());
            let Some(json) = json else { continue };
            tally.messages += 1;
            let Ok(output) = from_json(&map, 2, &json) else {
                tally.refused_messages += 1;
                continue;
            };
            let mapped: BTreeSet<u32> = json.split('"').filter_map(|it| it.parse().ok()).collect();
            let (mut before, after) = (places(&input), places(&output));
            before.retain(|(value, _)| mapped.contains(value));
            assert_eq!(
                relations(&before),
                relations(&after),
                "seed {seed}\n{text}\n{input}\n{output}"
            );
            for ((_, before), (_, after)) in before.iter().zip(&after) {
                // An optional qualifier that the map does not name is left out.
                let mut both = before.qualifiers.iter().zip(&after.qualifiers);
                assert!(both.all(|(a, b)| a == b || b.is_none()), "{text}\n{input}\n{output}");
            }
            tally.values += before.len();
        }
    }
    tally
}

/// Each value with its meaning, and how many occurrences it shares with each other one.
fn relations(places: &[(u32, Place)]) -> Vec<(u32, &str, Vec<usize>)> {
    let shared = |a: &Place, b: &Place| {
        a.occurrences.iter().zip(&b.occurrences).take_while(|(a, b)| a == b).count()
    };
    let all = |own| places.iter().map(|(_, other)| shared(own, other)).collect();
    places.iter().map(|(value, place)| (*value, &*place.meaning, all(place))).collect()
}

#[test]
fn nested_maps_are_never_refused_and_move_nothing() {
    let tally = run(0..100, |maker| {
        [HEAD, SUMMARY].into_iter().for_each(|it| maker.ordinary(&Vec::new(), it))
    });
    println!("{tally:?}");
    assert_eq!((tally.refused_maps, tally.refused_messages), (0, 0));
    assert!(tally.values > 3000, "{tally:?}");
}

#[test]
fn any_map_moves_nothing_or_is_refused() {
    let tally = run((0..600).chain([27629]), |maker| {
        for _ in 0..maker.rng.u8(1..5) {
            maker.wild(&Vec::new(), 0, HEAD.iter().chain(SUMMARY).collect());
        }
    });
    println!("{tally:?}");
    assert!(tally.refused_maps > 60 && tally.values > 2000, "{tally:?}");
}
