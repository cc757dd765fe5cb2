//! Runs a grammar on input through the runtime's table driver, with no generated code.

use super::outline::{Kind, Outline};
use super::token_names::TokenNames;
use ll1gen_analysis::plan::{self, Ll, Lr, Plan};
use ll1gen_analysis::{lints, shape};
use ll1gen_base::diagnostic::has_errors;
use ll1gen_base::ids::{RuleId, TokenId};
use ll1gen_base::source::{Notation, Source};
use ll1gen_emit::tables::{self, RuleKinds};
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::{Class, Settings};
use ll1gen_runtime::__v1::format::{END, INVALID, SCANNED};
use ll1gen_runtime::__v1::{Allowed, Cursor, External, Lexed, Lexing, Tables, next_by_table, run_lr};
use ll1gen_runtime::{ErrorKind, Input, ParseError};

/// Its cause, if it has one, says why a word is no token's name.
pub type Error = ParseError<String>;

/// A parser for the first entry point of a grammar, or for the one given to [`Driver::new`].
pub struct Driver<'a> {
    pub grammar: &'a Grammar,
    /// Only if the grammar is parsed as LL(1).
    pub ll: Option<Ll>,
    pub lr: Lr,
    /// An index into the grammar's entry points, and so the first LR state.
    pub entry: usize,
    names: TokenNames,
    tables: Vec<u8>,
}

/// Why a grammar has no parser.
pub enum Refusal {
    /// Checking it against this class gives errors.
    Fails(Option<Class>),
    /// A parser could go round this rule for ever. Only yacc's notation lets that pass a check.
    Cyclic(RuleId),
}

/// What the bytes of an input are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Text,
    TokenNames,
}

/// A token of the input, or `None` for text that is no token.
pub type Seen = Option<TokenId>;

/// How many tokens after an error are still read, for a trace to show.
const SEEN_PAST_ERROR: usize = 20;

impl<'a> Driver<'a> {
    /// With no class from `chosen` or from the grammar, it takes the simplest that fits.
    pub fn new(source: &Source, grammar: &'a Grammar, chosen: Option<Class>, entry: usize) -> Result<Self, Refusal> {
        let class = plan::class_of(grammar, chosen);
        let mut diagnostics = Vec::new();
        lints::check_rules(grammar, |_, _| {}, &mut diagnostics);
        let lexer = ll1gen_lexer::build(source, grammar, &mut diagnostics).filter(|_| !has_errors(&diagnostics));
        let lexer = lexer.ok_or(Refusal::Fails(class))?;
        let Plan { ll, lr, .. } = match class {
            Some(_) => Plan::new(grammar, class).ok().filter(|plan| plan.passes || is_excused(grammar, plan)),
            None => simplest_plan(grammar),
        }
        .ok_or(Refusal::Fails(class.or(Some(Class::Lr1))))?;
        if let Some(group) = shape::cyclic(&lr.cfg, &lr.sets.nullable).first() {
            return Err(Refusal::Cyclic(lr.cfg.owner(group[0])));
        }
        if ll1gen_pipeline::has_soft_tie(grammar, &lexer, &lr) {
            return Err(Refusal::Fails(class.or(Some(Class::Lr1))));
        }
        // Here the names of tokens are a text, even for a grammar whose own tokens have none.
        let has_no_text = grammar.settings.no_text.is_some() || grammar.settings.location.is_some();
        let with_text = has_no_text.then(|| {
            let settings = Settings { no_text: None, location: None, ..grammar.settings.clone() };
            Grammar { settings, ..grammar.clone() }
        });
        let tables = tables::build(with_text.as_ref().unwrap_or(grammar), &lexer, &lr, true);
        Ok(Driver { grammar, ll, lr, entry, names: TokenNames::new(grammar), tables })
    }

    pub fn class(&self) -> Class {
        if self.ll.is_some() { Class::Ll1 } else { self.lr.class }
    }

