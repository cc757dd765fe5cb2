//! An open file, its grammars, and the protocol's places in it.

use super::checker::{Checker, Ticket};
use ll1gen_base::diagnostic::{Diagnostic, Edit};
use ll1gen_base::source::{Notation, Source, Span};
use ll1gen_workbench::ide::{Analysis, CheckResult};
use ll1gen_workbench::inline::{self, Inline};
use lsp_types::{Position, Range, TextDocumentContentChangeEvent, TextEdit, Uri};
use std::rc::Rc;

/// A text with `\n` ending its lines, and no byte-order mark.
pub(super) struct Text {
    pub plain: String,
    line_starts: Vec<u32>,
    /// What the editor's own copy has for `\n`.
    line_end: &'static str,
    /// Whether the editor's copy starts with a byte-order mark, which it counts as a column.
    has_mark: bool,
}

impl Text {
    pub fn new(text: &str) -> Self {
        let first_end = text.find(['\r', '\n']).map_or("", |at| &text[at..]);
        let line_end = ["\r\n", "\r"].into_iter().find(|end| first_end.starts_with(end)).unwrap_or("\n");
        let plain = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        let line_starts = [0].into_iter().chain(plain.match_indices('\n').map(|(at, _)| at as u32 + 1)).collect();
        Text { plain, line_starts, line_end, has_mark: text.starts_with('\u{feff}') }
    }

    pub fn changed(self, change: &TextDocumentContentChangeEvent) -> Self {
        let Some(range) = change.range else { return Text::new(&change.text) };
        let span = self.span(range);
        let mark = if self.has_mark { "\u{feff}" } else { "" };
        let whole = [mark, &self.plain[..span.start as usize], &change.text, &self.plain[span.end as usize..]].concat();
        Text { line_end: self.line_end, ..Text::new(&whole) }
    }

    /// A position past the end of its line, or of the text, means that end.
    pub fn offset(&self, position: Position) -> u32 {
        let Some(&start) = self.line_starts.get(position.line as usize) else { return self.plain.len() as u32 };
        let mut units = self.hidden_units(position.line);
        let before = self.plain[start as usize..].chars().take_while(|&c| {
            units += c.len_utf16() as u32;
            c != '\n' && units <= position.character
        });
        start + before.map(char::len_utf8).sum::<usize>() as u32
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.line_starts.partition_point(|&start| start <= offset) as u32 - 1;
        let before = Span { start: self.line_starts[line as usize], end: offset };
        Position::new(line, self.hidden_units(line) + self.units(before))
    }

    /// Its length in UTF-16.
    pub fn units(&self, span: Span) -> u32 {
        self.plain[span.range()].encode_utf16().count() as u32
    }

    fn hidden_units(&self, line: u32) -> u32 {
        u32::from(self.has_mark && line == 0)
    }

    pub fn span(&self, range: Range) -> Span {
        let start = self.offset(range.start);
        Span { start, end: self.offset(range.end).max(start) }
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    pub fn edits(&self, edits: &[Edit]) -> Vec<TextEdit> {
        edits.iter().map(|edit| TextEdit::new(self.range(edit.span), edit.text.replace('\n', self.line_end))).collect()
    }
}

/// The whole of a grammar file, or one `grammar!` of a Rust file. Its offsets are those of the [`Text`].
pub(super) struct Grammar {
    pub analysis: Rc<Analysis>,
    /// The latest version whose rules had sets.
    pub last_readable: Option<Rc<Analysis>>,
    pub inline: Option<Inline>,
}

pub(super) struct Document {
    pub uri: Uri,
    pub version: i32,
    pub text: Text,
    pub grammars: Vec<Grammar>,
    /// `None` until this version is checked.
    pub diagnostics: Option<Vec<Diagnostic>>,
    _check: Ticket,
}

impl Document {
    /// `earlier` are the grammars of the version before.
    pub fn new(uri: Uri, version: i32, text: Text, earlier: Vec<Grammar>, checker: &mut Checker) -> Self {
        let mut last_readable = earlier.into_iter().map(|grammar| grammar.last_readable);
        let grammar = |(source, inline)| Grammar {
            analysis: Rc::new(Analysis::new(source)),
            last_readable: last_readable.next().flatten(),
            inline,
        };
        let grammars: Vec<Grammar> = sources(&uri, &text.plain).into_iter().map(grammar).collect();
        let check =
            checker.check(uri.clone(), grammars.iter().map(|grammar| grammar.analysis.source.clone()).collect());
        Document { uri, version, text, grammars, diagnostics: None, _check: check }
    }

    pub fn finish_check(&mut self, results: Vec<CheckResult>) {
        for (grammar, _) in self.grammars.iter_mut().zip(&results).filter(|(_, result)| result.is_readable) {
            grammar.last_readable = Some(Rc::clone(&grammar.analysis));
        }
        self.diagnostics = Some(results.into_iter().flat_map(|result| result.diagnostics).collect());
    }

    /// The grammar that holds a position, and the offset of that.
    pub fn at(&self, position: Position) -> Option<(&Grammar, u32)> {
        let offset = self.text.offset(position);
        let holds = |inline: &Inline| (inline.body.start..=inline.body.end).contains(&offset);
        Some((self.grammars.iter().find(|grammar| grammar.inline.as_ref().is_none_or(holds))?, offset))
    }
}

fn sources(uri: &Uri, text: &str) -> Vec<(Source, Option<Inline>)> {
    let name = uri.path().as_str().rsplit('/').next().unwrap_or_default();
    if !inline::is_rust_file(name) {
        return vec![(Source::new(name, ll1gen_notations::detect(name, text.as_bytes()), text), None)];
    }
    let alone = |inline: Inline| {
        let blanks = text.bytes().take(inline.body.start as usize).map(|byte| if byte == b'\n' { '\n' } else { ' ' });
        let blanked: String = blanks.chain(text[inline.body.range()].chars()).collect();
        (Source::new(name, Notation::Native, &blanked), Some(inline))
    };
    inline::find(text).into_iter().map(alone).collect()
}
