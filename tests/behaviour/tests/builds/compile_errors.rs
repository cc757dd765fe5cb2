//! The errors of `grammar!`, as rustc shows them. `TRYBUILD=overwrite` renews the snapshots.

use std::fs;
use std::path::Path;

/// A macro's input is Rust's tokens, so it has no encoding, and is neither yacc nor textbook notation.
const ONLY_FROM_FILES: [&str; 1] = ["G001"];
/// A stable macro cannot warn.
const WARNINGS: [&str; 8] = ["G108", "G109", "G204", "G205", "G206", "G207", "G306", "G307"];

#[test]
fn each_reads_as_it_should() {
    trybuild::TestCases::new().compile_fail("tests/builds/compile_errors/*.rs");
}

#[test]
fn every_code_has_a_case() {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    let cases = fs::read_dir(package.join("tests/builds/compile_errors")).unwrap();
    let shown: String = cases.map(|case| fs::read_to_string(case.unwrap().path()).unwrap()).collect();
    let list = fs::read_to_string(package.join("../../ll1gen/crates/base/src/diagnostic/code.rs")).unwrap();
    let codes = list.split('"').filter(|text| text.len() == 4 && text.starts_with('G'));
    // Codes from G004 to G099 are warnings, or belong to the notations that only the command reads.
    let codes = codes.filter(|code| !("G004".."G100").contains(code));
    let mut without_a_case: Vec<&str> = codes.filter(|code| !shown.contains(&format!("error: [{code}]"))).collect();
    without_a_case.sort_unstable();
    assert_eq!(without_a_case, [&ONLY_FROM_FILES[..], &WARNINGS].concat());
}
