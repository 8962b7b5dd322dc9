//! Speed, memory and build time beside the published crates, in one run. See docs/performance.md.

mod build_time;
mod guides;
mod mapped;
mod measure;
mod process;
mod python;
mod throughput;
mod typed;
mod workload;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;
type Part = (&'static str, fn() -> Result);

const PARTS: [Part; 8] = [
    ("throughput", throughput::against_peers),
    ("shapes", throughput::shapes),
    ("cores", process::two_cores),
    ("guides", guides::run),
    ("startup", process::startup),
    ("memory", process::memory),
    ("build", build_time::run),
    ("python", python::run),
];

fn main() -> Result {
    let chosen: Vec<String> = std::env::args().skip(1).collect();
    if let Some(unknown) = chosen.iter().find(|name| PARTS.iter().all(|(known, _)| known != name)) {
        return Err(format!("there is no part {unknown}").into());
    }
    PARTS
        .iter()
        .filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|c| c == name))
        .try_for_each(|(_, run)| run())
}
