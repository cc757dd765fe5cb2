//! The notation of textbooks: `A -> x B | ε`.

mod words;
pub mod write;

use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible, Severity};
use ll1gen_base::source::Span;
use ll1gen_grammar::ast::{Alternative, File, Item, Literal, Matcher, Name, Role, Rule, Term, TermKind, TokenDecl};
use std::collections::{HashMap, HashSet};
use words::{Kind, Word};

pub const ARROWS: [&str; 5] = ["->", "::=", "→", "-->", "⟶"];
const EMPTY: [&str; 5] = ["ε", "eps", "epsilon", "ϵ", "ɛ"];
const END_MARKERS: [&str; 2] = ["$", "EOF"];

/// A rule's name, and its words over one or more lines. The first word, the arrow, counts as a bar.
struct Definition {
    head: Span,
    words: Vec<Word>,
}

pub fn read(text: &str, diagnostics: &mut Vec<Diagnostic>) -> File {
    let names: HashSet<&str> =
        lines(text).filter_map(|line| head(text, line)).map(|(name, _)| &text[name.range()]).collect();
    let mut definitions: Vec<Definition> = Vec::new();
    for line in lines(text) {
        if let Err(fault) = read_line(text, line, &names, &mut definitions) {
            diagnostics.push(*fault);
        }
    }
    diagnostics.extend(definitions.iter().filter_map(|definition| double_bar(text, definition)));
    if let Some(span) = words::run_together(text, &definitions, &names) {
        definitions.iter_mut().for_each(|definition| words::split_letters(text, &mut definition.words));
        let note = Diagnostic::new(Severity::Note, Code::SymbolsSplit, "each letter is read as a symbol of its own")
            .at(span, "this runs rule names together with other symbols")
            .help("to keep a word whole, put it in quotes: \"id\"");
        diagnostics.push(note);
    }
    build(text, &definitions, &names)
}

/// Each line that holds more than a comment, trimmed.
fn lines(text: &str) -> impl Iterator<Item = Span> + '_ {
    let mut next = 0;
    text.split('\n').filter_map(move |line| {
        let start = next + line.len() - line.trim_start().len();
        next += line.len() + 1;
        let line = line.trim();
        (!line.is_empty() && !line.starts_with("//")).then(|| Span::new(start, start + line.len()))
    })
}

/// The name and the arrow, if the line starts a rule.
fn head(text: &str, line: Span) -> Option<(Span, Span)> {
    let (start, line) = (line.start as usize, &text[line.range()]);
    let (at, arrow) = ARROWS.iter().filter_map(|arrow| Some((line.find(arrow)?, arrow))).min()?;
    let name = line[..at].trim_end();
    words::is_rule_name(name)
        .then(|| (Span::new(start, start + name.len()), Span::new(start + at, start + at + arrow.len())))
}

/// Whether the text starts as a grammar in this notation does.
pub fn opens(text: &str) -> bool {
    // A `.g` rule has an arrow too, before its type, but ends in `;` and has a `pub` somewhere.
    lines(text).next().is_some_and(|line| head(text, line).is_some())
        && !(text.contains(';') && lines(text).any(|line| text[line.range()].starts_with("pub ")))
}

fn read_line(text: &str, line: Span, names: &HashSet<&str>, definitions: &mut Vec<Definition>) -> Fallible<()> {
    if let Some((head, arrow)) = head(text, line) {
        definitions.push(Definition { head, words: vec![Word { kind: Kind::Bar, span: arrow }] });
        let last = definitions.len() - 1;
        return words::scan(text, Span { start: arrow.end, end: line.end }, names, &mut definitions[last].words);
    }
    let written = &text[line.range()];
    let has_arrow = ARROWS.iter().any(|arrow| written.contains(arrow));
    if let Some(Definition { words, .. }) = definitions.last_mut() {
        let is_open = words.last().is_some_and(|word| word.kind == Kind::Bar);
        if written.starts_with('|') || is_open && !has_arrow {
            return words::scan(text, line, names, words);
        }
    }
    let error = Diagnostic::error(Code::Syntax, "expected a rule, such as `A -> x B | ε`").at(line, "");
    match () {
        _ if written.contains('\x1b') => error.help(super::COLOUR_CODE),
        _ if written.starts_with('|') => {
            error.help("a line that starts with `|` continues a rule, but none is above it")
        }
        _ if has_arrow => error.help("exactly one name stands before the arrow"),
        _ if written.starts_with(['#', ';']) || written.starts_with("/*") => error.help("a comment starts with `//`"),
        _ => error.help("the arrow is `->`, `::=` or `→`, and a line that continues a rule starts with `|`"),
    }
    .into()
}

fn double_bar(text: &str, definition: &Definition) -> Option<Diagnostic> {
    let mut pairs = definition.words.windows(2).map(|pair| pair[0].span.to(pair[1].span));
    let span = pairs.find(|span| &text[span.range()] == "||")?;
    let note = Diagnostic::new(
        Severity::Note,
        Code::SymbolsSplit,
        "`||` is read as two bars, with an empty alternative between",
    );
    Some(note.at(span, "").help("for the token, put it in quotes: \"||\""))
}

fn build(text: &str, definitions: &[Definition], names: &HashSet<&str>) -> File {
    let mut file = File::default();
    let blanks = Matcher::Pattern(Name { text: r"\s+".to_owned(), span: Span::default() });
    file.tokens.push(TokenDecl::new(Span::default(), Role::Skip, Some(blanks)));
    let mut places: HashMap<&str, usize> = HashMap::new();
    for Definition { head, words } in definitions {
        let name = &text[head.range()];
        let place = *places.entry(name).or_insert(file.rules.len());
        if place == file.rules.len() {
            let span = head.to(words[words.len() - 1].span);
            file.rules.push(Rule { span, ..Rule::plain(Name { text: name.to_owned(), span: *head }) });
        }
        let alternatives = words.chunk_by(|_, next| next.kind != Kind::Bar);
        file.rules[place].alternatives.extend(alternatives.map(|words| alternative(text, words, names, place == 0)));
    }
    file.rules.iter_mut().take(1).for_each(Rule::make_start);
    file
}

/// `words` starts with the bar or the arrow.
fn alternative(text: &str, words: &[Word], names: &HashSet<&str>, in_start_rule: bool) -> Alternative {
    let last = words[words.len() - 1].span;
    let term = |word: &Word| {
        let (span, written) = (word.span, &text[word.span.range()]);
        let token = match word.kind {
            Kind::Quoted => words::unquoted(written),
            _ if names.contains(written) => return Some(Term::name(written.to_owned(), span)),
            _ if EMPTY.contains(&written) || in_start_rule && span == last && END_MARKERS.contains(&written) => "",
            _ => written,
        };
        let literal = Literal { text: token.to_owned(), any_case: false, span };
        (!token.is_empty()).then_some(Term { span, kind: TermKind::Literal(literal) })
    };
    let items = words[1..].iter().filter_map(term).map(|term| Item { binding: None, term }).collect();
    Alternative { span: words.get(1).map_or(last, |first| first.span.to(last)), items, ..Alternative::default() }
}
