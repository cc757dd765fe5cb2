//! What an engine sees of the input: the lookahead, and how to take it.
//!
//! Where a first byte can start only one token, that byte is the lookahead, and the token is scanned
//! when it is taken. Such a token is *fused* with the decision. Any other is scanned beforehand.

mod definitions;
mod fusion;
mod next;
mod short_way;
mod steering;

pub(crate) use definitions::Key;
pub(crate) use steering::Steering;

use crate::job::Pass;
use crate::scanner::{Classes, Edges, MOST_STATES};
use crate::text::GAP;
use crate::user::Rust;
use crate::{Form, external};
use definitions::Definitions;
use fusion::Fused;
use ll1gen_base::ids::TokenId;
use ll1gen_base::ordered::Map;
use ll1gen_grammar::cfg::Cfg;
use ll1gen_grammar::{LexRule, Outcome};
use ll1gen_lexer::Lexer;
use std::cell::RefCell;

pub(crate) struct Tokens<'a> {
    pub rust: &'a Rust<'a>,
    pub lexer: &'a Lexer,
    pub edges: Edges<'a>,
    pub classes: Classes,
    /// By state: whether falling back from there must be reported, to keep lexing linear.
    pub overshoots: Vec<bool>,
    /// By state: the number of the answer that is nearest.
    nearest: Vec<Option<usize>>,
    rules: &'a [LexRule],
    form: Form,
    steering: Steering,
    /// The tokens that the lexer asks the parser about.
    steered: Vec<TokenId>,
    fused: Map<TokenId, Fused>,
    definitions: RefCell<Definitions>,
    /// By token: whether the pass in hand takes it.
    is_taken: RefCell<Vec<bool>>,
    /// Whether an action needs to know where the last token ended.
    keeps_last: bool,
    builds_lists: bool,
}

impl<'a> Tokens<'a> {
    pub fn new(rust: &'a Rust<'a>, lexer: &'a Lexer, cfg: &Cfg, form: Form, steering: Steering) -> Self {
        let grammar = rust.grammar;
        let mut tokens = Tokens {
            rust,
            lexer,
            edges: Edges::new(&lexer.dfa),
            classes: Classes::default(),
            overshoots: lexer.overshoots(),
            nearest: lexer.dfa.nearest_rules().into_iter().map(|nearest| nearest.map(|(_, answer)| answer)).collect(),
            rules: &grammar.lex_rules,
            form,
            steering,
            steered: lexer.steered_tokens(),
            fused: Map::new(),
            definitions: RefCell::new(Definitions::new(rust)),
            is_taken: RefCell::new(vec![false; grammar.tokens.len()]),
            keeps_last: form == Form::Code
                && cfg.productions.iter().any(|production| !production.recipe.marks().is_empty()),
            builds_lists: cfg.rule_ids().any(|rule| cfg.is_list(rule) && !cfg.rules[rule].ty.is_unit()),
        };
        if form == Form::Code && grammar.modes.len() == 1 && !tokens.is_too_large() {
            tokens.fused = tokens.fusible();
            if tokens.scans_names() {
                tokens.fused = Map::new();
            }
        }
        tokens
    }

    fn is_external(&self) -> bool {
        self.rust.grammar.settings.lexer.is_some()
    }

    fn is_too_large(&self) -> bool {
        self.lexer.dfa.accepts.len() > MOST_STATES
    }

    /// Whether the generated lexer can hand a token over to the table.
    fn falls_back_on_table(&self) -> bool {
        self.overshoots.contains(&true) || self.is_too_large()
    }

    /// Whether the runtime needs more than the lexer's automaton to find an error and to word it.
    pub fn is_rich(&self) -> bool {
        let (grammar, lexer) = (self.rust.grammar, self.lexer);
        self.remembers()
            || self.rules.iter().any(|rule| rule.finish.is_some() || matches!(rule.outcome, Outcome::Invalid(_)))
            || grammar.tokens.iter().any(|token| token.soft)
            || grammar.rules.iter().any(|rule| rule.label.is_some())
            || !lexer.keywords.is_empty()
            || !lexer.rivals.is_empty()
            || lexer.preamble() != 0
            || lexer.has_token_inside_another()
    }

    /// Whether the cursor holds a `Lexing`.
    fn remembers(&self) -> bool {
        self.form == Form::Tables
            || self.rules.iter().any(|rule| rule.transition.is_some())
            || self.rust.grammar.modes.len() > 1
            || self.rust.grammar.indent.is_some()
            || !self.lexer.lookahead_starts().is_empty()
            || self.falls_back_on_table()
    }

    /// The cursor's type, in full.
    pub fn cursor_type(&self, pass: Pass, lexer_lifetime: &str) -> String {
        let rust = self.rust;
        let error = rust.error_type(None);
        let places = rust.grammar.settings.location.map(|_| format!(", __rt::Places<{}>", rust.location_type(None)));
        let lexing = match rust.token_type(None) {
            Some(token) => format!("__rt::External<{lexer_lifetime}, {token}, {error}{}>", places.unwrap_or_default()),
            None if self.remembers() => "__rt::Lexing".to_owned(),
            None => "()".to_owned(),
        };
        format!("__rt::Cursor<'input, {}, {error}, {lexing}, {}>", rust.input_type(), self.building_type(pass))
    }

