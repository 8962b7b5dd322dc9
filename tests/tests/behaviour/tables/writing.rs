//! What becomes of the file that a module is written to.

use std::fs::{self, File, Permissions};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{PermissionsExt, symlink};

use edifact_dirs::Generator;

fn generator() -> Generator {
    Generator::new("edi/packing.txt")
}

#[test]
fn a_symlink_and_the_permissions_are_kept() {
    let folder = tempfile::tempdir().unwrap();
    let [link, file] = ["link.rs", "file.rs"].map(|name| folder.path().join(name));
    symlink("file.rs", &link).unwrap();
    generator().write(&link).unwrap();
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, Permissions::from_mode(0o640)).unwrap();
    generator().write(&link).unwrap();
    assert!(link.is_symlink() && generator().is_current(&file).unwrap());
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_pipe_or_an_open_log_is_written_to_as_it_is() {
    let source = generator().generate().unwrap();
    let log = tempfile::NamedTempFile::new().unwrap();
    fs::write(&log, "earlier\n").unwrap();
    let open = File::options().append(true).open(&log).unwrap();
    generator().write(format!("/dev/fd/{}", open.as_raw_fd())).unwrap();
    assert_eq!(fs::read_to_string(&log).unwrap(), format!("earlier\n{source}"));

    let (reader, writer) = std::io::pipe().unwrap();
    let reading = std::thread::spawn(|| std::io::read_to_string(reader).unwrap());
    generator().write(format!("/dev/fd/{}", writer.as_raw_fd())).unwrap();
    drop(writer);
    assert_eq!(reading.join().unwrap(), source);
}
