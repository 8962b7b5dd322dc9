//! The default order of sources and the checksum, with servers on loopback in the public ones' place.

#[path = "../../../tests/fetch/server.rs"]
mod server;

use std::time::Duration;

use edifact_dirs::Limits;

use self::server::{Server, ok, release_zip, status};
use super::{Client, Sources, first_sound, sha256};

#[test]
fn the_un_is_asked_first_and_a_copy_must_have_its_checksum() {
    let (zip, other) = (release_zip("99C", "Kind"), release_zip("99C", "Sort"));
    let (un, copy) = ("/un/d99c/d99c.zip", "/copy/99c.zip");
    for (of_un, of_copy, asked, taken) in [
        (ok(&other), ok(&zip), &[un][..], Some(&other)),
        (status(403), ok(&zip), &[un, copy], Some(&zip)),
        (ok(b"<html>Are you a robot?"), ok(&zip), &[un, copy], Some(&zip)),
        (status(404), ok(&other), &[un, copy], None),
    ] {
        let server = Server::start([(un, of_un), (copy, of_copy)]);
        let base = &server.address;
        let copies = format!("D99B\t0\t{base}/wrong\nD99C\t{}\t{base}{copy}\n", sha256(&zip));
        let sources = Sources::Public { un: &format!("{base}/un"), copies: &copies }.of("D99C");
        let (client, mut told) = (Client::new(None, Duration::from_secs(60), 1 << 20), Vec::new());
        let download =
            first_sound("D99C", &sources, &client, Limits::default(), |it| told.push(it));
        assert_eq!(download.as_ref().map(|it| &it.bytes), taken);
        assert_eq!(server.requests(), asked);
        assert_eq!(told.last().unwrap().contains("SHA-256"), taken.is_none());
    }
}

#[test]
fn the_checksum_is_sha_256() {
    assert_eq!(sha256(b"abc"), "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

#[test]
fn each_listed_release_has_the_uns_address_and_one_pinned_copy() {
    let listed: Vec<_> =
        include_str!("copies.tsv").lines().skip(1).map(|line| &line[..4]).collect();
    assert!(listed.contains(&"D96A"));
    for release in listed {
        let [own, copy] = &Sources::PUBLIC.of(release)[..] else { panic!("{release}") };
        assert!(own.address.starts_with("https://unece.org/") && own.checksum.is_none());
        assert!(copy.address.starts_with("https://"), "{release}");
        assert!(copy.address.ends_with(&format!("{}.zip", release[1..].to_lowercase())));
        assert_eq!(copy.checksum.as_ref().map(String::len), Some(64));
    }
}

#[test]
fn what_began_in_https_is_not_asked_for_in_http() {
    let server = Server::start([("/d99c.zip", ok(b"zip"))]);
    let client = Client::new(None, Duration::from_secs(60), 1 << 20);
    let cause = client.download(&format!("{}/d99c.zip", server.address), true).err().unwrap();
    assert!(cause.contains("from https to plain http") && server.requests().is_empty(), "{cause}");
}
