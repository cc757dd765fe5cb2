use std::{collections::BTreeSet, env, fs, path::PathBuf, process::Command};

use example_json::{Value, parse_value};

#[test]
fn builds_every_kind_of_value() {
    let text = r#" {"a": [null, true, false, -0.5e+3], "é\n": "\u00e9\"", "a": {}} "#;
    let items = vec![Value::Null, Value::Bool(true), Value::Bool(false), Value::Number("-0.5e+3")];
    let members =
        vec![("a", Value::Array(items)), (r"é\n", Value::String(r#"\u00e9\""#)), ("a", Value::Object(vec![]))];
    assert_eq!(parse_value(text).unwrap(), Value::Object(members));
}

#[test]
fn rejects_what_the_standard_leaves_out() {
    let numbers = ["01", "1.", ".5", "+1", "1e", "-", "NaN"];
    let strings = ["'a'", "\"a", "\"\t\"", r#""\x41""#, r#""\u12""#];
    let structures = ["", "[1,]", "[,]", "[1 2]", "{1:2}", r#"{"a"}"#, "1 2", "\u{c}1"];
    for text in [&numbers[..], &strings, &structures].concat() {
        assert!(parse_value(text).is_err(), "accepted {text:?}");
    }
}

#[test]
fn an_error_has_its_place_and_the_expected_tokens() {
    let error = parse_value("[1,\n 2 3]").unwrap_err();
    assert_eq!((error.line(), error.column(), error.span()), (2, 4, 7..8));
    assert_eq!(error.expected().collect::<BTreeSet<_>>(), BTreeSet::from([",", "]"]));
}

#[test]
fn deep_nesting_is_an_error() {
    let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
    assert!(parse_value(&nested(100)).is_ok());
    assert!(parse_value(&nested(1_000_000)).is_err());
}

#[test]
fn the_exit_code_tells_valid_from_invalid_from_unreadable() {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR"));
    fs::write(folder.join("valid.json"), "[1]").unwrap();
    fs::write(folder.join("invalid.json"), "[1").unwrap();
    for (name, code) in [("valid.json", 0), ("invalid.json", 1), ("absent.json", 2)] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_example-json"));
        let output = command.arg(folder.join(name)).output().unwrap();
        assert_eq!(output.status.code(), Some(code), "{name}");
        assert_eq!(String::from_utf8_lossy(&output.stderr).contains(name), code != 0);
    }
}

/// Each `.json` file in a folder of the corpus, and whether it is accepted.
fn verdicts(folder: &str) -> Vec<(String, bool)> {
    let shared = env::var_os("LL1GEN_SHARED").expect("LL1GEN_SHARED is not set");
    let mut verdicts = Vec::new();
    for entry in fs::read_dir(PathBuf::from(shared).join("corpus").join(folder)).unwrap() {
        let entry = entry.unwrap();
        let name = entry.file_name().into_string().unwrap();
        if name.ends_with(".json") {
            let bytes = fs::read(entry.path()).unwrap();
            let accepted = str::from_utf8(&bytes).is_ok_and(|text| parse_value(text).is_ok());
            verdicts.push((name, accepted));
        }
    }
    assert!(!verdicts.is_empty(), "no JSON in {folder}");
    verdicts
}

#[test]
#[ignore = "needs JSONTestSuite under LL1GEN_SHARED"]
fn passes_the_json_test_suite() {
    for (name, accepted) in verdicts("json-suite") {
        // The standard leaves the `i_` files open: they need only be survived.
        assert!(name.starts_with("i_") || accepted == name.starts_with("y_"), "{name}");
    }
}

#[test]
#[ignore = "needs the JSON corpus under LL1GEN_SHARED"]
fn parses_real_files() {
    for (name, accepted) in verdicts("json") {
        assert!(accepted, "{name}");
    }
}
