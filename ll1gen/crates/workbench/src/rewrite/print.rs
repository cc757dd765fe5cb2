//! Writes rewritten rules in the notation that they came in.
//!
//! A `.g`, `.ebnf` or `.y` file is edited in place, so all that did not have to change stays as it was.

use super::names::Role;
use super::rules::{Rules, Sequence, rule_of};
use ll1gen_base::diagnostic::{Edit, edited};
use ll1gen_base::graph;
use ll1gen_base::ids::RuleId;
use ll1gen_base::source::{Notation, Source, Span};
use ll1gen_grammar::ast;
use ll1gen_grammar::cfg::Symbol;
use ll1gen_notations::yacc::{self, HostCode, MID_RULE};
use ll1gen_notations::{bnf, ebnf};
use std::collections::{BTreeMap, HashMap};

pub(super) struct Printed {
    pub text: String,
    /// The actions that are gone.
    pub dropped: Vec<Span>,
    /// Those that are still there, but no longer run for all that they matched.
    pub bypassed: Vec<Span>,
    /// Whether some new alternative has `todo!()` for the value that its rule must give.
    pub needs_values: bool,
}

pub(super) fn print(source: &Source, file: &ast::File, rules: &Rules<'_>) -> Printed {
    let mut host = HostCode::default();
    let mut style = ebnf::Style::default();
    match source.notation {
        Notation::Yacc => host = yacc::read(&source.text, &mut Vec::new()).1,
        Notation::Ebnf => ebnf::Extras { style, pieces: host.pieces, .. } = ebnf::read(&source.text, &mut Vec::new()).1,
        _ => {}
    }
    let printed = Printed { text: String::new(), dropped: Vec::new(), bypassed: Vec::new(), needs_values: false };
    let places = file.rules.iter().enumerate().map(|(place, rule)| (rule.name.span, place)).collect();
    let (live, rules) = (rules.live(), rules.clone());
    let mut printer = Printer { source, file, host, style, places, live, rules, named_anew: Vec::new(), printed };
    printer.name_changed_forms();
    let mut edits = printer.edits();
    // What `%expect` counted is gone with the old rules.
    if !edits.is_empty() {
        let expectations = [file.settings.expect, file.settings.expect_rr];
        edits.extend(expectations.iter().flatten().map(|setting| (printer.whole_lines(setting.span), String::new())));
    }
    let text = match source.notation {
        Notation::Bnf if !edits.is_empty() => printer.textbook(),
        _ => {
            edits.sort_by_key(|(span, _)| *span);
            edited(&source.text, &edits.into_iter().map(|(span, text)| Edit { span, text }).collect::<Vec<_>>())
        }
    };
    for actions in [&mut printer.printed.dropped, &mut printer.printed.bypassed] {
        actions.sort_unstable();
        actions.dedup();
    }
    Printed { text, ..printer.printed }
}

struct Printer<'a> {
    source: &'a Source,
    file: &'a ast::File,
    host: HostCode,
    style: ebnf::Style,
    /// By the span of its name: each rule's index in the file.
    places: HashMap<Span, usize>,
    rules: Rules<'a>,
    live: Vec<bool>,
    /// By rule: whether it is a form, or a rule with arguments, that can no longer be written as it was.
    named_anew: Vec<bool>,
    printed: Printed,
}

