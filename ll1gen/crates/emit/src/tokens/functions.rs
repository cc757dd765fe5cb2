//! The generated lexer: the functions that take a token and find the next lookahead.

use super::{Fused, Tokens};
use crate::Form;
use crate::flavor::Flavor;
use crate::rust::number;
use crate::scanner::{ByteSet, Edge, Scanner, keywords};
use ll1gen_base::ids::TokenId;
use ll1gen_base::ordered::Set;
use ll1gen_grammar::Outcome;
use ll1gen_grammar::ast::Matcher;
use ll1gen_runtime::__v1::format::{END, INVALID, SCANNED, SKIP};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

/// A match that needs more work gives this plus its rule, in place of a lookahead.
const UNFINISHED: u32 = 1 << 16;

impl Tokens<'_> {
    /// `begin`, `shift`, and what `take` calls.
    pub fn functions(&self, flavor: Flavor) -> TokenStream {
        let skipped = |start: TokenStream, end: TokenStream| {
            (flavor == Flavor::Tree).then(|| quote!(p.building.skipped(#start, #end);))
        };
        if self.is_external() {
            let skipped = skipped(quote!(p.last), quote!(p.start));
            return quote! {
                fn begin(p: &mut __Cursor<'_, '_>) { shift(p) }
                fn shift(p: &mut __Cursor<'_, '_>) { p.advance(); #skipped }
            };
        }
        if self.form == Form::Tables {
            return quote! {
                fn begin(p: &mut __Cursor<'_, '_>) { p.end = p.preamble(&__TABLES); shift(p) }
                fn shift(p: &mut __Cursor<'_, '_>) { __rt::advance_by_table(&__TABLES, p) }
            };
        }
        let (mark, preamble) = (skipped(quote!(0), quote!(p.start)), skipped(quote!(p.start), quote!(start)));
        let begin = match self.lexer.preamble() {
            0 => quote!(let start = p.start; advance(p, start)),
            _ => quote!(let start = p.preamble(&__TABLES); #preamble next(p, start)),
        };
        let takes = self.fused.iter().map(|(&token, fused)| self.take_function(token, fused, flavor));
        let (advance, next) = (self.advance(flavor), self.next(flavor));
        quote! {
            #[inline]
            fn begin(p: &mut __Cursor<'_, '_>) { #mark #begin }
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
            false => SCANNED + crate::tables::lexer::kind_of(&self.rules[rule]),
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
        let record = (flavor == Flavor::Tree).then(|| quote!(p.building.token(#id, start, end);));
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

    /// Moves to the token after one that ends at `end`. If that is fused, and at most a space comes first,
    /// no call is made.
    fn advance(&self, flavor: Flavor) -> TokenStream {
        let last = self.keeps_last.then(|| quote!(p.last = end;));
        let others = self.modes[0].0.iter().chain(&self.modes[0].1);
        let others = others.fold(ByteSet::default(), |bytes, edge| bytes.union(edge.first_bytes()));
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
        let is_space = |edge: &&Edge| edge.bytes.contains(b' ') && self.is_blank(edge, flavor);
        let skipped = (flavor == Flavor::Tree).then(|| quote!(p.building.skipped(end, end + 1);));
        let after_space = self.modes[0].0.iter().find(is_space).map(|_| {
            quote! {
                __rt::Some(b' ') => match p.bytes().get(end + 1) {
                    __rt::Some(&(byte @ (#quick))) => { #skipped p.start = end + 1; p.look = byte as u32; }
                    _ => next(p, end),
                },
            }
        });
        quote! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn advance(p: &mut __Cursor<'_, '_>, end: usize) {
                #last
                match p.bytes().get(end) {
                    __rt::Some(&(byte @ (#quick))) => { p.start = end; p.look = byte as u32; }
                    #after_space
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
            let (code, look, own) = (
                number(UNFINISHED + rule as u32),
                number(SCANNED + crate::tables::lexer::kind_of(&self.rules[rule])),
                number(rule + 1),
            );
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
            let soft = self.pattern(self.lexer.soft_keywords.iter().map(|(keyword, _)| *keyword).collect::<Set<_>>());
            quote!(let look = match look { #soft => p.lexing.soften(&__TABLES, p.whole(), look, start), _ => look };)
        });
        let (skip, skipped) =
            (number(SCANNED + SKIP), (flavor == Flavor::Tree).then(|| quote!(p.building.skipped(start, end);)));
        quote! {
            #[inline(never)]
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
            if flavor == Flavor::Tree { quote!(let blank = start; #run p.building.skipped(blank, start);) } else { run }
        });
        let by_table = table.iter().map(Edge::first_bytes).reduce(ByteSet::union);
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
