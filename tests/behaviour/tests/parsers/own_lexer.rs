//! `%lexer`: tokens from the user's own iterator.

use crate::support::*;
use ll1gen_runtime::ErrorKind;
use std::cell::{Cell, RefCell};
use std::ops::Range;

/// It is neither `Copy` nor `Clone`.
#[derive(Debug, PartialEq)]
pub enum Token<'a> {
    Number(i64),
    Name(&'a str),
    Range { from: String, to: String },
    Sign(char),
}

/// A token for each word.
fn lex(input: &str) -> impl Iterator<Item = (Result<Token<'_>, &'static str>, Range<usize>)> {
    input.split_whitespace().map(move |word| {
        let token = match (word.parse(), word.split_once(".."), word.chars().next().unwrap()) {
            (Ok(number), ..) => Ok(Token::Number(number)),
            (_, Some((from, to)), _) => Ok(Token::Range { from: from.to_owned(), to: to.to_owned() }),
            (.., '?') => Err("no questions"),
            (.., 'a'..='z') => Ok(Token::Name(word)),
            (.., sign) => Ok(Token::Sign(sign)),
        };
        let start = word.as_ptr().addr() - input.as_ptr().addr();
        (token, start..start + word.len())
    })
}

on_each_engine! {
    words {
        %lexer Token<'input>;
        %recover;
        %tree;
        %token NUM "a number" -> i64 = Token::Number(n);
        %token "zero" = Token::Name("zero");
        %token NAME "a name" -> &str = Token::Name(name);
        %token RANGE "a range" -> (String, String) = Token::Range { from, to: last };
        %token "+" = Token::Sign('+');
        %token "(" = Token::Sign('(' | '[');
        %token ")" = Token::Sign(')');
        %left "+";

        pub sum -> i64
            = l:sum "+" r:sum { l.checked_add(r).ok_or("overflow")? }
            | "(" s:sum ")"
            | NUM
            | "zero" { 0 }
            | name:NAME { name.len() as i64 };
        pub whole -> (Token<'input>, (String, String), Range<usize>) = open:"(" range:RANGE "+"? at:@;
    }

    fn sum(input: &str) -> Result<i64, ll1gen_runtime::ParseError> {
        parse_sum(input, lex(input))
    }

    #[test]
    fn a_value_is_what_the_pattern_binds_or_else_the_token() {
        assert_eq!(sum("1 + ( abc + zero )").unwrap(), 4);
        let input = " [ a..b ";
        assert_eq!(parse_whole(input, lex(input)).unwrap(), (Token::Sign('['), ("a".into(), "b".into()), 1..7));
    }

    #[test]
    fn errors_keep_their_places_and_exact_expected_tokens() {
        assert_eq!(message(sum("( 1\n 2")), "2:2: expected `+` or `)`, found `2`");
        assert_eq!(message(sum("1 *")), "1:3: expected `+` or end of input, found `*`");
        let error = sum("1 +").unwrap_err();
        assert_eq!((error.is_incomplete(), error.span(), expected(&error)), (true, 3..3, vec!["(", "NAME", "NUM", "zero"]));
        assert_eq!(message(sum("( 9223372036854775807 + 1 )")), "1:3: overflow");
        assert_eq!(sum(&"( ".repeat(5000)).unwrap_err().kind(), ErrorKind::TooDeep);
    }

    #[test]
    fn the_lexer_can_fail() {
        let error = sum("1 + ?").unwrap_err();
        assert_eq!((error.kind(), &*error.to_string()), (ErrorKind::InvalidToken, "1:5: no questions"));
        assert!(error.cause().is_some());
    }

    #[test]
    fn tokens_are_read_only_as_far_as_the_error() {
        let (input, read) = ("1 2 3 4 5 6", Cell::new(0));
        assert!(parse_sum(input, lex(input).inspect(|_| read.set(read.get() + 1))).is_err());
        assert_eq!(read.get(), 2);
    }

    #[test]
    fn spans_that_lie_outside_the_text_do_not_panic() {
        for span in [1..2, 5..9, Range { start: 2, end: 0 }] {
            let tokens = || [1, 2].map(|n| (Ok::<_, &str>(Token::Number(n)), span.clone()));
            assert!(parse_sum("é", tokens()).unwrap_err().render("é").contains('^'));
            assert_eq!(parse_sum_recovering("é", tokens()).errors.len(), 1);
            assert_eq!(parse_sum_tree("é", tokens()).root().text(), "é");
        }
    }

    #[test]
    fn recovery_supplies_tokens_that_have_no_payload() {
        let recover = |input| parse_sum_recovering(input, lex(input));
        assert_eq!(recover("1 + 2").into_result().unwrap(), 3);
        let parsed = recover("( 1 + ? 2 + 3 + 4");
        assert_eq!(messages(&parsed.errors), ["1:7: no questions", "1:18: missing `)`, to close the `(` at 1:1"]);
        assert_eq!(parsed.value, Some(10));
        let parsed = parse_whole_recovering("a..b +", lex("a..b +"));
        assert_eq!((parsed.value, parsed.errors.len()), (None, 1));
    }

    #[test]
    fn a_tree_keeps_the_text_between_tokens() {
        for (input, errors) in [(" 1  + a ", 0), (" ( 1 + ? a ", 2), ("", 1)] {
            let tree = parse_sum_tree(input, lex(input));
            let leaves = tree.root().descendants().filter(|node| node.is_token());
            assert_eq!((&*leaves.map(|node| node.text()).collect::<String>(), tree.errors().len()), (input, errors));
        }
    }
}

#[test]
fn tokens_can_be_plain_strings() {
    ll1gen_macros::grammar! {
        %lexer &str;
        %token "-o" = "-o";
        %token WORD -> &str = word;
        pub output -> &str = "-o" name:WORD;
    }
    let tokens = [("-o", 0..2), ("a", 3..4)].map(|(word, span)| (Ok::<_, &str>(word), span));
    assert_eq!(parse_output("-o a", tokens).unwrap(), "a");
}

#[test]
fn a_pattern_can_have_ranges_constants_and_alternatives() {
    const ZERO: u8 = 0;
    ll1gen_macros::grammar! {
        %lexer Option<u8>;
        %token NOUGHT = Some(ZERO) | None;
        %token SMALL -> u8 = Some(n @ 1..=9) | Some(n @ u8::MAX);
        pub small -> Vec<u8> = (NOUGHT n:SMALL)*;
    }
    let tokens = [Some(0), Some(7), None, Some(255)].map(|token| (Ok::<_, &str>(token), 0..0));
    assert_eq!(parse_small("", tokens).unwrap(), [7, 255]);
}

on_each_engine! {
    typedefs {
        %lexer (bool, &'input str);
        %recover;
        %context types: &RefCell<Vec<&'input str>>;
        %token "typedef" = (_, "typedef");
        %token ";" = (_, ";");
        %token "*" = (_, "*");
        %token TYPE = (true, _);
        %token NAME -> &str = (false, name);
        pub program -> Vec<&str> = stat*;
        stat -> &str = defined ";" { "typedef" } | TYPE "*" NAME ";" { "pointer" } | NAME "*" NAME ";" { "product" };
        defined = "typedef" name:NAME { types.borrow_mut().push(name) };
    }

    #[test]
    fn a_lexer_can_read_what_actions_wrote() {
        fn tokens<'a>(input: &'a str, types: &RefCell<Vec<&'a str>>) -> impl Iterator<Item = (Result<(bool, &'a str), String>, Range<usize>)> {
            input.split(' ').enumerate().map(|(at, word)| (Ok((types.borrow().contains(&word), word)), at..at + 1))
        }
        let (input, wanted) = ("t * a ; typedef t ; t * a ;", ["product", "typedef", "pointer"]);
        let types = RefCell::default();
        assert_eq!(parse_program(input, tokens(input, &types), &types).unwrap(), wanted);
        for (input, errors) in [(input, 0), ("t * a ; ; typedef t ; t * a ;", 1)] {
            let types = RefCell::default();
            let parsed = parse_program_recovering(input, tokens(input, &types), &types);
            assert_eq!(parsed.errors.len(), errors);
            assert_eq!(parsed.value.unwrap(), wanted, "{input}");
        }
    }
}

on_each_engine! {
    logged {
        %lexer char;
        %recover;
        %context ran: &mut String;
        %token DIGIT -> char = digit @ '0'..='9';
        %token ";" = ';';
        pub all -> Vec<Option<char>> = (item:item? ";")*;
        item -> char = digit:DIGIT { ran.push(digit); if digit == '0' { Err("zero")? } digit };
    }

    #[test]
    fn each_action_runs_once_before_and_after_an_error() {
        let cases = [
            ("1;;2;", "12", 0, Some(vec![Some('1'), None, Some('2')])),
            ("1;;23;4;", "1234", 1, Some(vec![Some('1'), None, Some('2'), Some('3'), Some('4')])),
            ("1;0;2;0;", "1020", 2, None),
        ];
        for (input, actions, errors, value) in cases {
            let tokens = input.char_indices().map(|(at, token)| (Ok::<_, &str>(token), at..at + 1));
            let mut ran = String::new();
            let parsed = parse_all_recovering(input, tokens, &mut ran);
            assert_eq!((&*ran, parsed.errors.len(), parsed.value), (actions, errors, value), "{input}");
        }
    }
}
