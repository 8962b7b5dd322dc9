//! A short way to the UNB of any syntax version.

use std::time::{Duration, UNIX_EPOCH};

use crate::service::v4::{
    DateAndTimeOfPreparation, RecipientReferencePasswordDetails, SyntaxIdentifier, Unb,
};
use crate::spec::Node;
use crate::typed::{Edifact, Sink, Source};

/// An interchange header with the usual parts. For the others, give the [`Writer`](crate::Writer) a
/// `Unb` or `Uib` from [`service`](crate::service) instead.
///
/// ```
/// use edifact_runtime::Header;
///
/// let header = Header::new("ME", "YOU", "R1").syntax("UNOA", 4).qualifiers("14", "ZZZ").prepared("20260102", "0304");
/// assert_eq!(edifact_runtime::to_string(&header)?, "UNB+UNOA:4+ME:14+YOU:ZZZ+20260102:0304+R1'");
/// # Ok::<(), edifact_runtime::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Header(Unb);

impl Header {
    /// A header for UNOC in syntax version 3, prepared now by the clock of UTC. Where there is no
    /// clock, as on `wasm32-unknown-unknown`, it needs a [date](Self::prepared).
    pub fn new(sender: &str, recipient: &str, reference: &str) -> Self {
        let (date, time) = now();
        let prepared = DateAndTimeOfPreparation::new(number(&date), number(&time));
        let syntax = SyntaxIdentifier::new("UNOC", "3");
        Self(Unb::new(syntax, sender, recipient, prepared, reference))
    }

    /// Sets the repertoire, such as `UNOA`, and the syntax version.
    pub fn syntax(mut self, identifier: &str, version: u8) -> Self {
        self.0.syntax_identifier = SyntaxIdentifier::new(identifier, version.to_string().as_str());
        self
    }

    /// Sets the qualifiers of the two parties' identifications, such as `14` for GS1.
    pub fn qualifiers(mut self, sender: &str, recipient: &str) -> Self {
        self.0.interchange_sender.identification_code_qualifier = Some(sender.into());
        self.0.interchange_recipient.identification_code_qualifier = Some(recipient.into());
        self
    }

    /// Sets the date, CCYYMMDD, and the time, HHMM. Before version 4, the century is not sent.
    pub fn prepared(mut self, date: &str, time: &str) -> Self {
        self.0.date_and_time_of_preparation =
            DateAndTimeOfPreparation::new(number(date), number(time));
        self
    }

    /// Sets the addresses within the two parties' systems (0008 and 0014). An empty one is left out.
    pub fn routing(mut self, sender: &str, recipient: &str) -> Self {
        self.0.interchange_sender.interchange_sender_internal_identification = Some(sender.into());
        self.0.interchange_recipient.interchange_recipient_internal_identification =
            Some(recipient.into());
        self
    }

    /// Sets the recipient's reference or password (0022).
    pub fn password(mut self, password: &str) -> Self {
        self.0.recipient_reference_password_details =
            Some(RecipientReferencePasswordDetails::new(password));
        self
    }

    /// Sets the application reference (0026), which is often the type of the messages.
    pub fn application(mut self, reference: &str) -> Self {
        self.0.application_reference = Some(reference.into());
        self
    }

    /// Asks the recipient for a CONTRL (0031).
    pub fn request_acknowledgement(mut self, is_requested: bool) -> Self {
        self.0.acknowledgement_request = is_requested.then(|| "1".into());
        self
    }

    /// Names the agreement under which it is sent (0032), such as `EANCOM`.
    pub fn agreement(mut self, identifier: &str) -> Self {
        self.0.interchange_agreement_identifier = Some(identifier.into());
        self
    }

    /// Marks the interchange as a test.
    pub fn test(mut self, is_test: bool) -> Self {
        self.0.test_indicator = is_test.then(|| "1".into());
        self
    }
}

/// Keeps any text, for the check on writing to judge.
fn number(text: &str) -> crate::Number {
    crate::Value::keep(text).unwrap_or_else(|| 0.into())
}

/// A date CCYYMMDD as this version's headers send it.
pub(crate) fn date_for<'d>(version: &str, date: &'d str) -> &'d str {
    date.get(2..).filter(|_| date.len() == 8 && !matches!(version, "4" | "X")).unwrap_or(date)
}

/// `None` where there is no clock, and asking for it would panic.
pub(crate) fn since_1970() -> Option<Duration> {
    let has_clock = !cfg!(all(target_family = "wasm", target_os = "unknown"));
    has_clock.then(|| UNIX_EPOCH.elapsed().unwrap_or_default())
}

/// Today's date as CCYYMMDD and the time as HHMM, in UTC. Both are empty where there is no clock.
pub(crate) fn now() -> (String, String) {
    let Some(minutes) = since_1970().map(|time| time.as_secs() / 60) else {
        return Default::default();
    };
    let mut days = minutes / (24 * 60);
    let mut months = (1970..).flat_map(|year| (1..=12).map(move |month| (year, month)));
    let is_this_month = |&(year, month): &(u64, u64)| {
        let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
        let length =
            if month == 2 { 28 + u64::from(is_leap) } else { 30 + (month + month / 8) % 2 };
        days.checked_sub(length).map(|rest| days = rest).is_none()
    };
    let (year, month) = months.find(is_this_month).unwrap_or_default();
    let time = format!("{:02}{:02}", minutes / 60 % 24, minutes % 60);
    (format!("{year:04}{month:02}{:02}", days + 1), time)
}

impl Edifact for Header {
    const NODE: Node = Unb::NODE;

    fn read(source: &mut Source<'_>) -> Option<Self> {
        Unb::read(source).map(Self)
    }

    fn write(&self, sink: &mut Sink<'_>) {
        let mut header = self.0.clone();
        let version = self.0.syntax_identifier.syntax_version_number.as_str();
        let date = &mut header.date_and_time_of_preparation.date;
        *date = number(date_for(version, date.as_str()));
        header.write(sink);
    }
}
