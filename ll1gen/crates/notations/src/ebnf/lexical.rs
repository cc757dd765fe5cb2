//! Decides which rules are tokens. EBNF spells out words and sentences alike, and leaves that to its reader.

use super::facts::Facts;
use super::parser::one_line;
use super::quotes;
use super::tree::{Form, Kind, Rule, Rules};
use ll1gen_base::diagnostic::{Code, Diagnostic};
use ll1gen_base::graph::{self, Components};
use ll1gen_grammar::ast::Repeat;

/// Rules that are tokens by custom, though they only join smaller rules, as `number = int frac? exp?` does.
const CUSTOMARY_TOKENS: [&str; 10] =
    ["number", "numeral", "integer", "int", "float", "real", "decimal", "string", "identifier", "ident"];

/// What is known of each rule.
pub(super) struct Sorted {
    pub facts: Vec<Facts>,
    pub is_token: Vec<bool>,
    /// The rules, each after those that it uses.
    pub inner_first: Vec<usize>,
    /// Whether another rule names it, if only in an exception.
    pub is_used: Vec<bool>,
}

/// Also turns exceptions into classes, and the recursion of a word such as `digits` into a repeat.
pub(super) fn sort(text: &str, rules: &mut Rules, diagnostics: &mut Vec<Diagnostic>) -> Sorted {
    let count = rules.all.len();
    let uses = rules.uses();
    let mut is_used = vec![false; count];
    for (user, used) in uses.iter().enumerate() {
        used.iter().filter(|&&place| place as usize != user).for_each(|&place| is_used[place as usize] = true);
    }
    let inner_first = Components::new(&uses).order.into_iter().map(|place| place as usize).collect();
    // Until a rule is reached, it is not regular. That holds of each rule that a recursion comes back to.
    let mut sorted =
        Sorted { facts: vec![Facts::default(); count], is_token: vec![false; count], inner_first, is_used };
    for index in 0..count {
        let place = sorted.inner_first[index];
        let mut alternatives = std::mem::take(&mut rules.all[place].alternatives);
        for form in &mut alternatives {
            form.change(&mut |form| diagnostics.extend(sorted.subtract(text, rules, form)));
        }
        alternatives.iter_mut().for_each(|form| form.change(&mut |form| quotes::end_at_closer(&sorted, rules, form)));
        rules.all[place].alternatives = alternatives;
        if let Some(repeat) = sorted.as_repeat(rules, &rules.all[place]) {
            rules.all[place].alternatives = vec![repeat];
        }
        sorted.judge(rules, place);
    }
    sorted.follow_names(rules);
    sorted
}

impl Sorted {
    fn judge(&mut self, rules: &Rules, place: usize) {
        let rule = &rules.all[place];
        let mut facts = self.of_choice(rules, &rule.alternatives);
        let name = rule.name.text.to_lowercase();
        if let Some(set) = facts.set.clone().filter(|_| name.contains("digit") || name.contains("letter")) {
            facts = Facts::of_set(set, true);
        }
        let is_plain = |form: &Form| {
            let facts = self.of(rules, form);
            !facts.reaches_class || facts.is_character
        };
        let is_word = |form: &Form| self.is_word(rules, form);
        let is_spelt_out = rule.alternatives.iter().any(is_word)
            && rule.alternatives.iter().all(|form| is_word(form) || is_plain(form));
        self.is_token[place] = facts.is_regular && (facts.is_character || facts.is_blank() || is_spelt_out);
        self.facts[place] = facts;
    }

    /// Whether an alternative spells out one word.
    pub fn is_word(&self, rules: &Rules, form: &Form) -> bool {
        let is_keyword = |text: &str| text.len() > 1 && text.chars().all(char::is_alphabetic);
        let is_phrase = form.items().len() > 2 && form.items().iter().filter_map(Form::text).any(is_keyword);
        let facts = self.of(rules, form);
        facts.is_regular && (facts.has_class || facts.is_glued) && !is_phrase
    }

    /// Adds the tokens that only their names, or a heading, show to be tokens.
    fn follow_names(&mut self, rules: &Rules) {
        let case =
            [is_upper_case as fn(&str) -> bool, is_lower_case].into_iter().find(|case| self.marks_tokens(rules, *case));
        for (place, rule) in rules.all.iter().enumerate() {
            let name = &*rule.name.text;
            let is_marked = rule.among_tokens || case.is_some_and(|case| case(name));
            // A choice among tokens can stay a rule, and then ties with none of them.
            let only_chooses = rule.alternatives.iter().all(|form| form.name().is_some());
            let facts = &self.facts[place];
            let is_word = facts.reaches_class && (is_marked || is_customary(name)) || is_marked && facts.blanks[0];
            self.is_token[place] |= is_word && facts.is_regular && !only_chooses;
        }
    }

    /// Whether the file keeps one letter case for its tokens, as SPARQL and Go do.
    fn marks_tokens(&self, rules: &Rules, case: fn(&str) -> bool) -> bool {
        let names = |wanted: &dyn Fn(usize) -> bool| -> Vec<&str> {
            (0..rules.all.len()).filter(|&place| wanted(place)).map(|place| &*rules.all[place].name.text).collect()
        };
        let tokens = names(&|place| self.is_token[place]);
        let phrases = names(&|place| !self.facts[place].is_regular);
        let marked = tokens.iter().filter(|name| case(name)).count();
        !phrases.is_empty() && !phrases.iter().any(|name| case(name)) && 2 * marked > tokens.len()
    }

