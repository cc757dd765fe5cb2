//! Carries a file's comments and code over as line comments, which nothing in them can close.

use ll1gen_base::source::{Source, Span};
use std::collections::HashMap;

/// The lines of some code, without the indentation that they share.
pub(super) fn code_lines(source: &Source, code: Span) -> Vec<String> {
    let mut lines = source.slice(code).lines().map(|line| printable(line.trim_end()));
    let (first, rest) = (lines.next(), lines.collect::<Vec<_>>());
    let indentation = |line: &String| line.len() - line.trim_start_matches(' ').len();
    let shared = rest.iter().filter(|line| !line.is_empty()).map(indentation).min().unwrap_or(0);
    first.into_iter().chain(rest.iter().map(|line| line[shared.min(line.len())..].to_owned())).collect()
}

/// With tabs as spaces, and without the characters that rustc refuses in a comment.
fn printable(line: &str) -> String {
    let hidden = |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    line.replace('\t', "    ").replace(hidden, " ")
}

/// The lines of a comment, without its marks.
fn comment_lines(source: &Source, comment: Span) -> Vec<String> {
    let text = source.slice(comment);
    let in_marks = |(opener, closer): (&str, &str)| text.strip_prefix(opener)?.strip_suffix(closer);
    let text = [("/*", "*/"), ("(*", "*)"), ("//", ""), ("#", "")].into_iter().find_map(in_marks).unwrap_or(text);
    let lines: Vec<String> = text.lines().map(|line| printable(line.trim().trim_matches('*').trim())).collect();
    let start = lines.iter().position(|line| !line.is_empty()).unwrap_or(0);
    let end = lines.iter().rposition(|line| !line.is_empty()).map_or(0, |last| last + 1);
    lines[start..end].to_vec()
}

pub(super) fn write(text: &mut String, indent: &str, lines: &[String]) {
    for line in lines {
        text.push_str(format!("{indent}// {line}").trim_end());
        text.push('\n');
    }
}

/// The comments among the rules, by the start of the rule's name or the alternative that each is about.
#[derive(Default)]
pub(super) struct Comments {
    /// Those at the top of the file, where a licence is.
    pub opening: Vec<String>,
    before: HashMap<u32, Vec<String>>,
}

impl Comments {
    /// A comment that starts its line is about what follows; any other, about what it follows.
    pub fn new(source: &Source, all: &[Span], rules_start: u32, mut anchors: Vec<u32>) -> Self {
        anchors.sort_unstable();
        let mut comments = Comments::default();
        let mut opening_end = 0;
        for &comment in all {
            if comment.start < rules_start {
                if source.text[opening_end..comment.start as usize].bytes().all(|byte| byte.is_ascii_whitespace()) {
                    comments.opening.extend(comment_lines(source, comment));
                    opening_end = comment.end as usize;
                }
                continue;
            }
            let lead = &source.text[source.line_start(comment.start)..comment.start as usize];
            // The W3C lists its constraints, such as `[VC: …]`, under their rule.
            let trails =
                source.slice(comment).starts_with('[') || lead.bytes().rev().any(|byte| !byte.is_ascii_whitespace());
            let place = anchors.partition_point(|&anchor| anchor < comment.start).saturating_sub(usize::from(trails));
            let mut lines = comment_lines(source, comment);
            lines.retain(|line| !line.eq_ignore_ascii_case("empty"));
            if let Some(&anchor) = anchors.get(place).or(anchors.last()) {
                comments.before.entry(anchor).or_default().extend(lines);
            }
        }
        comments
    }

    pub fn about(&self, anchor: u32) -> &[String] {
        self.before.get(&anchor).map_or(&[], Vec::as_slice)
    }
}