impl Printer<'_> {
    fn ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.rules.rules.len()).map(RuleId::new)
    }

    /// The index in the file of the rule that it is, or comes from.
    fn place(&self, rule: RuleId) -> usize {
        self.places[&self.rules.rewriter.grammar.rules[self.rules.rules[rule].origin].span]
    }

    /// Whether the file has a rule of just this name.
    fn is_written(&self, rule: RuleId) -> bool {
        self.rules.rules[rule].origin == rule && self.file.rules[self.place(rule)].parameters.is_empty()
    }

    fn name_changed_forms(&mut self) {
        let forms: Vec<RuleId> =
            self.ids().filter(|&rule| self.rules.rules[rule].role.is_none() && !self.is_written(rule)).collect();
        let mut holders = vec![Vec::new(); self.rules.rules.len()];
        for &form in &forms {
            self.rules
                .alternatives(form)
                .iter()
                .flatten()
                .filter_map(rule_of)
                .for_each(|held| holders[held].push(form.0));
        }
        let changed = forms.iter().filter(|&&form| !self.rules.is_original(form)).map(|form| form.0);
        self.named_anew = graph::reachable(&holders, changed);
        for form in forms.into_iter().filter(|&form| self.named_anew[form] && self.live[form]) {
            let rule = &mut self.rules.rules[form];
            rule.name = self.rules.names.fresh(self.rules.rewriter.grammar.rules[rule.origin].base_name(), Role::Part);
            rule.role = Some(Role::Part);
        }
    }

    /// By index in the file: the new rules that go after it.
    fn additions(&self) -> BTreeMap<usize, Vec<RuleId>> {
        let mut additions: BTreeMap<usize, Vec<RuleId>> = BTreeMap::new();
        for rule in self.ids().filter(|&rule| self.live[rule] && self.rules.rules[rule].role.is_some()) {
            additions.entry(self.place(rule)).or_default().push(rule);
        }
        additions
    }

    /// By alternative as written: whether the rule still has it.
    fn kept(&self, rule: RuleId) -> Vec<bool> {
        let is_kept = |way: &Sequence| {
            self.live[rule]
                && !self.named_anew[rule]
                && self.rules.rules[rule].alternatives.contains(way)
                && !way.iter().filter_map(rule_of).any(|used| self.named_anew[used])
        };
        let originals = &self.rules.originals[rule.index()];
        // Of two alternatives that are alike, a changed rule has only the first.
        let is_first = |index: usize| self.rules.is_original(rule) || !originals[..index].contains(&originals[index]);
        originals.iter().enumerate().map(|(index, way)| is_kept(way) && is_first(index)).collect()
    }

    fn actions(&self, alternative: &ast::Alternative) -> Vec<Span> {
        let in_mid_rule = alternative.items.iter().filter_map(|item| match &item.term.kind {
            ast::TermKind::Name { name, .. } if name.starts_with(MID_RULE) => Some(item.term.span),
            _ => None,
        });
        in_mid_rule.chain(self.last_action(alternative)).collect()
    }

    fn last_action(&self, alternative: &ast::Alternative) -> Option<Span> {
        alternative.action.map(|action| action.span).or(self.host.actions.get(&alternative.span.end).copied())
    }

    fn edits(&mut self) -> Vec<(Span, String)> {
        let (file, mut edits, mut additions) = (self.file, Vec::new(), self.additions());
        for rule in (0..self.rules.rewriter.grammar.rules.len()).map(RuleId::new) {
            let (place, kept) = (self.place(rule), self.kept(rule));
            let written = &file.rules[place];
            if self.source.notation == Notation::Yacc && written.name.text.starts_with(MID_RULE) {
                continue;
            }
            let dropped_before = self.printed.dropped.len();
            for (alternative, &kept) in written.alternatives.iter().zip(&kept) {
                let actions = self.actions(alternative);
                match kept {
                    false => self.printed.dropped.extend(actions),
                    true => self.printed.bypassed.extend(actions.iter().filter(|_| self.rules.rules[rule].copied)),
                }
            }
            if !self.is_written(rule) || self.live[rule] && self.rules.is_original(rule) && !kept.contains(&false) {
                continue;
            }
            let mut texts = Vec::from_iter(self.live[rule].then(|| self.changed_rule(rule, written, &kept)));
            texts.extend(additions.remove(&place).into_iter().flatten().map(|added| self.new_rule(added)));
            let loses_actions = self.printed.dropped.len() > dropped_before;
            for piece in self.pieces(place) {
                edits.push(self.replacement(
                    piece,
                    std::mem::take(&mut texts).join("\n\n"),
                    self.live[rule],
                    loses_actions,
                ));
            }
        }
        for (place, added) in additions {
            let end = self.pieces(place)[0].end;
            let texts = added.into_iter().map(|added| format!("\n\n{}", self.new_rule(added)));
            edits.push((Span { start: end, end }, texts.collect()));
        }
        edits
    }

    /// Where a rule is written. yacc lets that be several places.
    fn pieces(&self, place: usize) -> Vec<Span> {
        self.host.pieces.get(&place).cloned().unwrap_or_else(|| vec![self.file.rules[place].span])
    }

    /// The old text stays as a comment, if it holds anything that the new one lacks.
    fn replacement(&self, piece: Span, text: String, stays: bool, loses_actions: bool) -> (Span, String) {
        let span = if stays { piece } else { self.with_docs(piece) };
        let old = self.source.slice(span);
        if loses_actions || stays && (old.contains("//") || old.contains("/*")) {
            let lines = old.lines().map(|line| format!("// {line}").trim_end().to_owned() + "\n");
            (span, format!("// Before the rewrite:\n{}{text}", lines.collect::<String>()))
        } else if text.is_empty() {
            (self.whole_lines(span), text)
        } else {
            (span, text)
        }
    }

    fn with_docs(&self, mut span: Span) -> Span {
        loop {
            let before = self.source.text[..span.start as usize].trim_end();
            let last_line = before.rsplit('\n').next().unwrap_or_default().trim_start();
            if self.source.notation != Notation::Native || !last_line.starts_with("///") {
                return span;
            }
            span.start = (before.len() - last_line.len()) as u32;
        }
    }

    /// With the line break after it, if it has its lines to itself, and with one of the blank lines around it.
    fn whole_lines(&self, span: Span) -> Span {
        let (before, after) = (&self.source.text[..span.start as usize], &self.source.text[span.end as usize..]);
        let breaks = ["\n\n", "\n"].into_iter().find(|breaks| before.ends_with(breaks) && after.starts_with(breaks));
        Span { end: span.end + breaks.map_or(0, str::len) as u32, ..span }
    }

    fn changed_rule(&mut self, rule: RuleId, written: &ast::Rule, kept: &[bool]) -> String {
        let originals = self.rules.originals[rule.index()].clone();
        let mut alternatives = Vec::new();
        for way in self.rules.alternatives(rule).iter() {
            alternatives.push(match (0..kept.len()).find(|&index| kept[index] && originals[index] == *way) {
                Some(index) => self.as_written(&written.alternatives[index]),
                None if written.ty.is_some() => {
                    self.printed.needs_values = true;
                    self.sequence(way) + " { todo!() }"
                }
                None => self.sequence(way),
            });
        }
        // It may be recursive now, so it is no longer `%inline`.
        let start = if written.inline { written.name.span } else { written.span };
        self.layout(self.source.slice(start.to(written.ty.unwrap_or(written.name.span))), &alternatives)
    }

    fn new_rule(&self, rule: RuleId) -> String {
        let rule = &self.rules.rules[rule];
        self.layout(&rule.name, &rule.alternatives.iter().map(|way| self.sequence(way)).collect::<Vec<_>>())
    }

    fn layout(&self, head: &str, alternatives: &[String]) -> String {
        let opener = match self.source.notation {
            Notation::Bnf => return bnf::write::rule(head, alternatives),
            Notation::Ebnf => return self.style.rule(head, alternatives),
            Notation::Yacc => ':',
            _ => '=',
        };
        format!("{head}\n    {opener} {}\n    ;", alternatives.join("\n    | "))
    }

    fn as_written(&self, alternative: &ast::Alternative) -> String {
        let slice = |span: Span| self.source.slice(span).to_owned();
        if self.source.notation == Notation::Ebnf && !alternative.items.is_empty() {
            return slice(alternative.span);
        } else if self.source.notation == Notation::Ebnf {
            return self.style.sequence(&[]);
        }
        let is_blank = alternative.items.is_empty() && alternative.span_bindings.is_empty();
        let mut words = Vec::from_iter(is_blank.then(|| "%empty".to_owned()));
        let is_native = self.source.notation == Notation::Native;
        if is_native && !is_blank {
            words.push(slice(alternative.span));
        } else {
            words.extend(alternative.items.iter().map(|item| match &item.binding {
                Some(binding) => format!("{}[{}]", slice(item.term.span), binding.name.text),
                None => slice(item.term.span),
            }));
            let prec = alternative.prec.iter().filter(|prec| prec.span != alternative.span);
            words.extend(prec.map(|prec| format!("%prec {}", slice(prec.span))));
        }
        words.extend(self.last_action(alternative).map(slice));
        words.join(" ")
    }

    fn sequence(&self, way: &Sequence) -> String {
        let grammar = self.rules.rewriter.grammar;
        if grammar.notation == Notation::Ebnf {
            return self.style.sequence(&way.iter().map(|&symbol| self.ebnf_symbol(symbol)).collect::<Vec<_>>());
        }
        let symbol = |symbol: &Symbol| match (*symbol, grammar.notation) {
            (Symbol::Rule(rule), _) => self.rules.rules[rule].name.to_string(),
            (Symbol::Token(token), Notation::Bnf) => {
                bnf::write::token(&grammar.tokens[token].name, |word| self.rules.names.is_rule(word))
            }
            (Symbol::Token(token), Notation::Yacc) if !grammar.tokens[token].named => {
                self.source.slice(grammar.tokens[token].span).to_owned()
            }
            (Symbol::Token(token), _) => grammar.token_text(token),
        };
        match way.is_empty() {
            true => if grammar.notation == Notation::Bnf { "ε" } else { "%empty" }.to_owned(),
            false => way.iter().map(symbol).collect::<Vec<_>>().join(" "),
        }
    }

    /// As the file spells it, where it has that spelling.
    fn ebnf_symbol(&self, symbol: Symbol) -> String {
        let rewriter = self.rules.rewriter;
        match symbol {
            Symbol::Token(token) => {
                let token = &rewriter.grammar.tokens[token];
                let written = self.source.slice(token.span);
                match &token.literal {
                    // It is one mark of a class such as `[+-]`.
                    Some(literal) if written.starts_with('[') => ebnf::Style::token(&literal.text),
                    Some(_) => written.to_owned(),
                    None => token.name.clone(),
                }
            }
            Symbol::Rule(rule) => {
                let name = &*self.rules.rules[rule].name;
                if self.rules.rules[rule].role.is_some() || self.is_written(rule) {
                    return name.to_owned();
                }
                let written = self.source.slice(rewriter.cfg.rules[rule].span);
                if name.ends_with(')') {
                    let ways: Vec<String> =
                        self.rules.alternatives(rule).iter().map(|way| self.sequence(way)).collect();
                    return format!("({})", ways.join(" | "));
                }
                // It may be only a part of what is written, as the `x*` in `x+` is.
                match (written.strip_suffix('+'), written.strip_suffix('-')) {
                    (Some(once), _) if name.ends_with('*') => format!("{once}*"),
                    (_, Some(any_number)) if name.ends_with('*') => any_number.to_owned(),
                    _ => written.to_owned(),
                }
            }
        }
    }

    /// Letters that were run together must all be parted, so every rule is written afresh.
    fn textbook(&self) -> String {
        let mut rules: Vec<RuleId> = self.ids().filter(|&rule| self.live[rule]).collect();
        rules.sort_by_key(|&rule| self.place(rule));
        let heading =
            self.source.text.lines().take_while(|line| line.trim_start().starts_with("//")).map(str::to_owned);
        heading.chain(rules.into_iter().map(|rule| self.new_rule(rule))).map(|line| line + "\n").collect()
    }
}
