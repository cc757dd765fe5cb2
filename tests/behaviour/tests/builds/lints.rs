//! Generated code is clean wherever a user puts it, and the user's own code is still linted.

use crate::package::{BUILD_SCRIPT, Package, workspace};
use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

/// Between them, they use every engine and feature.
const GRAMMARS: [&str; 8] = [
    "parsers/fixtures/descent",
    "parsers/fixtures/lr",
    "parsers/fixtures/own_lexer",
    "parsers/fixtures/tables",
    "builds/shapes",
    "builds/steered",
    "builds/steered_lr",
    "builds/located",
];

const STRICT: &str = "//! A strict crate.
#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, missing_debug_implementations, rust_2018_idioms, unreachable_pub, unused_qualifications)]
#![deny(clippy::pedantic)]
#![forbid(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::todo, clippy::unimplemented)]
extern crate alloc;
pub mod support;
";

fn test_file(path: &str) -> PathBuf {
    workspace().join("tests/behaviour/tests").join(path)
}

/// The name and the file of each.
fn grammars() -> [(&'static str, PathBuf); GRAMMARS.len()] {
    GRAMMARS.map(|path| (path.rsplit('/').next().unwrap(), test_file(&format!("{path}.g"))))
}

/// A library with each grammar from a file and from the macro, then `more`.
fn strict_package(name: &str, edition: &str, more: &str) -> Package {
    let package = Package::new(name, edition);
    let (mut library, mut script) = (STRICT.to_owned(), String::new());
    for (name, file) in grammars() {
        let grammar = fs::read_to_string(file).unwrap();
        library += &format!("/// From a file.\npub mod {name} {{ ll1gen_runtime::include_parser!({name:?}); }}\n");
        library += &format!("/// Inline.\npub mod inline_{name} {{ ll1gen_macros::grammar! {{\n{grammar}}} }}\n");
        script += &format!("ll1gen::compile(\"{name}.g\")?;");
        package.write(&format!("{name}.g"), grammar);
    }
    package
        .write("src/lib.rs", library + more)
        .write("src/support.rs", fs::read(test_file("parsers/fixtures/support.rs")).unwrap());
    package.write("build.rs", format!("fn main() -> ll1gen::Result<()> {{ {script} Ok(()) }}"));
    package
}

#[test]
fn it_is_clean_in_every_edition_without_std() {
    for edition in ["2018", "2021", "2024"] {
        strict_package(&format!("edition-{edition}"), edition, "").cargo("check").succeeds().never_says("warning");
    }
}

#[test]
#[ignore = "needs clippy and rustfmt"]
fn it_is_clean_under_pedantic_clippy_and_once_checked_in_under_rustfmt() {
    let modules = grammars().map(|(name, _)| format!("/// Checked in.\npub mod generated_{name};\n"));
    let package = strict_package("pedantic", "2024", &modules.concat());
    for (name, file) in grammars() {
        let mut generate = Command::new(env!("CARGO"));
        generate.args("run --offline -q -p ll1gen --features cli -- generate".split(' ')).current_dir(workspace());
        generate.arg(file).arg("-o").arg(package.root.join(format!("src/generated_{name}.rs")));
        assert!(generate.status().unwrap().success());
    }
    package.cargo("clippy").succeeds().never_says("warning");
    let files = grammars().map(|(name, _)| package.root.join(format!("src/generated_{name}.rs")));
    assert!(Command::new("rustfmt").args(["--check", "--edition=2024"]).args(files).status().unwrap().success());
}

/// The same grammar from a file and from the macro.
fn lint_actions(name: &str, command: &str, grammar: &str) -> crate::package::Run {
    let package = Package::new(name, "2024");
    let library = format!(
        "pub mod file {{ ll1gen_runtime::include_parser!(\"g\"); }}\nll1gen_macros::grammar! {{\n{grammar}\n}}"
    );
    package.write("build.rs", BUILD_SCRIPT).write("src/lib.rs", library).write("g.g", grammar).cargo(command).succeeds()
}

#[test]
fn rustc_lints_the_actions() {
    let run = lint_actions("linted", "check", "pub a -> u8 = forgotten:\"a\" { let mut n = 1; n };");
    let run = run.says("src/lib.rs:3:15").says("let mut n = 1; n // g.g:1").says("forgotten /* g.g:1 */");
    for lint in ["unused variable: `forgotten`", "does not need to be mutable"] {
        assert_eq!(run.stderr.matches(lint).count(), 2, "{}", run.stderr);
    }
}

#[test]
#[ignore = "needs clippy"]
fn clippy_lints_the_actions() {
    let run = lint_actions("clipped", "clippy", "pub a -> bool = all:\"a\"* { all.len() == 0 };");
    assert_eq!(run.stderr.matches("warning: length comparison to zero").count(), 2, "{}", run.stderr);
}

/// A constant in scope would turn a variable of its name into a pattern.
#[test]
fn any_word_of_generated_code_can_be_the_name_of_a_constant() {
    let package = Package::new("constants", "2024");
    let mut library = "#![allow(warnings)]\nextern crate alloc;\npub mod support;\n".to_owned();
    for (name, file) in grammars() {
        let grammar = fs::read_to_string(file).unwrap();
        let code = crate::sizes::expand(&grammar);
        let is_free = |word: &&str| word.starts_with(|c: char| c.is_ascii_lowercase()) && !word.starts_with("parse_");
        let own_words = words(&grammar);
        let free = words(&code).into_iter().filter(is_free).filter(|word| !own_words.contains(word));
        let constants: String = free
            .filter(|word| !["self", "super", "crate"].contains(word))
            .map(|word| format!("const r#{word}: () = ();\n"))
            .collect();
        package.write(&format!("src/{name}.rs"), constants + &code);
        library += &format!("pub mod {name};\n");
    }
    let support = fs::read(test_file("parsers/fixtures/support.rs")).unwrap();
    package.write("src/lib.rs", library).write("src/support.rs", support).cargo("check").succeeds();
}

fn words(text: &str) -> BTreeSet<&str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').collect()
}

#[test]
#[ignore = "needs clippy"]
fn the_parser_itself_breaks_no_restriction_that_is_denied() {
    // These hold for the user's own code too, or for the few lines that stand beside it.
    const BROKEN_OUTSIDE: &str = "absolute_paths allow_attributes allow_attributes_without_reason \
        arbitrary_source_item_ordering blanket_clippy_restriction_lints exhaustive_enums impl_trait_in_params \
        implicit_return min_ident_chars missing_docs_in_private_items pub_with_shorthand question_mark_used \
        single_call_fn str_to_string string_add unreachable unused_trait_names";
    let package = strict_package("restricted", "2024", "");
    let allowed: String = BROKEN_OUTSIDE.split(' ').map(|lint| format!("#![allow(clippy::{lint})]\n")).collect();
    let library = fs::read_to_string(package.root.join("src/lib.rs")).unwrap();
    let library = library.replace("#![deny(clippy::pedantic)]", &format!("#![deny(clippy::restriction)]\n{allowed}"));
    let library = library.replace("pub mod support;", "#[allow(clippy::restriction)]\npub mod support;");
    let run = package.write("src/lib.rs", library.replace("#![forbid(clippy", "#![deny(clippy")).cargo("clippy");
    // One action indexes a slice, in a file and in the macro. The third error is Cargo's summary.
    assert_eq!(run.stderr.matches("error: ").count(), 3, "{}", run.stderr);
    run.says("&words[n.parse");
}
