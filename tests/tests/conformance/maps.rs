//! Maps on the UN's releases: seeded values in both directions, and the corpus.

use std::sync::LazyLock;

use edifact_runtime::json::{self, MapWriter};
use edifact_runtime::map::{Map, Mapper};
use edifact_runtime::tree::Node;
use edifact_runtime::{
    Directories, Header, Policy, ReadOptions, Reader, Rule, Scope, Step, WriteOptions,
};
use fastrand::Rng;
use serde_json::Value;

use crate::instance::Builder;
use crate::schema::validator;
use crate::{corpus, dump, outside, shared, succeed, text};

/// Each map under `maps/`, the name of its struct, and the releases that it is tried on.
const MAPS: [(&str, &str, [&str; 3]); 5] = [
    ("invoic", "Invoice", ["d96a", "d01b", "d24a"]),
    ("orders", "Order", ["d96a", "d01b", "d24a"]),
    ("desadv", "Despatch", ["d96a", "d01b", "d24a"]),
    ("iftmin", "Instruction", ["d96a", "d01b", "d24a"]),
    ("mscons", "Readings", ["d01b", "d04b", "d24a"]),
];

static RELEASES: LazyLock<Directories> = LazyLock::new(|| {
    let directories = Directories::new();
    ["d96a", "d99b", "d01b", "d04b", "d24a"]
        .iter()
        .for_each(|it| directories.add(zip(it)).unwrap());
    directories
});

fn zip(release: &str) -> String {
    shared(&format!("untdid/{release}.zip"))
}

fn map_file(name: &str) -> String {
    format!("tests/conformance/maps/{name}.map")
}

/// The seeded texts are no codes of the UN's.
fn policy() -> Policy {
    Policy::new().allow(Rule::UnknownCode)
}

fn options() -> ReadOptions {
    ReadOptions::new().directories(RELEASES.clone()).policy(policy())
}

/// A value that meets a map's schema. The titles there are the paths.
fn seeded(schema: &Value, name: &str, rng: &mut Rng) -> Value {
    let day = format!("20{}-{:02}-{:02}", rng.u8(10..60), rng.u8(1..=12), rng.u8(1..=28));
    let time = format!("T{:02}:{:02}:00", rng.u8(..24), rng.u8(..60));
    match (schema["type"].as_str().unwrap(), schema["pattern"].as_str(), schema["title"].as_str()) {
        ("object", ..) => {
            let required = schema["required"].as_array().unwrap();
            let mut object = serde_json::Map::new();
            for (key, schema) in schema["properties"].as_object().unwrap() {
                let is_present = required.contains(&key.as_str().into()) || rng.u8(..3) > 0;
                object.extend(is_present.then(|| (key.clone(), seeded(schema, name, rng))));
            }
            // An object without any value is not written, so it could not come back.
            if object.is_empty() { seeded(schema, name, rng) } else { object.into() }
        }
        ("array", ..) => (0..rng.u8(1..4)).map(|_| seeded(&schema["items"], name, rng)).collect(),
        (_, Some(_), Some(path)) if path.contains("DTM") => match name {
            "mscons" => format!("{day}{time}+00:00").into(),
            "iftmin" => format!("{day}{time}").into(),
            _ => day.into(),
        },
        (_, Some(_), _) => format!("{}.{}0", rng.i16(-99..1000), rng.u8(..10)).into(),
        (.., Some(path)) if ["4440", "7008"].iter().any(|it| path.ends_with(it)) => {
            (0..rng.u8(1..12)).map(|_| "Word:+?'é").collect::<Vec<_>>().join(" ").into()
        }
        _ => (0..rng.u8(1..=3))
            .map(|_| rng.choice("AZ7+:?'é".chars().collect::<Vec<_>>()).unwrap())
            .collect::<String>()
            .into(),
    }
}

fn messages(name: &str, map: &Map) -> Vec<Value> {
    let (schema, mut rng) =
        (serde_json::from_str(&json::map_schema(map)).unwrap(), Rng::with_seed(9735));
    (0..30).map(|_| seeded(&schema, name, &mut rng)).collect()
}

fn written(map: &Map, release: &str, messages: &[Value]) -> Vec<u8> {
    let options =
        WriteOptions::new().directories(RELEASES.clone()).policy(policy()).as_release(release);
    let (mut out, header) = (Vec::new(), Header::new("A", "B", "R1").prepared("20260102", "0304"));
    let mut writer = MapWriter::new(&mut out, map, &header, &options).unwrap();
    writer
        .write(&serde_json::to_vec(messages).unwrap()[..], |finding| panic!("{release}: {finding}"))
        .unwrap();
    assert!(writer.finish().unwrap());
    out
}

