//! The command as a whole: its start, its use of two cores, and its memory.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::Result;
use crate::measure::{FILE_SIZE, best, edifact, edifact_path, heading, on_cores, run, shared};
use crate::workload::{self, Kind};

const PYDIFACT: &str = "import sys\nfrom pydifact.segmentcollection import Interchange\n\
    print(len(Interchange.from_str(open(sys.argv[1]).read()).segments))";

pub fn startup() -> Result {
    let folder = tempfile::tempdir()?;
    let invoice = folder.path().join("invoice.edi");
    std::fs::write(&invoice, workload::bytes(Kind::Invoices, 1))?;
    // The interpreter itself, and not a launcher that may stand before it on the path.
    let python = Command::new("python3")
        .args(["-c", "import sys, pydifact; print(sys.executable, end='')"])
        .output()?;
    let python = Some(String::from_utf8(python.stdout)?)
        .filter(|path| !path.is_empty())
        .ok_or("this needs `pip install pydifact`")?;
    let [ours, theirs] = best(
        20,
        [&mut || edifact("validate", "d96a", &invoice), &mut || {
            run(Command::new(&python).args(["-c", PYDIFACT]).arg(&invoice))
        }],
    )?;
    println!(
        "\nOne small invoice: `validate` {:.0} ms, pydifact {:.0} ms, a ratio of {:.2}.",
        ours * 1e3,
        theirs * 1e3,
        ours / theirs
    );
    Ok(())
}

pub fn two_cores() -> Result {
    heading(&[
        "One file of 200 MB",
        "`validate`, two cores against one",
        "Two processes",
        "`json`",
    ]);
    for name in workload::TRAFFIC {
        let input = workload::traffic(name, FILE_SIZE)?;
        let on = |cores, subcommand| run(on_cores(cores, subcommand).arg(&input));
        let [one, two, both] = best(
            10,
            [&mut || on("0", "validate"), &mut || on("0,1", "validate"), &mut || {
                side_by_side([&input; 2])
            }],
        )?;
        let json = best(5, [&mut || on("0", "json"), &mut || on("0,1", "json")])?;
        println!(
            "| `{name}` | {:.2} | {:.2} | {:.2} |",
            one / two,
            2.0 * one / both,
            json[0] / json[1]
        );
    }
    many_files()
}

/// Two processes share nothing, so they show what the machine itself allows.
fn side_by_side([first, second]: [&PathBuf; 2]) -> Result {
    let mut other =
        on_cores("0", "validate").arg(first).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    let outcome = run(on_cores("1", "validate").arg(second));
    if other.wait()?.success() { outcome } else { Err("`validate` failed".into()) }
}

fn many_files() -> Result {
    let (folder, bytes) = (tempfile::tempdir()?, workload::bytes(Kind::Invoices, 2_000_000));
    let halves = ["a", "b"].map(|name| folder.path().join(name));
    for half in &halves {
        std::fs::create_dir(half)?;
        (0..200)
            .try_for_each(|number| std::fs::write(half.join(format!("{number}.edi")), &bytes))?;
    }
    let mut apart = || side_by_side(halves.each_ref());
    let whole = |cores| run(on_cores(cores, "validate").arg(folder.path()));
    let [one, two, apart] = best(7, [&mut || whole("0"), &mut || whole("0,1"), &mut apart])?;
    println!(
        "\n400 files of 2 MB: two cores run at {:.2} times one. Two processes with half each run at {:.2}.",
        one / two,
        one / apart
    );
    Ok(())
}

pub fn memory() -> Result {
    type Fill = fn(&mut BufWriter<File>) -> std::io::Result<()>;
    // A message is one line of JSON, and the long one is past the limit for that.
    let inputs: [(&str, bool, Fill); 3] = [
        ("200 MB of invoices", true, |out| workload::write(Kind::Invoices, 200_000_000, out)),
        ("2 GB of invoices", true, |out| workload::write(Kind::Invoices, 2_000_000_000, out)),
        ("One invoice of two million lines", false, |out| {
            workload::write_long_invoice(2_000_000, out)
        }),
    ];
    heading(&["With threads, on", "`validate`, peak MB", "`json`, peak MB"]);
    let folder = tempfile::tempdir()?;
    let (input, report) = (folder.path().join("input.edi"), folder.path().join("peak"));
    let row = |name: &str, input: &Path, has_json: bool| -> Result {
        let peak = |subcommand| -> Result<String> {
            // GNU time, since a child of this large process would inherit its peak.
            let mut command = Command::new("/usr/bin/time");
            command.args(["-f", "%M", "-o"]).arg(&report).arg(edifact_path());
            run(command.args([subcommand, "--dir"]).arg(shared().join("untdid")).arg(input))?;
            let kilobytes: f64 = std::fs::read_to_string(&report)?.trim().parse()?;
            Ok(format!("{:.1}", kilobytes * 1024.0 / 1e6))
        };
        let json = if has_json { peak("json")? } else { String::new() };
        println!("| {name} | {} | {json} |", peak("validate")?);
        Ok(())
    };
    for (name, has_json, fill) in inputs {
        let mut out = BufWriter::new(File::create(&input)?);
        fill(&mut out)?;
        out.flush()?;
        out.get_ref().sync_all()?;
        row(name, &input, has_json)?;
    }
    row("200 MB of `varied`", &workload::traffic("varied", FILE_SIZE)?, true)?;
    row("200 MB of `mailbox`", &workload::traffic("mailbox", FILE_SIZE)?, true)
}
