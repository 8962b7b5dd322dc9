//! Made-up interchanges that pass the checks.

use edifact_dirs::{Directory, DraftSegment, Drafts, Profile, Size};

use crate::{
    Composer, Directories, Error, Policy, ReadOptions, Reader, Rule, Scope, SegmentBuf,
    WriteOptions,
};

/// Makes up interchanges with one message that meets a directory and a profile, as for tests.
///
/// Each is read back before it is returned, and draws no finding. The one exception is
/// `no-code-lists`, which every message of a release without code lists draws.
///
/// ```
/// use edifact_runtime::Sampler;
/// use edifact_runtime::dirs::{Directory, Profile, Size};
///
/// let profile = Profile::parse("yard.profile", "MESSAGE INVOIC\nBGM/1004 like \"IN-####\"")?;
/// let sampler = Sampler::new(Directory::open("example-guide")?, "INVOIC", Some(profile))?;
/// let interchange = sampler.interchange(7, Size::Smallest)?;
/// assert!(String::from_utf8_lossy(&interchange).contains("+IN-"));
/// # Ok::<(), edifact_runtime::Error>(())
/// ```
#[derive(Debug)]
pub struct Sampler {
    drafts: Drafts,
    writing: WriteOptions,
    reading: ReadOptions,
}

impl Sampler {
    /// For the message of this name. CONTRL, AUTACK and KEYMAN need not be in the directory.
    pub fn new(
        mut directory: Directory,
        message: &str,
        profile: Option<Profile>,
    ) -> Result<Self, Error> {
        let drafts = Drafts::new(&mut directory, message, profile.as_ref())?;
        let directories = Directories::new();
        directories.add_directory(directory);
        let policy = Policy::new().strict().allow(Rule::NoCodeLists);
        let writing = WriteOptions::new().directories(directories.clone()).policy(policy.clone());
        let reading = ReadOptions::new().directories(directories).policy(policy);
        let profile = profile.map(crate::Profile::from);
        Ok(Self {
            drafts,
            writing: profile.iter().cloned().fold(writing.lines(true), WriteOptions::profile),
            reading: profile.into_iter().fold(reading, ReadOptions::profile),
        })
    }

    /// An interchange with a segment on each line. A seed gives the same one until this crate or
    /// its source of random numbers is updated.
    ///
    /// If the profile cannot be met, the error names its lines that conflict, or else has the
    /// findings of a draft.
    pub fn interchange(&self, seed: u64, size: Size) -> Result<Vec<u8>, Error> {
        let mut first_refusal = None;
        for draft in self.drafts.of_seed(seed, size)? {
            match self.checked(&draft) {
                Err(refusal) => _ = first_refusal.get_or_insert(refusal),
                written => return written,
            }
        }
        Err(first_refusal.expect("there is at least one draft"))
    }

    fn checked(&self, draft: &[DraftSegment]) -> Result<Vec<u8>, Error> {
        let has_una = draft.iter().any(|segment| segment.tag == "UNA");
        let mut composer = Composer::new(&self.writing.clone().una(has_una));
        for DraftSegment { tag, elements, .. } in draft.iter().filter(|it| it.tag != "UNA") {
            composer.put(
                elements.iter().fold(SegmentBuf::new(tag), SegmentBuf::composite).as_segment(),
            );
        }
        [Scope::Message, Scope::Group, Scope::Interchange]
            .into_iter()
            .for_each(|it| composer.close(it));
        composer.commit()?;
        let mut bytes = Vec::new();
        composer.pass_on(&mut bytes)?;
        match Reader::with_options(&bytes[..], &self.reading).next_finding()? {
            Some(finding) => Err(Error::of_findings(vec![finding])),
            None => Ok(bytes),
        }
    }
}
