//! One typo is one error, and costs no other line.

use example_toml::{NodeKind, parse_toml_tree};

const MANIFEST: &str = r#"[package]
name = "tiny-thing"
description = "Reads a, b and c: https://example.org/x"
keywords = ["one", "two words"]
publish = false

[dependencies]
serde = { version = "1.0", features = ["derive"], optional = true }

[[bench]]
include = [
    "src/**",
    "README.md",
]
"#;

/// How many errors there are, and the tokens that are on other lines than `line` and not under an error node.
fn outcome(text: &str, line: usize) -> (usize, Vec<(NodeKind, &str)>) {
    let tree = parse_toml_tree(text);
    let mut tokens = Vec::new();
    for node in tree.root().descendants().filter(|node| node.is_token() && !node.text().trim().is_empty()) {
        let is_elsewhere = text[..node.span().start].matches('\n').count() != line;
        let mut ancestors = std::iter::successors(node.parent(), |node| node.parent());
        if is_elsewhere && ancestors.all(|ancestor| ancestor.kind() != NodeKind::Error) {
            tokens.push((node.kind(), node.text()));
        }
    }
    (tree.errors().len(), tokens)
}

#[test]
fn nearly_every_typo_is_one_error() {
    let mut broken = 0;
    let mut bad = Vec::new();
    for (at, _) in MANIFEST.match_indices(|c| c != '\n') {
        let line = MANIFEST[..at].matches('\n').count();
        let (_, wanted) = outcome(MANIFEST, line);
        for (lost, put) in [(1, ""), (1, "x"), (0, "\""), (0, "]"), (1, "{"), (0, ","), (1, "?")] {
            let text = [&MANIFEST[..at], put, &MANIFEST[at + lost..]].concat();
            let (errors, tokens) = outcome(&text, line);
            broken += usize::from(errors > 0);
            if errors > 1 || errors == 1 && tokens != wanted {
                bad.extend(text.lines().nth(line).map(str::to_owned));
            }
        }
    }
    assert!(broken > 500 && 20 * bad.len() <= broken, "{} of {broken}:\n{}", bad.len(), bad.join("\n"));
}
