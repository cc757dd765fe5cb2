//! What an engine sees of the input: the lookahead, and how to take it.
//!
//! Where a first byte can start only one token, that byte is the lookahead, and the token is scanned
//! when it is taken. Such a token is *fused* with the decision. Any other is scanned beforehand.

mod functions;

use super::flavor::Flavor;
use super::rust::{Rust, number};
use super::scanner::{self, ByteSet, Classes, Edge, Edges, keywords};
use super::{Form, external};
use ll1gen_base::graph;
use ll1gen_base::ids::TokenId;
use ll1gen_base::ordered::{Map, Set};
use ll1gen_grammar::ast::Finish;
use ll1gen_grammar::cfg::Cfg;
use ll1gen_grammar::{LexRule, Outcome};
use ll1gen_lexer::Lexer;
use ll1gen_runtime::__v1::format::SCANNED;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

pub(super) struct Tokens<'a> {
    rust: &'a Rust<'a>,
    lexer: &'a Lexer,
    rules: &'a [LexRule],
    edges: Edges<'a>,
    classes: Classes,
    overshoots: Vec<bool>,
    /// The rules that keywords hide behind.
    owners: Set<usize>,
    fused: Map<TokenId, Fused>,
    /// By mode: the edges from its start that are scanned beforehand by code, and those left to the table.
    modes: Vec<(Vec<Edge>, Vec<Edge>)>,
    /// Whether an action needs to know where the last token ended.
    keeps_last: bool,
    builds_lists: bool,
    form: Form,
}

struct Fused {
    rule: usize,
    first: Vec<Edge>,
    bytes: ByteSet,
}

impl<'a> Tokens<'a> {
    pub fn new(rust: &'a Rust<'a>, lexer: &'a Lexer, cfg: &Cfg, form: Form) -> Self {
        let grammar = rust.grammar;
        let mut tokens = Tokens {
            rust,
            lexer,
            rules: &grammar.lex_rules,
            edges: Edges::new(&lexer.dfa),
            classes: Classes::default(),
            overshoots: lexer.dfa.overshoots(),
            owners: lexer.keywords.iter().map(|keyword| keyword.owner).collect(),
            fused: Map::new(),
            modes: Vec::new(),
            form,
            keeps_last: cfg.productions.iter().any(|production| !production.recipe.marks().is_empty()),
            builds_lists: cfg.rule_ids().any(|rule| cfg.is_list(rule) && !cfg.rules[rule].ty.is_unit()),
        };
        if form == Form::Code
            && grammar.modes.len() == 1
            && lexer.soft_keywords.is_empty()
            && !tokens.overshoots.contains(&true)
        {
            tokens.fuse();
        }
        for &start in &lexer.dfa.starts[..grammar.modes.len()] {
            let mut first = tokens.edges.of(start);
            first.retain(|edge| {
                !tokens.fused.values().any(|fused| fused.first.iter().any(|own| own.target == edge.target))
            });
            let mode = if form == Form::Tables {
                (Vec::new(), first)
            } else if scanner::fits(&tokens.edges, &first) {
                (first, Vec::new())
            } else {
                // Without whatever is too tangled or too large, the rest may still fit.
                let (code, table): (Vec<Edge>, Vec<Edge>) = first.into_iter().partition(|edge| {
                    edge.wide_classes.is_empty() && scanner::fits(&tokens.edges, std::slice::from_ref(edge))
                });
                if scanner::fits(&tokens.edges, &code) { (code, table) } else { (Vec::new(), [code, table].concat()) }
            };
            tokens.modes.push(mode);
        }
        tokens
    }

    fn fuse(&mut self) {
        let (dfa, successors) = (&self.lexer.dfa, self.lexer.dfa.successors());
        let mut contested: Set<usize> = self.owners.clone();
        let mut firsts: Map<usize, Vec<Edge>> = Map::new();
        for edge in self.edges.of(dfa.starts[0]) {
            let reached = graph::reachable(&successors, [edge.target]).into_iter().zip(&dfa.accepts);
            let rules: Set<usize> = reached.filter_map(|(reached, rule)| rule.filter(|_| reached)).collect();
            let is_narrow = dfa.alphabet.is_bytes() || edge.bytes.ranges().last().is_some_and(|range| range.1 < 0x80);
            match rules.first() {
                Some(&rule) if rules.len() == 1 && is_narrow => firsts.entry(rule).or_default().push(edge),
                _ => contested.extend(rules),
            }
        }
        for (rule, first) in
            firsts.into_iter().filter(|(rule, _)| !contested.contains(rule) && !self.rules[*rule].has_effects())
        {
            if let Outcome::Token(token) = self.rules[rule].outcome
                && scanner::fits(&self.edges, &first)
            {
                let bytes = first.iter().fold(ByteSet::default(), |bytes, edge| bytes.union(edge.bytes));
                self.fused.insert(token, Fused { rule, first, bytes });
            }
        }
    }

    fn is_external(&self) -> bool {
        self.rust.grammar.settings.lexer.is_some()
    }

