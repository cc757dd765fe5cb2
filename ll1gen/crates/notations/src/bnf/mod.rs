//! The notation of textbooks: `A -> x B | ε`.

mod doubts;
mod letters;
mod lines;
mod words;
pub mod write;

pub use lines::opens;

use ll1gen_base::diagnostic::{Diagnostic, has_errors};
use ll1gen_base::source::Span;
use ll1gen_grammar::ast::{Alternative, File, Literal, Matcher, Name, Role, Rule, Term, TermKind, TokenDecl};
use std::collections::{HashMap, HashSet};
use words::{Kind, Word};

/// These match nothing, wherever they stand.
const EMPTY: [&str; 5] = ["ε", "eps", "epsilon", "ϵ", "ɛ"];
/// These do so only as a whole alternative: `λ x . e` has a token. The last two are from the Symbol font.
const EMPTY_ALONE: [&str; 21] = [
    "λ",
    "Λ",
    "<empty>",
    "<EMPTY>",
    "<Empty>",
    "⟨empty⟩",
    "<epsilon>",
    "<lambda>",
    "%empty",
    r"\epsilon",
    r"\varepsilon",
    r"\lambda",
    "𝜀",
    "𝜖",
    "𝜆",
    "Ɛ",
    "є",
    "Є",
    "ℇ",
    "\u{f065}",
    "\u{f06c}",
];
const END_MARKERS: [&str; 2] = ["$", "EOF"];

/// A rule's name, and its words over one or more lines. The first word, the arrow, counts as a bar.
struct Definition {
    head: Span,
    words: Vec<Word>,
}

impl Definition {
    /// Each starts with its bar.
    fn alternatives(&self) -> impl Iterator<Item = &[Word]> {
        self.words.chunk_by(|_, next| next.kind != Kind::Bar)
    }
}

/// A file, split into words.
struct Textbook<'a> {
    text: &'a str,
    /// Of all rules.
    names: HashSet<&'a str>,
    definitions: Vec<Definition>,
}

impl Textbook<'_> {
    fn words(&self) -> impl Iterator<Item = Word> {
        self.definitions.iter().flat_map(|definition| &definition.words).copied()
    }

    /// The words of each alternative.
    fn alternatives(&self) -> impl Iterator<Item = &[Word]> {
        self.definitions.iter().flat_map(Definition::alternatives).map(|words| &words[1..])
    }

    /// Whether a word stands for the empty text, where it has `company` in its alternative or not.
    fn is_empty_mark(&self, word: Word, has_company: bool) -> bool {
        let written = word.text(self.text);
        !self.names.contains(written) && (EMPTY.contains(&written) || !has_company && EMPTY_ALONE.contains(&written))
    }
}

pub fn read(text: &str, diagnostics: &mut Vec<Diagnostic>) -> File {
    let mut textbook = lines::read(text, diagnostics);
    diagnostics.extend(letters::split(&mut textbook));
    if !has_errors(diagnostics) {
        doubts::report(&textbook, diagnostics);
    }
    build(&textbook)
}

fn build(textbook: &Textbook<'_>) -> File {
    let mut file = File::default();
    let blanks = Matcher::Pattern(Name { text: r"\s+".to_owned(), span: Span::default() });
    file.tokens.push(TokenDecl::new(Span::default(), Role::Skip, Some(blanks)));
    let mut places: HashMap<&str, usize> = HashMap::new();
    for definition in &textbook.definitions {
        let head = definition.head;
        let name = &textbook.text[head.range()];
        let place = *places.entry(name).or_insert(file.rules.len());
        if place == file.rules.len() {
            let span = head.to(definition.words[definition.words.len() - 1].span);
            file.rules.push(Rule { span, ..Rule::plain(Name { text: name.to_owned(), span: head }) });
        }
        let alternatives = definition.alternatives().map(|words| alternative(textbook, words, place == 0));
        file.rules[place].alternatives.extend(alternatives);
    }
    file.rules.iter_mut().take(1).for_each(Rule::make_start);
    file
}

/// `words` starts with the bar or the arrow.
fn alternative(textbook: &Textbook<'_>, words: &[Word], in_start_rule: bool) -> Alternative {
    let last = words[words.len() - 1].span;
    let term = |&word: &Word| {
        let span = word.span;
        let written = word.text(textbook.text);
        let token = match word.kind {
            Kind::Quoted => words::unquoted(written),
            _ if textbook.names.contains(written) => return Some(Term::name(written.to_owned(), span)),
            _ if textbook.is_empty_mark(word, words.len() > 2) => "",
            _ if in_start_rule && span == last && END_MARKERS.contains(&written) => "",
            _ => written,
        };
        let literal = Literal { text: token.to_owned(), any_case: false, span };
        (!token.is_empty()).then_some(Term { span, kind: TermKind::Literal(literal) })
    };
    let items = words[1..].iter().filter_map(term).map(crate::unbound).collect();
    Alternative { span: words.get(1).map_or(last, |first| first.span.to(last)), items, ..Alternative::default() }
}
