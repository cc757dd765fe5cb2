//! Parts the symbols that a book runs together, as in `S -> aSb`.

use super::words::{Kind, PRIMES, Word};
use super::{EMPTY, END_MARKERS, Textbook};
use crate::characters::run_length;
use ll1gen_base::diagnostic::{Code, Diagnostic, Severity};
use ll1gen_base::source::Span;

/// Words that books use as tokens among one-letter symbols.
pub(super) const CUSTOMARY: &str = "id ident identifier name num number digit letter int integer float real char bool \
    boolean string str const var val op relop addop mulop if then else elif fi endif while do od done for to \
    repeat until begin end let in fun fn def return print read write call goto case of switch break true false nil \
    null not and or xor div mod other array record type void sin cos atom empty lambda";

pub(super) fn is_customary(word: &str) -> bool {
    CUSTOMARY.split_whitespace().any(|known| known.eq_ignore_ascii_case(word))
}

/// If the grammar runs its symbols together, parts them and says so.
pub(super) fn split(textbook: &mut Textbook<'_>) -> Option<Diagnostic> {
    let span = run_together(textbook)?;
    for index in 0..textbook.definitions.len() {
        let words = textbook.definitions[index].words.iter().flat_map(|&word| symbols(textbook, word));
        textbook.definitions[index].words = words.collect();
    }
    let note = Diagnostic::new(Severity::Note, Code::SymbolsSplit, "each letter is read as a symbol of its own")
        .at(span, "this runs rule names together with other symbols")
        .help("customary words such as `id`, `num` and `if` stay whole; to keep any other, put it in quotes: \"word\"");
    Some(note)
}

/// The letters of a name, each with its primes.
fn letters(mut name: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = name.chars().next()?.len_utf8();
        let (letter, rest) = name.split_at(first + run_length(&name[first..], |c| PRIMES.contains(&c)));
        name = rest;
        Some(letter)
    })
}

fn can_split(text: &str, word: Word) -> bool {
    let written = word.text(text);
    word.kind == Kind::Name
        && letters(written).nth(1).is_some()
        && !EMPTY.contains(&written)
        && !END_MARKERS.contains(&written)
}

/// The first word that shows the grammar to be written as `S -> ABab`. A token such as `THEN` or
/// `True` must not be taken for one just because `T` is a rule.
fn run_together(textbook: &Textbook<'_>) -> Option<Span> {
    let Textbook { text, names, definitions } = textbook;
    if names.iter().any(|name| letters(name).nth(1).is_some()) {
        return None;
    }
    let is_symbol = |word: &Word| word.kind != Kind::Bar && !END_MARKERS.contains(&word.text(text));
    let mut pairs = definitions.iter().flat_map(|definition| definition.words.windows(2));
    let is_spaced = pairs.any(|pair| !pair[0].touches(pair[1]) && pair.iter().all(is_symbol));
    let is_capital = |letter: &str| letter.starts_with(char::is_uppercase);
    let shows_it = |written: &str| {
        let (rules, others): (Vec<&str>, Vec<&str>) = letters(written).partition(|letter| names.contains(letter));
        let strangers = others.iter().filter(|letter| is_capital(letter)).count();
        let is_capitalised = rules.len() == 1 && written.starts_with(rules[0]) && others.len() >= 3;
        match rules.first() {
            None => false,
            Some(_) if !is_spaced => strangers < 2,
            Some(rule) if is_capital(rule) => strangers == 0 && !is_capitalised,
            Some(_) => others.is_empty(),
        }
    };
    textbook.words().find(|&word| can_split(text, word) && shows_it(word.text(text))).map(|word| word.span)
}

/// The symbols in a word.
fn symbols(textbook: &Textbook<'_>, word: Word) -> Vec<Word> {
    let written = word.text(textbook.text);
    let is_rule = |letter: &str| textbook.names.contains(letter);
    let is_whole = is_customary(written) && !letters(written).any(is_rule);
    if !can_split(textbook.text, word) || is_whole {
        return vec![word];
    }
    let is_token = |letter: &&str| !is_rule(letter) && letter.chars().all(char::is_lowercase);
    let mut start = word.span.start as usize;
    let mut symbols = Vec::new();
    // A customary word stands between rules, as `then` does in `ifEthenS`.
    for run in letters(written).collect::<Vec<_>>().chunk_by(|a, b| is_token(a) && is_token(b)) {
        let joined = run.concat();
        let lengths = customary_lengths(&joined).unwrap_or_else(|| run.iter().map(|letter| letter.len()).collect());
        for length in lengths {
            symbols.push(Word { kind: Kind::Name, span: Span::new(start, start + length) });
            start += length;
        }
    }
    symbols
}

/// The lengths of the one or two customary words that `run` consists of.
fn customary_lengths(run: &str) -> Option<Vec<usize>> {
    if is_customary(run) {
        return Some(vec![run.len()]);
    }
    let first = CUSTOMARY.split_whitespace().find(|first| run.strip_prefix(first).is_some_and(is_customary))?;
    Some(vec![first.len(), run.len() - first.len()])
}
