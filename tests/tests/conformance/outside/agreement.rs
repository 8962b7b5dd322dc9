//! Compares typed reading with run-time checking on each file, through a renamed runtime.

use edi::{Directories, Edifact, ReadOptions, Reader};

mod d96a {
    include!(concat!(env!("OUT_DIR"), "/d96a.rs"));
}

#[derive(Edifact)]
#[edifact(segment = "MOA", directory = "edi/d96a.zip", partial)]
struct Amount {
    #[edifact(element = "C516/5025")]
    qualifier: String,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    assert_eq!(edi::from_str::<Amount>("MOA+86:1'")?.qualifier, "86");
    let directories = Directories::new();
    directories.add("edi/d96a.zip")?;
    let (options, mut agreeing) = (ReadOptions::new().directories(directories), 0);
    for path in std::env::args().skip(1) {
        let input = std::fs::read(&path)?;
        let mut reader = Reader::with_options(&input[..], &options);
        let checked: Vec<_> = std::iter::from_fn(|| reader.next_finding().transpose()).collect::<Result<_, _>>()?;
        let mut messages = Reader::new(&input[..]).messages::<d96a::AnyMessage>().with_envelopes();
        let mut typed = Vec::new();
        for message in messages.by_ref() {
            typed.extend(message.map_or_else(|error| error.findings().to_vec(), |it| it.findings));
        }
        typed.extend(messages.take_findings());
        if typed == checked {
            agreeing += 1;
        } else {
            println!("{path}: {:?}", typed.iter().zip(&checked).find(|(a, b)| a != b));
        }
    }
    println!("{agreeing} agree");
    Ok(())
}
