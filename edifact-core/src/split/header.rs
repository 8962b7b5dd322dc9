//! Recognising the start of an interchange: a UNA, a header, and the syntax identifier in it.

use compact_str::CompactString;

use super::curly::{CAUSE, ends_curly};
use super::probe::{NeedInput, Probe};
use crate::finding::{Finding, quoted};
use crate::rule::Rule;
use crate::syntax::{Encoding, Form, Repertoire, ServiceCharacters, Syntax, Version, Width};
use crate::tag::Tag;

const IS3: u8 = ServiceCharacters::INFORMATION_SEPARATORS.element;

/// What stands before a header.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Advice {
    Absent,
    Given([u8; 6]),
    /// A UNA with another number of characters than six: how many, the first two and the last.
    WrongLength(usize, [u8; 3]),
}

pub(super) enum Found {
    Header(Header),
    /// A UNA that no header follows, ending here.
    LoneAdvice {
        end: usize,
        is_complete: bool,
    },
    Nothing,
}

pub(super) struct Header {
    pub(super) tag: Tag,
    pub(super) advice: Advice,
    /// Where the header segment starts.
    pub(super) start: usize,
    /// The first fold within the UNA.
    pub(super) fold: Option<usize>,
    /// The character after the tag.
    separator: u8,
    after_separator: usize,
}

/// What starts at the probe. A bare header counts only `at_boundary`; a UNA is unmistakable.
pub(super) fn find(probe: &Probe<'_>, at_boundary: bool) -> Result<Found, NeedInput> {
    let mut after_tag = probe.clone();
    if after_tag.tag()? != Tag::UNA {
        let header = header(probe.clone(), Advice::Absent)?;
        let is_plain = |header: &Header| at_boundary && matches!(header.separator, b'+' | IS3);
        return Ok(header.filter(is_plain).map_or(Found::Nothing, Found::Header));
    }
    // Line ends within a UNA are folds, unless that leaves no header behind it.
    for read in [Probe::unfolded, Probe::raw] {
        let (mut probe, mut advice) = (after_tag.clone(), [0; 6]);
        for slot in &mut advice {
            *slot = read(&mut probe)?.unwrap_or(0);
        }
        if let Some(header) = header(probe.clone(), Advice::Given(advice))?
            && !is_cut_short(advice, &header, probe)?
        {
            return Ok(Found::Header(header));
        }
    }
    let (mut probe, mut end) = (after_tag.clone(), None);
    let (mut length, mut ends) = (0, [0; 3]);
    while length < 12 {
        if let Some(header) = header(probe.clone(), Advice::WrongLength(length, ends))? {
            return Ok(Found::Header(header));
        }
        let before = probe.at;
        let Some(byte) = probe.unfolded()?.filter(|byte| !byte.is_ascii_alphanumeric()) else {
            probe.at = before;
            break;
        };
        ends[length.min(2)] = byte;
        length += 1;
        end = end.or((length == 6).then_some(probe.at));
    }
    let is_cut = probe.clone().unfolded()?.is_none();
    Ok(match at_boundary && (length >= 4 || is_cut) {
        true => Found::LoneAdvice { end: end.unwrap_or(probe.at), is_complete: length >= 6 },
        false => Found::Nothing,
    })
}

