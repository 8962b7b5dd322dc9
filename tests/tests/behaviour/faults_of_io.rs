//! Input that is cut, and reads and writes that fail, at every byte.

use std::io::{self, Read};

use edifact_runtime::{Header, Reader, Rewriter, Writer, from_str, json};
use tests::INVOICE;
use tests::guide::Invoic;

struct Broken;

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other("the line went dead"))
    }
}

fn reads_to_the_end(input: impl Read) -> Result<(), edifact_runtime::Error> {
    let mut reader = Reader::new(input);
    while reader.next_segment()?.is_some() {}
    Ok(())
}

#[test]
fn a_cut_input_is_never_a_short_result() {
    let whole = INVOICE.trim_end().as_bytes();
    for cut in (0..whole.len()).map(|at| &whole[..at]) {
        assert!(reads_to_the_end(cut).is_err(), "{}", cut.len());
        assert!(
            Reader::new(cut).messages::<Invoic>().any(|message| message.is_err()),
            "{}",
            cut.len()
        );
        assert!(Reader::new(cut).parts::<Invoic>().any(|part| part.is_err()), "{}", cut.len());
    }
}

#[test]
fn a_failed_read_is_passed_on() {
    for at in 0..=INVOICE.len() {
        let input = || INVOICE.as_bytes()[..at].chain(Broken);
        assert!(reads_to_the_end(input()).unwrap_err().io().is_some(), "{at}");
        assert!(
            Reader::new(input()).messages::<Invoic>().last().unwrap().unwrap_err().io().is_some(),
            "{at}"
        );
        assert!(json::write_messages(Reader::new(input()), io::sink(), drop).is_err(), "{at}");
    }
}

#[test]
fn a_failed_write_is_passed_on() {
    let invoice: Invoic = from_str(INVOICE).unwrap();
    let write = |out: &mut dyn io::Write| {
        let mut writer = Writer::new(out, &Header::new("A", "B", "R"))?;
        writer.write_message(&invoice)?;
        writer.finish().map(drop)
    };
    let mut whole = Vec::new();
    write(&mut whole).unwrap();
    for room in 0..whole.len() {
        assert!(write(&mut &mut whole[..room]).unwrap_err().io().is_some(), "{room}");
        assert!(
            Rewriter::new()
                .rewrite(Reader::new(INVOICE.as_bytes()), &mut whole[..room], drop)
                .is_err(),
            "{room}"
        );
    }
}
