//! Packs a lexer and an LR table into the bytes that the runtime reads.

pub mod lexer;
pub mod lr;

use ll1gen_analysis::plan::Lr;
use ll1gen_base::ids::TokenId;
use ll1gen_base::limits;
use ll1gen_base::ordered::OrderBy;
use ll1gen_grammar::Grammar;
use ll1gen_lexer::Lexer;
use ll1gen_runtime::__v1::format::{self, Fact, SECTION_COUNT, Section, Spelling};

/// With `recovery`, the tables also serve recovery and trees.
pub fn build(grammar: &Grammar, lexer: &Lexer, lr: &Lr, recovery: bool) -> Vec<u8> {
    let mut writer = Writer { sections: std::array::from_fn(|_| Vec::new()) };
    writer.set(Section::TextStarts, vec![0]);
    for (index, token) in grammar.tokens.iter().enumerate() {
        writer.text(&token.name);
        writer.text(&grammar.token_label(TokenId::new(index)));
    }
    let mut facts = [
        (Fact::Tokens, grammar.tokens.len() as u32),
        (Fact::States, lr.table.automaton.states.len() as u32),
        (Fact::MaxDepth, max_depth(grammar)),
        (Fact::ErrorToken, grammar.error_token.map_or(0, |token| token.0)),
        (Fact::Classes, lexer.dfa.alphabet.class_count as u32),
        (Fact::Preamble, lexer.preamble()),
    ];
    facts.order_by(|&(fact, _)| fact as u8);
    writer.set(Section::Facts, facts.map(|(_, value)| value).into());
    lr::write(&mut writer, lr, &lexer.soft_keywords);
    lexer::write(&mut writer, grammar, lexer);
    if recovery {
        let spellings: Vec<Spelling> =
            (0..grammar.tokens.len()).map(|index| spelling(grammar, TokenId::new(index))).collect();
        writer.set(Section::Openers, lr::openers(grammar, lr, &spellings));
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
    sections: [Vec<u32>; SECTION_COUNT],
}

impl Writer {
    fn set(&mut self, section: Section, numbers: Vec<u32>) {
        self.sections[section as usize] = numbers;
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
