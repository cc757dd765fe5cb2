//! Operators group as in Bison, and each class takes its grammars.

use crate::support::*;

on_each_engine! {
    operators {
        %skip " ";
        %token NAME = r"[a-z]";
        %left "||";
        %nonassoc "<";
        %left "+" "-";
        %left "*";
        %precedence NEG;
        %right "^";
        %precedence "!";
        pub expr -> String
            = l:expr op:binary r:expr { format!("({l}{op}{r})") }
            | "-" e:expr %prec NEG { format!("(-{e})") }
            | e:expr "!" { format!("({e}!)") }
            | n:NAME { n.to_owned() };
        %inline binary -> &str = "||" | "<" | "+" | "-" | "*" | "^";
    }

    #[test]
    fn levels_and_sides_decide_the_grouping() {
        for grouped in [
            "((a-b)-c)", "(a^(b^c))", "(a+(b*c))", "((a*b)+c)", "(-(a^b))", "(a^(-b))", "((-a)*b)", "((a^(-b))*c)",
            "(a^(-(b^c)))", "(-(a!))", "((a<b)||(c<d))", "(a-(-(-b)))",
        ] {
            assert_eq!(parse_expr(&grouped.replace(['(', ')'], "")).unwrap(), grouped);
        }
    }

    #[test]
    fn a_nonassociative_operator_does_not_chain() {
        let error = parse_expr("a<b+c<d").unwrap_err();
        assert_eq!((error.span(), expected(&error)), (5..6, vec!["!", "$end", "*", "+", "-", "^", "||"]));
    }
}

#[test]
fn an_slr_grammar_needs_no_class() {
    ll1gen_macros::grammar! {
        pub list -> (char, usize) = n:round "." { ('r', n) } | n:square "!" { ('s', n) };
        round -> usize = "(" n:round ")" { n + 1 } | "x" { 0 };
        square -> usize = "(" n:square "]" { n + 1 } | "y" { 0 };
    }
    assert_eq!([parse_list("((x)).").unwrap(), parse_list("(y]!").unwrap()], [('r', 2), ('s', 1)]);
    assert_eq!(message(parse_list("(y)")), "1:3: expected `]`, found `)`");
}

#[test]
fn lr1_tells_apart_what_lalr_merges() {
    ll1gen_macros::grammar! {
        %class lr1;
        pub which -> u8 = "a" n:one "d" | "b" n:two "d" | "a" n:two "e" | "b" n:one "e";
        one -> u8 = "c" { 1 };
        two -> u8 = "c" { 2 };
    }
    assert_eq!(["acd", "bcd", "ace", "bce"].map(|input| parse_which(input).unwrap()), [1, 2, 2, 1]);
}

#[test]
fn with_no_class_precedence_settles_only_real_conflicts() {
    ll1gen_macros::grammar! {
        %left "+";
        // A `+` can follow `one`, but not after an `a`.
        pub count -> u8 = "a" n:one | "a" n:two | n:one "+" "b";
        one -> u8 = "+" { 1 };
        two -> u8 = "+" "+" { 2 };
    }
    assert_eq!(["a+", "a++", "++b"].map(|input| parse_count(input).unwrap()), [1, 2, 1]);
}
