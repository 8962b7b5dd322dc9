//! Building trees from the walk.

use std::io::Read;

use super::{Group, Leaf, Node, Tree};
use crate::{
    Error, Finding, Findings, Place, Reader, Rule, Scope, Segment, SegmentBuf, Severity, Step,
};

impl<R: Read> Reader<R> {
    /// Reads each message into a [`Tree`]. A faulty one is given too, with all of its segments:
    /// see its [`findings`](Tree::findings).
    ///
    /// A fault outside the messages gives an `Err`, as does a message beyond the size limit, and
    /// reading goes on after it. It stops only after a failure of the input, or of a directory.
    pub fn trees(mut self) -> Trees<R> {
        let findings = Findings::new(self.parser().limits().findings);
        Trees { reader: self, findings, is_done: false }
    }
}

/// The iterator of [`Reader::trees`].
#[derive(Debug)]
pub struct Trees<R> {
    reader: Reader<R>,
    findings: Findings,
    is_done: bool,
}

impl<R: Read> Trees<R> {
    /// The warnings that came after the last message.
    pub fn take_findings(&mut self) -> Vec<Finding> {
        self.findings.take()
    }

    fn next_tree(&mut self) -> Result<Option<Tree>, Error> {
        loop {
            match self.reader.next_step().inspect_err(|_| self.is_done = true)? {
                Some(Step::Enter(Scope::Message, place)) => {
                    let tree = begin(place);
                    return self.fill(tree).map(Some);
                }
                Some(Step::Finding(finding)) => self.findings.push(finding),
                Some(Step::Segment(segment, place))
                    if matches!(place.opens().or(place.closes()), None | Some(Scope::Package)) =>
                {
                    let message =
                        format!("this {} is in no message, and so in no tree", segment.tag());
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

    fn fill(&mut self, mut tree: Tree) -> Result<Tree, Error> {
        let limit = self.reader.parser().limits().message_size;
        let (start, mut is_too_large) = (self.reader.parser().place().offset(), false);
        let mut open: Vec<Group> = Vec::new();
        loop {
            match self.reader.next_step().inspect_err(|_| self.is_done = true)? {
                Some(Step::Leave(Scope::Message)) | None => break,
                Some(Step::Finding(finding)) => self.findings.push(finding),
                Some(_) if is_too_large => {}
                Some(Step::Enter(Scope::SegmentGroup(entry), _)) => {
                    open.push(Group::of_entry(entry))
                }
                Some(Step::Leave(Scope::SegmentGroup(_))) => {
                    let closed = open.pop().map(Node::Group);
                    open.last_mut().unwrap_or(&mut tree.body).nodes_mut().extend(closed);
                }
                Some(Step::Segment(segment, place)) if place.closes() != Some(Scope::Message) => {
                    let leaf = Node::Segment(leaf(segment, place));
                    open.last_mut().unwrap_or(&mut tree.body).nodes_mut().push(leaf);
                }
                Some(Step::Object(octets)) => {
                    let nodes = open.last_mut().unwrap_or(&mut tree.body).nodes_mut();
                    if let Some(Node::Segment(leaf)) = nodes.last_mut() {
                        leaf.object.get_or_insert_default().extend(octets);
                    }
                }
                Some(_) => {}
            }
            if !is_too_large && self.reader.parser().place().offset() - start > limit {
                is_too_large = true;
                let message = format!("this message is larger than the limit of {limit} bytes");
                let finding = Finding::new(Rule::LimitExceeded, message);
                self.findings.push(self.reader.parser().locate(finding));
            }
        }
        tree.findings = self.findings.take();
        if is_too_large { Err(Error::of_findings(tree.findings)) } else { Ok(tree) }
    }
}

fn begin(place: Place<'_>) -> Tree {
    Tree {
        spec: place.message(),
        headers: [Scope::Interchange, Scope::Group]
            .map(|it| place.header(it).map(SegmentBuf::from)),
        version: place.syntax().version().unwrap_or(3).max(2),
        body: Group::of_message(place.message()),
        findings: Vec::new(),
    }
}

/// A writer gives a number its own decimal mark, and a measure only if that has a point.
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
