//! JSON in the shape of a map, back to an interchange.

use std::io::{self, BufRead, Write};

use edifact_core::layout_of;

use super::objects::{Objects, Stop};
use super::segments::Gatherer;
use crate::map::Map;
use crate::map::shape::{Field, Several, Shape};
use crate::map::write::{Assembly, Datum, Fields};
use crate::spec::{MessageSpec, Node};
use crate::typed::serde_support::Tree;
use crate::typed::{Sink, header_segment};
use crate::{
    Composer, Edifact, Error, Finding, Number, Rule, Scope, SegmentBuf, Severity, ValueError,
    WriteOptions, quoted,
};

/// Writes one interchange, with a message for each JSON object in the shape of a [`Map`].
///
/// A finding has the line of its object, and as its path the JSON path, such as `$.lines[1].gtin`.
/// After an error nothing more is written, and what has been is not to be sent.
#[derive(Debug)]
#[must_use = "an interchange is complete only after `finish`"]
pub struct MapWriter<W> {
    out: W,
    composer: Composer,
    spec: &'static MessageSpec,
    shape: Shape,
    is_sound: bool,
}

impl<W: Write> MapWriter<W> {
    /// Begins the interchange with a [`Header`](crate::Header), or any UNB. The options must have
    /// directories, and [name the release](WriteOptions::as_release). This fails if the map does not
    /// work in that.
    pub fn new(
        out: W,
        map: &Map,
        header: &impl Edifact,
        options: &WriteOptions,
    ) -> Result<Self, Error> {
        let mut composer = Composer::new(&options.clone().keep_values(true));
        let name = map
            .message()
            .ok_or_else(|| Error::other("only a map with a MESSAGE can be written"))?;
        let release = composer.release().map(|names| names.map(str::to_owned));
        let [version, release] =
            release.ok_or_else(|| Error::other("name the release to write in"))?;
        let spec = composer.message_spec([name, &version, &release, ""])?;
        let (shape, misses) = map.bind(&layout_of(Node::Message(spec)));
        if !misses.is_empty() {
            let finding = |message| Finding::new(Rule::InvalidPath, message);
            return Err(Error::of_findings(misses.into_iter().map(finding).collect()));
        }
        Sink::new(&mut composer, &mut SegmentBuf::default()).any(header);
        composer.commit()?;
        Ok(Self { out, composer, spec, shape, is_sound: true })
    }

    /// Adds a message for each object of `json`, which is read as by
    /// [`read_messages`](super::read_messages).
    pub fn write(
        &mut self,
        json: impl BufRead,
        mut report: impl FnMut(Finding),
    ) -> Result<(), Error> {
        let mut objects = Objects::new(json, self.composer.limits());
        loop {
            let findings = match objects.next() {
                Ok(Some((tree, line))) => {
                    self.message(&tree).into_iter().map(move |it| it.on_line(line))
                }
                Ok(None) => return Ok(()),
                Err(Stop::Io(error)) => return Err(error.into()),
                Err(Stop::Fault(finding)) => {
                    self.is_sound = false;
                    report(finding);
                    return Ok(());
                }
            };
            for finding in findings {
                self.is_sound &= !finding.is_error();
                report(finding);
            }
            self.pass_on()?;
        }
    }

    /// Ends the interchange. Returns whether all was sound and has been written.
    pub fn finish(mut self) -> Result<bool, Error> {
        if self.is_sound {
            self.composer.close(Scope::Interchange);
            self.pass_on()?;
        }
        self.out.flush()?;
        Ok(self.is_sound)
    }

    fn pass_on(&mut self) -> Result<(), Error> {
        self.composer.commit()?;
        Ok(if self.is_sound {
            self.composer.pass_on(&mut self.out)
        } else {
            self.composer.pass_on(&mut io::sink())
        }?)
    }

