//! Seeded, valid interchanges of any size, with one segment a line.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::Command;

use fastrand::Rng;

use crate::measure::{shared, target};

/// The kinds of traffic that `workload.py` in the reference material writes.
pub const TRAFFIC: [&str; 4] = ["varied", "invoic", "mscons", "mailbox"];

/// A file with `size` bytes of that traffic. It is kept, since the script takes a while.
pub fn traffic(name: &str, size: usize) -> crate::Result<PathBuf> {
    let (folder, megabytes) = (target().join("workloads"), (size / 1_000_000).to_string());
    let path = folder.join(format!("{name}-{megabytes}.edi"));
    if !path.exists() {
        std::fs::create_dir_all(&folder)?;
        let (file, mut script) =
            (tempfile::NamedTempFile::new_in(folder)?, Command::new("python3"));
        script.arg(shared().join("workload.py")).args([name, &megabytes]).stdout(file.reopen()?);
        if !script.status()?.success() {
            return Err(format!("{script:?} failed").into());
        }
        file.persist(&path)?;
    }
    Ok(path)
}

const WORDS: [&str; 16] = [
    "COPPER", "NUT", "M12", "TIN", "SPRING", "PINE", "BOARD", "35MM", "WIRE", "GREY", "TEAL",
    "HOSE", "FLANGE", "1/2", "GASKET", "SET",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// INVOIC of D96A, with 3 to 39 lines.
    Invoices,
    /// IFTSTA of D00B, with 1 to 6 consignments.
    StatusReports,
}

struct Generator {
    rng: Rng,
    text: String,
    segments: u64,
}

macro_rules! segment {
    ($generator:ident, $($format:tt)*) => {{
        let text = format!($($format)*);
        $generator.text.extend([&text, "'\n"]);
        $generator.segments += 1;
    }};
}

impl Generator {
    fn new() -> Self {
        Self { rng: Rng::with_seed(9735), text: String::new(), segments: 0 }
    }

    fn digits(&mut self, count: u32) -> u64 {
        self.rng.u64(10u64.pow(count - 1)..10u64.pow(count))
    }

    /// One text in twenty needs a release character.
    fn words(&mut self, count: usize) -> String {
        let words: Vec<&str> = (0..count).map(|_| WORDS[self.rng.usize(..WORDS.len())]).collect();
        words.join(" ") + if self.rng.u8(..20) == 0 { " A?+B" } else { "" }
    }

    fn money(&mut self) -> String {
        format!("{}.{}{}", self.rng.u32(1..9999), self.digits(1), self.digits(1))
    }

    fn address(&mut self, words: usize) -> String {
        format!("{}+{}+{}++{}+DE", self.words(words), self.words(2), self.words(1), self.digits(5))
    }

    fn invoice_head(&mut self) {
        segment!(self, "BGM+380+IN{}+9", self.digits(6));
        segment!(self, "DTM+137:20260308:102");
        segment!(self, "RFF+ON:PO{}", self.digits(5));
        for role in ["BY", "SU", "DP"] {
            segment!(self, "NAD+{role}+{}::9++{}", self.digits(13), self.address(3));
            segment!(self, "RFF+VA:DE{}", self.digits(9));
        }
        segment!(self, "CUX+2:EUR:4");
    }

    fn invoice_line(&mut self, number: u32) {
        segment!(self, "LIN+{}++{}:EN", number % 1_000_000, self.digits(13));
        segment!(self, "PIA+1+{}:SA", self.digits(7));
        segment!(self, "IMD+F++:::{}", self.words(4));
        segment!(self, "QTY+47:{}:PCE", self.rng.u32(1..500));
        segment!(self, "MOA+203:{}", self.money());
        segment!(self, "PRI+AAA:{}", self.money());
        segment!(self, "TAX+7+VAT+++:::19+S");
    }

    fn invoice_summary(&mut self, lines: u32) {
        segment!(self, "UNS+S");
        segment!(self, "CNT+2:{lines}");
        segment!(self, "MOA+86:{}", self.money());
        segment!(self, "MOA+79:{}", self.money());
    }

    fn invoice(&mut self) {
        self.invoice_head();
        let lines = self.rng.u32(3..40);
        (1..=lines).for_each(|number| self.invoice_line(number));
        self.invoice_summary(lines);
    }

