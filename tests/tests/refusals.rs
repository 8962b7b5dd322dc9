//! Wrong structs and tables do not compile. `TRYBUILD=overwrite` renews the expected messages.

use std::fs;
use std::path::Path;

#[test]
fn malformed_specs_fail_the_build() {
    // The macros look for files beside the manifest that trybuild writes.
    let project = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("tests/trybuild/tests");
    fs::create_dir_all(&project).unwrap();
    for file in fs::read_dir("tests/refused/tables").unwrap().map(Result::unwrap) {
        fs::copy(file.path(), project.join(file.file_name())).unwrap();
    }
    for table in ["sale-1.txt", "sale-2.txt"] {
        fs::copy(Path::new("edi").join(table), project.join(table)).unwrap();
    }
    trybuild::TestCases::new().compile_fail("tests/refused/*/*.rs");
}
