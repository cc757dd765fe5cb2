//! The generator and the runtime each spell out the numbers of the table format.

use crate::package::workspace;
use std::collections::BTreeSet;

/// Each constant, and each enum with its variants in order.
fn definitions(path: &str) -> BTreeSet<String> {
    let text = std::fs::read_to_string(workspace().join(path)).unwrap();
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("//"));
    let mut definitions = BTreeSet::new();
    while let Some(line) = lines.next() {
        if line.starts_with("pub enum ") {
            definitions.insert(line.to_owned() + &lines.by_ref().take_while(|line| *line != "}").collect::<String>());
        } else if line.starts_with("pub const ") && line.ends_with(';') && !line.contains("SECTION_COUNT") {
            definitions.insert(line.to_owned());
        }
    }
    definitions
}

#[test]
fn the_generator_has_the_runtimes_numbers() {
    let generator = definitions("ll1gen/crates/emit/src/tables/format.rs");
    let runtime = definitions("ll1gen-runtime/src/v1/format.rs");
    assert!(generator.len() > 10);
    assert_eq!(Vec::from_iter(generator.difference(&runtime)), [""; 0]);
}