    fn tables(&self) -> Tables<'_> {
        Tables { bytes: &self.tables, finishers: &[] }
    }

    /// Stops at the first error, as `parse_x` does.
    pub fn parse<S: Input + ?Sized>(&self, input: &S, form: Form, see: impl FnMut(Seen)) -> Result<(), Error> {
        let (tables, entry) = (&self.tables(), self.entry as u32);
        if form == Form::TokenNames {
            return self.run(
                self.name_cursor(input),
                |cursor, _| cursor.advance(),
                |cursor| cursor.explain_tokens(tables, entry),
                see,
            );
        }
        let mut cursor = Cursor::new(input, Lexing::default(), (), 0);
        cursor.end = cursor.preamble(tables);
        let advance =
            |cursor: &mut Cursor<'_, S, String, Lexing>, allowed: Allowed<'_>| next_by_table(tables, cursor, allowed);
        self.run(cursor, advance, |cursor| cursor.explain::<true>(tables, entry), see)
    }

    fn run<'i, S: Input + ?Sized, X>(
        &self,
        mut cursor: Cursor<'i, S, String, X>,
        advance: impl Fn(&mut Cursor<'i, S, String, X>, Allowed<'_>),
        explain: impl FnOnce(&mut Cursor<'i, S, String, X>) -> Error,
        mut see: impl FnMut(Seen),
    ) -> Result<(), Error> {
        let mut advance = |cursor: &mut Cursor<'i, S, String, X>, allowed: Allowed<'_>| {
            advance(cursor, allowed);
            see(Some(cursor.look - SCANNED).filter(|&kind| kind != INVALID).map(TokenId));
        };
        if run_lr::<true, _, _, _, _>(&self.tables(), self.entry as u32, &mut cursor, &mut advance, |_, _, _| Ok(()))
            .is_ok()
        {
            return Ok(());
        }
        let error = explain(&mut cursor);
        for _ in 0..SEEN_PAST_ERROR {
            if ![END, INVALID].contains(&(cursor.look - SCANNED)) {
                advance(&mut cursor, &mut |_| true);
            }
        }
        Err(error)
    }

    fn name_cursor<'i, S: Input + ?Sized>(
        &'i self,
        input: &'i S,
    ) -> Cursor<'i, S, String, External<'i, TokenId, String>> {
        Cursor::new(input, External::new(self.names.read(input.as_ref()), |token| token.0), (), 0)
    }

    pub fn accepts(&self, input: &[u8], form: Form) -> bool {
        match std::str::from_utf8(input) {
            Ok(text) if !self.grammar.settings.reads_bytes() => self.parse(text, form, drop).is_ok(),
            _ => self.parse(input, form, drop).is_ok(),
        }
    }

    /// Goes on after errors, as `parse_x_tree` does. `errors` gets each of them.
    pub fn outline<S: Input + ?Sized>(&self, input: &S, form: Form, mut errors: impl FnMut(&Error)) -> Outline<'a> {
        let (grammar, tables) = (self.grammar, &self.tables());
        let lexed = match form {
            Form::Text => Lexed::from_text(tables, input),
            Form::TokenNames => self.name_cursor(input).lex_tokens(),
        };
        let rules = RuleKinds::new(grammar);
        let tokens = (1..grammar.tokens.len()).map(|index| Some(Kind::Token(TokenId::new(index))));
        let named = rules.names.iter().map(|&name| Some(Kind::Rule(name)));
        let kinds: Vec<Option<Kind<'a>>> = [None, Some(Kind::Error)].into_iter().chain(tokens).chain(named).collect();
        let tree = lexed.tree(tables, self.entry as u32, input, &kinds, rules.by_rule[grammar.entries[self.entry]]);
        tree.errors().iter().for_each(&mut errors);
        Outline::new(grammar, tree.root())
    }
}

pub fn is_too_deep(verdict: &Result<(), Error>) -> bool {
    verdict.as_ref().is_err_and(|error| error.kind() == ErrorKind::TooDeep)
}

/// Bison only warns of conflicts, unless `%expect` is missed.
fn is_excused(grammar: &Grammar, plan: &Plan) -> bool {
    let settings = &grammar.settings;
    grammar.notation == Notation::Yacc && plan.ll.is_none() && settings.expect.is_none() && settings.expect_rr.is_none()
}

fn simplest_plan(grammar: &Grammar) -> Option<Plan> {
    let passing = |class: Option<Class>| Plan::new(grammar, class).ok().filter(|plan| plan.passes);
    let ll1 = Ll::new(grammar, true).is_ok_and(|ll| ll.passes()).then_some(Class::Ll1);
    let mut plans =
        ll1.into_iter().chain([Class::Slr1, Class::Lalr1, Class::Lr1]).filter_map(|class| passing(Some(class)));
    let Some(simplest) = plans.next() else { return passing(None) };
    // Precedence may settle the tables of two classes differently, and a build's own choice is the reference.
    let built = (!simplest.lr.table.contests.is_empty()).then(|| passing(None)).flatten();
    built.filter(|built| !simplest.lr.settles_like(&built.lr)).or(Some(simplest))
}