    /// Makes a class of `a - b`, or says why it cannot.
    fn subtract(&self, text: &str, rules: &Rules, form: &mut Form) -> Option<Diagnostic> {
        let Kind::Except(sides) = &form.kind else { return None };
        let [kept, excepted] = [&sides[0], &sides[1]].map(|side| self.of(rules, side).set);
        if let (Some(mut kept), Some(excepted)) = (kept, excepted) {
            kept.difference(&excepted);
            form.kind = Kind::Class(kept);
            return None;
        }
        let message = format!("the exception `{}` is not read", one_line(&text[form.span.range()]));
        let error = Diagnostic::error(Code::Syntax, message)
            .at(form.span, "")
            .note("`A - B` is read only where each side is one character, as in `[a-z] - \"q\"`")
            .help("say what is left without `-`. A keyword needs no exception, since a literal beats a pattern");
        form.kind = sides[0].kind.clone();
        Some(error)
    }

    /// `digits = digit | digits digit` as `digit digit*`, and the like, if each round adds only characters.
    fn as_repeat(&self, rules: &Rules, rule: &Rule) -> Option<Form> {
        let is_itself = |form: &Form| form.name() == Some(&rule.name.text);
        let is_itself_or_nothing =
            |form: &Form| matches!(&form.kind, Kind::Repeat(inner, Repeat::Optional) if is_itself(inner));
        let mut bases = Vec::new();
        let mut prefixes = Vec::new();
        let mut suffixes = Vec::new();
        for form in &rule.alternatives {
            match form.items() {
                [first, rest @ ..] if is_itself(first) && !rest.is_empty() => {
                    suffixes.push(Form::sequence(rest.to_vec()))
                }
                [rest @ .., last] if (is_itself(last) || is_itself_or_nothing(last)) && !rest.is_empty() => {
                    prefixes.push(Form::sequence(rest.to_vec()));
                    bases.extend(is_itself_or_nothing(last).then(|| Form::sequence(rest.to_vec())));
                }
                _ => bases.push(form.clone()),
            }
        }
        let steps = || prefixes.iter().chain(&suffixes);
        let is_spelling = |step: &Form| {
            let facts = self.of(rules, step);
            facts.is_character || facts.is_wide && facts.is_regular || step.text() == Some("_")
        };
        let is_spacing = |form: &Form| Some(self.of(rules, form)).is_some_and(|it| it.is_regular && !it.has_ink);
        let spells_a_word = steps().all(is_spelling) && bases.iter().all(|base| self.of(rules, base).is_regular);
        if steps().next().is_none() || bases.is_empty() || !spells_a_word && !steps().chain(&bases).all(is_spacing) {
            return None;
        }
        let span = rule.body().span;
        let any_number =
            |steps: Vec<Form>| (!steps.is_empty()).then(|| Form::choice(steps).repeated(Repeat::Star, span));
        let items = any_number(prefixes).into_iter().chain([Form::choice(bases)]).chain(any_number(suffixes));
        Some(Form { span, kind: Kind::Sequence(items.collect()) })
    }

    /// The rule that leads to most others. Specifications often put it last, but the first has the benefit of doubt.
    pub fn start(&self, rules: &Rules) -> usize {
        /// Each costs a pass over the grammar.
        const CANDIDATES: usize = 64;
        let uses = rules.uses();
        let is_used = &self.is_used;
        let reach = |place: usize| {
            let reached = graph::reachable(&uses, [place as u32]);
            let phrases = reached.iter().zip(&self.is_token).filter(|(reached, is_token)| **reached && !**is_token);
            (phrases.count(), reached.iter().filter(|reached| **reached).count())
        };
        let phrases = || (0..uses.len()).filter(|&place| !self.is_token[place]);
        let first = phrases().next().unwrap_or(0);
        let roots = phrases().filter(|&place| !is_used[place]).take(CANDIDATES);
        let unused_tokens = (0..uses.len()).filter(|&place| self.is_token[place] && !is_used[place]).take(CANDIDATES);
        let candidates = [first].into_iter().chain(roots).chain(unused_tokens).chain(phrases().take(CANDIDATES));
        let best = candidates.min_by_key(|&place| std::cmp::Reverse(reach(place))).unwrap_or(first);
        let first_will_do = !is_used[first] && !self.is_token[first] && 2 * reach(first).0 >= reach(best).0;
        if first_will_do { first } else { best }
    }
}

fn is_upper_case(name: &str) -> bool {
    !name.contains(char::is_lowercase)
}

fn is_lower_case(name: &str) -> bool {
    !name.contains(char::is_uppercase)
}

fn is_customary(name: &str) -> bool {
    let letters: String = name.to_lowercase().chars().filter(|c| c.is_alphabetic()).collect();
    let rest = ["unsigned", "signed"].iter().find_map(|word| letters.strip_prefix(word)).unwrap_or(&letters);
    let core = ["literal", "lit", "constant"].iter().find_map(|word| rest.strip_suffix(word)).unwrap_or(rest);
    CUSTOMARY_TOKENS.contains(&core)
}