fn read(map: &Map, input: &[u8], report: impl FnMut(edifact_runtime::Finding)) -> Vec<Value> {
    let mut lines = Vec::new();
    json::write_rows(
        &mut Mapper::new(map),
        Reader::with_options(input, &options()),
        &mut lines,
        report,
    )
    .unwrap();
    text(&lines).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Asks a tree for all that a schema's titles name, and compares that with the map's JSON.
fn assert_agreement<'t>(
    schema: &Value,
    given: &Value,
    values: &dyn Fn(&str) -> Vec<edifact_runtime::Text>,
    nodes: &dyn Fn(&str) -> Vec<&'t Node>,
) {
    for (key, schema) in schema["properties"].as_object().unwrap() {
        let schema = schema.get("items").unwrap_or(schema);
        let given = given
            .get(key)
            .map_or(&[][..], |it| it.as_array().map_or(std::slice::from_ref(it), |it| it));
        let path = schema["title"].as_str().unwrap();
        if schema["type"] == "object" {
            assert_eq!(nodes(path).len(), given.len(), "{path}");
            for (node, given) in nodes(path).into_iter().zip(given) {
                assert_agreement(schema, given, &|it| node.get_all(it).unwrap(), &|it| {
                    node.each(it).unwrap()
                });
            }
        } else {
            let given: Vec<&str> = given.iter().map(|it| it.as_str().unwrap()).collect();
            assert_eq!(values(path).join(" "), given.join(" "), "{path}");
        }
    }
}

#[test]
#[ignore = "needs the reference material"]
fn what_a_map_writes_checks_clean_and_reads_back_as_json_and_as_a_tree() {
    for (name, _, releases) in MAPS {
        let map = Map::open(map_file(name)).unwrap();
        let (messages, schema) = (messages(name, &map), json::map_schema(&map));
        assert!(messages.iter().map(Value::to_string).all({
            let accepts = validator(&schema);
            move |it| accepts(&it)
        }));
        for release in releases {
            let input = written(&map, release, &messages);
            assert_eq!(
                read(&map, &input, |finding| panic!("{name} {release}: {finding}")),
                messages
            );
            let trees: Vec<_> =
                Reader::with_options(&input[..], &options()).trees().map(Result::unwrap).collect();
            assert_eq!(trees.len(), messages.len());
            let schema: Value = serde_json::from_str(&schema).unwrap();
            for (tree, given) in trees.iter().zip(&messages) {
                assert_agreement(&schema, given, &|it| tree.get_all(it).unwrap(), &|it| {
                    tree.each(it).unwrap()
                });
            }
        }
    }
}

/// Structs read each release, and write what the map file writes in every other.
#[test]
#[ignore = "needs the reference material"]
fn the_derive_agrees_with_the_map_file() {
    let (folder, mut source) =
        (tempfile::tempdir().unwrap(), include_str!("outside/mapped.rs").to_owned());
    let mut calls = String::new();
    for (name, root, releases) in MAPS {
        let (file, zips) = (map_file(name), releases.map(zip));
        let structs =
            succeed(&["generate", "--map", &file, "--dir", &zips[0], &zips[1], &zips[2]], b"");
        source += &format!("mod {name} {{\n{}}}\n", text(&structs));
        calls +=
            &format!("agree::<{name}::{root}>({:?}, {name:?}, {releases:?});\n", folder.path());
        let map = Map::open(file).unwrap();
        for release in releases {
            let path = folder.path().join(format!("{name}.{release}"));
            std::fs::write(path, written(&map, release, &messages(name, &map))).unwrap();
        }
    }
    source += &format!("fn main() {{\n{calls}}}\n");
    let project = outside::project("mapped", "edifact-runtime", &[("src/main.rs", &source)]);
    assert_eq!(outside::cargo(&project, &["run", "--quiet"]), "30 agree\n".repeat(15));
}

