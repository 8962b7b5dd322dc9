//! Untyped reading and checking allocate nothing for a segment once warm, and profiles leave
//! nothing behind.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use edifact_runtime::{Event, Profile, ReadOptions, Reader};
use tests::{INVOICE, findings, with_guide};

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });
thread_local!(static HELD: Cell<isize> = const { Cell::new(0) });

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[allow(unsafe_code, reason = "an allocator cannot be written without")]
// SAFETY: every call is passed on unchanged to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        HELD.set(HELD.get() + layout.size() as isize);
        // SAFETY: as the caller's.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.set(HELD.get() - layout.size() as isize);
        // SAFETY: as the caller's.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[test]
fn nothing_is_allocated_for_a_segment() {
    let lines = &INVOICE[INVOICE.find("LIN+1").unwrap()..INVOICE.find("UNS").unwrap()];
    let input = INVOICE.replace(lines, &lines.repeat(4000));
    for options in [ReadOptions::new(), with_guide()] {
        let mut reader = Reader::with_options(input.as_bytes(), &options);
        let mut allocations_for = |segments| {
            let before = ALLOCATIONS.get();
            for _ in 0..segments {
                assert!(
                    matches!(reader.next_event(), Ok(Some(Event::Segment(segment, _))) if segment.values().count() > 0)
                );
            }
            ALLOCATIONS.get() - before
        };
        assert!(allocations_for(15_000) > 0, "warming up is counted");
        assert_eq!(allocations_for(25_000), 0);
    }
}

#[test]
fn a_profile_that_is_opened_for_each_request_is_not_kept() {
    let options = with_guide();
    let held_after = |requests| {
        for _ in 0..requests {
            let paths = ["edi/partner.profile", "finance"];
            let profiles = paths.into_iter().map(|path| Profile::open(path).unwrap());
            findings(INVOICE, &profiles.fold(options.clone(), ReadOptions::add_profile));
        }
        HELD.get()
    };
    assert_eq!(held_after(10), held_after(100));
}
