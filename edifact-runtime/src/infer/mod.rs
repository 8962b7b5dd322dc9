//! Drafting a profile from a partner's sample files.
//!
//! The draft says what the samples always have, what they use, which codes, and where they deviate
//! from the directory. It copies codes, but no names, addresses, identifiers or free text.
//!
//! ```
//! use edifact_runtime::{Directories, ReadOptions, infer};
//!
//! let sample = "UNH+1+ORDERS:1:1:ZZ'BGM+220+PO-1'DTM+137:20260308:102'NAD+BY+4012345000009'\
//!               LIN+1'QTY+21:4'UNT+7+1'";
//! let directories = Directories::new();
//! directories.add("example-guide")?;
//! let draft = infer::draft(&[sample], &ReadOptions::new().directories(directories))?;
//! assert!(draft.profile.contains("codes 220") && draft.profile.contains("widen status"));
//! # Ok::<(), edifact_runtime::Error>(())
//! ```

mod deviations;
mod lines;
mod paths;
mod survey;
mod usage;

use lines::Page;
use survey::Survey;

use crate::{Error, Finding, Profile, ReadOptions, Reader, dirs};

/// A loosened table may place segments otherwise, and so show further deviations.
const MAX_ROUNDS: usize = 5;

/// A profile that samples meet.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Draft {
    /// Its text.
    pub profile: String,
    /// The number of whole messages that it rests on.
    pub messages: u64,
    /// What is still found with it, since no profile can let that pass: for each sample, by its
    /// index, the first finding of each rule.
    pub findings: Vec<(usize, Finding)>,
}

/// Drafts a profile from interchanges. `options` must have their directories, and no profile.
///
/// It fails if the samples hold no whole message that a directory defines.
pub fn draft(samples: &[impl AsRef<[u8]>], options: &ReadOptions) -> Result<Draft, Error> {
    if Reader::with_options(&[][..], options).parser().profile().is_some() {
        return Err(Error::other(
            "a profile is drafted from the directory alone, not from another",
        ));
    }
    let samples: Vec<&[u8]> = samples.iter().map(AsRef::as_ref).collect();
    let (mut survey, mut loosened) = (Survey::default(), options.clone());
    for _ in 0..MAX_ROUNDS {
        if !survey.take(&samples, &loosened)? {
            break;
        }
        loosened = with(options, &Page::of_deviations(&survey))?;
    }
    let messages = survey.messages();
    if messages == 0 {
        let cause =
            survey.unchecked.as_ref().map_or("they hold no whole message", Finding::message);
        return Err(Error::other(format!("no profile can be drafted from these samples: {cause}")));
    }
    let profile = Page::of_all(&survey);
    let (options, mut findings) = (with(options, &profile)?, Vec::new());
    for (index, sample) in samples.iter().enumerate() {
        let (mut reader, first) = (Reader::with_options(*sample, &options), findings.len());
        while let Some(finding) = reader.next_finding()? {
            if !findings[first..].iter().any(|(_, it): &(_, Finding)| it.rule() == finding.rule()) {
                findings.push((index, finding));
            }
        }
    }
    Ok(Draft { profile, messages, findings })
}

fn with(options: &ReadOptions, text: &str) -> Result<ReadOptions, Error> {
    Ok(options.clone().profile(Profile::from(dirs::Profile::parse("the draft", text)?)))
}
