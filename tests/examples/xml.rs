//! Turns interchanges into XML: `xml [DIRECTORY] < input.edi`.

use std::io::{self, BufWriter, Read, Write};

use edifact_runtime::spec::SegmentSpec;
use edifact_runtime::{Directories, ReadOptions, Reader, Scope, Segment, Step, printable};

type Result = std::result::Result<(), Box<dyn std::error::Error>>;

fn main() -> Result {
    let directory = std::env::args().nth(1).unwrap_or("example-guide".into());
    write_xml(io::stdin().lock(), &directory, &mut BufWriter::new(io::stdout().lock()))
}

pub(crate) fn write_xml(input: impl Read, directory: &str, out: &mut impl Write) -> Result {
    let directories = Directories::new();
    directories.add(directory)?;
    let mut reader = Reader::with_options(input, &ReadOptions::new().directories(directories));
    writeln!(out, "<edifact>")?;
    while let Some(step) = reader.next_step()? {
        match step {
            Step::Enter(scope, _) => writeln!(out, "<{}>", name(scope))?,
            Step::Leave(scope) => writeln!(out, "</{}>", name(scope))?,
            Step::Segment(segment, place) => write_segment(segment, place.spec(), out)?,
            Step::Object(octets) => {
                let digits: String = octets.iter().map(|octet| format!("{octet:02x}")).collect();
                writeln!(out, "<octets>{digits}</octets>")?;
            }
            Step::Finding(finding) => {
                let (rule, text) = (finding.rule(), escaped(finding.message()));
                writeln!(out, "<finding rule=\"{rule}\">{text}</finding>")?;
            }
            _ => {}
        }
    }
    writeln!(out, "</edifact>")?;
    Ok(out.flush()?)
}

fn name(scope: Scope) -> &'static str {
    match scope {
        Scope::Interchange => "interchange",
        Scope::Message => "message",
        Scope::Package => "package",
        Scope::SegmentGroup(entry) => entry.field,
        _ => "group",
    }
}

fn write_segment(segment: Segment, spec: Option<&SegmentSpec>, out: &mut impl Write) -> Result {
    write!(out, "<segment tag=\"{}\">", escaped(segment.tag()))?;
    for value in segment.values().filter(|value| !value.is_empty()) {
        let (element, component) = (value.element(), value.component());
        let item = spec.and_then(|spec| spec.item(element));
        let known = item.and_then(|item| Some((item, item.components.get(component)?)));
        let name = match known {
            Some((item, _)) if item.composite.is_none() => item.field,
            Some((_, component)) => component.field,
            None => "value",
        };
        write!(out, "<{name} at=\"{}.{}\"", element + 1, component + 1)?;
        if let Some(meaning) = known.and_then(|(_, spec)| spec.code_name(value.as_str())) {
            write!(out, " means=\"{}\"", escaped(meaning))?;
        }
        write!(out, ">{}</{name}>", escaped(value.as_str()))?;
    }
    Ok(writeln!(out, "</segment>")?)
}

/// XML 1.0 cannot hold control characters, so they become pictures.
fn escaped(text: &str) -> String {
    let text = printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
