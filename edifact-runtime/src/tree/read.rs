//! Building trees from the walk.

use std::io::Read;
use std::sync::Arc;

use super::{Group, Leaf, Node, Tree};
use crate::envelope::{Enclosure, Recorder, Recording};
use crate::spec::Entry;
use crate::{
    Error, Finding, Findings, Number, Place, Reader, Rule, Scope, Segment, SegmentBuf, Severity,
    Step,
};

impl<R: Read> Reader<R> {
    /// Reads each message into a [`Tree`]. A faulty one is given too, with all of its segments:
    /// see its [`findings`](Tree::findings).
    ///
    /// A fault outside the messages gives an `Err`, as does a message beyond the size limit, and
    /// reading goes on after it. It stops only after a failure of the input, or of a directory.
    pub fn trees(mut self) -> Trees<R> {
        let findings = Findings::new(self.parser().limits().findings);
        let recorder = Recorder::new(self.parser());
        Trees { reader: self, recorder, open: [None, None], ended: None, findings, is_done: false }
    }
}

/// The iterator of [`Reader::trees`].
#[derive(Debug)]
pub struct Trees<R> {
    reader: Reader<R>,
    recorder: Recorder,
    /// The interchange and the group.
    open: [Option<Arc<Enclosure>>; 2],
    /// An interchange whose trailer was the last segment.
    ended: Option<Arc<Enclosure>>,
    findings: Findings,
    is_done: bool,
}

/// A step that no longer borrows.
enum Taken {
    Message,
    Group(&'static Entry),
    Segment(Leaf),
    Object,
    Leave(Scope),
    Other,
}

impl<R: Read> Trees<R> {
    /// The warnings that came after the last message.
    pub fn take_findings(&mut self) -> Vec<Finding> {
        self.findings.take()
    }

    /// The next step. Findings are kept, and so are the headers and trailers around messages.
    fn take(&mut self) -> Result<Option<Taken>, Error> {
        let step = match self.reader.holds_steps() {
            true => self.reader.next_step(),
            false => {
                self.reader.parser.pull(&mut Recording(&mut self.recorder, &mut self.reader.input))
            }
        };
        let taken = match step.inspect_err(|_| self.is_done = true)? {
            Some(Step::Enter(Scope::Message, _)) => Some(Taken::Message),
            Some(Step::Enter(Scope::SegmentGroup(entry), _)) => Some(Taken::Group(entry)),
            Some(Step::Segment(segment, place)) => Some(Taken::Segment(leaf(segment, place))),
            Some(Step::Object(_)) => Some(Taken::Object),
            Some(Step::Leave(scope)) => Some(Taken::Leave(scope)),
            Some(Step::Finding(finding)) => {
                self.findings.push(finding);
                Some(Taken::Other)
            }
            step => step.map(|_| Taken::Other),
        };
        if let Some(ended) = self.ended.take_if(|_| matches!(taken, None | Some(Taken::Segment(_))))
        {
            _ = ended.rest.set(self.recorder.take_blanks());
        }
        Ok(match taken {
            Some(Taken::Segment(leaf)) => Some(self.enclose(leaf)),
            Some(Taken::Object) => {
                self.recorder.take(self.reader.parser());
                taken
            }
            Some(Taken::Leave(scope)) => {
                level(scope).into_iter().for_each(|level| self.open[level] = None);
                taken
            }
            _ => taken,
        })
    }

    /// Keeps a segment of an interchange or a group, and gives any other back.
    fn enclose(&mut self, mut leaf: Leaf) -> Taken {
        let parser = self.reader.parser();
        let (sent, place) = (self.recorder.take(parser), parser.place());
        self.open.iter().flatten().for_each(|it| _ = it.line_end.get_or_init(|| sent.gap().into()));
        if let Some(level) = place.opens().and_then(level) {
            self.open[level] = Some(Enclosure::new(leaf.segment(), sent).into());
        } else if let Some(level) = place.closes().and_then(level) {
            let Some(closed) = &self.open[level] else { return Taken::Other };
            _ = closed.trailer.set(sent.of_trailer(leaf.segment()));
            self.ended = (level == 0).then(|| closed.clone());
        } else {
            leaf.sent = Some(sent);
            return Taken::Segment(leaf);
        }
        Taken::Other
    }

