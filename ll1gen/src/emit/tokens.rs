//! What an engine sees of the input: the lookahead, and how to take it.
//!
//! Where a first byte can start only one token, that byte is the lookahead, and the token is scanned
//! when it is taken. Such a token is *fused* with the decision. Any other is scanned beforehand.

use super::external;
use super::flavor::Flavor;
use super::rust::{Rust, number};
use super::scanner::{self, ByteSet, Classes, Edge, Edges, Scanner, keywords};
use crate::grammar::{LexRule, Outcome};
use crate::graph;
use crate::ids::TokenId;
use crate::lexer::Lexer;
use crate::syntax::ast::{Finish, Matcher};
use ll1gen_runtime::__v1::format::{END, INVALID, SCANNED, SKIP};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use std::collections::{BTreeMap, BTreeSet};

/// A match that needs more work gives this plus its rule, in place of a lookahead.
const UNFINISHED: u32 = 1 << 16;

pub(super) struct Tokens<'a> {
    rust: &'a Rust<'a>,
    lexer: &'a Lexer,
    rules: &'a [LexRule],
    edges: Edges<'a>,
    classes: Classes,
    overshoots: Vec<bool>,
    /// The rules that keywords hide behind.
    owners: BTreeSet<usize>,
    fused: BTreeMap<TokenId, Fused>,
    /// By mode: the edges from its start that are scanned beforehand by code, and those left to the table.
    modes: Vec<(Vec<Edge>, Vec<Edge>)>,
    /// Whether an action needs to know where the last token ended.
    keeps_last: bool,
}

struct Fused {
    rule: usize,
    first: Vec<Edge>,
    bytes: ByteSet,
}

