//! Finds the literals that a name's pattern matches too.
//!
//! Such a keyword changes no match's length, only its token. So it can stay out of the DFA and be
//! looked up afterwards, which makes the DFA far smaller and lets a name be scanned as one run.

use crate::Builder;
use crate::dfa::Subsets;
use ll1gen_base::diagnostic::{Code, Diagnostic};
use ll1gen_base::ids::TokenId;
use ll1gen_base::ordered::{Map, OrderBy};
use ll1gen_grammar::ast::{Literal, Matcher};
use ll1gen_grammar::{LexRule, Outcome};

pub struct Keyword {
    pub text: String,
    pub any_case: bool,
    /// The rule that matches it in the DFA.
    pub owner: usize,
    pub token: TokenId,
}

/// `names` is the automaton of the patterns alone. Also says which rules remain for the DFA.
pub(crate) fn find(builder: &Builder<'_>, names: &Subsets) -> (Vec<Keyword>, Vec<bool>) {
    let mut spellings: Map<(String, usize), Vec<(usize, &Literal)>> = Map::new();
    for (index, rule) in builder.rules.iter().enumerate() {
        if let (Matcher::Literal(literal), Some(_)) = (&rule.matcher, &builder.patterns[index]) {
            spellings.entry((literal.text.to_lowercase(), rule.mode)).or_default().push((index, literal));
        }
    }
    let strongest_opener = builder.rules.iter().filter(|rule| rule.finish.is_some()).map(|rule| rule.priority).max();
    let (mut keywords, mut in_dfa) = (Vec::new(), vec![true; builder.rules.len()]);
    // Literals that might tie stay in the DFA, which will report them.
    for (index, literal) in spellings.into_values().filter(|alike| alike.len() == 1).flatten() {
        let rule = &builder.rules[index];
        let (Outcome::Token(token), Some((owner, alone))) = (&rule.outcome, name_rule(builder, names, rule, literal))
        else {
            continue;
        };
        let name = &builder.rules[owner];
        let endless =
            builder.patterns[owner].as_ref().is_some_and(|pattern| pattern.hir.properties().maximum_len().is_none());
        let wins = name.priority <= rule.priority && strongest_opener.is_none_or(|priority| priority <= name.priority);
        if alone
            && endless
            && wins
            && !rule.has_effects()
            && !name.has_effects()
            && (literal.text.is_ascii() || !literal.any_case)
        {
            keywords.push(Keyword { text: literal.text.clone(), any_case: literal.key().1, owner, token: *token });
            in_dfa[index] = false;
        }
    }
    keywords.order_by(|keyword| keyword.text.to_ascii_lowercase());
    (keywords, in_dfa)
}

/// The token's pattern that would win on every spelling of `literal`, and whether none ties with it.
fn name_rule(builder: &Builder<'_>, names: &Subsets, rule: &LexRule, literal: &Literal) -> Option<(usize, bool)> {
    let dfa = &names.dfa;
    let units: Vec<u32> = match dfa.alphabet.is_bytes() {
        true => literal.text.bytes().map(u32::from).collect(),
        false => literal.text.chars().map(u32::from).collect(),
    };
    let mut states = vec![dfa.starts[rule.mode]];
    for unit in units {
        let is_letter = literal.any_case && u8::try_from(unit).is_ok_and(|byte| byte.is_ascii_alphabetic());
        let classes =
            [unit, if is_letter { unit ^ 0x20 } else { unit }].map(|unit| dfa.alphabet.class_of(unit) as usize);
        states = states.iter().flat_map(|&state| classes.map(|class| dfa.row(state)[class])).collect();
        states.sort_unstable();
        states.dedup();
        if states[0] == 0 {
            return None;
        }
    }
    let winners: Vec<Vec<usize>> =
        states.iter().map(|&state| builder.winners(&names.accepted[state as usize])).collect();
    let owner = *winners[0].first()?;
    let is_name = matches!(builder.rules[owner].outcome, Outcome::Token(_))
        && winners.iter().all(|rules| rules.first() == Some(&owner));
    is_name.then(|| (owner, winners.iter().all(|rules| rules.len() == 1)))
}

/// Pairs each soft keyword with the token that it serves as.
pub(crate) fn soft(
    builder: &Builder<'_>,
    names: &Subsets,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<(TokenId, TokenId)> {
    let mut pairs = Vec::new();
    for &(token, span) in &builder.grammar.soft_keywords {
        let own = builder.rules.iter().filter(|rule| rule.outcome == Outcome::Token(token));
        let mut names = own.map(|rule| match &rule.matcher {
            Matcher::Literal(literal) if !rule.has_effects() => {
                name_rule(builder, names, rule, literal).map(|(owner, _)| &builder.rules[owner].outcome)
            }
            _ => None,
        });
        let note = match names.next().flatten() {
            first @ Some(&Outcome::Token(name)) if names.all(|other| other == first) => {
                pairs.push((token, name));
                continue;
            }
            Some(_) => "it must serve as the same token in each of its modes; one token can be declared in several",
            None => "a soft keyword is a literal that a token's pattern matches too, and that changes no mode",
        };
        let message = format!("{} cannot be a soft keyword", builder.grammar.token_text(token));
        diagnostics.push(Diagnostic::error(Code::BadDeclaration, message).at(span, "").note(note));
    }
    pairs
}
