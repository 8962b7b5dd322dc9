//! Each release loads whole, and an instance of each of its messages checks clean and survives JSON.

use fastrand::Rng;

use crate::instance::Builder;
use crate::{count, dump, shared, succeed, text};

/// `counts` are those of batch messages, interactive messages, segments, composites and elements.
fn release(name: &str, counts: [usize; 5]) {
    let path = shared(&format!("untdid/{name}.zip"));
    let directory = dump(&path);
    let (batch, interactive) = (&directory, &directory["interactive"]);
    let kinds = [
        &batch["messages"],
        &interactive["messages"],
        &batch["segments"],
        &batch["composites"],
        &batch["elements"],
    ];
    assert_eq!(kinds.map(count), counts);

    let (release, mut input) = (name[1..].to_uppercase(), String::new());
    for (structures, is_batch) in [(batch, true), (interactive, false)] {
        let mut builder =
            Builder { structures, elements: &directory["elements"], rng: Rng::with_seed(9735) };
        for (kind, message) in structures["messages"].as_object().unwrap() {
            let body = builder.body(message);
            let (count, body) = (body.len() + 2, body.join("\n"));
            input += &match is_batch {
                true => format!(
                    "UNB+UNOC:4+A+B+20260102:0304+{kind}'\nUNH+1+{kind}:D:{release}:UN'\n{body}\nUNT+{count}+1'\nUNZ+1+{kind}'\n"
                ),
                false => format!(
                    "UIB+UNOC:4+{kind}'\nUIH+{kind}:D:{release}::UN+1'\n{body}\nUIT+1+{count}'\nUIZ+{kind}+1'\n"
                ),
            };
        }
    }
    let findings =
        text(&succeed(&["validate", "--format", "json", "--dir", &path], input.as_bytes()));
    // The UN published these two without their code lists.
    let lacks_codes = matches!(name, "d93a" | "d94b");
    assert_eq!(findings.lines().find(|line| !line.contains("no-code-lists")), None);
    assert_eq!(findings.is_empty(), !lacks_codes);
    let json = succeed(&["json", "--dir", &path], input.as_bytes());
    let written = text(&succeed(&["from-json", "--lines", "--dir", &path], &json));
    assert_eq!(written.lines().zip(input.lines()).find(|(written, given)| written != given), None);
    assert_eq!(written.len(), input.len());
    // One release is enough to have a path drafted for every kind of place.
    if name == "d95b" {
        succeed(&["dirs", "infer", "--dir", &path], input.as_bytes());
    }
}

macro_rules! releases {
    ($($name:ident $counts:expr;)*) => {$(
        #[test]
        #[ignore = "needs the reference material"]
        fn $name() {
            release(stringify!($name), $counts);
        }
    )*};
}

releases! {
    d93a [55, 0, 89, 121, 344];
    d94b [75, 0, 95, 125, 362];
    d95b [115, 0, 126, 160, 459];
    d96a [125, 0, 127, 161, 462];
    d98a [157, 4, 138, 179, 553];
    d99b [180, 9, 152, 194, 622];
    d00a [187, 10, 157, 200, 640];
    d00b [191, 14, 158, 200, 644];
    d01b [194, 14, 158, 200, 641];
    d03b [192, 15, 155, 198, 648];
    d04b [192, 15, 156, 198, 650];
    d11b [194, 15, 156, 198, 648];
    d16b [195, 15, 156, 198, 646];
    d18a [195, 15, 156, 198, 646];
    d24a [195, 15, 156, 199, 649];
}
