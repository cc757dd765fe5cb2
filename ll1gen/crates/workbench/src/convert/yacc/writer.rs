//! Writes a yacc grammar in the `.g` notation.

use crate::convert::comments::{self, Comments, code_lines};
use crate::convert::names::{self, Names};
use ll1gen_analysis::plan::Lr;
use ll1gen_base::diagnostic::listing;
use ll1gen_base::graph;
use ll1gen_base::ids::{ProductionId, TokenId};
use ll1gen_base::source::Source;
use ll1gen_grammar::ast::{Alternative, Associativity, File, Rule, Term, TermKind};
use ll1gen_grammar::cfg::{Production, Symbol};
use ll1gen_grammar::{Grammar, Precedence, Token};
use ll1gen_notations::names::Distinct;
use ll1gen_notations::yacc::{HostCode, MID_RULE};
use std::collections::{HashMap, HashSet};

const WIDTH: usize = 100;

/// The key, which no yacc symbol can be, of the name for a precedence below all others.
const LOWEST: &str = "$lowest";

pub(super) struct Writer<'a> {
    source: &'a Source,
    file: &'a File,
    host: &'a HostCode,
    grammar: &'a Grammar,
    lr: &'a Lr,
    names: Names<'a>,
    comments: Comments,
    /// The productions that take part in some sentence, by the ends of their spans.
    useful: HashMap<u32, ProductionId>,
    /// By token: whether a useful production has it.
    used: Vec<bool>,
    /// Productions with no precedence, which in `.g` would get one that counts from their last token.
    unranked: HashSet<ProductionId>,
    /// The rules' indices, as they are to be written.
    order: Vec<u32>,
    /// What could not be carried over exactly.
    pub caveats: Vec<String>,
}

impl<'a> Writer<'a> {
    pub fn new(source: &'a Source, file: &'a File, host: &'a HostCode, grammar: &'a Grammar, lr: &'a Lr) -> Self {
        let mut used = vec![false; grammar.tokens.len()];
        for symbol in lr.cfg.productions.iter().flat_map(|production| &production.rhs) {
            if let Symbol::Token(token) = *symbol {
                used[token] = true;
            }
        }
        let written = file.rules.iter().filter(|rule| !rule.name.text.starts_with(MID_RULE));
        let anchors =
            written.flat_map(|rule| rule.alternatives.iter().map(|one| one.span.start).chain([rule.name.span.start]));
        let ranked_conflicts =
            lr.table.conflicts().filter(|conflict| conflict.shift && lr.cfg.token_precedence[conflict.token].is_some());
        let is_unranked = |&id: &ProductionId| {
            let production = &lr.cfg.productions[id];
            production.precedence.is_none() && default_precedence(lr, production).is_some()
        };
        let mut writer = Writer {
            source,
            file,
            host,
            grammar,
            lr,
            names: Names::new(&wanted_names(file, grammar)),
            comments: Comments::new(source, &host.comments, host.rules_start, anchors.collect()),
            useful: lr.cfg.production_ids().map(|id| (lr.cfg.productions[id].span.end, id)).collect(),
            used,
            unranked: ranked_conflicts.flat_map(|conflict| &conflict.reductions).copied().filter(is_unranked).collect(),
            order: Vec::new(),
            caveats: Vec::new(),
        };
        writer.order_rules();
        if !writer.unranked.is_empty() {
            let lowest = writer.names.of(LOWEST);
            writer.caveats.push(format!(
                "a look at each `%prec {lowest}`: it shifts where yacc shifted for want of a precedence"
            ));
        }
        writer
    }

    /// Of two reductions the earlier wins, and `.g` keeps each rule's alternatives together.
    fn order_rules(&mut self) {
        let (cfg, table) = (&self.lr.cfg, &self.lr.table);
        let mut comes_after = vec![Vec::new(); cfg.rules.len()];
        for contest in table.contests.iter().filter(|contest| table.reachable[contest.state]) {
            let reductions =
                table.automaton.states[contest.state].reductions.iter().zip(&table.lookaheads[contest.state]);
            let claims = reductions.filter(|(_, tokens)| tokens.has(contest.token));
            let rules: Vec<_> = claims.map(|(&id, _)| cfg.productions[id].lhs).collect();
            rules.windows(2).filter(|pair| pair[0] != pair[1]).for_each(|pair| comes_after[pair[1]].push(pair[0].0));
        }
        self.order = graph::Components::new(&comes_after).order;
        for cycle in graph::cycles(&comes_after) {
            let names: Vec<String> = cycle
                .iter()
                .map(|&rule| format!("`{}`", self.names.of(&self.file.rules[rule as usize].name.text)))
                .collect();
            let rules = listing(&names, "and");
            self.caveats.push(format!(
                "a look at the conflicts between {rules}: with their alternatives gathered, another reduction wins"
            ));
        }
    }

