//! Paths.

use pest::error::InputLocation;

use super::line::{LONGEST_ROW, Parsed};
use super::{Line, Rule};
use crate::diagnostic::printable;
use crate::model::path::{Choice, Path, Pick, Prefix, Qualifier, Step};
use crate::text::Source;

/// Reads a text that is one path, with any alternatives. The error quotes the text.
pub fn single_choice(text: &str) -> Result<Choice, String> {
    let parsed = |text: &str| {
        let source = Source::new("path", printable(text).as_bytes());
        let line = Line::all(&source).first().copied().ok_or(0_usize)?;
        let whole = line.try_parse(Rule::single_choice).map_err(|error| failed_at(&error))?;
        whole.part(Rule::choice).map(|part| choice(&part)).ok_or(0)
    };
    if text.len() > LONGEST_ROW {
        return Err(format!("a path has {LONGEST_ROW} bytes at most, and this has {}", text.len()));
    }
    parsed(text).map_err(|at| {
        let capitals = text.to_uppercase().replace("@FIRST", "@first").replace("@LAST", "@last");
        let hint = match parsed(&capitals.replace("NONE", "none")) {
            Ok(path) => format!("tags are in capitals: write `{path}`"),
            Err(_) => {
                let rest = printable(text.get(at..).unwrap_or(text));
                let found = if rest.is_empty() { "the end".into() } else { format!("`{rest}`") };
                format!("found {found}, expected {EXPECTED}")
            }
        };
        format!("`{}` is not a path: {hint}", printable(text))
    })
}

pub(super) const EXPECTED: &str =
    "tags separated by `/`, as in `NAD[BY]/3039`, `CCI[7037=Z86]/CAV/7111` or `TAX@last/5278`";

pub(super) fn failed_at(error: &pest::error::Error<Rule>) -> usize {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    at
}

pub(super) fn choice(choice: &Parsed<'_>) -> Choice {
    let paths = choice.parts().filter(|part| part.rule() == Rule::path);
    Choice {
        paths: paths.map(|part| path(&part)).collect(),
        or_none: choice.part(Rule::none).is_some(),
        origin: choice.origin(),
    }
}

fn path(path: &Parsed<'_>) -> Path {
    let prefix = match path.parts().next().map(|first| first.rule()) {
        Some(Rule::anywhere) => Prefix::Anywhere,
        Some(Rule::from_root) => Prefix::Root,
        _ => Prefix::None,
    };
    let steps = path.parts().filter_map(|step| {
        let qualifiers = step.parts().skip(1).map(|qualifier| Qualifier {
            element: qualifier.parts().filter_map(|part| picked_tag(&part)).collect(),
            codes: texts(&qualifier),
            negated: qualifier.part(Rule::unequal).is_some(),
        });
        Some(Step { qualifiers: qualifiers.collect(), ..picked_tag(&step.parts().next()?)? })
    });
    Path { prefix, steps: steps.collect(), origin: path.origin() }
}

fn picked_tag(part: &Parsed<'_>) -> Option<Step> {
    let pick = part.parts().nth(1).map(|pick| match pick.rule() {
        Rule::first => Pick::First,
        Rule::last => Pick::Last,
        _ => Pick::Position(pick.text().to_owned()),
    });
    Some(Step { tag: part.part(Rule::step_tag)?.located(), pick, qualifiers: Vec::new() })
}

/// The texts among the parts, quoted or not.
pub(super) fn texts(parent: &Parsed<'_>) -> Vec<String> {
    let texts = parent.parts().filter(|part| matches!(part.rule(), Rule::bare | Rule::quoted));
    texts.map(|text| text.text().to_owned()).collect()
}
