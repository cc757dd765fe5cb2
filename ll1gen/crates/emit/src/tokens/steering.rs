//! How a parser tells its lexer which tokens are allowed, and the questions that the lexer then asks.

use super::{Key, Tokens};
use crate::text::{GAP, arm, block, wrapped};
use ll1gen_base::bitset::BitSet;
use ll1gen_base::ids::TokenId;
use ll1gen_lexer::{Choice, Question};

/// A set of more tokens than this gets a name.
const MOST_LISTED: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Steering {
    /// Recursive descent passes down a bit for each token that the lexer may ask about.
    Bits,
    /// An LR parser passes a function, which looks at its stack.
    Stack,
}

impl Tokens<'_> {
    pub fn is_steered(&self) -> bool {
        !self.steered.is_empty()
    }

    pub fn bits_type(&self) -> &'static str {
        if self.steered.len() <= 64 { "u64" } else { "u128" }
    }

    /// `, allowed: Type`, or nothing.
    pub(super) fn allowed_parameter(&self) -> String {
        match self.steering {
            _ if !self.is_steered() => String::new(),
            Steering::Bits => format!(", allowed: {}", self.bits_type()),
            Steering::Stack => ", allowed: __rt::Allowed<'_>".to_owned(),
        }
    }

    pub(super) fn allowed_argument(&self) -> &'static str {
        if self.is_steered() { ", allowed" } else { "" }
    }

    /// Those of `tokens` that the lexer may ask about.
    pub fn steered_among(&self, tokens: &BitSet) -> Vec<TokenId> {
        self.steered.iter().copied().filter(|&token| tokens.has(token)).collect()
    }

    fn bit(&self, token: TokenId) -> String {
        let index = self.steered.binary_search(&token).unwrap_or_default();
        let define = |name: &str| format!("const {name}: {} = 1 << {index};\n", self.bits_type());
        self.named(Key::Bit(token), &|| format!("MAY_BE_{}", self.token_name(token).to_ascii_uppercase()), &define)
    }

    /// An expression for the bits of some steered `tokens`, and for those of `more`.
    pub fn bits(&self, tokens: Vec<TokenId>, more: Option<&str>) -> String {
        let mut parts: Vec<String> = tokens.iter().map(|&token| self.bit(token)).collect();
        if parts.len() > MOST_LISTED {
            let wanted = || format!("{}_AND_{}_MORE", parts[0], parts.len() - 1);
            let define = |name: &str| format!("const {name}: {} = {};\n", self.bits_type(), wrapped(&parts, " | "));
            parts = vec![self.named(Key::Bits(tokens), &wanted, &define)];
        }
        parts.extend(more.map(str::to_owned));
        if parts.is_empty() { "0".to_owned() } else { parts.join(" | ") }
    }

    /// Whether the grammar allows the token whose lookahead is `look`.
    pub fn allows(&self, look: &str) -> String {
        match self.steering {
            Steering::Bits => format!("allows(allowed, {look})"),
            Steering::Stack => format!("allowed(__rt::token({look}))"),
        }
    }

    pub(super) fn allows_function(&self) -> String {
        if !self.is_steered() || self.steering != Steering::Bits {
            return String::new();
        }
        let arms: String = self.steered.iter().map(|&token| arm(&self.look(token), &self.bit(token))).collect();
        format!(
            "{GAP}#[cfg_attr(not(debug_assertions), inline(always))]\nfn allows(allowed: {}, look: u32) -> bool {{\n\
             0 != allowed & match look {{\n{arms}_ => 0,\n}}\n}}\n",
            self.bits_type()
        )
    }

    /// The argument that tells the table lexer what is allowed.
    pub(super) fn allowed_for_table(&self) -> &'static str {
        match self.steering {
            _ if !self.is_steered() => "&mut |_| true",
            Steering::Bits => "&mut |token| allows(allowed, __rt::look(token))",
            Steering::Stack => "allowed",
        }
    }

    /// Asks the questions of `answer` about the text that ends at `end`. `leaf` gives the code for what is found.
    pub fn decision(&self, answer: Option<usize>, end: &str, leaf: &dyn Fn(&str) -> String) -> String {
        let Some(mut choice) = self.lexer.choice(answer) else {
            return answer.map(|rule| leaf(&self.found(rule))).unwrap_or_default();
        };
        let otherwise = self.shared_reply(choice);
        let mut conditions = Vec::new();
        let mut keyword = None;
        // Questions that all fail to the same answer make one condition.
        let then = loop {
            let wanted = choice.no == otherwise;
            let sign = if wanted { "" } else { "!" };
            conditions.push(match choice.question {
                Question::Keyword(owner) => {
                    keyword = Some(self.keyword(owner, true, end, &self.invalid()));
                    break leaf("keyword");
                }
                Question::Allowed(token) => format!("{sign}{}", self.allows(&self.look(token))),
                Question::Follows(lookahead) => format!("{sign}{}", self.follows(lookahead, end)),
            });
            let next = if wanted { choice.yes } else { choice.no };
            match self.lexer.choice(next).filter(|&inner| can_fail_to(inner, otherwise)) {
                Some(inner) => choice = inner,
                None => break self.decision(next, end, leaf),
            }
        };
        let rest = self.decision(otherwise, end, leaf);
        if let Some(lookup) = keyword {
            conditions.insert(0, format!("keyword != {}", self.invalid()));
            conditions.push(self.allows("keyword"));
            let found = arm(&format!("keyword if {}", conditions.join(" && ")), &then);
            return format!("match {lookup} {{\n{found}{}}}\n", arm("_", &rest));
        }
        let test = format!("if {}", conditions.join(" && "));
        match rest.trim_end() {
            "" => block(&test, &then),
            rest if rest.starts_with("if ") => format!("{test} {{\n{}\n}} else {rest}\n", then.trim_end()),
            rest => format!("{test} {{\n{}\n}} else {{\n{rest}\n}}\n", then.trim_end()),
        }
    }

    /// The reply of `choice` that the choice under its other reply can come to as well, or else the one for no.
    fn shared_reply(&self, choice: Choice) -> Option<usize> {
        let is_keyword = matches!(choice.question, Question::Keyword(_));
        let no_leads_to_yes = self.lexer.choice(choice.no).is_some_and(|inner| can_fail_to(inner, choice.yes));
        if !is_keyword && (no_leads_to_yes || choice.yes.is_none()) { choice.yes } else { choice.no }
    }

    /// Whether a look-ahead matches at `end`. One byte mostly settles that.
    fn follows(&self, lookahead: usize, end: &str) -> String {
        let define = |name: &str| {
            let mut arms = String::new();
            for verdict in [true, false] {
                let bytes = self.edges.bytes_where(&|class| self.lexer.sees(lookahead, class) == Some(verdict));
                arms.extend((bytes.len() > 0).then(|| format!("Some({}) => {verdict},\n", bytes.pattern())));
            }
            format!(
                "{GAP}#[inline]\nfn {name}(lexing: &mut __rt::Lexing, input: &{}, at: usize) -> bool {{\n\
                 match <_ as ::core::convert::AsRef<[u8]>>::as_ref(input).get(at) {{\n\
                 {arms}_ => lexing.follows(&__TABLES, __rt::Text::{}(input), {}, at),\n}}\n}}\n",
                self.rust.input_type(),
                if self.rust.grammar.settings.reads_bytes() { "Bytes" } else { "Str" },
                self.lexer.lookahead_starts()[lookahead],
            )
        };
        let name = self.named(Key::Lookahead(lookahead), &|| "sees_ahead".to_owned(), &define);
        format!("{name}(&mut p.lexing, p.input, {end})")
    }
}

fn can_fail_to(choice: Choice, answer: Option<usize>) -> bool {
    choice.no == answer || choice.yes == answer && !matches!(choice.question, Question::Keyword(_))
}
