//! Compares the trees of a valid TOML text and of a broken one.

use crate::mistakes::Broken;
use example_toml::{NodeKind, parse_toml_tree};
use std::ops::Range;

/// Whether the lines with no change have the same tokens as before, and none of them is under an error node.
pub fn keeps_other_lines(valid: &str, broken: &Broken) -> bool {
    let start = valid[..broken.changed.start].rfind('\n').map_or(0, |at| at + 1);
    let end = valid[broken.changed.end..].find('\n').map_or(valid.len(), |length| broken.changed.end + length);
    let broken_end = end + broken.put.len() - broken.lost.len();
    tokens_outside(valid, start..end) == tokens_outside(&broken.text, start..broken_end)
}

fn tokens_outside(text: &str, lines: Range<usize>) -> Vec<(NodeKind, &str)> {
    let tree = parse_toml_tree(text);
    let mut tokens = Vec::new();
    for node in tree.root().descendants().filter(|node| node.is_token() && !node.text().trim().is_empty()) {
        let is_outside = node.span().end <= lines.start || node.span().start >= lines.end;
        let mut ancestors = std::iter::successors(node.parent(), |node| node.parent());
        if is_outside && ancestors.all(|ancestor| ancestor.kind() != NodeKind::Error) {
            tokens.push((node.kind(), node.text()));
        }
    }
    tokens
}