impl<'a> Tokens<'a> {
    pub fn new(rust: &'a Rust<'a>, lexer: &'a Lexer, may_fuse: bool, keeps_last: bool) -> Self {
        let grammar = rust.grammar;
        let mut tokens = Tokens {
            rust,
            lexer,
            rules: &grammar.lex_rules,
            edges: Edges::new(&lexer.dfa),
            classes: Classes::default(),
            overshoots: lexer.dfa.overshoots(),
            owners: lexer.keywords.iter().map(|keyword| keyword.owner).collect(),
            fused: BTreeMap::new(),
            modes: Vec::new(),
            keeps_last: keeps_last,
        };
        if may_fuse && grammar.modes.len() == 1 && lexer.soft_keywords.is_empty() && !tokens.overshoots.contains(&true)
        {
            tokens.fuse();
        }
        for &start in &lexer.dfa.starts[..grammar.modes.len()] {
            let mut first = tokens.edges.of(start);
            first.retain(|edge| {
                !tokens.fused.values().any(|fused| fused.first.iter().any(|own| own.target == edge.target))
            });
            let mode = if scanner::fits(&tokens.edges, &first) {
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
        let mut contested: BTreeSet<usize> = self.owners.clone();
        let mut firsts: BTreeMap<usize, Vec<Edge>> = BTreeMap::new();
        for edge in self.edges.of(dfa.starts[0]) {
            let reached = graph::reachable(&successors, [edge.target]).into_iter().zip(&dfa.accepts);
            let rules: BTreeSet<usize> = reached.filter_map(|(reached, rule)| rule.filter(|_| reached)).collect();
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
        self.modes.len() > 1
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
        let tree = if flavor == Flavor::Tree { quote!(__rt::TreeBuilder) } else { quote!(()) };
        quote!(__rt::Cursor<'input, #input, #error, #lexing, #tree>)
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

    pub fn finishers(&self) -> Vec<TokenStream> {
        let variant = if self.rust.grammar.settings.reads_bytes() { quote!(Bytes) } else { quote!(Str) };
        let paths = self.rules.iter().filter_map(|rule| match rule.finish {
            Some(Finish::Function(path)) => Some(self.rust.tokens(path)),
            _ => None,
        });
        paths.map(|path| quote!(__rt::Finisher::#variant(#path))).collect()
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
        let record = (flavor == Flavor::Tree).then(|| quote!(p.tree.token(#id, p.start, p.end);));
        quote!(#value #record shift(p);)
    }

    /// The items that every flavor uses. Ask for them last.
    pub fn shared(&self) -> TokenStream {
        if self.is_external() {
            return external::functions(self.rust);
        }
        let keywords = self.owners.iter().map(|&owner| {
            keywords::table(
                owner,
                &self.lexer.keywords.iter().filter(|keyword| keyword.owner == owner).collect::<Vec<_>>(),
            )
        });
        let classes = self.classes.items();
        quote!(#classes #(#keywords)*)
    }

    /// `begin`, `shift`, and what `take` calls.
    pub fn functions(&self, flavor: Flavor) -> TokenStream {
        let skipped = |start: TokenStream, end: TokenStream| {
            (flavor == Flavor::Tree).then(|| quote!(p.tree.skipped(#start, #end);))
        };
        if self.is_external() {
            let skipped = skipped(quote!(p.last), quote!(p.start));
            return quote! {
                fn begin(p: &mut __Cursor<'_, '_>) { shift(p) }
                fn shift(p: &mut __Cursor<'_, '_>) { p.advance(); #skipped }
            };
        }
        let (mark, preamble) = (skipped(quote!(0), quote!(p.start)), skipped(quote!(p.start), quote!(start)));
        let start = if self.lexer.preamble() == 0 {
            quote!(let start = p.start;)
        } else {
            quote!(let start = p.preamble(&__TABLES); #preamble)
        };
        let takes = self.fused.iter().map(|(&token, fused)| self.take_function(token, fused, flavor));
        let (advance, next) = (self.advance(), self.next(flavor));
        quote! {
            #[inline]
            fn begin(p: &mut __Cursor<'_, '_>) { #mark #start next(p, start) }
            #[inline]
            fn shift(p: &mut __Cursor<'_, '_>) { let end = p.end; advance(p, end) }
            #advance
            #next
            #(#takes)*
        }
    }

    fn scanner<T>(&self, run: impl FnOnce(&Scanner<'_>) -> T) -> T {
        let look = |rule: usize| match self.rules[rule].has_effects() || self.owners.contains(&rule) {
            true => UNFINISHED + rule as u32,
            false => SCANNED + self.rules[rule].kind(),
        };
        run(&Scanner { edges: &self.edges, classes: &self.classes, overshoots: &self.overshoots, look: &look })
    }

    fn take_function(&self, token: TokenId, fused: &Fused, flavor: Flavor) -> TokenStream {
        let (name, id, invalid) = (format_ident!("take_{}", token.0), number(token.0), number(SCANNED + INVALID));
        let scan = match &self.rules[fused.rule].matcher {
            Matcher::Literal(literal) if literal.text.len() == 1 => quote!(let end = start + 1;),
            Matcher::Literal(literal) if !literal.any_case => {
                let (text, length) = (Literal::byte_string(literal.text.as_bytes()), number(literal.text.len()));
                quote! {
                    let end = start + #length;
                    if p.bytes().get(start..end) != __rt::Some(&#text[..]) { return __rt::Err(__rt::Stop); }
                }
            }
            _ => {
                let code = self.scanner(|scanner| scanner.code(&fused.first, None));
                quote! {
                    let (bytes, mut at, mut best) = (p.bytes(), start, (#invalid, start));
                    let (look, end): (u32, usize) = 'scan: { #code };
                    if look == #invalid { return __rt::Err(__rt::Stop); }
                }
            }
        };
        let record = (flavor == Flavor::Tree).then(|| quote!(p.tree.token(#id, start, end);));
        quote! {
            #[inline]
            fn #name(p: &mut __Cursor<'_, '_>) -> __rt::Result<usize, __rt::Stop> {
                let start = p.start;
                #scan
                #record
                advance(p, end);
                __rt::Ok(end)
            }
        }
    }

    /// Moves to the token after one that ends at `end`. If that is fused and follows at once, no call is made.
    fn advance(&self) -> TokenStream {
        let last = self.keeps_last.then(|| quote!(p.last = end;));
        let others = self.modes[0].0.iter().chain(&self.modes[0].1);
        let others = others.fold(ByteSet::default(), |bytes, edge| {
            bytes.union(if edge.bytes.len() == 0 { ByteSet::NOT_ASCII } else { edge.bytes })
        });
        let fused = self.fused.values().fold(ByteSet::default(), |bytes, fused| bytes.union(fused.bytes));
        // A byte that starts nothing is as good a lookahead as any, so the test may be one comparison.
        let quick = match (others.ranges().last(), fused.ranges().first()) {
            (_, None) => {
                return quote!(#[inline] fn advance(p: &mut __Cursor<'_, '_>, end: usize) { #last next(p, end) });
            }
            (Some(&(_, highest)), Some(&(lowest, _))) if highest > lowest => fused.pattern(),
            (_, Some(&(lowest, _))) => {
                let lowest = Literal::byte_character(lowest);
                quote!(#lowest..=0xff)
            }
        };
        quote! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn advance(p: &mut __Cursor<'_, '_>, end: usize) {
                #last
                match p.bytes().get(end) {
                    __rt::Some(&(byte @ (#quick))) => { p.start = end; p.look = byte as u32; }
                    _ => next(p, end),
                }
            }
        }
    }

    /// Skips what is to be skipped from `start` on, and finds the lookahead.
    fn next(&self, flavor: Flavor) -> TokenStream {
        let modes: Vec<TokenStream> = (0..self.modes.len()).map(|mode| self.scan_in_mode(mode, flavor)).collect();
        let numbers = (0..modes.len() - 1).map(number).map(|mode| quote!(#mode)).chain([quote!(_)]);
        let scan = if let [only] = &modes[..] {
            only.clone()
        } else {
            quote!(match p.lexing.mode { #(#numbers => { #modes })* })
        };
        let unfinished = (0..self.rules.len()).filter_map(|rule| {
            let (code, look, own) =
                (number(UNFINISHED + rule as u32), number(SCANNED + self.rules[rule].kind()), number(rule + 1));
            let keywords = keywords::name(rule);
            match self.owners.contains(&rule) {
                true => Some(quote!(#code => (#keywords.look(bytes, start, end, #look), end),)),
                false => self.rules[rule]
                    .has_effects()
                    .then(|| quote!(#code => p.lexing.effects(&__TABLES, p.whole(), #own, start, end),)),
            }
        });
        let by_table = self.overshoots.contains(&true).then(|| {
            quote!(if start < p.lexing.overshot {
                break 'scan p.lexing.scan(&__TABLES, p.whole(), start);
            })
        });
        let soften = (!self.lexer.soft_keywords.is_empty()).then(|| {
            let soft =
                self.pattern(self.lexer.soft_keywords.iter().map(|(keyword, _)| *keyword).collect::<BTreeSet<_>>());
            quote!(let look = match look { #soft => p.lexing.soften(&__TABLES, p.whole(), look, start), _ => look };)
        });
        let (skip, skipped) =
            (number(SCANNED + SKIP), (flavor == Flavor::Tree).then(|| quote!(p.tree.skipped(start, end);)));
        quote! {
            fn next(p: &mut __Cursor<'_, '_>, mut start: usize) {
                let bytes = p.bytes();
                loop {
                    let (look, end): (u32, usize) = 'scan: { #by_table #scan };
                    let (look, end) = match look { #(#unfinished)* _ => (look, end) };
                    if look != #skip {
                        #soften
                        p.look = look;
                        p.start = start;
                        p.end = end;
                        return;
                    }
                    #skipped
                    start = end;
                }
            }
        }
    }

    fn scan_in_mode(&self, mode: usize, flavor: Flavor) -> TokenStream {
        let (mut first, table) = (self.modes[mode].0.clone(), &self.modes[mode].1);
        // Blanks come before most tokens, so they are passed first, and not found by the same jump.
        let blanks = first.iter().position(|edge| self.is_blank(edge, flavor)).map(|index| {
            let run = self.classes.run(first.remove(index).bytes, &format_ident!("start"));
            if flavor == Flavor::Tree { quote!(let blank = start; #run p.tree.skipped(blank, start);) } else { run }
        });
        let by_table = table
            .iter()
            .map(|edge| if edge.bytes.len() == 0 { ByteSet::NOT_ASCII } else { edge.bytes })
            .reduce(ByteSet::union);
        let by_table = by_table
            .map(ByteSet::pattern)
            .map(|bytes| quote!(__rt::Some(#bytes) => break 'scan p.lexing.scan(&__TABLES, p.whole(), start),));
        let (end, invalid) = (number(SCANNED + END), number(SCANNED + INVALID));
        let other = if self.fused.is_empty() { quote!(best) } else { quote!((byte as u32, start)) };
        let otherwise =
            quote!(#by_table __rt::Some(&byte) => break 'scan #other, __rt::None => break 'scan (#end, start),);
        let code = self.scanner(|scanner| scanner.code(&first, Some(&otherwise)));
        quote! {
            #blanks
            let (mut at, mut best) = (start, (#invalid, start));
            #code
        }
    }

    /// Whether the edge starts a skip that is just a run of its bytes, or that repeats to the same effect.
    fn is_blank(&self, edge: &Edge, flavor: Flavor) -> bool {
        let dfa = &self.lexer.dfa;
        let is_plain_skip = dfa.accepts[edge.target as usize]
            .is_some_and(|rule| self.rules[rule].outcome == Outcome::Skip && !self.rules[rule].has_effects());
        match &self.edges.of(edge.target)[..] {
            _ if !is_plain_skip
                || edge.bytes.len() == 0
                || !dfa.alphabet.is_bytes() && edge.bytes.ranges().iter().any(|range| range.1 >= 0x80) =>
            {
                false
            }
            [again] => again.target == edge.target && again.bytes == edge.bytes,
            // A tree has a leaf for each match, so there the run must be exactly one.
            _ if flavor == Flavor::Tree => false,
            [] => true,
            [again, wide] => {
                let same_start =
                    dfa.starts.iter().filter(|&&start| dfa.row(start).contains(&edge.target)).all(|&start| {
                        wide.wide_classes.iter().all(|&class| dfa.row(start)[class as usize] == edge.target)
                    });
                again.target == edge.target
                    && again.bytes == edge.bytes
                    && wide.target == edge.target
                    && wide.bytes.len() == 0
                    && same_start
            }
            _ => false,
        }
    }
}
