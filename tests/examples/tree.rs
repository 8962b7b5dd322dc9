//! Changes one value in a message, without generated types, and writes the message back.

use edifact_runtime::{Directories, Error, ReadOptions, Reader};

fn main() -> Result<(), Error> {
    println!("{}", renumbered(include_bytes!("../samples/invoice.edi"), "IN-2026-0043")?);
    Ok(())
}

pub(crate) fn renumbered(input: &[u8], number: &str) -> Result<String, Error> {
    let directories = Directories::new();
    directories.add("example-guide")?;
    let mut text = String::new();
    for tree in Reader::with_options(input, &ReadOptions::new().directories(directories)).trees() {
        let mut tree = tree?;
        tree.set("BGM/1004", number)?;
        text += &tree.to_text()?;
    }
    Ok(text)
}
