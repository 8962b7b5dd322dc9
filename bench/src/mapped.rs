//! Four values of each line of an invoice, by paths.

use std::hint::black_box;
use std::path::Path;

use edifact_runtime::{Edifact, Number, Reader, Text};

use crate::Result;
use crate::measure::{on_cores, run};

// The build script calls this with the path of D96A.
macro_rules! structs {
    ($release:literal) => {
        #[derive(Edifact)]
        #[edifact(message = "INVOIC", directory = $release)]
        struct Invoice {
            #[edifact(path = "BGM/1004")]
            number: Text,
            #[edifact(path = "LIN")]
            lines: Vec<Line>,
        }

        #[derive(Edifact)]
        #[edifact(message = "INVOIC", directory = $release, path = "LIN")]
        struct Line {
            #[edifact(path = "7140")]
            item: Text,
            #[edifact(path = "QTY[47]/6060")]
            quantity: Number,
            #[edifact(path = "MOA[203]/5004")]
            amount: Number,
        }
    };
}
include!(concat!(env!("OUT_DIR"), "/structs.rs"));

pub fn read(input: &[u8]) -> Result {
    let mut invoices = Reader::new(input).messages::<Invoice>();
    Ok(invoices.try_for_each(|invoice| invoice.map(|invoice| drop(black_box(invoice))))?)
}

pub fn select(cores: &str, input: &Path) -> Result {
    let columns = ["/BGM/1004", "7140", "QTY[47]/6060", "MOA[203]/5004"];
    let columns = columns.into_iter().flat_map(|path| ["-c", path]);
    run(on_cores(cores, "select").args(["--each", "LIN"]).args(columns).arg(input))
}
