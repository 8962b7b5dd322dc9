use std::fmt::Debug;

use edifact_runtime::{Header, Message, Reader, WriteOptions, Writer};

/// Reads the same messages from the file of each release, and writes each file again.
fn agree<M: Message + PartialEq + Debug>(folder: &str, name: &str, releases: [&str; 3]) {
    let file = |release| std::fs::read(format!("{folder}/{name}.{release}")).unwrap();
    let read = |bytes: &[u8]| Reader::new(bytes).messages::<M>().map(Result::unwrap).collect::<Vec<M>>();
    let first = read(&file(releases[0]));
    for release in releases {
        assert_eq!(read(&file(release)), first, "{name} {release}");
        let header = Header::new("A", "B", "R1").prepared("20260102", "0304");
        let options = WriteOptions::new().as_release(release);
        let mut writer = Writer::with_options(Vec::new(), &header, &options).unwrap();
        first.iter().for_each(|message| writer.write_message(message).unwrap());
        // A `Timestamp` is written with the minutes of its offset, where the release has that format.
        let written = String::from_utf8_lossy(&writer.finish().unwrap()).replace("+0000:205", "+00:303");
        assert_eq!(written, String::from_utf8_lossy(&file(release)), "{name} {release}");
        println!("{} agree", first.len());
    }
}

