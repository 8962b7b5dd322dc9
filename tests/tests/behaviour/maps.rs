//! Paths and maps, on two small releases that differ as the UN's do.

mod dates;
mod derived;
mod envelopes;
mod files;
mod fixed;
mod paths;
mod places;
mod schemas;
mod trees;
mod writing;

use std::sync::LazyLock;

use edifact_runtime::json::{self, MapWriter};
use edifact_runtime::map::{Map, Mapper};
use edifact_runtime::{Directories, Finding, Header, ReadOptions, Reader, WriteOptions};

/// A body with all that `edi/sale.map` names, and nothing else.
const BODY: &str = "BGM+380+IN-1'DTM+137:20260308:102'FTX+AAI+Pay within:ten days of'FTX+AAI+today'\
    NAD+BY+401:9+The Yard:Gate 2'RFF+VA:BE01'TERMS\
    LIN++541'PIA+5+S1:SA+B1:IN'QTY+47:1.5:KGM'CCI++Z86'CAV+R'CAV+G'LIN++542'QTY+47:3'\
    UNS+S'MOA+86:-7.50'TAX+7'MOA+124:1.20'";

const JSON: &str = r#"{"number":"IN-1","issued":"2026-03-08","note":"Pay within ten days of today","buyer":{"id":"401","names":["The Yard","Gate 2"],"vat":"BE01"},"terms":"1","lines":[{"gtin":"541","own":"S1","theirs":"B1","quantity":"1.5","unit":"KGM","colours":["R","G"]},{"gtin":"542","quantity":"3"}],"total":"-7.50","tax":"1.20"}"#;

fn directories() -> Directories {
    static LOADED: LazyLock<Directories> = LazyLock::new(|| {
        let directories = Directories::new();
        ["edi/sale-1.txt", "edi/sale-2.txt"].iter().for_each(|it| directories.add(it).unwrap());
        directories
    });
    LOADED.clone()
}

fn options() -> ReadOptions {
    ReadOptions::new().directories(directories()).bare_messages(3)
}

fn message(release: u8, body: &str) -> String {
    let body = body.replace("TERMS", if release == 1 { "PAT+1'" } else { "PYT+1'" });
    format!("UNH+1+INVOIC:1:{release}:ZZ:EAN008'{body}UNT+{}+1'", body.matches('\'').count() + 2)
}

fn interchange(message: &str) -> String {
    format!("UNB+UNOC:3+ME+YOU+260309:0800+R1'{message}UNZ+1+R1'")
}

fn header() -> Header {
    Header::new("ME", "YOU", "R1").prepared("20260309", "0800")
}

fn sale_map() -> Map {
    Map::open("edi/sale.map").unwrap()
}

fn to_json(map: &Map, input: &str, options: &ReadOptions) -> (String, Vec<Finding>) {
    let (mut lines, mut findings) = (Vec::new(), Vec::new());
    let reader = Reader::with_options(input.as_bytes(), options);
    json::write_rows(&mut Mapper::new(map), reader, &mut lines, |it| findings.push(it)).unwrap();
    (String::from_utf8(lines).unwrap().trim_end().to_owned(), findings)
}

fn from_json(map: &Map, release: u8, json: impl AsRef<[u8]>) -> Result<String, Vec<Finding>> {
    let options =
        WriteOptions::new().directories(directories()).as_release(&format!("1:{release}"));
    let (text, findings) = written(map, &header(), &options, json);
    if text.is_empty() { Err(findings) } else { Ok(text) }
}

/// What is to be sent, read as ISO 8859-1, and all findings.
fn written(
    map: &Map,
    header: &Header,
    options: &WriteOptions,
    json: impl AsRef<[u8]>,
) -> (String, Vec<Finding>) {
    let (mut out, mut findings) = (Vec::new(), Vec::new());
    let mut writer = match MapWriter::new(&mut out, map, header, options) {
        Ok(writer) => writer,
        Err(error) => return (String::new(), error.findings().to_vec()),
    };
    writer.write(json.as_ref(), |finding| findings.push(finding)).unwrap();
    let is_sound = writer.finish().unwrap();
    (out.into_iter().filter(|_| is_sound).map(char::from).collect(), findings)
}
