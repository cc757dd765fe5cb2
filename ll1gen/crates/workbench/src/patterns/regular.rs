//! An LL(1) grammar for a pattern, with a rule for each state of its minimal DFA.

use super::prefixes::Writer;
use ll1gen_lexer::Dfa;
use ll1gen_lexer::dfa::Subsets;
use ll1gen_lexer::nfa::Nfa;
use ll1gen_notations::bnf::write;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir};
use std::collections::BTreeMap;

/// A class with more characters beyond ASCII than this has one token for them all.
const MOST_LISTED: usize = 512;

/// More tokens than this on the way from one state to another get a rule of their own.
const MOST_INLINE: usize = 10;

/// A stand-in's text is cut short at about this many characters.
const LONGEST_NAME: usize = 40;

pub enum Fault {
    TooLarge,
    /// No LL(1) grammar has no sentences.
    MatchesNothing,
}

pub struct RegularGrammar {
    pub text: String,
    /// Where a textbook's notation cannot say just what the pattern does.
    pub caveats: Vec<String>,
}

pub fn grammar(hir: &Hir) -> Result<RegularGrammar, Fault> {
    let mut nfa = Nfa::new(false, 1);
    nfa.add(hir, 0, 0).map_err(|_| Fault::TooLarge)?;
    let dfa = Subsets::new(&nfa, |_, _| false).map_err(|_| Fault::TooLarge)?.into_dfa(|rules| rules.first().copied());
    if dfa.starts[0] == 0 {
        return Err(Fault::MatchesNothing);
    }
    let mut caveats = Vec::new();
    let tokens = tokens_by_class(&dfa, &mut caveats);
    // States are numbered as they are met, from the start.
    let (mut states, mut numbers) = (vec![dfa.starts[0]], BTreeMap::from([(dfa.starts[0], 0)]));
    let (mut lines, mut class_lines) = (Vec::new(), Vec::new());
    let mut class_rules: BTreeMap<Vec<usize>, String> = BTreeMap::new();
    while let Some(&state) = states.get(lines.len()) {
        let mut moves: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (class, &target) in dfa.row(state).iter().enumerate().filter(|(_, target)| **target != 0) {
            let number = *numbers.entry(target).or_insert_with(|| {
                states.push(target);
                states.len() - 1
            });
            moves.entry(number).or_default().push(class);
        }
        let mut alternatives = Vec::new();
        for (target, classes) in moves {
            let listed = || {
                let mut listed: Vec<&(char, String)> = classes.iter().flat_map(|&class| &tokens[class]).collect();
                listed.sort();
                listed.into_iter().map(|(_, token)| token.clone()).collect::<Vec<_>>()
            };
            if classes.iter().map(|&class| tokens[class].len()).sum::<usize>() <= MOST_INLINE {
                alternatives.extend(listed().iter().map(|token| format!("{token} S{target}")));
                continue;
            }
            let name = class_rules.entry(classes.clone()).or_insert_with(|| {
                let name = format!("C{}", class_lines.len() + 1);
                class_lines.push(write::rule(&name, &listed()));
                name
            });
            alternatives.push(format!("{name} S{target}"));
        }
        alternatives.extend(dfa.accepts[state as usize].map(|_| "ε".to_owned()));
        lines.push(write::rule(&format!("S{}", lines.len()), &alternatives));
    }
    Ok(RegularGrammar { text: lines.into_iter().chain(class_lines).map(|line| line + "\n").collect(), caveats })
}

/// By class of the DFA: its tokens as rules spell them, each after the character by which it is sorted.
fn tokens_by_class(dfa: &Dfa, caveats: &mut Vec<String>) -> Vec<Vec<(char, String)>> {
    let mut members: Vec<Vec<ClassUnicodeRange>> = vec![Vec::new(); dfa.alphabet.class_count];
    for (first, last, class) in dfa.alphabet.runs() {
        // A run can end among the surrogates, but starts at a character.
        let last = char::from_u32(last).unwrap_or('\u{d7ff}');
        members[class as usize].extend(char::from_u32(first).map(|first| ClassUnicodeRange::new(first, last)));
    }
    let (writer, mut stand_ins, mut has_space) = (Writer::new(), Vec::new(), false);
    let is_used =
        |class: usize| dfa.next.iter().skip(class).step_by(dfa.alphabet.class_count).any(|&target| target != 0);
    let mut tokens = vec![Vec::new(); members.len()];
    for (class, ranges) in members.into_iter().enumerate().filter(|&(class, _)| is_used(class)) {
        let mut rest = ClassUnicode::new(ranges);
        let characters = || rest.iter().flat_map(|range| range.start()..=range.end());
        let is_small = characters().filter(|c| !c.is_ascii()).nth(MOST_LISTED).is_none();
        let can_be_written =
            |c: &char| *c == '\t' || !c.is_control() && !matches!(c, '\u{2028}' | '\u{2029}' | '\u{feff}');
        let listed: Vec<char> = characters().take_while(|c| is_small || c.is_ascii()).filter(can_be_written).collect();
        has_space |= listed.iter().any(|c| c.is_whitespace());
        tokens[class].extend(listed.iter().map(|&c| (c, write::token(&c.to_string(), |_| false))));
        rest.difference(&ClassUnicode::new(listed.iter().map(|&c| ClassUnicodeRange::new(c, c))));
        if !rest.ranges().is_empty() {
            let mut name = writer.text(&Hir::class(Class::Unicode(rest)));
            if let Some((cut, _)) = name.char_indices().nth(LONGEST_NAME) {
                name = format!("{}…{}]", &name[..cut], stand_ins.len() + 1);
            }
            stand_ins.push(write::token(&format!("<{name}>"), |_| false));
            tokens[class].extend(stand_ins.last().map(|token| (char::MAX, token.clone())));
        }
    }
    let stands_in =
        |token: &String| format!("the token {token} stands for characters that cannot be listed or written");
    caveats.extend(stand_ins.iter().map(stands_in));
    caveats.extend(
        has_space.then(|| "the pattern matches white space, but `parse` skips any run of it in a .bnf".to_owned()),
    );
    tokens
}
