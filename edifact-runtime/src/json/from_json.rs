//! Lines of JSON back to interchanges.

use std::io::{self, BufRead, Write};

use edifact_core::internal;

use super::objects::{Objects, Stop};
use super::segments::{Gatherer, Sourced};
use crate::spec::SegmentSpec;
use crate::typed::serde_support::Tree;
use crate::{Composer, Error, Finding, Limits, Rule, Scope, Severity, WriteOptions};

/// Writes the interchanges that the objects of [`write_messages`](super::write_messages) stand for,
/// or those of [`write_raw`](super::write_raw).
///
/// They may stand one a line, be pretty-printed, or be the items of an array. A JSON number keeps
/// its digits. Objects in a row with the same headers share an interchange and a group, unless one `reopens` it.
/// Trailers are computed, and all is checked. A finding has the line of its object, and as its path
/// the JSON path, such as `$.message.sg25_lin[1].qty[0]`. If one is an error, the result is false,
/// and what has been written is not to be sent.
pub fn read_messages(
    input: impl BufRead,
    mut out: impl Write,
    options: &WriteOptions,
    mut report: impl FnMut(Finding),
) -> Result<bool, Error> {
    let options = options.clone().keep_values(true);
    let limits = Composer::new(&options).limits();
    let mut session = Session {
        options,
        limits,
        composer: None,
        headers: Default::default(),
        raw: None,
        line: 1,
        is_sound: true,
        report: &mut report,
    };
    let (mut objects, mut is_empty) = (Objects::new(input, limits), true);
    loop {
        match objects.next() {
            Ok(Some((tree, line))) => {
                (session.line, is_empty) = (line, false);
                session.take(&tree, &mut out)?;
            }
            Ok(None) => break,
            Err(Stop::Io(error)) => return Err(error.into()),
            Err(Stop::Fault(finding)) => {
                (session.report)(finding);
                return Ok(false);
            }
        }
    }
    if is_empty {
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

/// What one segment of raw JSON leaves for the next.
#[derive(Default)]
struct Raw {
    /// A package's octets come with its UNO, but stand behind the segments that it announces.
    object: Option<Vec<u8>>,
    /// How many of those are still to come.
    before: u32,
}

struct Session<'a> {
    options: WriteOptions,
    limits: Limits,
    composer: Option<Composer>,
    /// The JSON of the open interchange's header and of the group's.
    headers: [Option<Tree>; 2],
    /// Set while the composer is given one segment an object.
    raw: Option<Raw>,
    line: u64,
    is_sound: bool,
    report: &'a mut dyn FnMut(Finding),
}

impl Session<'_> {
    fn report(&mut self, finding: Finding, path: String) {
        let tag = finding.segment().unwrap_or_default().to_owned();
        self.is_sound &= !finding.is_error();
        (self.report)(finding.about(&tag, &path).on_line(self.line));
    }

    /// Reports an error that no policy lets pass, and returns false.
    fn refuse(&mut self, rule: Rule, path: &str, message: String) -> bool {
        self.report(Finding::new(rule, message).with_severity(Severity::Error), path.to_owned());
        false
    }

    /// Runs `write` on the composer, and reports what that finds with the path that `locate` gives.
    fn checked(&mut self, write: impl FnOnce(&mut Composer), locate: impl Fn(&Finding) -> String) {
        let Some(composer) = &mut self.composer else { return };
        write(composer);
        for finding in composer.take_findings() {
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
            is_well_formed || matches!(sourced.segment.as_segment().tag(), "UNB" | "UIB" | "UNG")
        };
        for sourced in gatherer.segments.iter().filter(is_worth_it) {
            if let Some(excess) = self.limits.excess(sourced.segment.as_segment()) {
                self.refuse(Rule::LimitExceeded, &sourced.path, excess);
            }
            let write = |composer: &mut Composer| {
                composer.put(sourced.segment.as_segment());
                sourced.object.iter().for_each(|octets| composer.put_object(octets));
            };
            self.checked(write, |finding| sourced.path_of(finding.spot()));
        }
    }

    fn close(&mut self, scope: Scope, path: &str) {
        // What an earlier fault kept out is not reported again as emptiness.
        if self.is_sound || matches!(scope, Scope::Message | Scope::Package) {
            self.checked(|composer| composer.close(scope), |_| path.to_owned());
        } else if let Some(composer) = &mut self.composer {
            composer.close(scope);
            composer.take_findings();
        }
    }

    fn pass_on(&mut self, out: &mut impl Write) -> Result<(), Error> {
        let Some(composer) = &mut self.composer else { return Ok(()) };
        composer.commit()?;
        Ok(if self.is_sound { composer.pass_on(out) } else { composer.pass_on(&mut io::sink()) }?)
    }

    fn end_interchange(&mut self, out: &mut impl Write) -> Result<(), Error> {
        // Segments bring their own trailers, so one that is missing tells of lost lines.
        if self.raw.take().is_some() {
            self.checked(Composer::end, |_| "$".to_owned());
        }
        self.close(Scope::Group, "$.ung");
        self.close(Scope::Interchange, "$");
        self.pass_on(out)?;
        self.composer = None;
        Ok(())
    }

    fn header(&mut self, tree: &Tree, tag: &str) {
        let (mut gatherer, path) = (Gatherer::default(), format!("$.{}", tag.to_lowercase()));
        match SegmentSpec::service(tag) {
            Some(spec) if *tree.get("tag") == Tree::Null => gatherer.named(tree, spec, &path),
            _ => gatherer.positional(tree, &path),
        }
        self.put(gatherer);
    }

    /// Ends the open interchange, and begins another, or else messages without one.
    fn begin(&mut self, has_header: bool, out: &mut impl Write) -> Result<(), Error> {
        self.end_interchange(out)?;
        self.headers = Default::default();
        self.composer = Some(match has_header {
            true => Composer::new(&self.options),
            false => Composer::bare(3, None, &self.options),
        });
        Ok(())
    }

    fn take_segment(&mut self, tree: &Tree, out: &mut impl Write) -> Result<(), Error> {
        let (tag, mut gatherer) = (tree.get("tag").text(), Gatherer::default());
        gatherer.positional(tree, "$");
        if self.raw.is_none() || matches!(tag, "UNB" | "UIB") {
            self.begin(matches!(tag, "UNB" | "UIB"), out)?;
        }
        let mut raw = self.raw.take().unwrap_or_default();
        // Encrypted data takes the place of the package's own.
        raw.object.take_if(|octets| tag == "USD" && octets.is_empty());
        // Before version 4, senders use the count for something else.
        if let Some(octets) = raw.object.take_if(|_| raw.before == 0 || tag == "UNP") {
            self.checked(|composer| composer.put_object(&octets), |_| "$".to_owned());
        }
        raw.before = raw.before.saturating_sub(1);
        if let ("UNO", [header]) = (tag, &mut gatherer.segments[..]) {
            let before = header.segment.as_segment().value(3, 1).parse().unwrap_or(0);
            raw = Raw { object: header.object.take(), before };
        }
        if matches!(tag, "UNZ" | "UIZ") && gatherer.faults.is_empty() && self.is_in_interchange() {
            return self.end_interchange(out);
        }
        self.raw = Some(raw);
        self.put(gatherer);
        self.pass_on(out)
    }

    fn is_in_interchange(&self) -> bool {
        self.composer.as_ref().is_some_and(|composer| composer.is_open(Scope::Interchange))
    }

    fn take(&mut self, tree: &Tree, out: &mut impl Write) -> Result<(), Error> {
        let given = |key| Some(tree.get(key)).filter(|header| **header != Tree::Null);
        if given("tag").is_some() {
            return self.take_segment(tree, out);
        }
        let (interchange, group) = (given("unb").or(given("uib")), given("ung"));
        let repeated = tree.get("reopens").text();
        if self.composer.is_none()
            || self.raw.is_some()
            || self.headers[0].as_ref() != interchange
            || matches!(repeated, "unb" | "uib")
        {
            self.begin(interchange.is_some(), out)?;
            self.headers[0] = interchange.cloned();
            interchange.into_iter().for_each(|header| {
                self.header(header, if given("unb").is_some() { "UNB" } else { "UIB" })
            });
        }
        if self.headers[1].as_ref() != group || repeated == "ung" {
            self.close(Scope::Group, "$.ung");
            self.headers[1] = group.cloned();
            group.into_iter().for_each(|header| self.header(header, "UNG"));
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
        if given("reopens").is_some() && !matches!(repeated, "unb" | "uib" | "ung") {
            gatherer.fault("$.reopens", "expected unb, uib or ung");
        }
        match given("message") {
            Some(message) => self.gather_named(message, tree.get("unplaced"), &mut gatherer)?,
            None => gatherer
                .items(tree.get("segments"), true, "$.segments")
                .for_each(|(_, segment, path)| gatherer.positional(segment, &path)),
        }
        self.put(gatherer);
        self.close(Scope::Package, "$");
        self.close(Scope::Message, &format!("$.{}", body[0]));
        self.pass_on(out)
    }

    fn gather_named(
        &mut self,
        message: &Tree,
        unplaced: &Tree,
        gatherer: &mut Gatherer,
    ) -> Result<(), Error> {
        let Some(composer) = &mut self.composer else { return Ok(()) };
        let mut spec = composer.message_spec(message.message_identifier());
        if let Ok(general) = spec.as_ref().map(|spec| &spec.body.entries[0])
            && internal::has_partners(composer)
        {
            let mut header = Gatherer::default();
            header.named(message.get(general.field), general.trigger, "");
            header
                .segments
                .iter()
                .for_each(|it| internal::choose_partners(composer, it.segment.as_segment()));
            spec = composer.message_spec(message.message_identifier());
        }
        let spec = match spec {
            Ok(spec) => spec,
            Err(error) => {
                let reason = error.first_error().map(|finding| finding.message().to_owned());
                return reason.map(|reason| gatherer.fault("$.message", reason)).ok_or(error);
            }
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
