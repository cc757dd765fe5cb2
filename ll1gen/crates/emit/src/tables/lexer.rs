//! The lexer's sections.

use super::Writer;
use super::format::{self, Finish, Section};
use ll1gen_base::ids::TokenId;
use ll1gen_grammar::ast::{self, Matcher, Transition};
use ll1gen_grammar::{Grammar, LexRule, Outcome};
use ll1gen_lexer::Lexer;
use ll1gen_lexer::Question;

pub(super) fn write(writer: &mut Writer, grammar: &Grammar, lexer: &Lexer) {
    let (dfa, alphabet) = (&lexer.dfa, &lexer.dfa.alphabet);
    let direct = if alphabet.is_bytes() { 0x100 } else { 0x80 };
    writer.set(Section::Classes, (0..direct).map(|character| alphabet.class_of(character)).collect());
    let wide = alphabet.runs().filter(|&(_, last, _)| last >= direct);
    let (starts, classes) = wide.map(|(first, _, class)| (first.max(direct), class)).unzip();
    writer.set(Section::WideStarts, starts);
    writer.set(Section::WideClasses, classes);
    writer.set(Section::Transitions, dfa.next.clone());
    writer.set(Section::Accepts, dfa.accepts.iter().map(|rule| rule.map_or(0, number)).collect());
    writer.set(Section::Insides, insides(lexer));
    writer.set(Section::Starts, dfa.starts.clone());

    let rules = &grammar.lex_rules;
    // Number 0 is no rule. Its subject, the label of `$end`, serves at the end of the input.
    let by_rule = |none: u32, of: &mut dyn FnMut(&LexRule) -> u32| {
        [none].into_iter().chain(rules.iter().map(of)).collect::<Vec<u32>>()
    };
    writer.set(Section::Kinds, by_rule(format::INVALID, &mut kind_of));
    let subjects = by_rule(1, &mut |rule| match &rule.outcome {
        Outcome::Token(token) => 2 * token.0 + 1,
        Outcome::Skip => writer.text("a comment"),
        Outcome::Invalid(message) => writer.text(message),
    });
    writer.set(Section::Subjects, subjects);
    if rules.iter().any(|rule| rule.transition.is_some()) || grammar.modes.len() > 1 {
        writer.set(Section::ModeChanges, by_rule(0, &mut mode_change));
        let mut modes = vec![Vec::new(); grammar.tokens.len()];
        for rule in rules {
            rule.token().into_iter().for_each(|token| modes[token].extend([rule.mode as u32, mode_change(rule)]));
        }
        let modes = modes.into_iter().map(|list| writer.list(list)).collect();
        writer.set(Section::TokenModes, modes);
    }
    if rules.iter().any(|rule| rule.finish.is_some()) {
        let finishes = finishes(writer, rules);
        writer.set(Section::Finishes, finishes);
    }
    let mut keywords = Vec::new();
    for word in &lexer.keywords {
        let flags = u32::from(word.any_case) * format::ANY_CASE + u32::from(word.soft) * format::SOFT_KEYWORD;
        keywords.extend([writer.text(&word.text), flags, number(word.owner), word.token.0]);
    }
    writer.set(Section::Keywords, keywords);
    write_steering(writer, grammar, lexer);
}

fn write_steering(writer: &mut Writer, grammar: &Grammar, lexer: &Lexer) {
    let mut choices = Vec::new();
    for choice in &lexer.choices {
        let question = match choice.question {
            Question::Allowed(token) => format::ALLOWED + 4 * token.0,
            Question::Follows(lookahead) => format::FOLLOWS + 4 * lexer.lookahead_starts()[lookahead],
            Question::Keyword(owner) => format::KEYWORD + 4 * number(owner),
        };
        choices.extend([question, choice.yes.map_or(0, number), choice.no.map_or(0, number)]);
    }
    writer.set(Section::Choices, choices);
    let needs = lexer.needs.iter().map(|tokens| writer.list(tokens.iter().map(|token| token.0).collect())).collect();
    writer.set_unless_zero(Section::Needs, needs);

    let mut flags: Vec<u32> = grammar.tokens.iter().map(|token| u32::from(token.soft) * format::SOFT).collect();
    if let Some(indent) = &grammar.indent {
        indent.openers.iter().for_each(|&token| flags[token] |= format::SUSPENDS_LINES);
        indent.closers.iter().for_each(|&token| flags[token] |= format::RESUMES_LINES);
    }
    writer.set_unless_zero(Section::TokenFlags, flags);
    let mut rivals = vec![Vec::new(); grammar.tokens.len()];
    lexer.rivals.iter().for_each(|&(winner, loser): &(TokenId, TokenId)| rivals[winner].push(loser.0));
    let rivals = rivals.into_iter().map(|list| writer.list(list)).collect();
    writer.set_unless_zero(Section::Rivals, rivals);
}

fn mode_change(rule: &LexRule) -> u32 {
    match rule.transition {
        None => 0,
        Some(Transition::Pop) => format::POP,
        Some(Transition::Push(mode)) => 2 * mode as u32 + 2,
        Some(Transition::Switch(mode)) => 2 * mode as u32 + 3,
    }
}

/// The runtime counts rules from 1.
fn number(rule: usize) -> u32 {
    rule as u32 + 1
}

/// What the runtime calls its outcome.
fn kind_of(rule: &LexRule) -> u32 {
    match rule.outcome {
        Outcome::Token(token) => token.0,
        Outcome::Skip => format::SKIP,
        Outcome::Invalid(_) => format::INVALID,
    }
}

fn insides(lexer: &Lexer) -> Vec<u32> {
    let dfa = &lexer.dfa;
    // The letters of `[a-z]+:` are not between delimiters: they go on as they began.
    let has_no_opener = |state: u32| {
        lexer.mode_starts().iter().any(|&start| {
            dfa.row(start).iter().zip(dfa.row(state)).any(|(&first, &again)| first == state && again == state)
        })
    };
    let states = (0..).zip(dfa.open_ended(&|state| dfa.accepts[state as usize].is_some())).zip(dfa.nearest_rules());
    states
        .map(|((state, open), nearest)| {
            nearest.filter(|_| open && !has_no_opener(state)).map_or(0, |(_, rule)| number(rule))
        })
        .collect()
}

fn finishes(writer: &mut Writer, rules: &[LexRule]) -> Vec<u32> {
    let (mut numbers, mut functions) = (vec![Finish::None as u32, 0], 0..);
    for rule in rules {
        let (finish, argument) = match (&rule.finish, &rule.matcher) {
            (None, _) => (Finish::None, 0),
            (Some(ast::Finish::Function(_)), _) => (Finish::Function, functions.next().unwrap_or(0)),
            (Some(ast::Finish::Until { closer, nested: true }), Matcher::Literal(opener)) => {
                (Finish::Nested, [writer.text(&closer.text), writer.text(&opener.text)][0])
            }
            (Some(ast::Finish::Until { closer, .. }), _) => {
                (if closer.any_case { Finish::UntilAnyCase } else { Finish::Until }, writer.text(&closer.text))
            }
        };
        numbers.extend([finish as u32, argument]);
    }
    numbers
}