    /// The cursor's type, inside the block of a pass.
    pub fn cursor(&self, pass: Pass) -> String {
        match () {
            _ if self.rust.generics.reach_the_cursor => self.cursor_type(pass, "'_"),
            _ if self.is_external() => "__Cursor<'input, '_>".to_owned(),
            _ => "__Cursor<'input>".to_owned(),
        }
    }

    pub fn building_type(&self, pass: Pass) -> &'static str {
        match pass {
            Pass::Tree => "__rt::TreeBuilder",
            _ if self.builds_lists => "__rt::Lengths",
            _ => "()",
        }
    }

    /// What a new cursor's lexer starts with. The user's own is in a variable named `tokens`.
    pub fn new_lexing(&self) -> String {
        let constructor = if self.rust.grammar.settings.location.is_some() { "located" } else { "new" };
        match () {
            _ if self.is_external() => format!(
                "__rt::External::{constructor}(::core::iter::IntoIterator::into_iter(tokens), __Tokens::kind_of{})",
                self.rust.generics.turbofish()
            ),
            _ if self.remembers() => "<__rt::Lexing as ::core::default::Default>::default()".to_owned(),
            _ => "()".to_owned(),
        }
    }

    /// The head of a function of the lexer. `more` starts with a comma.
    fn head(&self, name: &str, pass: Pass, more: &str, result: &str) -> String {
        let generics = &self.rust.generics;
        let (parameters, clause) =
            if generics.reach_the_cursor { (&*generics.parameters, &*generics.clause) } else { ("'input", "") };
        format!(
            "fn {name}<{parameters}>(p: &mut {}{more}{}){result}{clause}",
            self.cursor(pass),
            self.allowed_parameter()
        )
    }

    /// A call of one. `more` starts with a comma.
    pub fn call(&self, name: &str, more: &str) -> String {
        let turbofish =
            if self.rust.generics.reach_the_cursor { self.rust.generics.turbofish() } else { String::new() };
        format!("{name}{turbofish}(p{more})")
    }

    /// Statements that take the lookahead, which is known to be `token`, and put its value in `target`.
    /// `allowed` is the argument that says what can come after it.
    pub fn take(&self, token: TokenId, target: Option<&str>, allowed: &str) -> String {
        self.is_taken.borrow_mut()[token] = true;
        if self.fused.contains_key(&token) {
            let take = self.call(&self.take_name(token), allowed);
            return match target {
                Some(target) => {
                    format!("let start = p.start;\nlet end = {take}?;\nlet {target} = p.text(start, end);\n")
                }
                None => format!("{take}?;\n"),
            };
        }
        let mut code = String::new();
        if let Some(target) = target {
            let value = match self.is_external() {
                true => external::value(self.rust, token, "p.lexing.take_current()?"),
                false => "p.text(p.start, p.end)".to_owned(),
            };
            code += &format!("let {target} = {value};\n");
        }
        let shift = if self.is_layout(token) { "shift_layout" } else { "shift" };
        code + &self.call(shift, allowed) + ";\n"
    }

    fn is_layout(&self, token: TokenId) -> bool {
        self.rust
            .grammar
            .indent
            .as_ref()
            .is_some_and(|indent| [indent.newline, indent.indent, indent.dedent].contains(&token))
    }

    /// The lexer's functions for one pass. Ask for them after its engine has been written.
    pub fn functions(&self, pass: Pass) -> String {
        let is_taken = self.is_taken.replace(vec![false; self.rust.grammar.tokens.len()]);
        let mut code = GAP.to_owned();
        if !self.rust.generics.reach_the_cursor {
            let lifetimes = if self.is_external() { "'input, 'lexer" } else { "'input" };
            code += &format!("type __Cursor<{lifetimes}> = {};\n", self.cursor_type(pass, "'lexer"));
        }
        code + &match self.form {
            _ if self.is_external() => self.external_functions(pass),
            Form::Tables => String::new(),
            Form::LexerOnly => self.next(pass),
            Form::Code => self.moves(pass, &is_taken) + &self.next(pass),
        }
    }

    fn external_functions(&self, pass: Pass) -> String {
        if self.form != Form::Code {
            return String::new();
        }
        let advance = if pass == Pass::Tree {
            "p.advance_on_text();\np.building.skipped(p.last, p.start);"
        } else {
            "p.advance();"
        };
        let begin = format!("{GAP}#[inline]\n{} {{\n{advance}\n}}\n", self.head("begin", pass, "", ""));
        let record = self.record(pass);
        begin + &format!("{GAP}#[inline]\n{} {{\n{record}{advance}\n}}\n", self.head("shift", pass, "", ""))
    }

    /// Adds the lookahead, which has been scanned, to the tree.
    fn record(&self, pass: Pass) -> &'static str {
        if pass == Pass::Tree { "p.building.token(__rt::token(p.look), p.start, p.end);\n" } else { "" }
    }

    /// What the table engine calls to move to the next token, and the statements that must come before the first.
    pub fn advance_for_tables(&self) -> (String, &'static str) {
        let closure = match self.form {
            _ if self.is_external() => "|p, _| p.advance()".to_owned(),
            Form::Tables => "|p, allowed| __rt::next_by_table(&__TABLES, p, allowed)".to_owned(),
            _ if self.is_steered() => {
                format!("|p, allowed| {{ let start = p.end; {} }}", self.call("next", ", start, allowed"))
            }
            _ => format!("|p, _| {{ let start = p.end; {} }}", self.call("next", ", start")),
        };
        (closure, if self.lexer.preamble() == 0 { "" } else { "p.end = p.preamble(&__TABLES);\n" })
    }
}