    /// With the shift/reduce and reduce/reduce conflicts to expect.
    pub fn text(&self, [shift_reduce, reduce_reduce]: [usize; 2]) -> String {
        let mut opening = String::new();
        comments::write(&mut opening, "", &self.comments.opening);
        let mut settings = format!("%class {};\n", self.lr.class.keyword());
        settings.extend((shift_reduce > 0).then(|| format!("%expect {shift_reduce};\n")));
        settings.extend((reduce_reduce > 0).then(|| format!("%expect_rr {reduce_reduce};\n")));
        settings.extend(self.grammar.error_token.is_some_and(|token| self.used[token]).then_some("%recover;\n"));
        let mut paragraphs = vec![opening, settings, self.tokens(), self.precedence()];
        paragraphs.extend(self.order.iter().map(|&rule| self.rule(&self.file.rules[rule as usize])));
        paragraphs.retain(|paragraph| !paragraph.is_empty());
        paragraphs.join("\n")
    }

    fn named_tokens(&self) -> impl Iterator<Item = (&'a Token, bool)> {
        let declared = |id: TokenId| id != TokenId::END && Some(id) != self.grammar.error_token;
        let tokens = self
            .grammar
            .tokens
            .iter()
            .enumerate()
            .filter(move |(index, token)| token.named && declared(TokenId::new(*index)));
        tokens.map(|(index, token)| (token, self.used[index]))
    }

