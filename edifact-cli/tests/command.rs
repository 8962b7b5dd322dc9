//! The output of each subcommand. Renew the snapshots with `INSTA_UPDATE=always`.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

fn run_with(store: &Path, line: &str, input: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_edifact"));
    command.args(line.split(' ')).current_dir("tests/samples").env("EDIFACT_DIRS", store);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn run(line: &str, input: &str) -> (i32, String, String) {
    run_with(tempfile::tempdir().unwrap().path(), line, input)
}

#[test]
fn each_subcommand_prints_what_it_did() {
    for (name, status, line) in [
        ("help", 0, "--help"),
        ("validate", 1, "validate --dir example-guide order.edi faulty.edi"),
        ("validate_json", 1, "validate --format json faulty.edi"),
        ("validate_profile", 1, "validate --dir example-guide --profile eancom order.edi"),
        ("show", 1, "show --dir example-guide faulty.edi"),
        ("json", 0, "json --dir example-guide order.edi"),
        ("json_raw", 0, "json --raw --dir example-guide order.edi"),
        ("json_map", 0, "json --map order.map --dir example-guide order.edi"),
        ("show_paths", 0, "show --paths --dir example-guide order.edi"),
        (
            "select",
            0,
            "select --each LIN -c /DTM[137] -c count=QTY[6063=21]/6060 --dir example-guide order.edi",
        ),
        (
            "select_json",
            0,
            "select --format json -c buyer=NAD[BY]/3039 -c CUX/6345 --dir example-guide order.edi",
        ),
        ("select_misspelt", 1, "select -c NAD[BY]/3093 --dir example-guide order.edi order.edi"),
        ("generate_map", 0, "generate --map order.map --dir example-guide"),
        ("generate_schema", 0, "generate --schema --map order.map"),
        ("fmt", 0, "fmt --compact order.edi"),
        ("ack", 0, "ack --dir example-guide --reference A1 --date 20260309:0900 faulty.edi"),
        ("generate", 0, "generate --dir old.txt"),
        ("explain", 0, "explain invalid-tag"),
        ("dirs_check", 1, "dirs check faulty.txt"),
        ("dirs_dump", 0, "dirs dump old.txt"),
        ("dirs_show", 0, "dirs show example-guide ORDERS"),
        ("dirs_search", 0, "dirs show example-guide party"),
        ("dirs_diff", 0, "dirs diff old.txt new.txt ZPK"),
        ("dirs_diagram", 0, "dirs diagram contrl-v3 CONTRL"),
        ("dirs_import", 0, "dirs import guide.xml"),
        ("dirs_infer", 0, "dirs infer --dir example-guide order.edi"),
        ("dirs_sample", 0, "dirs sample example-guide ORDERS --smallest"),
        ("missing_file", 2, "validate nowhere.edi"),
    ] {
        let (code, out, errors) = run(line, "");
        assert_eq!(code, status, "{line}: {errors}");
        assert!(!out.contains('\x1b') && !errors.contains('\x1b'), "{line}");
        insta::assert_snapshot!(
            name,
            format!("$ edifact {line}\n{out}--- standard error\n{errors}")
        );
    }
}

#[test]
fn json_goes_back() {
    let (_, json, _) = run("json --dir example-guide order.edi", "");
    assert_eq!(
        run("from-json --lines --dir example-guide -", &json).1,
        include_str!("samples/order.edi")
    );
}

#[test]
fn mapped_json_goes_back_in_a_new_envelope() {
    let (_, json, _) = run("json --map order.map --dir example-guide order.edi", "");
    let line = "from-json --map order.map --dir example-guide --as 1:1 --sender A+B --recipient C --qualifier 14 \
        --reference R2 --date 20260310:0900 -";
    let expected = "UNB+UNOC:3+A?+B:14+C:14+260310:0900+R2'UNH+1+ORDERS:1:1:ZZ'BGM+220+PO-1'DTM+137:20260309:102'\
        NAD+BY+4012345000009'LIN+1'QTY+21:12.50'UNS+S'UNT+8+1'UNZ+1+R2'";
    assert_eq!(run(line, &json), (0, expected.to_owned(), String::new()));
    let (status, out, _) = run(line, &format!("{json}{{}}"));
    assert_eq!((status, out.as_str()), (1, ""));
}

#[test]
fn a_formula_stays_text_and_a_negative_number_a_number() {
    let texts = ["=1?+1", "?+49 30", "-A1", "@A1", " =A1", "-12.5", "a,\"b\""];
    let input =
        texts.map(|text| include_str!("samples/order.edi").replace("</script><b>", text)).concat();
    let line = "select -c text=FTX/4440 --dir example-guide -";
    let guarded = "text\n'=1+1\n'+49 30\n'-A1\n'@A1\n' =A1\n-12.5\n\"a,\"\"b\"\"\"\n";
    assert_eq!(run(line, &input).1, guarded);
    assert_eq!(run(&format!("{line} --no-formula-guard"), &input).1, guarded.replace('\'', ""));
}

#[test]
fn a_formula_behind_another_list_separator_stays_text() {
    for (text, cell) in [
        ("x;=1?+1;y", "x;'=1+1;y"),
        ("x;@A1; -B1", "x;'@A1;' -B1"),
        ("x;\"=A1\"", "\"x;'\"\"=A1\"\"\""),
        ("x\t=A1", "x\t'=A1"),
        ("x\n=A1", "\"x\n'=A1\""),
        ("x;-1;y=2;", "x;-1;y=2;"),
    ] {
        let input = include_str!("samples/order.edi").replace("</script><b>", text);
        let line = "select -c text=FTX/4440 --line-breaks keep --dir example-guide -";
        assert_eq!(run(line, &input).1, format!("text\n{cell}\n"));
    }
}

#[test]
fn a_row_of_one_empty_cell_is_no_empty_line() {
    let line = "select -c text=FTX[ZZZ]/4440 --dir example-guide order.edi";
    assert_eq!(run(line, "").1, "text\n\"\"\n");
}

#[test]
fn counts_are_mended() {
    let (status, out, _) = run(
        "fmt --compact --fix-counts -",
        "UNB+UNOA:3+A+B+260102:0304+R'UNH+1+A:1:1:ZZ'BGM'UNT+9+2'UNZ+5+R'",
    );
    assert_eq!(
        (status, out.trim_end()),
        (0, "UNB+UNOA:3+A+B+260102:0304+R'UNH+1+A:1:1:ZZ'BGM'UNT+3+1'UNZ+1+R'")
    );
}

#[test]
fn the_page_shows_markup_as_text_and_no_password() {
    let (_, page, _) = run("show --html --dir example-guide order.edi", "");
    assert!(page.contains("&lt;/script&gt;&lt;b&gt;"));
    assert!(!page.contains("</script><b>") && !page.contains("SECRET"));
}

#[test]
fn completions_know_the_subcommands() {
    assert!(run("completions bash", "").1.contains("from-json"));
}

#[test]
fn a_failure_leaves_the_output_file_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.edi");
    std::fs::write(&path, "before").unwrap();
    assert_eq!(run(&format!("from-json --out {} -", path.display()), "{").0, 1);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "before");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn the_store_keeps_a_release_unchanged() {
    let (store, downloads) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let path = downloads.path().join("download.zip");
    let mut zip = zip::ZipWriter::new(std::fs::File::create(&path).unwrap());
    let message = "Message Type : PACKNG\nVersion : D\nRelease : 99C\n\nPos Tag Name S R\n\n0010 UNH Header M 1\n0020 ZPK Package M 1\n0030 UNT Trailer M 1\n";
    let (elements, composites) =
        ("9001  Kind\n\nRepr: an..3\n\n-----\n\n9002  Count\n\nRepr: n..6\n", "");
    for (name, text) in [
        ("EDSD.99C", include_str!("samples/old.txt")),
        ("EDED.99C", elements),
        ("EDCD.99C", composites),
        ("PACKNG_D.99C", message),
    ] {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap();
    let run = |line: &str| {
        run_with(
            store.path(),
            line,
            if line.ends_with('-') { "UNH+1+PACKNG:D:99C:UN'ZPK+CRATE'UNT+3+1'" } else { "" },
        )
    };

    assert!(run("validate -").1.contains("no-directory"));
    let (status, _, errors) = run(&format!("dirs add {}", path.display()));
    assert_eq!(status, 0, "{errors}");
    assert_eq!(
        std::fs::read(store.path().join("d99c.zip")).unwrap(),
        std::fs::read(&path).unwrap()
    );
    assert!(run("dirs list").1.starts_with("D99C"));
    assert!(run("validate -").1.contains("too-long"));
    assert_eq!(run("dirs remove D99C").0, 0);
    assert_eq!(run("dirs list").1, "");
}

#[test]
fn generate_tells_whether_a_file_is_stale() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("old.rs");
    let status = |rest: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_edifact"));
        command.args(["generate", "--out"]).arg(&out).args(rest.split(' '));
        command.current_dir("tests/samples").output().unwrap().status.code().unwrap()
    };
    let runs = [
        "--dir old.txt --check",
        "--dir old.txt",
        "--dir new.txt --check",
        "--dir old.txt --check",
    ];
    assert_eq!(runs.map(status), [1, 0, 1, 0]);
}

#[test]
fn the_later_of_two_equal_files_is_the_duplicate() {
    let line = "validate --format json --allow no-directory --profile once.profile order.edi -";
    let (status, out, _) = run(line, include_str!("samples/order.edi"));
    assert_eq!((status, out.lines().count()), (1, 1), "{out}");
    assert!(out.contains(r#""file":"-""#) && out.contains("duplicate-reference"), "{out}");
}

#[test]
fn no_reply_is_written_once_our_reference_is_too_long() {
    let (status, out, errors) = run("ack --reference 99999999999999 order.edi order.edi", "");
    assert_eq!((status, out.as_str()), (2, ""));
    assert!(errors.contains("the reply's own reference"), "{errors}");
}
