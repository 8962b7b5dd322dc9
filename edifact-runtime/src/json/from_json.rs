//! Lines of JSON back to interchanges.

use std::cell::Cell;
use std::io::{self, BufRead, Write};

use super::gauge::{Gauge, Gauged};
use super::segments::{Gatherer, Sourced};
use crate::check::Level;
use crate::finding::{Fault, Location};
use crate::segment::Tag;
use crate::syntax::Version;
use crate::typed::serde_support::Tree;
use crate::write::Output;
use crate::{Error, Finding, Policy, Rule, WriteOptions};

/// Writes the interchanges that the objects of [`write_messages`](super::write_messages) stand for.
///
/// Objects in a row with the same headers share an interchange and a group, unless one `reopens` it.
/// Trailers are computed, and all is checked. A finding has the line of its object, and as its path
/// the JSON path, such as `$.message.sg25_lin[1].qty[0]`. If one is an error, the result is false,
/// and what has been written is not to be sent.
pub fn read_messages(
    mut input: impl BufRead,
    mut out: impl Write,
    options: &WriteOptions,
    mut report: impl FnMut(Finding),
) -> Result<bool, Error> {
    match input.fill_buf()? {
        [0xEF, 0xBB, 0xBF, ..] => input.consume(3),
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => {
            return Err(Error::other("this JSON is in UTF-16; save it as UTF-8"));
        }
        _ => {}
    }
    let mut options = options.clone();
    options.keeps_values = true;
    let (gauge, limits) = (Cell::new(Gauge::default()), options.checks.limits);
    let mut session = Session {
        options,
        output: None,
        headers: Default::default(),
        line: 1,
        is_sound: true,
        report: &mut report,
    };
    let mut parser = serde_json::Deserializer::from_reader(Gauged { input, gauge: &gauge, limits });
    parser.disable_recursion_limit();
    for tree in parser.into_iter() {
        let read = gauge.replace(gauge.get().for_next_object());
        session.line = read.line();
        if let Some(excess) = read.excess(limits) {
            return Ok(session.refuse(Rule::LimitExceeded, "$", excess));
        }
        match tree {
            Ok(tree) => session.take(&tree, &mut out)?,
            Err(error) if error.is_io() => return Err(io::Error::from(error).into()),
            Err(error) => {
                return Ok(session.refuse(
                    Rule::InvalidValue,
                    "$",
                    format!("this JSON cannot be read: {error}"),
                ));
            }
        }
    }
    if session.output.is_none() && session.is_sound {
        return Ok(session.refuse(
            Rule::EmptyEnvelope,
            "$",
            "there is no message to write".to_owned(),
        ));
    }
    session.end_interchange(&mut out)?;
    out.flush()?;
    Ok(session.is_sound)
}

struct Session<'a> {
    options: WriteOptions,
    output: Option<Output>,
    /// The JSON of the open interchange's header and of the group's.
    headers: [Option<Tree>; 2],
    line: u64,
    is_sound: bool,
    report: &'a mut dyn FnMut(Finding),
}