    /// Puts one message, and returns its findings.
    fn message(&mut self, tree: &Tree) -> Vec<Finding> {
        let mut gatherer = Gatherer::default();
        let fields = fields(tree, &self.shape, "$", &mut gatherer);
        let refusal = |rule, message: String, path: &str| {
            Finding::new(rule, message).with_severity(Severity::Error).about("", path)
        };
        if !gatherer.faults.is_empty() {
            return gatherer
                .faults
                .into_iter()
                .map(|(path, it)| refusal(Rule::InvalidValue, it, &path))
                .collect();
        }
        let mut assembly = Assembly::new(self.spec, &self.shape, &fields);
        let mut findings = Vec::new();
        for fault in assembly.faults.drain(..) {
            let severity = self.composer.policy().judge(fault.rule, Severity::Error);
            let finding = refusal(fault.rule, fault.message, &format!("$.{}", fault.origin));
            findings.extend(severity.map(|severity| finding.with_severity(severity)));
        }
        // What checking would find mostly follows from these.
        if findings.iter().any(Finding::is_error) {
            return findings;
        }
        assembly.put(header_segment(self.spec), &mut self.composer, &mut |composer, written| {
            let excess = composer.limits().excess(written.segment);
            let excess = excess.map(|excess| Finding::new(Rule::LimitExceeded, excess));
            for finding in composer.take_findings().into_iter().chain(excess) {
                let origin =
                    written.origin(finding.spot()).map_or("$".into(), |it| format!("$.{it}"));
                findings.push(at_origin(finding, &origin));
            }
        });
        self.composer.close(Scope::Message);
        findings.extend(self.composer.take_findings().into_iter().map(|it| at_origin(it, "$")));
        findings
    }
}

/// The finding with a JSON path. What is missing has none, so its message tells where it belongs.
fn at_origin(finding: Finding, origin: &str) -> Finding {
    let tag = finding.segment().unwrap_or_default().to_owned();
    let origin = if finding.rule() == Rule::MissingSegment { "$" } else { origin };
    if !matches!(finding.rule(), Rule::MissingSegment | Rule::MissingElement) {
        return finding.about(&tag, origin);
    }
    let (message, place) = (finding.message(), finding.path().unwrap_or(&tag));
    let message = format!("{message}; no value of a field, and no SET, goes to {place}");
    Finding::new(finding.rule(), message).with_severity(finding.severity()).about(&tag, origin)
}

fn fields(tree: &Tree, shape: &Shape, path: &str, gatherer: &mut Gatherer) -> Fields {
    gatherer.expect_keys(tree, shape.fields.iter().map(|field| field.name.as_str()), path);
    let data = |field: &Field| {
        let (given, path) = (tree.get(&field.name), format!("{path}.{}", field.name));
        if matches!(given, Tree::List(items) if items.contains(&Tree::Null)) {
            gatherer.fault(&path, "a list holds no null");
        }
        let items = gatherer.items(given, field.several == Several::Listed, &path);
        items.map(|(_, item, path)| datum(item, field, &path, gatherer)).collect()
    };
    shape.fields.iter().map(data).collect()
}

fn datum(tree: &Tree, field: &Field, path: &str, gatherer: &mut Gatherer) -> Datum {
    match &field.inner {
        // A release that lacks the path takes no value, whatever its keys are.
        Some(_) if field.routes.is_empty() => return Datum::Row(Vec::new()),
        Some(inner) => return Datum::Row(fields(tree, inner, path, gatherer)),
        None => {}
    }
    match gatherer.text(tree, path) {
        text if field.routes.first().is_some_and(|it| it.cells.components.is_none()) => {
            Datum::of_iso(text)
        }
        text if !field.is_number || text.is_empty() => Datum::Text(text.into()),
        // A comma may separate thousands.
        text if text.parse::<Number>().is_ok() && !text.contains(',') => Datum::Number(text.into()),
        text => {
            let message =
                format!("{} is not a number, with a point for its decimal mark", quoted(text));
            Datum::Unfit(ValueError::breaking(Rule::InvalidNumber, message))
        }
    }
}
