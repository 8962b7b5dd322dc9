//! Holding a zip's list of members against the members themselves.
//!
//! Checksums cover only the contents. A changed name or count in the list would make a member
//! vanish, and a release would then seem to lack it.

use std::collections::HashSet;
use std::io::{self, Read, Seek, SeekFrom};

use zip::ZipArchive;

use super::Stored;

/// The fixed parts of an entry of the list, and of a member's own header (APPNOTE 4.3.12, 4.3.7).
const ENTRY: usize = 46;
const HEADER: usize = 30;

/// Returns the names of the members that were unreadable when the zip was made.
pub(super) fn verify(bytes: &mut Stored) -> io::Result<HashSet<Vec<u8>>> {
    let mut start = [0; 4];
    let starts_as_zip = bytes.read_exact(&mut start).is_ok() && super::starts_as_zip(&start);
    let zip = ZipArchive::new(&mut *bytes).map_err(io::Error::other)?;
    let (offset, list_start, count) = (zip.offset(), zip.central_directory_start(), zip.len());
    // A zip is read from its end. Where that is lost, the end of a zip inside it is found.
    if starts_as_zip && offset > 0 {
        return Err(io::Error::other("its end is missing"));
    }
    let mut list = Vec::new();
    bytes.seek(SeekFrom::Start(list_start))?;
    bytes.read_to_end(&mut list)?;
    let (mut rest, mut names, mut unreadable) = (&list[..], HashSet::new(), HashSet::new());
    while let Some((entry, name)) = next_entry(&mut rest) {
        names.insert(name);
        let position = u32::from_le_bytes([entry[42], entry[43], entry[44], entry[45]]);
        // The greatest stands for a position of 64 bits, which is given elsewhere.
        if position == u32::MAX {
            continue;
        }
        let mut header = vec![0; HEADER + name.len()];
        bytes.seek(SeekFrom::Start(offset + u64::from(position)))?;
        bytes.read_exact(&mut header)?;
        if !agrees(&header, entry, name) {
            let name = String::from_utf8_lossy(name);
            return Err(io::Error::other(format!("it lists {name}, but holds something else")));
        } else if is_unreadable(&header, entry) {
            unreadable.insert(name.to_vec());
        }
    }
    match names.len() == count && (count > 0 || !starts_as_zip) {
        true => Ok(unreadable),
        false => Err(io::Error::other("its list of members is incomplete")),
    }
}

fn number(bytes: &[u8], at: usize) -> usize {
    u16::from_le_bytes([bytes[at], bytes[at + 1]]).into()
}

fn next_entry<'a>(list: &mut &'a [u8]) -> Option<(&'a [u8], &'a [u8])> {
    let entry = list.split_off(..ENTRY).filter(|entry| entry.starts_with(b"PK\x01\x02"))?;
    let name = list.split_off(..number(entry, 28))?;
    list.split_off(..number(entry, 30) + number(entry, 32))?;
    Some((entry, name))
}

/// Whether a member's header has the name and the compression method of an entry.
fn agrees(header: &[u8], entry: &[u8], name: &[u8]) -> bool {
    // Some old programs write the two names in different code pages, or with different slashes.
    let plain = |byte: &u8| if *byte == b'\\' { b'/' } else { (*byte).min(0x80) };
    super::starts_as_zip(header)
        && number(header, 8) == number(entry, 10)
        && number(header, 26) == name.len()
        && header[HEADER..].iter().map(plain).eq(name.iter().map(plain))
}

/// Whether a member is neither stored nor deflated, or was replaced without its entry, so that
/// the checksum and both sizes differ. The public copy of D11B has such a one among its documents.
fn is_unreadable(header: &[u8], entry: &[u8]) -> bool {
    let has_own_sizes = header[6] & 8 == 0 && header[18..22] != [0xFF; 4];
    let differs = |at: usize| header[at..at + 4] != entry[at + 2..at + 6];
    !matches!(number(header, 8), 0 | 8) || (has_own_sizes && [14, 18, 22].into_iter().all(differs))
}
