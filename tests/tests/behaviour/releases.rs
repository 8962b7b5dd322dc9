//! Messages whose header names another release than those available.

use edifact_runtime::{Directories, ReadOptions, Reader};
use tests::{INVOICE, findings, guide, rules, with_guide};

#[test]
fn the_user_may_name_the_release() {
    let odd = INVOICE.replace("INVOIC:1:1:ZZ", "INVOIC:0:96A:UN");
    let faulty = odd.replace("20260308", "20260230");
    assert_eq!(rules(&findings(&faulty, &with_guide())), ["no-directory"]);
    assert_eq!(rules(&findings(&faulty, &with_guide().as_release("1:1"))), ["invalid-date"]);

    let reader = Reader::with_options(odd.as_bytes(), &ReadOptions::new().as_release("1:1"));
    let invoice = reader.messages::<guide::Invoic>().next().unwrap().unwrap();
    assert_eq!(invoice.unh.message_identifier.message_release_number, "96A");
}

#[test]
fn a_release_that_is_not_at_hand_is_a_failure() {
    let mut reader = Reader::with_options(INVOICE.as_bytes(), &with_guide().as_release("d69a"));
    assert!(reader.next_finding().unwrap_err().to_string().contains("D:69A"));
}

#[test]
fn threads_that_load_at_once_get_one_spec() {
    let directories = Directories::new();
    directories.add_fallback("service-v3");
    directories.add_fallback("example-guide");
    let load = || directories.spec("INVOIC", "1:1").unwrap();
    let specs = std::thread::scope(|scope| {
        [(); 4].map(|()| scope.spawn(load)).map(|thread| thread.join().unwrap())
    });
    assert!(specs.iter().all(|spec| std::ptr::eq(*spec, load())));
}
