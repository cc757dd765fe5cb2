//! Packs a lexer and an LR table into the bytes that the runtime reads.

pub mod format;
mod lexer;
pub(crate) mod lr;
mod steps;
mod wording;

use format::{Fact, SECTION_COUNT, Section, Spelling};
use ll1gen_analysis::plan::Lr;
use ll1gen_base::ids::TokenId;
use ll1gen_base::limits;
use ll1gen_base::ordered::Map;
use ll1gen_base::ordered::OrderBy;
use ll1gen_grammar::Grammar;
use ll1gen_grammar::cfg::{Cfg, Production, Value};
use ll1gen_lexer::Lexer;

/// With `recovery`, the tables also serve recovery and trees.
pub fn build(grammar: &Grammar, lexer: &Lexer, lr: &Lr, recovery: bool) -> Vec<u8> {
    packed(grammar, lexer, lr, recovery, false)
}

/// With `has_steps`, they have the sections that make the table engine quicker.
pub(crate) fn packed(grammar: &Grammar, lexer: &Lexer, lr: &Lr, recovery: bool, has_steps: bool) -> Vec<u8> {
    let mut writer = Writer { sections: vec![Vec::new(); SECTION_COUNT], lists: Map::new() };
    writer.set(Section::TextStarts, vec![0]);
    for (index, token) in grammar.tokens.iter().enumerate() {
        writer.text(&token.name);
        writer.text(&grammar.token_label(TokenId::new(index)));
    }
    let settings = &grammar.settings;
    let mut facts = [
        (Fact::Tokens, grammar.tokens.len() as u32),
        (Fact::States, lr.table.automaton.states.len() as u32),
        (Fact::MaxDepth, max_depth(grammar)),
        (Fact::ErrorToken, grammar.error_token.map_or(0, |token| token.0)),
        (Fact::Classes, lexer.dfa.alphabet.class_count as u32),
        (Fact::Preamble, lexer.preamble()),
        (Fact::Newline, grammar.indent.as_ref().map_or(0, |indent| indent.newline.0)),
        (Fact::NoText, u32::from(settings.no_text.is_some() || settings.location.is_some())),
        (Fact::ReportAll, u32::from(settings.report_all.is_some())),
        (Fact::PassesErrors, u32::from(lr.cfg.productions.iter().any(|production| production.recipe.takes_an_error()))),
    ];
    facts.order_by(|&(fact, _)| fact as u8);
    writer.set(Section::Facts, facts.map(|(_, value)| value).into());
    lr::write(&mut writer, lr, &lexer.steered_tokens(), grammar.error_token);
    if has_steps {
        steps::write(&mut writer, lr);
    }
    lexer::write(&mut writer, grammar, lexer);
    wording::write(&mut writer, grammar, lr);
    if recovery {
        writer.set(Section::ProductionFlags, lr.cfg.productions.iter().map(|it| flags(&lr.cfg, it)).collect());
        let spellings: Vec<Spelling> =
            (0..grammar.tokens.len()).map(|index| spelling(grammar, TokenId::new(index))).collect();
        writer.set(Section::Openers, wording::openers(grammar, lr, &spellings));
        writer.set(Section::Spellings, spellings.into_iter().map(|spelling| spelling as u32).collect());
        let mut kinds = RuleKinds::new(grammar).by_rule;
        kinds.resize(lr.cfg.rules.len(), 0);
        writer.set(Section::NodeKinds, kinds);
    }
    format::pack(&writer.sections)
}

pub fn max_depth(grammar: &Grammar) -> u32 {
    grammar.settings.max_depth.map_or(limits::DEFAULT_MAX_DEPTH, |depth| depth.value)
}

fn flags(cfg: &Cfg, production: &Production) -> u32 {
    let grows_list = matches!(production.recipe.value, Value::Push(..)) && production.is_left_recursive();
    let runs_action = !crate::lr::table::is_idle(cfg, production);
    u32::from(runs_action) * format::RUNS_ACTION + u32::from(grows_list) * format::GROWS_LIST
}

fn spelling(grammar: &Grammar, id: TokenId) -> Spelling {
    let token = &grammar.tokens[id];
    match &token.literal {
        Some(literal) if literal.text == "," || literal.text == ";" => Spelling::Separator,
        Some(_) => Spelling::Fixed,
        None if token.rust_pattern.is_some() && !token.has_payload => Spelling::Fixed,
        None => Spelling::Open,
    }
}

/// The kinds of tree node for rules. They come after those for skipped text, errors and tokens.
pub struct RuleKinds<'a> {
    /// In order of kind. All uses of a rule with parameters share its name.
    pub names: Vec<&'a str>,
    /// 0 for an `%inline` rule, which leaves no node.
    pub by_rule: Vec<u32>,
}

impl<'a> RuleKinds<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut names = Vec::new();
        let mut known = std::collections::HashMap::new();
        let by_rule = grammar.rules.iter().map(|rule| match rule.inline {
            true => 0,
            false => *known.entry(rule.base_name()).or_insert_with_key(|&name| {
                names.push(name);
                (grammar.tokens.len() + names.len()) as u32
            }),
        });
        RuleKinds { by_rule: by_rule.collect(), names }
    }
}

struct Writer {
    sections: Vec<Vec<u32>>,
    /// Where each list is.
    lists: Map<Vec<u32>, u32>,
}

impl Writer {
    fn set(&mut self, section: Section, numbers: Vec<u32>) {
        self.sections[section as usize] = numbers;
    }

    /// Leaves the section empty if it would say nothing.
    fn set_unless_zero(&mut self, section: Section, numbers: Vec<u32>) {
        if numbers.iter().any(|&number| number != 0) {
            self.set(section, numbers);
        }
    }

    /// Adds a list, unless it is there, and returns its place.
    fn list(&mut self, members: Vec<u32>) -> u32 {
        if members.is_empty() {
            return 0;
        }
        let all = &mut self.sections[Section::Lists as usize];
        all.extend(all.is_empty().then_some(0));
        *self.lists.entry(members).or_insert_with_key(|members| {
            all.push(members.len() as u32);
            all.extend_from_slice(members);
            (all.len() - members.len() - 1) as u32
        })
    }

    /// Adds a text, and returns its index.
    fn text(&mut self, text: &str) -> u32 {
        let texts = &mut self.sections[Section::Texts as usize];
        texts.extend(text.bytes().map(u32::from));
        let end = texts.len() as u32;
        let starts = &mut self.sections[Section::TextStarts as usize];
        starts.push(end);
        starts.len() as u32 - 2
    }
}
