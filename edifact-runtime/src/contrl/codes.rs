//! From rules to the error codes of data element 0085, and where each may stand (Annex A).

use edifact_core::internal;

use crate::spec::Demand;
use crate::{Finding, Rule};

pub(super) const MISSING: u8 = 13;
pub(super) const VALUE_NOT_SUPPORTED: u8 = 14;
/// Security, for what was encrypted.
pub(super) const ENVELOPE_NOT_SUPPORTED: u8 = 47;
/// Groups and messages side by side.
pub(super) const MIXED: u8 = 30;
/// Something outside any message, package or group.
pub(super) const OUTSIDE: u8 = 33;

/// The segment that reports an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reporter {
    Uci,
    Ucf,
    Ucm,
    Ucs,
    Ucd,
}

impl Reporter {
    pub(super) fn may_carry(self, code: u8) -> bool {
        use Reporter::*;
        match code {
            2 | 7 | 20 | 23 | 46 => self == Uci,
            24 | 32 | 33 => matches!(self, Uci | Ucf),
            17 | 25 | 26 | 28 | 29 | 30 => matches!(self, Uci | Ucf | Ucm),
            35 => matches!(self, Ucm | Ucs | Ucd),
            36 => self == Ucs,
            19 | 37 | 38 | 39 | 40 => self != Ucs,
            47 => matches!(self, Ucf | Ucm),
            45 => self != Ucd,
            _ => true,
        }
    }
}

/// The code of its own that the standard has for what a profile rejects in a header.
fn of_header(finding: &Finding, is_version_4: bool) -> Option<u8> {
    let (demand, spot) = internal::breach(finding)?;
    let is_unwanted = matches!(demand, Demand::Status('X' | 'N') | Demand::Others(..));
    let is_refused = matches!(
        demand,
        Demand::Codes(_)
            | Demand::Listed(..)
            | Demand::Like(_)
            | Demand::Matches(_)
            | Demand::Compare(..)
    );
    let is_too_early = matches!(demand, Demand::Compare(">" | ">=", _));
    Some(match (finding.segment()?, spot.element, spot.component) {
        ("UNG" | "UNH", ..) if matches!(demand, Demand::Distinct(..)) => 26,
        ("UNG", None, _) if is_unwanted && is_version_4 => ENVELOPE_NOT_SUPPORTED,
        ("UNB" | "UNG", Some(3), Some(0)) if is_too_early => 24,
        ("UNB", Some(10), _) if is_refused || is_unwanted => 25,
        _ if !is_refused => return None,
        ("UNB", Some(0), Some(0 | 3)) if is_version_4 => 46,
        ("UNB", Some(0), _) => 2,
        ("UNB", Some(1), _) => 23,
        ("UNB", Some(2), _) => 7,
        ("UNB", Some(9), _) => 17,
        _ => return None,
    })
}

/// The code for a finding. `value` is what stands at its place, and `is_in_message` tells whether
/// that is within a message, header and trailer included.
pub(super) fn of(finding: &Finding, value: &str, is_in_message: bool, is_version_4: bool) -> u8 {
    if let Some(code) = of_header(finding, is_version_4) {
        return code;
    }
    match internal::counterpart(finding) {
        Rule::UnsupportedSyntax if is_in_message => 21,
        Rule::UnsupportedSyntax if is_version_4 && finding.spot().component != Some(1) => 46,
        Rule::UnsupportedSyntax => 2,
        Rule::InvalidUna | Rule::UnusualUna => 20,
        Rule::InvalidNumber
            if value.contains(|c: char| !c.is_ascii_digit() && !"-.,".contains(c)) =>
        {
            37
        }
        Rule::InvalidNumber if !is_version_4 && value.contains(['.', ',']) => {
            if value.trim_start_matches('-').starts_with(['.', ',']) { 38 } else { 19 }
        }
        Rule::NotAlphabetic => 37,
        Rule::InvalidTag
        | Rule::InvalidNumber
        | Rule::BlankValue
        | Rule::InvalidDate
        | Rule::UnknownCode
        | Rule::Unsuppressed
        | Rule::ProfileRule
        | Rule::ProfileFormat => 12,
        Rule::MissingSegment
        | Rule::MissingElement
        | Rule::UnterminatedSegment
        | Rule::ProfileRequired
        | Rule::ProfileAdvised => MISSING,
        // 32 is for an empty interchange or group.
        Rule::EmptyEnvelope if is_in_message => MISSING,
        Rule::EmptyEnvelope => 32,
        Rule::ProfileCode | Rule::NoDirectory | Rule::NoCodeLists | Rule::VersionMismatch => {
            VALUE_NOT_SUPPORTED
        }
        Rule::Encrypted => ENVELOPE_NOT_SUPPORTED,
        Rule::MixedContent if finding.spot().element.is_some() => VALUE_NOT_SUPPORTED,
        Rule::MixedContent => MIXED,
        Rule::UnexpectedSegment if !is_in_message => OUTSIDE,
        Rule::UnexpectedSegment
        | Rule::InvalidNesting
        | Rule::ProfileForbidden
        | Rule::ProfileNotUsed => 15,
        Rule::TooManyRepeats if !is_in_message => 16,
        Rule::ExtraElement => 16,
        Rule::InvalidCharacter | Rule::EncodingMismatch | Rule::LineWrap => 21,
        Rule::NeedlessRelease => 22,
        Rule::DuplicateReference => 26,
        Rule::ReferenceMismatch => 28,
        Rule::CountMismatch => 29,
        Rule::TooManySegments | Rule::TooManyRepeats => 35,
        Rule::TooManyGroups => 36,
        Rule::TooLong => 39,
        Rule::TooShort => 40,
        Rule::TrailingSeparator if is_version_4 => 45,
        // ISO 9735-10 added this code, and sets no level for it.
        Rule::Dependency if is_version_4 => 48,
        _ => 18,
    }
}
