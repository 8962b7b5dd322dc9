//! The rules, by the names that findings and flags use.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

/// Whether a finding makes the input unacceptable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// The input was read, though the sender should fix something.
    Warning,
    /// The input breaks a rule.
    Error,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Error { "error" } else { "warning" })
    }
}

macro_rules! rules {
    ($($rule:ident $name:literal $severity:ident $when:literal $remedy:literal)*) => {
        /// What a [`Finding`](crate::Finding) is about.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = concat!("`", $name, "`: ", $when)] $rule,)*
        }

        impl Rule {
            /// Every rule.
            pub const ALL: &[Self] = &[$(Self::$rule),*];

            /// The name, such as `too-long`.
            pub fn name(self) -> &'static str {
                match self { $(Self::$rule => $name,)* }
            }

            /// The severity, unless a [`Policy`](crate::Policy) changes it.
            pub fn severity(self) -> Severity {
                match self { $(Self::$rule => Severity::$severity,)* }
            }

            /// When the rule is raised.
            pub fn description(self) -> &'static str {
                match self { $(Self::$rule => $when,)* }
            }

            /// What to do about it.
            pub fn remedy(self) -> &'static str {
                match self { $(Self::$rule => $remedy,)* }
            }
        }
    };
}

rules! {
    NotEdifact "not-edifact" Error
        "No UNA, UNB, UIB or UNH starts a segment."
        "Check that this is the right file. Unpack a zip; name an EBCDIC file's encoding."
    InvalidUna "invalid-una" Error
        "The UNA is too short, or has one character in two places."
        "UNA takes six different characters, as in UNA:+.?*' (version 4) or UNA:+.? ' (earlier)."
    UnsupportedSyntax "unsupported-syntax" Error
        "The syntax identifier, the version or the encoding is unknown."
        "Reading continues where it can. If you know the encoding, name it and allow this rule."
    InvalidTag "invalid-tag" Error
        "A segment does not begin with a tag of three capitals or digits."
        "Most often an apostrophe in a text ended the segment before: it must be sent as ?'."
    UnterminatedSegment "unterminated-segment" Error
        "The input ends inside a segment or an object."
        "The file was probably cut in transfer. Ask for it again."
    InvalidCharacter "invalid-character" Error
        "A character is outside the repertoire that the header names, or cannot be decoded."
        "Name a wider repertoire in the header: UNOB has lower case, UNOC has Latin 1."
    LimitExceeded "limit-exceeded" Error
        "A limit of size or nesting was passed."
        "Look for a wrong segment terminator. If the input is correct, raise the limit."
    MissingSegment "missing-segment" Error
        "A trailer, or a mandatory segment or segment group, is absent."
        "It is reported at the segment that came in its place."
    UnexpectedSegment "unexpected-segment" Error
        "A segment has no place in the envelope or the message at this point."
        "Check its order, and that the trigger of its group was sent."
    TooManySegments "too-many-segments" Error
        "A segment repeats more often than the message allows."
        "Drop the extra ones, or open a new occurrence of its group."
    TooManyGroups "too-many-groups" Error
        "A segment group repeats more often than the message allows."
        "Split the data over several messages."
    InvalidNesting "invalid-nesting" Error
        "Explicit nesting indicators are out of sequence, on a service segment, or in version 4."
        "Each indicator counts the occurrences on its level from 1 (ISO 9735:1988, 8.1 and 9.1)."
    MissingElement "missing-element" Error
        "A mandatory data element or component is absent."
        "Count the separators before it: one too few shifts every later value."
    ExtraElement "extra-element" Error
        "A segment or a composite has more parts than its definition."
        "Look for a + or : in a text that was not sent as ?+ or ?:."
    TooManyRepeats "too-many-repeats" Error
        "A data element occurs more often than its segment allows."
        "In version 4, a * in a text must be sent as ?*."
    TooLong "too-long" Error
        "A value has more characters than its format allows."
        "Shorten it. Release characters, a sign and a decimal mark do not count."
    TooShort "too-short" Error
        "A value has fewer characters than its fixed length."
        "Pad a number with zeros. From version 4, the header's date has eight digits."
    InvalidNumber "invalid-number" Error
        "A numeric value is malformed, or does not fit its Rust type."
        "Use digits, one decimal mark and a leading minus; no plus, spaces or thousands separators."
    NotAlphabetic "not-alphabetic" Error
        "An alphabetic value holds a digit."
        "Check that the value is in the right position."
    BlankValue "blank-value" Error
        "A value consists of spaces."
        "Omit it."
    InvalidDate "invalid-date" Error
        "A date or time in the envelope, or one with a format code, does not exist."
        "Check that the format code (2379) describes the value."
    Dependency "dependency" Error
        "A dependency note, D1 to D7, is broken."
        "The message names the note and what it asks for."
    CountMismatch "count-mismatch" Error
        "A trailer's count, or an object's length, differs from what was received."
        "Data may have been lost. If not, `edifact fmt --fix-counts` fixes the trailers."
    ReferenceMismatch "reference-mismatch" Error
        "A trailer's reference differs from its header's."
        "Two messages or interchanges may have been spliced."
    DuplicateReference "duplicate-reference" Error
        "Two messages, groups or packages in one envelope have the same reference, or a `unique in file` is broken."
        "Number them consecutively."
    EmptyEnvelope "empty-envelope" Error
        "An interchange, a group or a message is empty."
        "Do not send it."
    MixedContent "mixed-content" Error
        "Groups are mixed with ungrouped messages, or a group for one type contains another."
        "Put every message in a group of its type, or none."
    ProfileRequired "profile-required" Error
        "Something that the profile requires (R) is absent."
        "The directory allows its absence, but this partner does not."
    ProfileForbidden "profile-forbidden" Error
        "Something that the profile forbids (X) is present."
        "Leave it out for this partner."
    ProfileCode "profile-code" Error
        "A code is not among those that the profile allows."
        "Use one of the codes that the message lists."
    ProfileFormat "profile-format" Error
        "A format, pattern, repeat or number rule of the profile is broken."
        "The message names what the profile asks for."
    InvalidValue "invalid-value" Error
        "In typed reading and writing, a value does not fit its Rust type."
        "Widen the type, or give the enum a variant for other codes."
    UnexpectedMessage "unexpected-message" Error
        "In typed reading, a message has another type or release than was asked for."
        "Read into `AnyMessage`. Or relax this rule: other types are then skipped, and other releases read."
    ByteOrderMark "byte-order-mark" Warning
        "The input begins with a byte-order mark, which decides its encoding."
        "Save the file without one."
    StrayData "stray-data" Warning
        "Text before, between or after interchanges was skipped."
        "It is often a mail header or a transport's record. Make sure that it is nothing more."
    LineWrap "line-wrap" Warning
        "Line ends inside segments were taken for a transport's folding, and removed."
        "If they are data, keep them with `--line-breaks keep`."
    EncodingMismatch "encoding-mismatch" Warning
        "The bytes are in another encoding than the header names, most often UTF-8."
        "Have the sender name UNOW, or convert the file. `--encoding` overrides the choice."
    NeedlessRelease "needless-release" Warning
        "A release character comes before an ordinary character, and was dropped."
        "If a question mark was meant, it must be sent as ??."
    UnusualUna "unusual-una" Warning
        "The UNA has a character that its syntax version does not provide for."
        "Version 4 requires a repetition separator in fifth place; earlier ones require a space."
    MissingEnvelope "missing-envelope" Warning
        "A message has no interchange header, and was read as version 3."
        "Wrap it in UNB and UNZ before sending it."
    TrailingSeparator "trailing-separator" Warning
        "A separator is followed by nothing that it could separate."
        "Leave it out (ISO 9735-1, 8.7)."
    Unsuppressed "unsuppressed" Warning
        "A value of variable length has a leading zero or a trailing space."
        "Leave it out (ISO 9735-1, 9.1)."
    VersionMismatch "version-mismatch" Warning
        "A version 1 interchange has a UNH or UNG of version 2, and is checked as that."
        "Name version 2 or later in the UNB."
    UnknownCode "unknown-code" Warning
        "A code is not in its element's list."
        "For another agency's code, send that agency in the 3055 next to it, or add it in a profile."
    NoDirectory "no-directory" Warning
        "A message's body was not checked, because its directory is missing."
        "Get the release with `edifact dirs fetch`, or pass its zip with `--dir`."
    ProfileAdvised "profile-advised" Warning
        "Something that the profile advises (A) is absent, or a GS1 number is wrong."
        "The partner accepts it, but would rather not."
    ProfileNotUsed "profile-not-used" Warning
        "Something that the profile does not use (N) is present."
        "The partner will ignore it."
    Encrypted "encrypted" Warning
        "Encrypted data takes the place of a body, so that was not checked."
        "Decrypt it with your security software, and check the result."
    NoCodeLists "no-code-lists" Warning
        "The release of a message has no code lists, so its codes were not checked."
        "Name the codes that you accept in a profile, or check with `--as` and a later release."
    ProfileRule "profile-rule" Error
        "A comparison, a total or a `unique` of the profile is broken."
        "The message names what was found, and what the profile asks for."
    InvalidPath "invalid-path" Error
        "A path names nothing in a message's release, or not one place."
        "Take the path that the message suggests, or add an alternative such as `| none`."
    MissingValue "missing-value" Error
        "A field of a map is required, and its path has no value."
        "Make the field optional, or ask the sender for the value."
    SeveralValues "several-values" Error
        "A field of a map holds one value, and its path has several."
        "Add a qualifier to the path, or ask for a list, for the `first` value or to `join` them."
    AmbiguousPlace "ambiguous-place" Error
        "In writing, a map does not tell which occurrence of a group or a segment a value belongs to."
        "Nest the fields as the message shows. The map still reads, and no option lets it write."
    RangeInList "range-in-list" Warning
        "A list or a joined text takes the end of a range, such as in C208, as if it were a further item."
        "Read the two ends into fields of their own, with `@first` and `@last`."
    HeaderMismatch "header-mismatch" Warning
        "A message has a value for the UNB or UNG, and the writer was given another one, which is sent."
        "Leave out the option, such as `--recipient`, to send what each message says."
    Transliterated "transliterated" Warning
        "A value was written with the nearest letters that the repertoire has, as was asked for."
        "Name a wider repertoire to send it unchanged. `--strict` leaves this a warning."
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Rule {
    type Err = ValueError;

    fn from_str(name: &str) -> Result<Self, ValueError> {
        let rule = Self::ALL.iter().find(|rule| rule.name() == name);
        rule.copied().ok_or_else(|| ValueError::new("not the name of a rule"))
    }
}

/// Why a text is not a value of some type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ValueError {
    rule: Rule,
    message: Cow<'static, str>,
}

impl ValueError {
    /// An error that says what was expected. In reading, it becomes an `invalid-value` finding.
    pub fn new(message: impl Into<Cow<'static, str>>) -> Self {
        Self::breaking(Rule::InvalidValue, message)
    }

    #[doc(hidden)]
    pub fn breaking(rule: Rule, message: impl Into<Cow<'static, str>>) -> Self {
        Self { rule, message: message.into() }
    }

    /// The rule of the finding that it becomes.
    pub fn rule(&self) -> Rule {
        self.rule
    }
}

impl fmt::Display for ValueError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for ValueError {}