    /// Whether the runtime's lexer needs more than its automaton.
    pub fn is_rich(&self) -> bool {
        let declares_faults = self.rules.iter().any(|rule| matches!(rule.outcome, Outcome::Invalid(_)));
        self.remembers() || !self.owners.is_empty() || self.lexer.preamble() != 0 || declares_faults
    }

    /// Whether the cursor holds a `Lexing`.
    fn remembers(&self) -> bool {
        self.form == Form::Tables
            || self.modes.len() > 1
            || self.rules.iter().any(LexRule::has_effects)
            || self.overshoots.contains(&true)
            || !self.lexer.soft_keywords.is_empty()
            || self.modes.iter().any(|(_, table)| !table.is_empty())
    }

    /// It names the lifetimes `'input` and `'lexer`.
    pub fn cursor_type(&self, flavor: Flavor) -> TokenStream {
        let (input, error) = (self.rust.input_type(), self.rust.error_type());
        let lexing = match self.rust.token_type() {
            Some(token) => quote!(__rt::External<'lexer, #token, #error>),
            None if self.remembers() => quote!(__rt::Lexing),
            None => quote!(()),
        };
        let building = self.building_type(flavor);
        quote!(__rt::Cursor<'input, #input, #error, #lexing, #building>)
    }

    pub fn building_type(&self, flavor: Flavor) -> TokenStream {
        match flavor {
            Flavor::Tree => quote!(__rt::TreeBuilder),
            _ if self.builds_lists => quote!(__rt::Lengths),
            _ => quote!(()),
        }
    }

    /// What a new cursor's lexer starts with. The user's own is in a variable named `tokens`.
    pub fn new_lexing(&self, entry: &Literal) -> TokenStream {
        match () {
            _ if self.is_external() => {
                quote!(__rt::External::new(::core::iter::IntoIterator::into_iter(tokens), kind_of))
            }
            _ if self.remembers() => quote!(__rt::Lexing::from_entry(#entry)),
            _ => quote!(()),
        }
    }

    /// The values of `p.look` that stand for `token`.
    pub fn looks(&self, token: TokenId) -> Vec<(u32, u32)> {
        match self.fused.get(&token) {
            Some(fused) => fused.bytes.ranges().into_iter().map(|(low, high)| (low.into(), high.into())).collect(),
            None => vec![(SCANNED + token.0, SCANNED + token.0)],
        }
    }

    /// Matches `p.look` for any of `tokens`, of which there must be some.
    pub fn pattern(&self, tokens: impl IntoIterator<Item = TokenId>) -> TokenStream {
        let mut ranges: Vec<(u32, u32)> = tokens.into_iter().flat_map(|token| self.looks(token)).collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, range| {
            let touches = range.1 + 1 == next.0;
            range.1 = if touches { next.1 } else { range.1 };
            touches
        });
        let ranges = ranges.into_iter().map(|range| match (number(range.0), number(range.1)) {
            (only, _) if range.0 == range.1 => quote!(#only),
            (low, high) => quote!(#low..=#high),
        });
        quote!(#(#ranges)|*)
    }

    /// Statements that take the lookahead, which is known to be `token`, and put its value in `target`.
    pub fn take(&self, token: TokenId, target: Option<&Ident>, flavor: Flavor) -> TokenStream {
        let id = number(token.0);
        if self.fused.contains_key(&token) {
            let take = format_ident!("take_{}", token.0);
            return match target {
                Some(target) => quote!(let start = p.start; let end = #take(p)?; let #target = p.text(start, end);),
                None => quote!(#take(p)?;),
            };
        }
        let value = target.map(|target| match self.is_external() && Some(token) != self.rust.grammar.error_token {
            true => external::value(self.rust, token, target, &quote!(p.lexing.take_current()?)),
            false => quote!(let #target = p.text(p.start, p.end);),
        });
        let record = (flavor == Flavor::Tree).then(|| quote!(p.building.token(#id, p.start, p.end);));
        quote!(#value #record shift(p);)
    }

    /// The items that every flavor uses. Ask for them last.
    pub fn shared(&self) -> TokenStream {
        if self.is_external() {
            return external::functions(self.rust);
        }
        let keywords = self.owners.iter().filter(|_| self.form != Form::Tables).map(|&owner| {
            keywords::table(
                owner,
                &self.lexer.keywords.iter().filter(|keyword| keyword.owner == owner).collect::<Vec<_>>(),
            )
        });
        let classes = self.classes.items();
        quote!(#classes #(#keywords)*)
    }
}

/// The `%finish` functions, in the order that the tables number them.
pub(super) fn finishers(rust: &Rust<'_>) -> Vec<TokenStream> {
    let variant = if rust.grammar.settings.reads_bytes() { quote!(Bytes) } else { quote!(Str) };
    let paths = rust.grammar.lex_rules.iter().filter_map(|rule| match rule.finish {
        Some(Finish::Function(path)) => Some(rust.tokens(path)),
        _ => None,
    });
    paths.map(|path| quote!(__rt::Finisher::#variant(#path))).collect()
}
