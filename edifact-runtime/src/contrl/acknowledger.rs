//! Reading interchanges and answering each.

use std::io::Read;

use edifact_core::internal;

use super::NoReply;
use super::reply::{Letterhead, Reply};
use super::verdict::Judge;
use crate::envelope::successor;
use crate::write::{now, since_1970};
use crate::{Error, Finding, Findings, Reader, Rule, Scope, Severity, Step, WriteOptions};

/// Builds the CONTRL reply to each interchange of an input.
///
/// The reader's options decide what is checked, and what counts as an error. A message whose body
/// was not checked is never acknowledged: an interchange that is otherwise sound gets only a
/// receipt, and in a faulty one the message is rejected as not supported. To acknowledge messages
/// by their envelope alone, [allow](crate::Policy::allow) the rule `no-directory` or `encrypted`.
///
/// ```
/// use edifact_runtime::Reader;
/// use edifact_runtime::contrl::Acknowledger;
///
/// let input = "UNB+UNOC:3+THEM+US+260102:0304+R7'UNH+1+ORDERS:D:96A:UN'BGM+220'UNT+9+1'UNZ+1+R7'";
/// let answers = Acknowledger::new().reference("A1").answer(Reader::new(input.as_bytes()))?;
/// let reply = String::from_utf8_lossy(answers[0].reply.as_ref().unwrap());
/// assert!(reply.contains("UCI+R7+THEM+US+7'UCM+1+ORDERS:D:96A:UN+4+29+UNT+2'"));
/// # Ok::<(), edifact_runtime::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Acknowledger {
    reference: Option<String>,
    prepared: Option<(String, String)>,
    is_receipt: bool,
    reports_each_message: bool,
    identifier: Option<String>,
    options: WriteOptions,
}

/// What came of one interchange.
#[derive(Debug)]
#[non_exhaustive]
pub struct Answer {
    /// The CONTRL interchange, or why there is none.
    pub reply: Result<Vec<u8>, NoReply>,
    /// Whether the reply only confirms receipt.
    pub is_receipt: bool,
    /// What checking found.
    pub findings: Vec<Finding>,
}

impl Acknowledger {
    /// Replies that are dated now, and whose reference is the time.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the control reference of the first reply. Those of further ones count up from it.
    pub fn reference(self, reference: impl Into<String>) -> Self {
        Self { reference: Some(reference.into()), ..self }
    }

    /// Sets the date, CCYYMMDD, and the time, HHMM.
    pub fn prepared(self, date: &str, time: &str) -> Self {
        Self { prepared: Some((date.into(), time.into())), ..self }
    }

    /// Only confirms receipt, whatever checking finds.
    pub fn receipt_only(self, is_receipt: bool) -> Self {
        Self { is_receipt, ..self }
    }

    /// Gives each accepted message and package a UCM too, as a profile's `REPLY each-message` does.
    pub fn each_message(self, reports_each_message: bool) -> Self {
        Self { reports_each_message, ..self }
    }

    /// Sets the message identifier of the replies, such as `CONTRL:D:3:UN:EAN004`, in place of the
    /// usual one or that of the reader's profile. One of EANCOM makes a reply without UCF.
    pub fn identifier(self, identifier: impl Into<String>) -> Self {
        Self { identifier: Some(identifier.into()), ..self }
    }

    /// Sets how the replies are written.
    pub fn options(self, options: WriteOptions) -> Self {
        Self { options, ..self }
    }

    /// Reads all of the input. There is at least one answer.
    pub fn answer<R: Read>(&mut self, mut reader: Reader<R>) -> Result<Vec<Answer>, Error> {
        let parser = reader.parser();
        let accepts_unchecked =
            parser.policy().judge(Rule::NoDirectory, Severity::Warning).is_none();
        let mut advised = None;
        let mut kept = Findings::new(parser.limits().findings);
        let (mut answers, mut judge, mut waiting) = (Vec::new(), None::<Judge>, Vec::new());
        while let Some(step) = reader.next_step()? {
            match (step, &mut judge) {
                (Step::Finding(finding), _) => waiting.push(finding),
                // What stands behind a trailer still counts against its interchange.
                (Step::Enter(Scope::Interchange, place), _) => {
                    let next =
                        Judge::new(place.syntax(), accepts_unchecked, self.reports_each_message);
                    let ended = judge.replace(next);
                    answers.extend(ended.map(|it| self.conclude(Some(it), advised, kept.take())));
                }
                (Step::Segment(segment, place), Some(judge)) => {
                    advised = internal::reply_identifier(place);
                    judge.enter(segment, place);
                    if waiting.iter().any(|finding| finding.rule() == Rule::Encrypted) {
                        judge.take_encrypted();
                    }
                    errors(&waiting).for_each(|error| judge.take(error, segment, place));
                    kept.extend(waiting.drain(..));
                }
                (Step::Leave(Scope::SegmentGroup(_)), _) => {}
                (Step::Leave(scope), Some(judge)) => {
                    errors(&waiting).for_each(|error| judge.take_apart(error));
                    kept.extend(waiting.drain(..));
                    judge.leave(scope);
                }
                _ => {}
            }
            if !reader.parser().has_steps() {
                judge
                    .iter_mut()
                    .for_each(|it| errors(&waiting).for_each(|error| it.take_apart(error)));
                kept.extend(waiting.drain(..));
            }
        }
        answers.push(self.conclude(judge, advised, kept.take()));
        Ok(answers)
    }

    fn conclude(
        &mut self,
        judge: Option<Judge>,
        advised: Option<&str>,
        findings: Vec<Finding>,
    ) -> Answer {
        let Some((judge, verdict)) = judge.map(Judge::finish) else {
            return Answer { reply: Err(NoReply::NoHeader), is_receipt: false, findings };
        };
        let is_receipt = self.is_receipt || (verdict.has_unchecked() && !verdict.has_errors());
        let (date, time) = self.prepared.clone().unwrap_or_else(now);
        let clock = || since_1970().map(|time| time.as_millis().to_string()).unwrap_or_default();
        let reference = self.reference.get_or_insert_with(clock);
        let reply = match verdict.header.as_segment().tag() {
            "UIB" => Err(NoReply::Interactive),
            "UNB" if judge.has_contrl && !judge.has_others => Err(NoReply::OnlyContrl),
            "UNB" => {
                let reply = Reply::to(
                    judge.syntax,
                    verdict.header.as_segment(),
                    [self.identifier.as_deref(), advised],
                );
                reply.write(
                    &verdict,
                    is_receipt,
                    &Letterhead { reference, date: &date, time: &time, options: &self.options },
                )
            }
            _ => Err(NoReply::NoHeader),
        };
        if reply.is_ok() {
            *reference = successor(reference);
        }
        Answer { is_receipt: is_receipt && reply.is_ok(), reply, findings }
    }
}

fn errors(findings: &[Finding]) -> impl Iterator<Item = &Finding> {
    findings.iter().filter(|finding| finding.is_error())
}