    fn next_tree(&mut self) -> Result<Option<Tree>, Error> {
        loop {
            match self.take()? {
                Some(Taken::Message) => return self.fill().map(Some),
                Some(Taken::Segment(leaf))
                    if self.reader.parser().place().closes() != Some(Scope::Message) =>
                {
                    let tag = leaf.segment().tag();
                    let message = format!("this {tag} is in no message, and so in no tree");
                    let warning = Finding::new(Rule::UnexpectedSegment, message);
                    let warning =
                        self.reader.parser().raise(warning.with_severity(Severity::Warning));
                    self.findings.extend(warning.filter(|_| !self.findings.has_error()));
                }
                Some(_) => {}
                None => return Ok(None),
            }
            if self.findings.has_error() && !self.reader.parser().has_steps() {
                return Err(Error::of_findings(self.findings.take()));
            }
        }
    }

    fn fill(&mut self) -> Result<Tree, Error> {
        let parser = self.reader.parser();
        let (limit, start) = (parser.limits().message_size, parser.place().offset());
        let mut tree = Tree { enclosures: self.open.clone(), ..begin(parser.place()) };
        let (mut open, mut is_too_large) = (Vec::<Group>::new(), false);
        loop {
            let (taken, parser) = (self.take()?, self.reader.parser());
            match taken {
                Some(Taken::Leave(Scope::Message)) | None => break,
                Some(_) if is_too_large => {}
                Some(Taken::Group(entry)) => open.push(Group::of_entry(entry)),
                Some(Taken::Leave(Scope::SegmentGroup(_))) => {
                    let closed = open.pop().map(Node::Group);
                    open.last_mut().unwrap_or(&mut tree.body).nodes_mut().extend(closed);
                }
                Some(Taken::Segment(leaf)) if parser.place().closes() == Some(Scope::Message) => {
                    tree.trailer = leaf.sent.map(|sent| sent.of_trailer(parser.segment()));
                }
                Some(Taken::Segment(leaf)) => {
                    tree.decimal_mark = tree
                        .decimal_mark
                        .or_else(|| decimal_mark(parser.segment(), parser.place()));
                    open.last_mut().unwrap_or(&mut tree.body).nodes_mut().push(Node::Segment(leaf));
                }
                Some(Taken::Object) => {
                    let nodes = open.last_mut().unwrap_or(&mut tree.body).nodes_mut();
                    if let Some(Node::Segment(leaf)) = nodes.last_mut() {
                        leaf.object.get_or_insert_default().extend(parser.object());
                    }
                }
                Some(_) => {}
            }
            if !is_too_large && parser.place().offset() - start > limit {
                is_too_large = true;
                let message = format!("this message is larger than the limit of {limit} bytes");
                self.findings.push(parser.locate(Finding::new(Rule::LimitExceeded, message)));
            }
        }
        tree.findings = self.findings.take();
        if is_too_large { Err(Error::of_findings(tree.findings)) } else { Ok(tree) }
    }
}

/// The index of an interchange or a group among what is open.
fn level(scope: Scope) -> Option<usize> {
    [Scope::Interchange, Scope::Group].iter().position(|it| *it == scope)
}

fn begin(place: Place<'_>) -> Tree {
    Tree {
        spec: place.message(),
        enclosures: [None, None],
        trailer: None,
        decimal_mark: None,
        version: place.syntax().version().unwrap_or(3).max(2),
        body: Group::of_message(place.message()),
        findings: Vec::new(),
    }
}

/// That of the first number in a segment that has one.
fn decimal_mark(segment: Segment<'_>, place: Place<'_>) -> Option<char> {
    segment.values().find_map(|value| {
        let mark = value.chars().find(|c| place.syntax().allows_decimal_mark(*c))?;
        let element = place.spec()?.element(value.element(), value.component())?;
        ((element.is_number() || element.is_measure()) && value.parse::<Number>().is_ok())
            .then_some(mark)
    })
}

/// A measure has a point in a tree, so that a comma that is left is known to be no decimal mark.
fn leaf(segment: Segment<'_>, place: Place<'_>) -> Leaf {
    let mut copy = SegmentBuf::from(segment);
    let has_commas = segment.text().contains(',') && place.syntax().allows_decimal_mark(',');
    if let Some(spec) = place.spec().filter(|spec| spec.has_measure && has_commas) {
        spec.copy_with_points(segment, &mut copy);
    }
    Leaf::new(copy, place.trail().last().map(|occurrence| occurrence.entry()))
}

impl<R: Read> Iterator for Trees<R> {
    type Item = Result<Tree, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.is_done { None } else { self.next_tree().transpose() }
    }
}

impl<R: Read> std::iter::FusedIterator for Trees<R> {}
