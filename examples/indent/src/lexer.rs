//! logos finds the tokens, and [`tokens`] turns the white space that starts a line into more of them.

use logos::Logos;
use std::ops::Range;

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(error = Fault, skip r"[ \r]+", skip(r"#[^\n]*", allow_greedy = true))]
pub enum Token<'input> {
    #[regex("[0-9]+", |lexer| lexer.slice().parse().map_err(|_| Fault::TooLarge))]
    Number(u32),
    #[regex("[a-z_]+")]
    Name(&'input str),
    #[token("repeat")]
    Repeat,
    #[token(":")]
    Colon,
    #[token("\n")]
    Newline,
    Indent,
    Dedent,
}

/// What the lexer can find wrong.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Fault {
    #[default]
    Character,
    TooLarge,
    Indentation,
}

impl From<Fault> for String {
    fn from(fault: Fault) -> String {
        String::from(match fault {
            Fault::Character => "this character has no meaning",
            Fault::TooLarge => "this number is too large",
            Fault::Indentation => "this line lines up with no block around it",
        })
    }
}

/// Each line that is not blank ends in `Newline`, and each block lies between `Indent` and `Dedent`.
pub fn tokens(input: &str) -> Vec<(Result<Token<'_>, Fault>, Range<usize>)> {
    let (mut tokens, mut margins) = (Vec::new(), vec![0]);
    // Where the line starts, while it has no token.
    let mut blank_since = Some(0);
    let end = input.len()..input.len();
    for (token, span) in Token::lexer(input).spanned().chain([(Ok(Token::Newline), end.clone())]) {
        if token == Ok(Token::Newline) {
            if blank_since.replace(span.end).is_some() {
                continue;
            }
        } else if let Some(line_start) = blank_since.take() {
            let (margin, here) = (span.start - line_start, span.start..span.start);
            if Some(&margin) > margins.last() {
                margins.push(margin);
                tokens.push((Ok(Token::Indent), here.clone()));
            }
            while margins.pop_if(|last| *last > margin).is_some() {
                let lines_up = margins.last() >= Some(&margin);
                tokens.push((if lines_up { Ok(Token::Dedent) } else { Err(Fault::Indentation) }, here.clone()));
            }
        }
        tokens.push((token, span));
    }
    tokens.extend(margins[1..].iter().map(|_| (Ok(Token::Dedent), end.clone())));
    tokens
}
