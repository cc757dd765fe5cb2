//! Recognises the grammars of other tools, whose syntax errors as `.g` would only mislead.

use ll1gen_base::diagnostic::{Code, Diagnostic};
use ll1gen_base::source::{Notation, Span};

struct Foreign {
    /// With its article.
    title: &'static str,
    /// Whether a trimmed line is one that only this notation has.
    shows_in: fn(&str) -> bool,
    help: &'static str,
    /// Those of ll1gen's notations that have such lines too.
    shared_with: &'static [Notation],
}

impl Foreign {
    const fn unread(title: &'static str, shows_in: fn(&str) -> bool) -> Self {
        let help = "ll1gen does not read that notation. In `.g`, a rule is `name = \"literal\" other | …;` \
            and a token is `%token NAME = r\"…\";`";
        Foreign { title, shows_in, help, shared_with: &[] }
    }
}

/// The first that shows in any line is taken, so those with the plainest signs come first.
const NOTATIONS: [Foreign; 10] = [
    Foreign::unread("a tree-sitter grammar", is_tree_sitter),
    Foreign::unread("an ANTLR grammar", is_antlr),
    Foreign {
        title: "a LALRPOP grammar",
        shows_in: is_lalrpop,
        help: "name the file `.lalrpop`; `ll1gen convert` then turns it into a `.g`, with its actions",
        shared_with: &[Notation::Lalrpop],
    },
    Foreign {
        title: "a yacc grammar",
        shows_in: |line| line == "%%",
        help: "name the file `.y`; `ll1gen convert` then turns it into a `.g`",
        shared_with: &[Notation::Yacc],
    },
    Foreign::unread("a pest grammar", is_pest),
    Foreign::unread("a Lark grammar", is_lark),
    Foreign::unread("a PEG", |line| starts_rule(line, &["<-", "←"])),
    Foreign {
        title: "BNF or EBNF",
        shows_in: |line| starts_rule(line, &["::=", "→"]),
        help: "name the file `.bnf` or `.ebnf`; `ll1gen convert` then turns it into a `.g`",
        shared_with: &[Notation::Bnf, Notation::Ebnf],
    },
    Foreign { shared_with: &[Notation::Yacc], ..Foreign::unread("an ANTLR grammar", is_antlr_token) },
    // EBNF with no `;` or `.` looks the same.
    Foreign { shared_with: &[Notation::Ebnf], ..Foreign::unread("a pest grammar", is_rule_in_braces) },
];

/// For a text that could not be read as `own`: an error that says whose notation it seems to be in.
pub fn recognise(text: &str, own: Notation) -> Option<Diagnostic> {
    let mut lines = Vec::new();
    let mut next = 0;
    for line in text.split('\n') {
        let start = next + line.len() - line.trim_start().len();
        next += line.len() + 1;
        lines.push(Span::new(start, start + line.trim().len()));
    }
    if lines.iter().any(|line| is_native(&text[line.range()])) {
        return None;
    }
    for notation in &NOTATIONS {
        let Some(&line) = lines.iter().find(|line| (notation.shows_in)(&text[line.range()])) else { continue };
        let error = Diagnostic::error(Code::Syntax, format!("this seems to be {}", notation.title));
        let error = error.at(line, "this line is in that notation").help(notation.help);
        return (!notation.shared_with.contains(&own)).then_some(error);
    }
    None
}

/// Whether a line shows the text to be a `.g`, with a mistake in it.
fn is_native(line: &str) -> bool {
    let is_entry = line.strip_prefix("pub ").is_some_and(|rest| starts_rule(rest, &["=", "->"]));
    is_entry || line.starts_with("%skip") || line.starts_with("%token ") && line.contains("= r")
}

/// What follows the name that starts a line.
fn after_name(line: &str) -> Option<&str> {
    let rest = line.trim_start_matches(|c: char| c.is_alphanumeric() || "_-'".contains(c));
    let rest = if line.starts_with('<') { line.split_once('>')?.1 } else { rest };
    (rest.len() < line.len()).then(|| rest.trim_start())
}

fn starts_rule(line: &str, marks: &[&str]) -> bool {
    // The W3C numbers its rules.
    let unnumbered = line.strip_prefix('[').and_then(|rest| rest.split_once(']')).map_or(line, |(_, rest)| rest.trim());
    after_name(unnumbered).is_some_and(|rest| marks.iter().any(|mark| rest.starts_with(mark)))
}

fn is_tree_sitter(line: &str) -> bool {
    let is_export =
        (line.starts_with("module.exports") || line.starts_with("export default")) && line.contains("grammar");
    let is_rule = after_name(line)
        .and_then(|rest| rest.strip_prefix(':'))
        .is_some_and(|rest| rest.trim_start().starts_with("$ =>") || rest.trim_start().starts_with("($) =>"));
    is_export || is_rule || line.starts_with("\"type\": \"SEQ\"")
}

fn is_antlr(line: &str) -> bool {
    let header = line.strip_prefix("lexer ").or(line.strip_prefix("parser ")).unwrap_or(line);
    header.strip_prefix("grammar ").and_then(|name| after_name(name.trim())).is_some_and(|rest| rest.starts_with(';'))
}

/// A part of a grammar may be pasted without its header.
fn is_antlr_token(line: &str) -> bool {
    let is_fragment = line.strip_prefix("fragment ").is_some_and(|rest| starts_rule(rest, &[":"]));
    let is_token = line.starts_with(char::is_uppercase) && starts_rule(line, &[": ["]) && line.ends_with(';');
    is_fragment || is_token || line.contains("-> skip") || line.contains("-> channel(")
}

fn is_lalrpop(line: &str) -> bool {
    line.strip_prefix("grammar").is_some_and(|rest| rest.trim_start().starts_with([';', '(', '<']))
}

/// What follows the `=` of a rule.
fn rule_body(line: &str) -> &str {
    after_name(line).and_then(|rest| rest.strip_prefix('=')).unwrap_or_default().trim_start()
}

fn is_pest(line: &str) -> bool {
    let body = rule_body(line);
    let has_modifier = body.strip_prefix(['_', '@', '$', '!']).is_some_and(|rest| rest.trim_start().starts_with('{'));
    has_modifier || body.starts_with('{') && body.contains(" ~ ")
}

fn is_rule_in_braces(line: &str) -> bool {
    rule_body(line).starts_with('{') && line.ends_with(['{', '}'])
}

fn is_lark(line: &str) -> bool {
    line.starts_with("%import common") || line.starts_with("%ignore ") || line.starts_with("?start:")
}
