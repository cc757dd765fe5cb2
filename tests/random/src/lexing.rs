//! Generated lexers, beside longest matches found with the regex crate.

use crate::model::lexers::{CHARACTERS, Lexer};
use crate::{LEXERS, Lexeme};
use fastrand::Rng;
use ll1gen_runtime::ErrorKind;
use regex::Regex;

/// The lexemes, or where there is none.
fn lex<'a>(lexer: &Lexer, whole: &[Regex], text: &'a str) -> Result<Vec<Lexeme<'a>>, usize> {
    let (mut lexemes, mut start) = (Vec::new(), 0);
    while start < text.len() {
        let mut ends = (start + 1..=text.len()).rev().filter(|&end| text.is_char_boundary(end));
        let longest =
            ends.find_map(|end| Some((whole.iter().position(|pattern| pattern.is_match(&text[start..end]))?, end)));
        let (rule, end) = longest.ok_or(start)?;
        lexemes.extend((!lexer.rules[rule].is_skipped).then(|| (rule, start..end, &text[start..end])));
        start = end;
    }
    Ok(lexemes)
}

#[test]
fn the_longest_match_wins() {
    let mut accepted = 0;
    for &(seed, parse) in LEXERS {
        let (lexer, mut rng) = (Lexer::random(seed), Rng::with_seed(seed));
        let whole: Vec<Regex> =
            lexer.rules.iter().map(|rule| Regex::new(&format!("^(?:{})$", rule.pattern)).unwrap()).collect();
        let mut text = String::new();
        for round in 0..80 {
            // Runs long enough for the vector kernels, and now and then for a scan that overshoots.
            let length = if round % 8 == 0 { [17, 33, 70][rng.usize(..3)] } else { 1 };
            let piece: String = (0..rng.usize(1..4))
                .map(|_| CHARACTERS[rng.usize(..CHARACTERS.len())].to_string().repeat(rng.usize(1..=length)))
                .collect();
            let longer = format!("{text}{piece}");
            let wanted = lex(&lexer, &whole, &longer);
            let context = format!("{longer:?}\n{}", lexer.text());
            match parse(&longer) {
                Ok(lexemes) => assert_eq!(Ok(lexemes), wanted, "{context}"),
                // A comment that is not closed takes the blame for what goes wrong inside it.
                Err(error) if error.kind() == ErrorKind::Unclosed => {
                    assert!(wanted.is_err_and(|at| error.span().start <= at), "{context}")
                }
                // A character that cannot stand inside a token, such as a string, is blamed itself.
                Err(error) if error.to_string().ends_with(" in it") => {
                    assert!(wanted.is_err_and(|at| at <= error.span().start), "{context}")
                }
                Err(error) => {
                    assert_eq!((Err(error.span().start), error.kind()), (wanted, ErrorKind::InvalidToken), "{context}");
                    assert!(longer.get(error.span()).is_some_and(|found| !found.is_empty()), "{context}");
                }
            }
            if parse(&longer).is_ok() {
                let cuts = (0..longer.len()).filter(|&cut| longer.is_char_boundary(cut)).rev().take(5);
                assert!(
                    cuts.map(|cut| parse(&longer[..cut]))
                        .all(|prefix| prefix.err().is_none_or(|error| error.is_incomplete())),
                    "{context}"
                );
                text = if longer.len() < 90 { longer } else { String::new() };
                accepted += 1;
            }
        }
    }
    assert!(accepted > 5 * LEXERS.len());
}
