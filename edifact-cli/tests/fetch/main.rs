//! `edifact dirs fetch`, always with `--from` a server on loopback.

mod server;

use std::fs;
use std::path::Path;
use std::process::Command;

use server::{Server, ok, release_zip, status};

/// Runs in `folder`, whose `store` is the store. Gives the status, and all that was printed.
fn fetch(folder: &Path, from: &str, line: &str, variables: &[(&str, &str)]) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_edifact"));
    command.args(["dirs", "fetch", "--from", from]).args(line.split(' ')).current_dir(folder);
    for name in ["ALL_PROXY", "HTTPS_PROXY", "HTTP_PROXY", "NO_PROXY"] {
        command.env_remove(name).env_remove(name.to_lowercase());
    }
    let output = command.env("EDIFACT_DIRS", "store").envs(variables.to_vec()).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stderr, output.stdout].concat()).unwrap(),
    )
}

#[test]
fn a_release_goes_to_the_store_or_a_folder_and_one_failure_stops_no_other() {
    let (folder, zip) = (tempfile::tempdir().unwrap(), release_zip("99C", "Kind"));
    let moved = b"HTTP/1.1 302 Found\r\nConnection: close\r\nLocation: /new.zip\r\nContent-Length: 0\r\n\r\n";
    let server = Server::start([("/old/d99c.zip", moved.to_vec()), ("/new.zip", ok(&zip))]);
    let from = format!("{}/old/", server.address.replace("//", "//me:secret@"));

    let (code, said) = fetch(folder.path(), &from, "d99c", &[]);
    assert_eq!(code, 0, "{said}");
    assert!(said.ends_with(&format!("from {}/new.zip\n", server.address)), "{said}");
    assert!(!said.contains("secret"), "{said}");
    assert_eq!(fs::read(folder.path().join("store/d99c.zip")).unwrap(), zip);

    let (code, said) = fetch(folder.path(), &from, "D96A D99C --out edi", &[]);
    assert_eq!(code, 2, "{said}");
    assert!(said.contains("download d96a.zip by hand"), "{said}");
    assert_eq!(fs::read(folder.path().join("edi/d99c.zip")).unwrap(), zip);
}

#[test]
fn what_is_not_the_release_is_not_kept() {
    let zip = release_zip("99C", "Kind");
    let without_size =
        |body: &[u8]| [b"HTTP/1.1 200 OK\r\nConnection: close\r\n\r\n", body].concat();
    for (answer, options, cause) in [
        (status(403), "", "status 403"),
        (ok(b"\n<!DOCTYPE html>"), "", "a web page"),
        (ok(b""), "", "not a zip"),
        (ok(&release_zip("99B", "Kind")), "", "holds D99B, not D99C"),
        (ok(&zip)[..200].to_vec(), "", "cut short"),
        (without_size(&zip[..200]), "", "damaged"),
        (ok(&zip), " --limit unpacked-size=99", "limit of 99 bytes"),
        (without_size(&zip), " --limit unpacked-size=99", "limit of 99 bytes"),
        (Vec::new(), " --timeout 1", "more than 1 s"),
    ] {
        let (folder, server) =
            (tempfile::tempdir().unwrap(), Server::start([("/d99c.zip", answer)]));
        let old = folder.path().join("d99c.zip");
        fs::write(&old, "old").unwrap();
        let (code, said) =
            fetch(folder.path(), &server.address, &format!("D99C --out .{options}"), &[]);
        assert!(code == 2 && said.contains(cause) && said.contains("by hand"), "{cause}: {said}");
        assert_eq!(fs::read_to_string(old).unwrap(), "old");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}

#[test]
fn a_proxy_is_used_unless_the_host_is_exempt() {
    let folder = tempfile::tempdir().unwrap();
    let [server, proxy] =
        [(); 2].map(|()| Server::start([("/d99c.zip", ok(&release_zip("99C", "Kind")))]));
    let variables = [("HTTP_PROXY", &*proxy.address), ("NO_PROXY", "127.0.0.1")];
    assert_eq!(fetch(folder.path(), &server.address, "D99C", &variables[..1]).0, 0);
    assert_eq!(proxy.requests(), [server.address.trim_start_matches("http://"), "/d99c.zip"]);
    assert!(server.requests().is_empty());
    assert_eq!(fetch(folder.path(), &server.address, "D99C", &variables).0, 0);
    assert_eq!(server.requests(), ["/d99c.zip"]);
}

#[test]
fn a_wrong_name_asks_nobody() {
    let (folder, server) = (tempfile::tempdir().unwrap(), Server::start([]));
    let (code, said) = fetch(folder.path(), &server.address, "D96A ../x", &[]);
    assert!(code == 2 && said.contains("such as D96A"), "{said}");
    assert!(server.requests().is_empty());
}