/// Whether a line end among the six characters only ends a shorter UNA. In last place it may be the
/// terminator, unless the header has another.
fn is_cut_short(advice: [u8; 6], header: &Header, mut probe: Probe<'_>) -> Result<bool, NeedInput> {
    let is_line_end = |byte: &u8| matches!(byte, b'\r' | b'\n');
    if advice.iter().position(is_line_end) != Some(5) {
        return Ok(advice.iter().any(is_line_end));
    }
    probe.at = header.after_separator;
    let (release, fifth) = (advice[3], advice[4]);
    while let Some(byte) = probe.raw()?.filter(|byte| !is_line_end(byte)) {
        if byte == release {
            probe.raw()?;
        } else if byte == if fifth == b' ' { b'\'' } else { fifth } {
            let mut next = probe.clone();
            if next.clone().raw()?.is_none_or(|byte| is_line_end(&byte)) || next.tag()?.is_service()
            {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

fn header(mut probe: Probe<'_>, advice: Advice) -> Result<Option<Header>, NeedInput> {
    let fold = probe.fold;
    probe.skip_blanks()?;
    let start = probe.at;
    let tag = probe.tag()?;
    if !matches!(tag, Tag::UNB | Tag::UIB | Tag::UNH | Tag::UIH)
        || (tag == Tag::UIH && advice == Advice::Absent)
    {
        return Ok(None);
    }
    let separator = probe.unfolded()?.filter(|byte| !byte.is_ascii_alphanumeric());
    Ok(separator.map(|separator| Header {
        tag,
        advice,
        start,
        fold,
        separator,
        after_separator: probe.at,
    }))
}

/// What a header and its UNA say, and what is wrong with either.
pub(super) struct Opening {
    pub(super) syntax: Syntax,
    pub(super) advice_fault: Option<Finding>,
    pub(super) header_faults: Vec<Finding>,
    /// Where the text changes from ASCII to the wide encoding that S001 names (clause 6).
    pub(super) wide_from: Option<usize>,
}

impl Header {
    /// `probe` is any over the same bytes.
    pub(super) fn open(&self, mut probe: Probe<'_>) -> Result<Opening, NeedInput> {
        let defaults = match self.separator {
            IS3 => ServiceCharacters::INFORMATION_SEPARATORS,
            _ => ServiceCharacters::DEFAULT,
        };
        let advised = if let Advice::Given(advice) = self.advice { Some(advice) } else { None };
        // A UNA that contradicts itself or its header is set aside, to read on with the defaults.
        let is_usable = |characters: &ServiceCharacters| {
            let separators =
                ServiceCharacters { decimal_mark: b' ', repetition: None, ..*characters };
            separators.duplicate().is_none() && characters.element == self.separator
        };
        let usable = advised.map(ServiceCharacters::of).filter(is_usable);
        let adapted =
            Some(ServiceCharacters { element: self.separator, ..defaults }).filter(is_usable);
        let guessed = match self.advice {
            Advice::WrongLength(4.., [component, element, last]) => {
                let is_other = b" ?*.,".contains(&last) || ends_curly(last);
                let terminator = if is_other { defaults.terminator } else { last };
                Some(ServiceCharacters { component, element, terminator, ..defaults })
            }
            _ => None,
        };
        let mut characters = usable.or(guessed.filter(is_usable)).or(adapted).unwrap_or(defaults);

        let mut header_faults = Vec::new();
        let (mut syntax, mut wide_from) = (Syntax::bare(Version::Three), None);
        if self.tag == Tag::UIH {
            syntax.version = Version::Four;
        } else if self.tag != Tag::UNH {
            probe.at = self.after_separator;
            let s001 = read_s001(&mut probe, characters)?;
            syntax = Syntax::declared(
                s001.each_ref().map(CompactString::as_str),
                self.tag == Tag::UIB,
                &mut header_faults,
            );
            if probe.width == Width::Byte
                && (syntax.repertoire == Repertoire::Unicode
                    || syntax.encoding.width() != Width::Byte)
            {
                wide_from =
                    settle_width(&probe, characters.element, &mut syntax, &mut header_faults)?;
            }
        }
        characters = characters.under(syntax.version);
        let advice_fault = self.judge_advice(syntax.version, usable.is_some());
        if (ServiceCharacters { decimal_mark: b' ', ..characters }).duplicate().is_some() {
            characters.repetition = None;
        }
        let advice = advised.filter(|_| usable.is_some());
        Ok(Opening {
            syntax: Syntax { characters, advice, ..syntax },
            advice_fault,
            header_faults,
            wide_from,
        })
    }

    fn judge_advice(&self, version: Version, is_usable: bool) -> Option<Finding> {
        let shown = |byte: u8| quoted(&char::from(byte).to_string());
        let advice = match self.advice {
            Advice::Absent => return None,
            Advice::WrongLength(8, [.., last]) if ends_curly(last) => {
                let message = format!("the UNA's terminator is no apostrophe; {CAUSE}");
                return Some(Finding::new(Rule::InvalidUna, message));
            }
            Advice::WrongLength(length, _) => return Some(wrong_length(length)),
            Advice::Given(advice) => ServiceCharacters::of(advice),
        };
        let (rule, message) = if let Some(twice) = advice.under(version).duplicate() {
            (
                Rule::InvalidUna,
                format!("the UNA has {} in two places; each must be different", shown(twice)),
            )
        } else if !is_usable {
            let (named, used) = (shown(advice.element), shown(self.separator));
            (
                Rule::InvalidUna,
                format!(
                    "the UNA names {named} as element separator, but the {} uses {used}",
                    self.tag
                ),
            )
        } else if version.has_repetition() && advice.repetition.is_none() {
            (Rule::UnusualUna, "version 4 requires a repetition separator in fifth place; with a space, nothing repeats".to_owned())
        } else if version.has_repetition() && advice.release.is_none() {
            (
                Rule::UnusualUna,
                "version 4 requires a release character in fourth place; with a space, there is none"
                    .to_owned(),
            )
        } else if let Some(fifth) = advice.repetition.filter(|_| !version.has_repetition()) {
            (
                Rule::UnusualUna,
                format!(
                    "before version 4 the fifth character is a space; {} is read as data",
                    shown(fifth)
                ),
            )
        } else if !version.has_modern_numbers() && !matches!(advice.decimal_mark, b'.' | b',') {
            (
                Rule::UnusualUna,
                format!(
                    "{} is no decimal mark; both point and comma are accepted",
                    shown(advice.decimal_mark)
                ),
            )
        } else {
            return None;
        };
        Some(Finding::new(rule, message))
    }
}

pub(super) fn wrong_length(length: usize) -> Finding {
    Finding::new(
        Rule::InvalidUna,
        format!("the UNA has {length} characters, expected six ASCII ones as in UNA:+.? '"),
    )
}

/// Reads the four components of the syntax identifier, and leaves the probe behind them.
fn read_s001(
    probe: &mut Probe<'_>,
    characters: ServiceCharacters,
) -> Result<[CompactString; 4], NeedInput> {
    let mut s001 = <[CompactString; 4]>::default();
    let mut index = 0;
    // In EBCDIC, the separator that follows looks like a letter.
    while s001[3] != "3" {
        let mut ahead = probe.clone();
        match ahead.raw()? {
            Some(byte) if byte == characters.component => index += 1,
            Some(byte) if byte == characters.element || byte == characters.terminator => break,
            Some(0xFE | 0xFF) if index == 3 => break,
            None | Some(0) => break,
            Some(b'\r' | b'\n') => {}
            Some(byte) => {
                s001.get_mut(index).into_iter().for_each(|component| component.push(byte.into()))
            }
        }
        *probe = ahead;
    }
    Ok(s001)
}

/// Sees whether the bytes behind S001 are as wide as it may mean, and in which order.
fn settle_width(
    probe: &Probe<'_>,
    element: u8,
    syntax: &mut Syntax,
    faults: &mut Vec<Finding>,
) -> Result<Option<usize>, NeedInput> {
    let (bytes, declared) = (probe.bytes(5)?, syntax.encoding);
    let wide =
        [true, false].map(|big_endian| [Width::Utf32 { big_endian }, Width::Utf16 { big_endian }]);
    let ebcdic = (declared.width() == Width::Ebcdic).then_some(Width::Ebcdic);
    // The separator after S001 is in the new encoding, or else the last character in ASCII.
    for skip in [0, 1].into_iter().filter(|skip| *skip == 0 || bytes.first() == Some(&element)) {
        let fits = |width: &Width| match width.unit(&bytes[skip..]) {
            Some(unit) if skip == 0 => unit == u32::from(element),
            Some(unit) if *width == Width::Ebcdic => !bytes[skip].is_ascii() && unit < 0x80,
            unit => unit.is_some_and(|unit| (0x20..0x7F).contains(&unit)),
        };
        if let Some(width) = wide.as_flattened().iter().copied().chain(ebcdic).find(fits) {
            syntax.encoding = Encoding(Form::Wide(width));
            return Ok(Some(probe.at + skip));
        }
    }
    if declared.width() != Width::Byte {
        let message =
            format!("the header names {declared}, but the bytes are not; reading them as UTF-8");
        faults.push(Finding::new(Rule::EncodingMismatch, message));
        syntax.encoding = Encoding::UTF_8;
    }
    Ok(None)
}