#[test]
#[ignore = "needs the reference material"]
fn the_schema_of_a_message_accepts_its_json() {
    for release in ["d96a", "d24a"] {
        let (directory, zip) = (dump(&zip(release)), zip(release));
        let mut builder = Builder {
            structures: &directory,
            elements: &directory["elements"],
            rng: Rng::with_seed(9735),
        };
        for kind in ["INVOIC", "IFTMIN", "GESMES"] {
            let mut bodies = std::iter::repeat_with(|| builder.body(&directory["messages"][kind]));
            let body = bodies.find(|body| !body.is_empty()).unwrap();
            let (count, number) = (body.len() + 2, release[1..].to_uppercase());
            let input = format!(
                "UNB+UNOC:4+A+B+20260102:0304+R'UNH+1+{kind}:D:{number}:UN'{}UNT+{count}+1'UNZ+1+R'",
                body.concat()
            );
            let line = text(&succeed(&["json", "--dir", &zip], input.as_bytes()));
            let accepts = validator(&text(&succeed(
                &["generate", "--schema", "--dir", &zip, "--message", kind],
                b"",
            )));
            assert!(
                accepts(&line) && !accepts(&line.replace("\"unh\"", "\"unk\"")),
                "{kind} {release}"
            );
        }
    }
}

/// `*/TAG` names a segment in every group, so a scan needs no table to agree.
#[test]
#[ignore = "needs the reference material"]
fn select_agrees_with_a_scan_of_the_corpus() {
    let directories = Directories::new();
    directories.add(shared("untdid")).unwrap();
    let (options, mut compared) = (ReadOptions::new().directories(directories), 0);
    for (path, tag, qualifier, place) in [
        ("*/NAD[BY]/3039", "NAD", "BY", (1, 0)),
        ("*/RFF/1154", "RFF", "", (0, 1)),
        ("*/DTM[137]/2380", "DTM", "137", (0, 1)),
        ("*/LIN/7140", "LIN", "", (2, 0)),
        ("*/LOC/3225", "LOC", "", (1, 0)),
    ] {
        let mut mapper =
            Mapper::new(&Map::select(None, [("all", format!("each {path} | none"))]).unwrap());
        for file in corpus::files() {
            let (input, mut lines, mut scanned) =
                (std::fs::read(&file).unwrap(), Vec::new(), Vec::new());
            let reader = || Reader::with_options(&input[..], &options);
            json::write_rows(&mut mapper, reader(), &mut lines, drop).unwrap();
            let mut reader = reader();
            while let Some(step) = reader.next_step().unwrap() {
                match step {
                    Step::Enter(Scope::Message, at) if at.message().is_some() => {
                        scanned.push(Vec::new())
                    }
                    // A segment without a place has a finding, and no path.
                    Step::Segment(segment, at)
                        if segment.tag() == tag && !at.trail().is_empty() =>
                    {
                        let is_it = qualifier.is_empty() || segment.value(0, 0) == qualifier;
                        let value = segment.get(place.0, place.1).filter(|_| is_it);
                        scanned.last_mut().unwrap().extend(value.map(str::to_owned));
                    }
                    _ => {}
                }
            }
            let row = |line: &str| {
                serde_json::from_value(serde_json::from_str::<Value>(line).unwrap()["all"].take())
            };
            let selected: Vec<Vec<String>> =
                text(&lines).lines().map(|line| row(line).unwrap_or_default()).collect();
            assert_eq!(selected, scanned, "{path} in {}", file.display());
            compared += scanned.concat().len();
        }
    }
    assert!(compared > 500, "only {compared} values");
}

#[test]
#[ignore = "needs the reference material"]
fn maps_read_real_files() {
    for (name, file, list, tag) in [
        ("invoic", "jskrobak--underware.Edifact/D96A_INVOIC.txt", "/lines", "LIN+"),
        (
            "mscons",
            "vdmitriyev--msconsconverter/MSCONS_TL_SAMPLE01.txt",
            "/site/points/0/series/0/values",
            "QTY+",
        ),
        (
            "schedule",
            "portxchange--scala-edifact-parser/VIFTSAI0000004.txt",
            "/voyages/0/calls",
            "LOC+",
        ),
    ] {
        let (map, input) = (
            Map::open(map_file(name)).unwrap(),
            std::fs::read(shared(&format!("corpus/{file}"))).unwrap(),
        );
        let [message] = &read(&map, &input, drop)[..] else { panic!("{file} has one message") };
        let count =
            tests::segments(&input).iter().filter(|segment| segment.starts_with(tag)).count();
        assert_eq!(message.pointer(list).unwrap().as_array().unwrap().len(), count, "{file}");
        assert!(validator(&json::map_schema(&map))(&message.to_string()));
    }
}