impl Session<'_> {
    fn report(&mut self, mut finding: Finding, path: String) {
        finding.path = Some(path.chars().map(crate::finding::visible).collect());
        finding.location = Location { line: self.line, column: 1, ..Location::default() };
        self.is_sound &= !finding.is_error();
        (self.report)(finding);
    }

    /// Reports an error that no policy lets pass, and returns false.
    fn refuse(&mut self, rule: Rule, path: &str, message: String) -> bool {
        let finding =
            Fault::new(rule, message).raised_as(crate::Severity::Error).judged(&Policy::new());
        finding.into_iter().for_each(|finding| self.report(finding, path.to_owned()));
        false
    }

    /// Runs `write` on the output, and reports what that finds with the path that `locate` gives.
    fn checked(&mut self, write: impl FnOnce(&mut Output), locate: impl Fn(&Finding) -> String) {
        let Some(output) = &mut self.output else { return };
        write(output);
        for finding in output.kept.take() {
            let path = locate(&finding);
            self.report(finding, path);
        }
    }

    fn put(&mut self, gatherer: Gatherer) {
        let is_well_formed = gatherer.faults.is_empty();
        for (path, message) in gatherer.faults {
            self.refuse(Rule::InvalidValue, &path, message);
        }
        // After a fault of shape, what checking would find of a message mostly follows from that.
        let is_worth_it = |sourced: &&Sourced| {
            is_well_formed || matches!(sourced.segment.packed_tag, Tag::UNB | Tag::UIB | Tag::UNG)
        };
        for sourced in gatherer.segments.iter().filter(is_worth_it) {
            if let Some(excess) = self.options.checks.limits.excess(sourced.segment.as_segment()) {
                self.refuse(Rule::LimitExceeded, &sourced.path, excess);
            }
            let write = |output: &mut Output| {
                output.put(sourced.segment.as_segment());
                sourced.object.iter().for_each(|octets| output.put_object(octets));
            };
            self.checked(write, |finding| sourced.path_of(finding.spot));
        }
    }

    fn close(&mut self, level: Level, path: &str) {
        // What an earlier fault kept out is not reported again as emptiness.
        if self.is_sound || level >= Level::Message {
            self.checked(|output| output.close(level), |_| path.to_owned());
        } else if let Some(output) = &mut self.output {
            output.close(level);
            output.kept.take();
        }
    }

    fn pass_on(&mut self, out: &mut impl Write) -> Result<(), Error> {
        let Some(output) = &mut self.output else { return Ok(()) };
        output.settle()?;
        Ok(if self.is_sound { output.pass_on(out) } else { output.pass_on(&mut io::sink()) }?)
    }

    fn end_interchange(&mut self, out: &mut impl Write) -> Result<(), Error> {
        self.close(Level::Group, "$.ung");
        self.close(Level::Interchange, "$");
        self.pass_on(out)
    }

    fn header(&mut self, tree: &Tree, tag: Tag) {
        let (mut gatherer, path) =
            (Gatherer::default(), format!("$.{}", tag.to_string().to_lowercase()));
        match Version::Four.service_segment(tag) {
            Some(spec) if *tree.get("tag") == Tree::Null => gatherer.named(tree, spec, &path),
            _ => gatherer.positional(tree, &path),
        }
        self.put(gatherer);
    }

    fn take(&mut self, tree: &Tree, out: &mut impl Write) -> Result<(), Error> {
        let given = |key| Some(tree.get(key)).filter(|header| **header != Tree::Null);
        let (interchange, group) = (given("unb").or(given("uib")), given("ung"));
        let reopens = tree.get("reopens").text();
        if self.output.is_none()
            || self.headers[0].as_ref() != interchange
            || matches!(reopens, "unb" | "uib")
        {
            self.end_interchange(out)?;
            self.output = Some(if interchange.is_some() {
                Output::new(&self.options)
            } else {
                Output::bare(Version::Three, None, &self.options)
            });
            self.headers = [interchange.cloned(), None];
            interchange.into_iter().for_each(|header| {
                self.header(header, if given("unb").is_some() { Tag::UNB } else { Tag::UIB })
            });
        }
        if self.headers[1].as_ref() != group || reopens == "ung" {
            self.close(Level::Group, "$.ung");
            self.headers[1] = group.cloned();
            group.into_iter().for_each(|header| self.header(header, Tag::UNG));
        }
        self.pass_on(out)?;

        let mut gatherer = Gatherer::default();
        let body =
            if given("message").is_some() { &["message", "unplaced"][..] } else { &["segments"] };
        gatherer.expect_keys(
            tree,
            [if given("unb").is_some() { "unb" } else { "uib" }, "ung", "reopens"]
                .iter()
                .chain(body)
                .copied(),
            "$",
        );
        if given("reopens").is_some() && !matches!(reopens, "unb" | "uib" | "ung") {
            gatherer.fault("$.reopens", "expected unb, uib or ung");
        }
        match given("message") {
            Some(message) => self.gather_named(message, tree.get("unplaced"), &mut gatherer)?,
            None => gatherer
                .items(tree.get("segments"), true, "$.segments")
                .for_each(|(_, segment, path)| gatherer.positional(segment, &path)),
        }
        self.put(gatherer);
        self.close(Level::Package, "$");
        self.close(Level::Message, &format!("$.{}", body[0]));
        self.pass_on(out)
    }

    fn gather_named(
        &mut self,
        message: &Tree,
        unplaced: &Tree,
        gatherer: &mut Gatherer,
    ) -> Result<(), Error> {
        let Some(catalog) = self.output.as_mut().map(|output| &mut output.checker.catalog) else {
            return Ok(());
        };
        let (identifier, mut faults) = (message.message_identifier(), Vec::new());
        let Some(spec) = catalog.find(identifier, &mut faults) else {
            let unnamed = || {
                format!(
                    "named fields need a directory that defines the message in the header, which says \"{}\"",
                    identifier.join(":")
                )
            };
            gatherer.fault("$.message", faults.pop().map_or_else(unnamed, |fault| fault.message));
            return catalog.failure.take().map_or(Ok(()), Err);
        };
        gatherer.group(message, &spec.body, "$.message");
        for (_, segment, path) in gatherer.items(unplaced, true, "$.unplaced") {
            gatherer.positional(segment, &path);
            match segment.get("at").text().parse::<usize>() {
                Ok(at) if (1..=gatherer.segments.len()).contains(&at) => {
                    gatherer.segments[at - 1..].rotate_right(1)
                }
                _ => gatherer.fault(
                    &format!("{path}.at"),
                    "expected the segment's number in the message, counted from 1",
                ),
            }
        }
        Ok(())
    }
}
