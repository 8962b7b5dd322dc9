//! Keeping the finished rows of a long list in a fraction of their memory.

use super::draft::Draft;
use crate::route::{Cell, Contents, Kind};

const KINDS: [Kind; 6] =
    [Kind::Qualifier, Kind::Fixed, Kind::Text, Kind::Number, Kind::Date, Kind::Joined];

impl Draft {
    /// Its slots are gone until it is [unpacked](Self::unpack).
    pub(super) fn pack(&mut self) {
        let mut bytes = Vec::with_capacity(256);
        pack_slots(&std::mem::take(&mut self.slots), &mut bytes);
        self.packed = bytes[..].into();
    }

    pub(super) fn unpack(&mut self) {
        if !self.packed.is_empty() {
            self.slots = Packed(&std::mem::take(&mut self.packed)).slots();
        }
    }
}

fn pack_slots(slots: &[Vec<Draft>], bytes: &mut Vec<u8>) {
    pack_numbers(&[slots.len()], bytes);
    for drafts in slots {
        pack_numbers(&[drafts.len()], bytes);
        for draft in drafts {
            pack_numbers(&[draft.origin as usize, draft.contents.cells().len()], bytes);
            for cell in draft.contents.cells() {
                let (kind, (element, component)) =
                    (KINDS.iter().position(|it| *it == cell.kind), cell.place());
                pack_numbers(
                    &[element, component, kind.unwrap_or(0), cell.origin as usize, cell.text.len()],
                    bytes,
                );
                bytes.extend(cell.text.as_bytes());
            }
            pack_slots(&draft.slots, bytes);
        }
    }
}

/// Seven bits a byte, the lowest first. The eighth tells that more follow.
fn pack_numbers(numbers: &[usize], bytes: &mut Vec<u8>) {
    for mut number in numbers.iter().copied() {
        while number >= 0x80 {
            bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        bytes.push(number as u8);
    }
}

struct Packed<'b>(&'b [u8]);

impl Packed<'_> {
    fn slots(&mut self) -> Box<[Vec<Draft>]> {
        (0..self.number()).map(|_| (0..self.number()).map(|_| self.draft()).collect()).collect()
    }

    fn draft(&mut self) -> Draft {
        let (origin, mut contents) = (self.number() as u32, Contents::default());
        for _ in 0..self.number() {
            let [element, component, kind, origin, length] = [(); 5].map(|()| self.number());
            let text = String::from_utf8_lossy(self.0.split_off(..length).unwrap_or_default());
            _ = contents
                .put_at((element, component), Cell::new(&*text, KINDS[kind], origin as u32));
        }
        Draft { contents, slots: self.slots(), origin, packed: Box::default() }
    }

    fn number(&mut self) -> usize {
        let length = self.0.iter().take_while(|byte| **byte >= 0x80).count() + 1;
        let bytes = self.0.split_off(..length).unwrap_or_default();
        bytes.iter().rev().fold(0, |number, byte| number << 7 | usize::from(byte & 0x7F))
    }
}
