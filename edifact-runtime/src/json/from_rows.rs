//! JSON in the shape of a map, back to an interchange.

use std::io::{self, BufRead, Write};

use edifact_core::internal;

use super::fields::fields;
use super::objects::{Objects, Stop};
use crate::map::Map;
use crate::map::write::{Assembly, Layout};
use crate::typed::serde_support::Tree;
use crate::{Composer, Counter, Edifact, Error, Finding, Rule, Scope, WriteOptions, Writer};

/// Writes a message for each JSON object in the shape of a [`Map`]. They go into one interchange,
/// unless they differ in what the map sends in the UNB.
///
/// A finding has the line of its object, and as its path the JSON path, such as `$.lines[1].gtin`.
/// After an error nothing more is written, and what has been is not to be sent.
#[derive(Debug)]
#[must_use = "an interchange is complete only after `finish`"]
pub struct MapWriter<W> {
    writer: Writer<W>,
    layout: Layout,
    is_sound: bool,
}

impl<W: Write> MapWriter<W> {
    /// Begins the interchange with a [`Header`](crate::Header), or any UNB. The options must have
    /// directories, and [name the release](WriteOptions::as_release). This fails if the map
    /// [cannot write](Map::check) that. The header may leave empty what the map has values for.
    pub fn new(
        out: W,
        map: &Map,
        header: &impl Edifact,
        options: &WriteOptions,
    ) -> Result<Self, Error> {
        // The map knows better which zeros are needless.
        let options = options.clone().keep_values(true);
        let mut composer = Composer::new(&options);
        let name = map
            .message()
            .ok_or_else(|| Error::other("only a map with a MESSAGE can be written"))?;
        let release = composer.release().map(|names| names.map(str::to_owned));
        let [version, release] =
            release.ok_or_else(|| Error::other("name the release to write in"))?;
        let spec = composer.message_spec([name, &version, &release, ""])?;
        let layout = map.layout(spec).map_err(Error::of_findings)?;
        let writer = match layout.fills_interchange() {
            true => Writer::deferred(out, header, &options),
            false => Writer::with_options(out, header, &options),
        }?;
        Ok(Self { writer, layout, is_sound: true })
    }

    /// As [`Writer::counter`]. If anything is refused, the counter stays as it was.
    pub fn counter(self, counter: Counter) -> Self {
        Self { writer: self.writer.counter(counter), ..self }
    }

    /// Adds a message for each object of `json`, which is read as by
    /// [`read_messages`](super::read_messages).
    pub fn write(
        &mut self,
        json: impl BufRead,
        mut report: impl FnMut(Finding),
    ) -> Result<(), Error> {
        let mut objects = Objects::new(json, self.writer.composer.limits());
        loop {
            let findings = match objects.next() {
                Ok(Some((tree, line))) => {
                    self.message(tree)?.into_iter().map(move |it| it.on_line(line))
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
        match self.is_sound {
            true => self.writer.finish().map(|_| true),
            false => Ok(self.writer.out.flush().map(|()| false)?),
        }
    }

    fn pass_on(&mut self) -> Result<(), Error> {
        let Writer { out, composer, envelopes, .. } = &mut self.writer;
        composer.commit()?;
        if !self.is_sound {
            envelopes.abandon();
            return Ok(envelopes.pass_on(composer, &mut io::sink())?);
        }
        // Until there is a message, a profile may still ask for another UNA.
        Ok(if internal::is_fresh(composer) { Ok(()) } else { envelopes.pass_on(composer, out) }?)
    }

    /// Puts one message, and returns its findings.
    fn message(&mut self, tree: Tree) -> Result<Vec<Finding>, Error> {
        let mut assembly = match fields(tree, &self.layout) {
            Ok(fields) => Assembly::new(&self.layout, fields),
            Err(faults) => return Ok(faults),
        };
        let Writer { composer, envelopes, .. } = &mut self.writer;
        let mut findings = judged(&mut assembly, composer);
        // What checking would find mostly follows from these.
        if findings.iter().any(Finding::is_error) {
            return Ok(findings);
        }
        envelopes.enclose(composer, &assembly.wishes())?;
        findings.extend(composer.take_findings().into_iter().map(|it| at_origin(it, None)));
        assembly.put(composer, &mut |composer, segment, origin| {
            let excess = composer.limits().excess(segment);
            let excess = excess.map(|excess| Finding::new(Rule::LimitExceeded, excess));
            for finding in composer.take_findings().into_iter().chain(excess) {
                let origin = format!("$.{}", origin(finding.spot()).unwrap_or_default());
                findings.push(at_origin(finding, Some(origin.trim_end_matches('.'))));
            }
        });
        findings.extend(judged(&mut assembly, composer));
        composer.close(Scope::Message);
        findings.extend(self.writer.take_findings().into_iter().map(|it| at_origin(it, Some("$"))));
        Ok(findings)
    }
}

/// Takes the faults of an assembly that the policy keeps.
fn judged(assembly: &mut Assembly<'_>, composer: &Composer) -> Vec<Finding> {
    let judged = |fault: Finding| {
        let path = format!("$.{}", fault.path().unwrap_or_default());
        let severity = composer.policy().judge(fault.rule(), fault.severity())?;
        Some(fault.with_severity(severity).about("", path.trim_end_matches('.')))
    };
    assembly.faults.drain(..).filter_map(judged).collect()
}

/// The finding with a JSON path, or in the envelope with its own. What is missing has none, so its
/// message tells where it belongs.
fn at_origin(finding: Finding, origin: Option<&str>) -> Finding {
    let origin = &origin.or(finding.path()).unwrap_or("$").to_owned();
    let tag = finding.segment().unwrap_or_default().to_owned();
    let origin = if finding.rule() == Rule::MissingSegment { "$" } else { origin };
    if !matches!(finding.rule(), Rule::MissingSegment | Rule::MissingElement) {
        return finding.about(&tag, origin);
    }
    let (message, place) = (finding.message(), finding.path().unwrap_or(&tag));
    let message = format!("{message}; no value of a field, and no SET, goes to {place}");
    Finding::new(finding.rule(), message).with_severity(finding.severity()).about(&tag, origin)
}
