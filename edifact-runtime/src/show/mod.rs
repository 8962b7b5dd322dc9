//! An interchange for people: a tree with the names of things, the meaning of codes, readable
//! dates, and each finding in its place.
//!
//! Passwords are masked, and no control character of the input reaches the output.

mod canvas;
mod html;
mod path;
mod row;
mod text;

use std::io::{self, Read, Write};
use std::mem::take;

use canvas::Canvas;
pub use canvas::Summary;
use edifact_core::internal;
use path::Paths;

use crate::contrl::Narrator;
use crate::{Error, Finding, Place, Reader, Scope, Segment, Step, printable};

/// Writes the tree as text, with ANSI colours if asked to.
///
/// If I/O fails, the error's [`first_error`](Error::first_error) is the first one found until then.
pub fn write_text<R: Read>(
    reader: Reader<R>,
    out: impl Write,
    has_colour: bool,
) -> Result<Summary, Error> {
    walk(reader, &mut text::Text::new(io::BufWriter::new(out), has_colour), None)
}

/// As [`write_text`], with the path of each value in place of its tag.
pub fn write_paths<R: Read>(
    reader: Reader<R>,
    out: impl Write,
    has_colour: bool,
) -> Result<Summary, Error> {
    walk(reader, &mut text::Text::new(io::BufWriter::new(out), has_colour), Some(Paths::default()))
}

/// Writes the tree as one self-contained page, with folding and search.
pub fn write_html<R: Read>(
    reader: Reader<R>,
    out: impl Write,
    title: &str,
) -> Result<Summary, Error> {
    walk(reader, &mut html::Html::new(io::BufWriter::new(out), &printable(title))?, None)
}

fn walk<R: Read>(
    reader: Reader<R>,
    canvas: &mut dyn Canvas,
    paths: Option<Paths>,
) -> Result<Summary, Error> {
    let mut drawing = Drawing {
        canvas,
        paths,
        open: Vec::new(),
        waiting: Vec::new(),
        octets: 0,
        narrator: Narrator::default(),
        summary: Summary::default(),
        first_error: None,
    };
    drawing.draw(reader).map_err(|error| error.after(drawing.first_error.take()))
}

struct Drawing<'a> {
    canvas: &'a mut dyn Canvas,
    /// Where values are labelled with their paths.
    paths: Option<Paths>,
    /// For each open scope, whether it has a branch.
    open: Vec<bool>,
    /// Findings, until it is known whether they are about the next segment.
    waiting: Vec<Finding>,
    /// Those of an object that has not been told of yet.
    octets: u64,
    narrator: Narrator,
    summary: Summary,
    first_error: Option<Finding>,
}

impl Drawing<'_> {
    fn draw<R: Read>(&mut self, mut reader: Reader<R>) -> Result<Summary, Error> {
        while let Some(step) = reader.next_step()? {
            if self.octets > 0 && !matches!(step, Step::Object(_)) {
                self.canvas.remark(&format!("An object of {} octets", take(&mut self.octets)))?;
            }
            match step {
                Step::Object(octets) => self.octets += octets.len() as u64,
                Step::Finding(finding) => {
                    if finding.is_error() && self.first_error.is_none() {
                        self.first_error = Some(finding.clone());
                    }
                    self.waiting.push(finding);
                }
                Step::Segment(segment, place) => self.segment(segment, place)?,
                Step::Enter(scope, _) | Step::Leave(scope) => {
                    let is_entered = matches!(step, Step::Enter(..));
                    let parser = reader.parser();
                    let is_of_group = matches!(scope, Scope::SegmentGroup(_));
                    self.findings_but_on(is_of_group.then(|| parser.segment().tag()))?;
                    if is_entered {
                        self.enter(scope, parser.place())?;
                    } else if self.open.pop() == Some(true) {
                        self.canvas.close()?;
                    }
                }
                _ => {}
            }
            if !reader.parser().has_steps() {
                self.findings_but_on(None)?;
            }
        }
        self.canvas.finish(self.summary)?;
        Ok(self.summary)
    }

    /// Shows the findings that wait, except those on a segment with this tag. What is missing
    /// would have stood before that segment.
    fn findings_but_on(&mut self, tag: Option<&str>) -> io::Result<()> {
        let is_due = |finding: &mut Finding| tag.is_none() || finding.segment() != tag;
        self.waiting.extract_if(.., is_due).try_for_each(|finding| {
            let Summary { errors, warnings, .. } = &mut self.summary;
            *if finding.is_error() { errors } else { warnings } += 1;
            self.canvas.finding(&finding)
        })
    }

    /// An envelope gets its branch with its header.
    fn enter(&mut self, scope: Scope, place: Place<'_>) -> io::Result<()> {
        self.open.push(false);
        let Scope::SegmentGroup(entry) = scope else { return Ok(()) };
        let number = place.trail()[place.depth()].number();
        let name = internal::wording(place).group.or(entry.group.map(|group| group.name));
        self.branch(&format!("{}[{number}]", entry.label()), name.unwrap_or_default())
    }

    fn branch(&mut self, label: &str, title: &str) -> io::Result<()> {
        self.open.last_mut().into_iter().for_each(|has_branch| *has_branch = true);
        self.canvas.open(&printable(label), &printable(title))
    }

    fn segment(&mut self, segment: Segment<'_>, place: Place<'_>) -> io::Result<()> {
        self.summary.segments += 1;
        if !place.is_damaged() {
            self.findings_but_on(Some(segment.tag()))?;
        }
        let value = |element| segment.value(element, 0);
        match (place.opens(), segment.tag()) {
            (Some(Scope::Interchange), "UIB") => self.branch("Dialogue", value(1))?,
            (Some(Scope::Interchange), _) => self.branch(
                "Interchange",
                &format!("{} from {} to {}", value(4), value(1), value(2)),
            )?,
            (Some(Scope::Group), _) => self.branch("Group", value(4))?,
            (Some(Scope::Message), tag) => {
                let [name, version, release, _] = segment.message_identifier();
                let title =
                    place.message().map_or(String::new(), |it| format!(", {}", it.body.name));
                let reference = value(usize::from(tag == "UIH"));
                self.branch("Message", &format!("{reference}: {name} {version}:{release}{title}"))?
            }
            _ => {}
        }
        let wording = internal::wording(place);
        let name =
            printable(wording.segment.or(place.spec().map(|it| it.name)).unwrap_or_default());
        let path = self.paths.as_mut().and_then(|paths| paths.follow(segment, place));
        self.canvas.segment(
            &printable(segment.tag()),
            &name,
            &row::rows(segment, place, path.as_deref(), &wording),
        )?;
        if let Some(statement) = self.narrator.tell(segment) {
            self.canvas.remark(&statement.to_string())?;
        }
        self.findings_but_on(None)
    }
}