    fn status_report(&mut self) {
        segment!(self, "BGM+23+{}+9", self.digits(10));
        segment!(self, "DTM+137:202603080021:203");
        segment!(self, "NAD+CA+{}:160++{}", self.digits(4), self.address(2));
        segment!(self, "RFF+BN:{}", self.digits(10));
        for number in 1..self.rng.u32(2..8) {
            segment!(self, "CNI+{number}");
            segment!(self, "STS+1+1:::{}", self.words(4));
            segment!(self, "RFF+BM:{}", self.digits(14));
            segment!(self, "DTM+334:202603190710:203");
            segment!(self, "LOC+175+DEHAM:139::{}", self.words(2));
            segment!(self, "TDT+1++2+25+{}:172::{}", self.digits(4), self.words(2));
            for place in [9, 11, 7] {
                segment!(self, "LOC+{place}+USNYC:139::{}", self.words(3));
                segment!(self, "DTM+132:202603210600:203");
            }
            segment!(self, "EQD+CN+ABCU{}+45G1:102:5+++5", self.digits(7));
        }
    }

    fn pass_on(&mut self, out: &mut impl Write) -> io::Result<usize> {
        let text = std::mem::take(&mut self.text);
        out.write_all(text.as_bytes()).map(|()| text.len())
    }
}

pub fn write(kind: Kind, size: usize, out: &mut impl Write) -> io::Result<()> {
    let (mut generator, mut written, mut count) = (Generator::new(), 0, 0);
    segment!(generator, "UNB+UNOC:3+SENDER:14+RECIPIENT:14+260308:1000+REF1");
    while written < size {
        (generator.segments, count) = (0, count + 1);
        segment!(
            generator,
            "UNH+{count}+{}:UN",
            if kind == Kind::Invoices { "INVOIC:D:96A" } else { "IFTSTA:D:00B" }
        );
        if kind == Kind::Invoices {
            generator.invoice()
        } else {
            generator.status_report()
        }
        segment!(generator, "UNT+{}+{count}", generator.segments + 1);
        written += generator.pass_on(out)?;
    }
    segment!(generator, "UNZ+{count}+REF1");
    generator.pass_on(out).map(drop)
}

pub fn bytes(kind: Kind, size: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(kind, size, &mut bytes).expect("memory takes any write");
    bytes
}

/// One invoice of so many lines. It takes D01B and syntax version 4 to allow millions.
pub fn write_long_invoice(lines: u32, out: &mut impl Write) -> io::Result<()> {
    let mut generator = Generator::new();
    segment!(generator, "UNB+UNOC:4+SENDER:14+RECIPIENT:14+20260308:1000+REF1");
    segment!(generator, "UNH+1+INVOIC:D:01B:UN");
    generator.invoice_head();
    for number in 1..=lines {
        generator.invoice_line(number);
        generator.pass_on(out)?;
    }
    generator.invoice_summary(lines);
    segment!(generator, "UNT+{}+1", generator.segments);
    segment!(generator, "UNZ+1+REF1");
    generator.pass_on(out).map(drop)
}

/// The same invoices as partners also send them.
pub fn shapes(plain: &[u8]) -> [(&'static str, Vec<u8>); 5] {
    let compact: Vec<u8> = plain.iter().copied().filter(|byte| *byte != b'\n').collect();
    let text = String::from_utf8_lossy(plain);
    // A quarter of all words get an accent, and so most texts.
    let accented = text
        .replace("COPPER", "CÖPPER")
        .replace("GREY", "GRÉY")
        .replace("HOSE", "HÔSE")
        .replace("SPRING", "SPRÎNG");
    let own = |byte: &u8| {
        b":+?'".iter().position(|default| default == byte).map_or(*byte, |index| b";=!~"[index])
    };
    [
        ("No line ends", compact.clone()),
        ("Accented ISO 8859-1", accented.chars().map(|c| c as u8).collect()),
        (
            "Own service characters",
            b"UNA;=.! ~".iter().copied().chain(plain.iter().map(own)).collect(),
        ),
        ("Folded at 80 columns", compact.chunks(80).collect::<Vec<_>>().join(&b"\r\n"[..])),
        ("Codes drawn at random", with_random_codes(&text).into_bytes()),
    ]
}

/// Each line gets other codes, so that far fewer segments are like an earlier one.
fn with_random_codes(text: &str) -> String {
    const ITEM_TYPES: &str = "AA AB AC AD BP CG CV EC EN GN HS IB IN IS MF PV SA SN UP VN VP";
    let (mut rng, types) = (Rng::with_seed(9735), Vec::from_iter(ITEM_TYPES.split(' ')));
    let change = |line: &str| match &line[..3] {
        "LIN" | "PIA" => {
            format!("{}{}'\n", &line[..line.len() - 3], types[rng.usize(..types.len())])
        }
        "MOA" => format!("MOA+{}{}\n", rng.u32(200..300), &line[line.find(':').unwrap_or(0)..]),
        _ => format!("{line}\n"),
    };
    text.lines().map(change).collect()
}
