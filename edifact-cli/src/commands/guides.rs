//! `edifact dirs import`, `infer` and `sample`: profiles and messages that need not be typed.

use std::io::{Read, Write};
use std::path::Path;

use edifact_dirs::{Directory, Import, Limits, Profile, Size};
use edifact_runtime::{Sampler, infer};

use super::each::Inputs;
use crate::arguments::{Format, Job, Out, Sample};
use crate::failure::{Failure, Status};
use crate::findings::Findings;
use crate::output::{Output, print};
use crate::render;

pub(super) fn import(guide: &Path, out: &Out, limits: Limits) -> Result<Status, Failure> {
    out.spare([guide])?;
    let import = Import::open(guide, limits)?;
    for loss in &import.losses {
        let line = loss.position().map_or(0, |(line, _)| line);
        render::warn(&render::note(&format!("{}:{line}: {}", loss.file(), loss.message())));
    }
    print(out, &import.profile)
}

pub(super) fn sample(directory: Directory, arguments: &Sample) -> Result<Status, Failure> {
    let Sample { message, profile, seed, out, .. } = arguments;
    out.spare([arguments.directory.as_path()].into_iter().chain(profile.as_deref()))?;
    let size = match (arguments.smallest, arguments.fullest) {
        (true, _) => Size::Smallest,
        (_, true) => Size::Fullest,
        _ => Size::Usual,
    };
    let profile = profile.as_ref().map(Profile::open).transpose()?;
    let interchange = Sampler::new(directory, message, profile)?.interchange(*seed, size)?;
    let mut output = Output::open(out)?;
    output.write_all(&interchange)?;
    output.commit().map(|()| Status::Sound)
}

pub(super) fn infer(Job { out, reading }: &Job) -> Result<Status, Failure> {
    let (options, checks) = (reading.options()?, &reading.checks);
    let inputs = Inputs::new(&reading.files, checks, out)?;
    // The samples are read several times, so they are kept.
    let limit = checks.limits.applied()?.0.message_size;
    let (mut samples, mut room) = (Vec::new(), limit);
    inputs.each(|task| {
        let mut bytes = Vec::new();
        task.input.take(room.saturating_add(1)).read_to_end(&mut bytes)?;
        room = room.checked_sub(bytes.len() as u64).ok_or_else(|| {
            Failure::usage(format!(
                "the samples have more than {limit} bytes: take fewer, or raise --limit message-size"
            ))
        })?;
        samples.push(bytes);
        Ok(())
    })?;
    let draft = infer::draft(&samples, &options)?;
    let status = Status::of(draft.findings.iter().any(|(_, finding)| finding.is_error()));
    for (index, finding) in draft.findings {
        let mut findings = Findings::new(&inputs.all[index].path(), Format::Text, checks);
        findings.take(finding, 1).into_iter().for_each(|text| render::warn(&text));
        render::warn(&findings.rest());
    }
    if status != Status::Sound {
        render::warn(&render::note("no profile can let these errors pass, so the draft does not"));
    }
    print(out, &draft.profile).map(|_| status)
}