    /// Each named token in use, its text, and whether that is only a placeholder.
    fn token_texts(&self) -> Vec<(&'a Token, String, bool)> {
        let literals = self.grammar.tokens.iter().filter_map(|token| Some(token.literal.as_ref()?.text.clone()));
        let mut taken = Distinct::besides(literals);
        let text = |(token, _): (&'a Token, bool)| {
            // An alias such as "<=" is surely the token's text, but "number" is not.
            let alias = token
                .label
                .as_deref()
                .map(|alias| alias.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')).unwrap_or(alias));
            match alias.filter(|alias| !alias.is_empty() && alias.chars().all(|c| c.is_ascii_punctuation())) {
                Some(operator) if taken.take(operator) => (token, operator.to_owned(), false),
                _ => (token, taken.claim(self.names.of(&token.name)), true),
            }
        };
        self.named_tokens().filter(|(_, used)| *used).map(text).collect()
    }

    pub fn placeholders(&self) -> Vec<String> {
        let tokens = self.token_texts().into_iter().filter(|(_, _, placeholder)| *placeholder);
        tokens.map(|(token, ..)| format!("`{}`", self.names.of(&token.name))).collect()
    }

    fn tokens(&self) -> String {
        let literals = || self.grammar.tokens.iter().filter_map(|token| token.literal.as_ref());
        let blanks = [(' ', " "), ('\t', r"\t"), ('\r', r"\r"), ('\n', r"\n")].into_iter();
        let skipped: String = blanks
            .filter(|(blank, _)| literals().all(|literal| !literal.text.starts_with(*blank)))
            .map(|(_, text)| text)
            .collect();
        let mut text = if skipped.is_empty() { String::new() } else { format!("%skip r\"[{skipped}]+\";\n") };
        for (token, matched, placeholder) in self.token_texts() {
            let label = token.label.as_ref().filter(|label| placeholder && !label.is_empty());
            let label = label.map_or(String::new(), |label| format!(" {label:?}"));
            text.push_str(&format!(
                "%token {}{label} = {matched:?};{}\n",
                self.names.of(&token.name),
                self.type_note(&token.name)
            ));
        }
        let spare = self.named_tokens().filter(|(token, used)| !used && token.precedence.is_none());
        let spare: Vec<String> = spare.map(|(token, _)| self.names.of(&token.name).to_owned()).collect();
        if !spare.is_empty() {
            text.push_str(&wrapped("// No rule uses these tokens:", &spare, "//"));
            text.push('\n');
        }
        text
    }

    fn type_note(&self, name: &str) -> String {
        self.host
            .types
            .get(name)
            .map_or(String::new(), |&span| format!(" // <{}>", code_lines(self.source, span).join(" ")))
    }

    fn precedence(&self) -> String {
        let productions = self.lr.cfg.productions.iter().map(|production| production.precedence);
        let tokens = self
            .lr
            .cfg
            .token_precedence
            .iter()
            .zip(&self.used)
            .filter(|(_, used)| **used)
            .map(|(precedence, _)| *precedence);
        let needed: HashSet<u32> = productions.chain(tokens).flatten().map(|precedence| precedence.symbol).collect();
        let mut text = String::new();
        text.extend((!self.unranked.is_empty()).then(|| format!("%precedence {};\n", self.names.of(LOWEST))));
        let mut numbers = 0..;
        for line in &self.file.precedence {
            let symbols = line.symbols.iter().zip(&mut numbers).filter(|(_, number)| needed.contains(number));
            let symbols: Vec<String> = symbols.map(|(symbol, _)| self.symbol(symbol)).collect();
            let directive = match line.associativity {
                Associativity::Left => "%left",
                Associativity::Right => "%right",
                Associativity::Nonassoc => "%nonassoc",
                Associativity::Unspecified => "%precedence",
            };
            text.extend((!symbols.is_empty()).then(|| wrapped(directive, &symbols, "   ") + ";\n"));
        }
        text
    }

    fn symbol(&self, term: &'a Term) -> String {
        match &term.kind {
            TermKind::Name { name, .. } => self.names.of(name).to_owned(),
            TermKind::Literal(literal) => literal.quoted(),
            _ => unreachable!("yacc has no EBNF forms"),
        }
    }

    /// Whatever is of no use in any sentence is commented out: yacc drops it, but `.g` refuses it.
    fn rule(&self, rule: &'a Rule) -> String {
        let mut text = String::new();
        let is_written = !rule.name.text.starts_with(MID_RULE);
        let about = |anchor: u32| if is_written { self.comments.about(anchor) } else { &[] };
        comments::write(&mut text, "", about(rule.name.span.start));
        let is_useful = |alternative: &Alternative| self.useful.contains_key(&alternative.span.end);
        let rule_is_useful = rule.alternatives.iter().any(is_useful);
        let visibility = if rule.visibility.is_some() { "pub " } else { "" };
        let mut body = format!("{visibility}{}{}\n", self.names.of(&rule.name.text), self.type_note(&rule.name.text));
        let mut opener = "    =";
        for alternative in &rule.alternatives {
            comments::write(&mut body, "    ", about(alternative.span.start));
            if rule_is_useful && !is_useful(alternative) {
                let lines: Vec<String> =
                    self.alternative("Matches nothing:", alternative).lines().map(str::to_owned).collect();
                comments::write(&mut body, "    ", &lines);
            } else {
                body.push_str(&self.alternative(std::mem::replace(&mut opener, "    |"), alternative));
            }
        }
        body.push_str("    ;\n");
        if rule_is_useful {
            return text + &*body;
        }
        let lines = ["No sentence uses this rule:"].into_iter().chain(body.lines());
        comments::write(&mut text, "", &lines.map(str::to_owned).collect::<Vec<_>>());
        text
    }

    fn alternative(&self, opener: &str, alternative: &'a Alternative) -> String {
        let items = alternative.items.iter().map(|item| match &item.binding {
            Some(binding) => format!("{}:{}", names::variable(&binding.name.text), self.symbol(&item.term)),
            None => self.symbol(&item.term),
        });
        let mut words: Vec<String> = items.collect();
        words.extend(words.is_empty().then(|| "%empty".to_owned()));
        let id = self.useful.get(&alternative.span.end);
        let prec = match &alternative.prec {
            _ if id.is_some_and(|id| self.unranked.contains(id)) => Some(self.names.of(LOWEST).to_owned()),
            Some(symbol) if id.is_some_and(|&id| self.lr.cfg.productions[id].precedence.is_some()) => {
                Some(self.symbol(symbol))
            }
            _ => None,
        };
        words.extend(prec.map(|symbol| format!("%prec {symbol}")));
        let mut text = wrapped(opener, &words, "     ") + "\n";
        if let Some(&action) = self.host.actions.get(&alternative.span.end) {
            comments::write(&mut text, "        ", &code_lines(self.source, action));
        }
        text
    }
}

fn default_precedence(lr: &Lr, production: &Production) -> Option<Precedence> {
    production.rhs.iter().rev().find_map(|symbol| match *symbol {
        Symbol::Token(token) => Some(lr.cfg.token_precedence[token]),
        Symbol::Rule(_) => None,
    })?
}

/// Every name in the grammar, and what to call it if `.g` cannot spell it.
fn wanted_names<'a>(file: &'a File, grammar: &'a Grammar) -> Vec<(&'a str, String)> {
    let mut names = vec![(LOWEST, "LOWEST".to_owned())];
    let name_of = |term: &'a Term| if let TermKind::Name { name, .. } = &term.kind { Some(&**name) } else { None };
    for rule in file.rules.iter().filter(|rule| !rule.name.text.starts_with(MID_RULE)) {
        names.push((&rule.name.text, rule.name.text.clone()));
        let used =
            rule.alternatives.iter().flat_map(|alternative| &alternative.items).filter_map(|item| name_of(&item.term));
        let actions = used.filter(|name| name.starts_with(MID_RULE)).zip(1..);
        names.extend(actions.map(|(name, number)| (name, format!("{}_action{number}", rule.name.text))));
    }
    let tokens = grammar.tokens.iter().skip(1).filter(|token| token.named).map(|token| &*token.name);
    let ranked = file.precedence.iter().flat_map(|line| &line.symbols).filter_map(name_of);
    let mut seen = HashSet::from(["error"]);
    names.extend(tokens.chain(ranked).filter(|name| seen.insert(name)).map(|name| (name, name.to_owned())));
    names
}

/// `start`, then the words, on as many lines as they need. Further lines begin with `lead`.
fn wrapped(start: &str, words: &[String], lead: &str) -> String {
    let (mut text, mut line_start) = (start.to_owned(), 0);
    for (index, word) in words.iter().enumerate() {
        if index > 0 && text.len() - line_start + word.len() >= WIDTH {
            text.push('\n');
            line_start = text.len();
            text.push_str(lead);
        }
        text.push(' ');
        text.push_str(word);
    }
    text
}
