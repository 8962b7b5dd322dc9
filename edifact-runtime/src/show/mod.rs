//! An interchange for people: a tree with the names of things, the meaning of codes, readable
//! dates, and each finding in its place.
//!
//! Passwords are masked, and no control character of the input reaches the output.

mod html;
mod row;
mod text;

use std::io::{self, Read, Write};

use row::Row;

use crate::check::{Level, Standing, identifier};
use crate::contrl::Narrator;
use crate::finding::visible;
use crate::read::{Parser, Step};
use crate::segment::Tag;
use crate::{Error, Finding, Reader};

/// What was shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// Findings that are errors.
    pub errors: u64,
    /// The other findings.
    pub warnings: u64,
    /// Segments.
    pub segments: u64,
}

/// Writes the tree as text, with ANSI colours if asked to.
///
/// If I/O fails, the error's [`first_error`](Error::first_error) is the first one found until then.
pub fn write_text<R: Read>(
    reader: Reader<R>,
    out: impl Write,
    has_colour: bool,
) -> Result<Summary, Error> {
    walk(reader, &mut text::Text::new(io::BufWriter::new(out), has_colour))
}

/// Writes the tree as one self-contained page, with folding and search.
pub fn write_html<R: Read>(
    reader: Reader<R>,
    out: impl Write,
    title: &str,
) -> Result<Summary, Error> {
    walk(reader, &mut html::Html::new(io::BufWriter::new(out), &printable(title))?)
}

/// One way to draw the tree. All text that it is given is free of control characters.
trait Canvas {
    fn open(&mut self, label: &str, title: &str) -> io::Result<()>;
    fn close(&mut self) -> io::Result<()>;
    fn segment(&mut self, tag: &str, name: &str, rows: &[Row]) -> io::Result<()>;
    fn remark(&mut self, text: &str) -> io::Result<()>;
    fn finding(&mut self, finding: &Finding) -> io::Result<()>;
    fn finish(&mut self, summary: Summary) -> io::Result<()>;
}

fn printable(text: &str) -> String {
    text.chars().map(visible).collect()
}

fn walk<R: Read>(reader: Reader<R>, canvas: &mut dyn Canvas) -> Result<Summary, Error> {
    let mut tree = Tree {
        canvas,
        open: Vec::new(),
        narrator: Narrator::default(),
        summary: Summary::default(),
        first_error: None,
    };
    draw(reader, &mut tree).map_err(|error| error.after(tree.first_error.take()))
}

fn draw<R: Read>(mut reader: Reader<R>, tree: &mut Tree<'_>) -> Result<Summary, Error> {
    let mut octets = 0u64;
    loop {
        let step = reader.step()?;
        let findings = Vec::from(std::mem::take(&mut reader.parser.findings));
        if tree.first_error.is_none() {
            tree.first_error = findings.iter().find(|finding| finding.is_error()).cloned();
        }
        if step == Step::Object {
            octets += reader.parser.splitter.raw().len() as u64;
        } else if octets > 0 {
            tree.canvas.remark(&format!("An object of {} octets", std::mem::take(&mut octets)))?;
        }
        match step {
            Step::Segment => tree.segment(&reader.parser, findings)?,
            _ => tree.findings(&findings)?,
        }
        if matches!(step, Step::Opening | Step::End) {
            tree.close_from(0)?;
        }
        if step == Step::End {
            tree.canvas.finish(tree.summary)?;
            return Ok(tree.summary);
        }
    }
}

struct Tree<'a> {
    canvas: &'a mut dyn Canvas,
    /// The envelope's open levels, and `None` for each open segment group.
    open: Vec<Option<Level>>,
    narrator: Narrator,
    summary: Summary,
    first_error: Option<Finding>,
}

impl Tree<'_> {
    fn close_from(&mut self, depth: usize) -> io::Result<()> {
        self.open.drain(depth.min(self.open.len())..).try_for_each(|_| self.canvas.close())
    }

    fn open(&mut self, level: Option<Level>, label: &str, title: &str) -> io::Result<()> {
        self.open.push(level);
        self.canvas.open(&printable(label), &printable(title))
    }

    /// How many of the open branches are on `level` or outside it.
    fn depth_within(&self, level: Level) -> usize {
        self.open.iter().take_while(|open| open.is_some_and(|open| open <= level)).count()
    }

    fn findings<'f>(&mut self, findings: impl IntoIterator<Item = &'f Finding>) -> io::Result<()> {
        findings.into_iter().try_for_each(|finding| {
            *if finding.is_error() {
                &mut self.summary.errors
            } else {
                &mut self.summary.warnings
            } += 1;
            self.canvas.finding(finding)
        })
    }

    fn segment(&mut self, parser: &Parser, findings: Vec<Finding>) -> io::Result<()> {
        let segment = parser.splitter.segment();
        self.summary.segments += 1;
        // What is missing would have stood before this segment.
        let (before, own): (Vec<_>, Vec<_>) = findings
            .iter()
            .partition(|finding| finding.segment() != Some(segment.tag()) && !parser.is_damaged());
        self.findings(before)?;
        if !parser.is_damaged() {
            self.branch(parser)?;
        }
        let spec = parser.checker.spec;
        self.canvas.segment(
            &printable(segment.tag()),
            &printable(spec.map_or("", |spec| spec.name)),
            &row::rows(segment, spec),
        )?;
        if let Some(statement) = self.narrator.tell(segment) {
            self.canvas.remark(&statement.to_string())?;
        }
        self.findings(own)
    }

    /// Closes and opens the branches that lead to the current segment.
    fn branch(&mut self, parser: &Parser) -> io::Result<()> {
        let (segment, walker) = (parser.splitter.segment(), &parser.checker.walker);
        let value = |element| segment.value(element, 0);
        let container = if parser.header(Level::Group).is_some() || segment.packed_tag == Tag::UNE {
            Level::Group
        } else {
            Level::Interchange
        };
        match (segment.packed_tag, parser.standing()) {
            (Tag::UNB, _) => self.open(
                Some(Level::Interchange),
                "Interchange",
                &format!("{} from {} to {}", value(4), value(1), value(2)),
            ),
            (Tag::UIB, _) => self.open(Some(Level::Interchange), "Dialogue", value(1)),
            (Tag::UNG, _) => {
                self.close_from(self.depth_within(Level::Interchange))?;
                self.open(Some(Level::Group), "Group", value(4))
            }
            (tag, Standing::Header) => {
                self.close_from(self.depth_within(container))?;
                let [name, version, release, _] = identifier(segment);
                let title = parser
                    .checker
                    .message
                    .map_or(String::new(), |message| format!(", {}", message.body.name));
                self.open(
                    Some(Level::Message),
                    "Message",
                    &format!(
                        "{}: {name} {version}:{release}{title}",
                        value(usize::from(tag == Tag::UIH))
                    ),
                )
            }
            (_, Standing::Outside) => self.close_from(self.depth_within(container)),
            (_, Standing::Trailer) => self.close_from(self.depth_within(Level::Message)),
            _ if parser.checker.is_placed => {
                self.close_from(self.depth_within(Level::Message) + walker.depth)?;
                let frame = walker.frames[walker.depth];
                frame.current().group.map_or(Ok(()), |group| {
                    self.open(
                        None,
                        &format!("{}[{}]", frame.current().label(), frame.count),
                        group.name,
                    )
                })
            }
            _ => Ok(()),
        }
    }
}
