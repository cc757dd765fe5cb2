//! `ll1gen check --fix`

use super::console::{Console, Failure, Outcome};
use super::input::{self, GrammarFile};
use ll1gen::__command::write_if_changed;
use ll1gen_base::diagnostic::{Diagnostic, Edit, Severity, edited};
use ll1gen_base::limits;
use ll1gen_base::source::{Encoding, Source, Span};
use ll1gen_grammar::ast::Class;
use ll1gen_workbench::pipeline;

/// Each fix removes a conflict and brings none, so they run out. This is in case a later kind does not.
const MOST_FIXES: usize = 1_000;

/// Makes the fixes that choose no reading, one at a time, and returns the grammar as it is then.
pub(super) fn apply(grammar: &GrammarFile, class: Option<Class>, console: &mut Console) -> Outcome<Source> {
    if input::is_standard_input(&grammar.path) {
        return Err(Failure::Usage("--fix changes a file, so the grammar cannot come from standard input".to_owned()));
    }
    let mut source = grammar.load(console)?;
    let mut saved = Saved::new(&input::read_bytes(&grammar.path, limits::SOURCE_BYTES as u64)?);
    let mut made = Vec::new();
    while let Some(note) = next_fix(&source, class).filter(|_| made.len() < MOST_FIXES) {
        saved.edit(&source, &note.fixes[0].edits);
        let changed = Source::new(&source.name, source.notation, &saved.text);
        made.push((std::mem::replace(&mut source, changed), note));
    }
    if !made.is_empty() {
        write_if_changed(&grammar.path, &saved.bytes())
            .map_err(|error| Failure::Usage(format!("cannot write {}: {error}", source.name)))?;
    }
    made.into_iter().try_for_each(|(before, note)| console.report(&before, &[note]))?;
    Ok(source)
}

/// A note that holds the first fix to make.
fn next_fix(source: &Source, class: Option<Class>) -> Option<Diagnostic> {
    let mut diagnostics = Vec::new();
    pipeline::check(source, class, &mut diagnostics);
    diagnostics.into_iter().find_map(|diagnostic| {
        let fix = diagnostic.fixes.iter().find(|fix| !fix.chooses)?.clone();
        let note = Diagnostic::new(Severity::Note, diagnostic.code, format!("fixed: {}", diagnostic.message));
        Some(Diagnostic { fixes: vec![fix], ..note.at(diagnostic.span(), "") })
    })
}

/// A grammar as it is on disk, with its byte-order mark and its line ends.
struct Saved {
    text: String,
    /// `None` for Latin-1, which only yacc files may be in.
    encoding: Option<Encoding>,
}

impl Saved {
    fn new(bytes: &[u8]) -> Self {
        let encoding = Encoding::detect(bytes);
        match encoding.decode(bytes) {
            (text, intact) if intact == text.len() => Saved { text, encoding: Some(encoding) },
            _ => Saved { text: bytes.iter().map(|&byte| char::from(byte)).collect(), encoding: None },
        }
    }

    /// `edits` are to `source`, which is this text with plain line ends.
    fn edit(&mut self, source: &Source, edits: &[Edit]) {
        let body = self.text.trim_start_matches('\u{feff}');
        let line_end = match body.find('\n') {
            Some(at) if body[..at].ends_with('\r') => "\r\n",
            None if body.contains('\r') => "\r",
            _ => "\n",
        };
        let mark = self.text.len() - body.len();
        let mut line_starts = vec![mark];
        let separator = if line_end == "\r" { '\r' } else { '\n' };
        line_starts.extend(body.match_indices(separator).map(|(at, _)| mark + at + 1));
        let place = |offset: u32| line_starts[source.line(offset) - 1] + offset as usize - source.line_start(offset);
        let moved = |edit: &Edit| Edit {
            span: Span::new(place(edit.span.start), place(edit.span.end)),
            text: edit.text.replace('\n', line_end),
        };
        self.text = edited(&self.text, &edits.iter().map(moved).collect::<Vec<_>>());
    }

    fn bytes(&self) -> Vec<u8> {
        let (unit_bytes, big_endian) = match self.encoding {
            Some(Encoding::Utf8) => return self.text.clone().into_bytes(),
            Some(Encoding::Wide { unit_bytes, big_endian }) => (unit_bytes, big_endian),
            None => (1, false),
        };
        let units: Vec<u32> = match unit_bytes {
            2 => self.text.encode_utf16().map(u32::from).collect(),
            _ => self.text.chars().map(u32::from).collect(),
        };
        let shift = |byte: usize| 8 * if big_endian { unit_bytes - 1 - byte } else { byte };
        units.iter().flat_map(|unit| (0..unit_bytes).map(move |byte| (unit >> shift(byte)) as u8)).collect()
    }
}
