//! What profiles cost the command: an imported guide, and a hundred partners.

use std::path::Path;
use std::process::Command;

use crate::Result;
use crate::measure::{self, best, edifact_path, heading, release};
use crate::workload::{self, Kind};

const SIZE: usize = 100_000_000;

const PARTNER: &str = "MESSAGE INVOIC\nBGM/1001 codes 380 381\nNAD[BY] R\nNAD[BY]/3039 R\n\
    CUX/6345 codes EUR\nLIN/QTY[47]/6060 > 0\nLIN/PRI R\nCNT[2]/6066 = count LIN\n";

fn validate(directory: &str, profile: Option<&Path>, input: &Path) -> Result {
    // On one core, since a file without a profile would get threads.
    let mut command = Command::new("taskset");
    command.args(["-c", "0"]).arg(edifact_path());
    command.args(["validate", "--dir"]).arg(release(directory)).arg(input);
    measure::run(command.args(profile.iter().flat_map(|path| [Path::new("--profile"), path])))
}

/// One interchange of messages that the guide's examples make.
fn examples(guide: &Path) -> Result<String> {
    let xml = std::fs::read_to_string(guide)?;
    let examples = xml.split(" Example=\"").skip(1).filter_map(|rest| rest.split('"').next());
    let message: String = examples.map(|it| it.replace("&apos;", "'") + "\n").collect();
    let (count, mut text) = (SIZE / message.len(), "UNB+UNOC:3+A+B+260101:1200+R'\n".to_owned());
    let body = message.strip_prefix("UNH+1").and_then(|it| it.strip_suffix("1'\n"));
    let body = body.ok_or("the examples are no message")?;
    text.extend((0..count).map(|number| format!("UNH+{number}{body}{number}'\n")));
    Ok(text + &format!("UNZ+{count}+R'\n"))
}

pub fn run() -> Result {
    let folder = tempfile::tempdir()?;
    let [input, imported, partners] =
        ["input.edi", "guide.profile", "partners"].map(|name| folder.path().join(name));
    heading(&["`validate` with", "MB/s", "Against", "MB/s", "Ratio", "Target"]);
    let row = |names: [&str; 2], times: [f64; 2], target: &str| -> Result {
        let [own, other] =
            times.map(|time| input.metadata().map_or(0, |it| it.len()) as f64 / time / 1e6);
        println!(
            "| {} | {own:.0} | {} | {other:.0} | {:.2} | {target} |",
            names[0],
            names[1],
            own / other
        );
        Ok(())
    };

    let guide = Path::new(env!("EDIFACT_SHARED")).join("guides/utilts-1.1c.xml");
    measure::run(
        Command::new(edifact_path()).args(["dirs", "import", "-o"]).args([&imported, &guide]),
    )?;
    std::fs::write(&input, examples(&guide)?)?;
    let with = |profile| validate("d18a", profile, &input);
    let times = best(5, [&mut || with(Some(&imported)), &mut || with(None)])?;
    row(["The imported guide UTILTS 1.1c", "No profile"], times, "0.5")?;

    // The invoices are for the last one, so that every other must be ruled out.
    std::fs::create_dir(&partners)?;
    let own = partners.join("own.profile");
    std::fs::write(&own, format!("FOR UNH/0065 = INVOIC\n{PARTNER}"))?;
    for number in 1..100 {
        let text = format!("FOR UNH/0065 = INVOIC and UNB/0004 = P{number}\n{PARTNER}");
        std::fs::write(partners.join(format!("{number}.profile")), text)?;
    }
    std::fs::write(&input, workload::bytes(Kind::Invoices, SIZE))?;
    let with = |profile| validate("d96a", Some(profile), &input);
    let times = best(5, [&mut || with(&partners), &mut || with(&own)])?;
    row(["A hundred profiles with `FOR`", "One of them"], times, "1")
}
