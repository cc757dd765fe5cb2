//! The page around the sections, and what keeps it safe and small.

use ll1gen_base::diagnostic::printable;
use std::collections::HashMap;
use std::ops::Range;

/// A list with more items is given once, at the end of the page, and referred to.
const LONGEST_LIST: usize = 40;

/// How many of the latest long lists a new one is compared with.
const LISTS_COMPARED: usize = 400;

/// All text from a grammar or an input passes through here. The page's policy also forbids scripts.
pub(super) fn escaped(text: &str) -> String {
    text.split('\n')
        .map(|line| railroad::svg::encode_minimal(&printable(line)).into_owned())
        .collect::<Vec<_>>()
        .join("\n")
}

/// A message, with what it has between backticks set as code.
pub(super) fn prose(text: &str) -> String {
    if text.matches('`').count() % 2 == 1 {
        return escaped(text);
    }
    let parts = text.split('`').map(escaped).enumerate();
    parts.map(|(index, part)| if index % 2 == 1 { format!("<code>{part}</code>") } else { part }).collect()
}

/// A section for a page that is not the report's own.
pub struct Fragment {
    pub html: String,
    /// `None` if it has all of its rows.
    pub part: Option<Part>,
}

/// Some of the rules or states of a large grammar.
pub struct Part {
    pub rows: Range<usize>,
    pub total: usize,
}

#[derive(Default)]
pub(super) struct Page {
    body: String,
    /// For a fragment: the row that it must show, if it cannot show them all.
    around: Option<usize>,
    part: Option<Part>,
    /// Each section's anchor and title.
    sections: Vec<(&'static str, String)>,
    /// The items of long lists, and the number of each.
    items: Vec<String>,
    numbers: HashMap<String, usize>,
    /// The lists that are given in full: as they came, and sorted.
    lists: Vec<(Vec<usize>, Vec<usize>)>,
    references: HashMap<Vec<usize>, String>,
}

impl Page {
    pub fn for_fragment(around: usize) -> Self {
        Page { around: Some(around), ..Page::default() }
    }

    pub fn is_fragment(&self) -> bool {
        self.around.is_some()
    }

    /// Which of `total` rows to show. A fragment is redrawn as one types, so it has `most` at a time.
    pub fn rows(&mut self, total: usize, most: usize) -> Range<usize> {
        let Some(around) = self.around.filter(|_| total > most) else { return 0..total };
        let first = around.min(total - 1) / most * most;
        let rows = first..total.min(first + most);
        self.part = Some(Part { rows: rows.clone(), total });
        rows
    }

    pub fn add(&mut self, html: impl AsRef<str>) {
        self.body += html.as_ref();
        self.body.push('\n');
    }

    pub fn section(&mut self, anchor: &'static str, title: &str) {
        let closer = if self.sections.is_empty() { "" } else { "</section>" };
        self.add(format!(r#"{closer}<section id="{anchor}"><h2>{title}</h2>"#));
        self.sections.push((anchor, title.to_owned()));
    }

    pub fn note(&mut self, html: &str) {
        self.add(format!(r#"<p class="note">{html}</p>"#));
    }

    /// A box that scrolls, also by keyboard, around a table with these headings and rows.
    pub fn table(&mut self, label: &str, headings: &[String], rows: impl IntoIterator<Item = String>) {
        let headings: String = headings.iter().map(|heading| format!(r#"<th scope="col">{heading}"#)).collect();
        self.add(format!(r#"<div class="scroll" tabindex="0" role="region" aria-label="{label}">"#));
        self.add(format!("<table><thead><tr>{headings}<tbody>"));
        rows.into_iter().for_each(|row| self.add(row));
        self.add("</table></div>");
    }

    /// The items with spaces between. In a large grammar, hundreds of keywords recur in thousands of
    /// lists, so a long one is a reference to a list much like it, and the difference.
    pub fn list(&mut self, items: Vec<String>) -> String {
        if items.len() <= LONGEST_LIST {
            return items.join(" ");
        }
        let number = |item: String| {
            *self.numbers.entry(item).or_insert_with_key(|item| {
                self.items.push(item.clone());
                self.items.len() - 1
            })
        };
        let list: Vec<usize> = items.into_iter().map(number).collect();
        if let Some(reference) = self.references.get(&list) {
            return reference.clone();
        }
        let mut sorted = list.clone();
        sorted.sort_unstable();
        let near = self.lists.iter().enumerate().rev().take(LISTS_COMPARED);
        let near = near.filter_map(|(index, (_, other))| Some((index, difference(other, &sorted)?)));
        let (index, changes) = near
            .min_by_key(|(_, [added, removed])| added.len() + removed.len())
            .unwrap_or_else(|| (self.lists.len(), Default::default()));
        if index == self.lists.len() {
            self.lists.push((list.clone(), sorted));
        }
        let mut reference = format!(r##"<a class="more" href="#list-{0}">list {0}</a>"##, index + 1);
        for (word, items) in ["with", "without"].into_iter().zip(changes).filter(|(_, items)| !items.is_empty()) {
            reference += &format!(" <i>{word}</i> {}", self.joined(&items));
        }
        self.references.insert(list, reference.clone());
        reference
    }

    fn joined(&self, items: &[usize]) -> String {
        items.iter().map(|&item| &*self.items[item]).collect::<Vec<_>>().join(" ")
    }

    fn close(&mut self) {
        if !self.lists.is_empty() {
            self.section("lists", "Long lists");
        }
        for (index, (list, _)) in std::mem::take(&mut self.lists).iter().enumerate() {
            let (number, items) = (index + 1, self.joined(list));
            self.add(format!(
                r#"<article id="list-{number}"><h3>List {number}</h3><p class="symbols">{items}</p></article>"#
            ));
        }
        if !self.sections.is_empty() {
            self.body += "</section>";
        }
    }

    pub fn into_fragment(mut self) -> Fragment {
        self.close();
        Fragment { html: self.body, part: self.part }
    }

    pub fn finish(mut self, name: &str) -> String {
        self.close();
        let link = |(anchor, title): &(&str, String)| format!(r##"<a href="#{anchor}">{title}</a>"##);
        let links: String = self.sections.iter().map(link).collect();
        let name = escaped(name);
        let body = self.body;
        let style = concat!(include_str!("views.css"), include_str!("page.css"));
        format!(
            r#"<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{name} · ll1gen</title>
<style>
{style}</style></head><body>
<nav aria-label="Sections">{links}</nav>
<main><h1>{name}</h1>
{body}</main></body></html>
"#
        )
    }
}

/// What `new` adds to `old` and what it lacks, unless that is much. Both are sorted.
fn difference(mut old: &[usize], mut new: &[usize]) -> Option<[Vec<usize>; 2]> {
    let (mut added, mut removed) = (Vec::new(), Vec::new());
    while added.len() + removed.len() + old.len().abs_diff(new.len()) <= LONGEST_LIST / 2 {
        match (old.first(), new.first()) {
            (None, None) => return Some([added, removed]),
            (ours, theirs) if ours == theirs => (old, new) = (&old[1..], &new[1..]),
            (Some(ours), theirs) if theirs.is_none_or(|theirs| ours < theirs) => removed.extend(old.split_off_first()),
            _ => added.extend(new.split_off_first()),
        }
    }
    None
}
