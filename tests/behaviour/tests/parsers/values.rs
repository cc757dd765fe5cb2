//! Bindings, spans, and when actions run.

use crate::support::*;
use ll1gen_runtime::ErrorKind;
use std::ops::Range;
use std::rc::Rc;

on_each_engine! {
    bindings {
        %skip " ";
        %token NAME = r"[a-z]+";
        pub one -> &str = "(" name:NAME ")";
        pub several -> (&str, &'input str) = a:NAME "=" b:NAME;
        pub only -> &str = NAME;
        pub untyped = NAME;
        pub changed -> Vec<&str> = mut all:NAME* "," last:NAME { all.push(last); all };
        pub early -> usize = name:NAME { if name == "none" { return 0; } name.len() };
        pub mixed -> (fn(&str) -> Option<&str>, &str, [&str; 3 & 1]) = name:NAME { (|text| text.get(1..), name, [name]) };
        pub closure -> Box<dyn Fn(&str) -> bool + '_> = name:NAME { Box::new(move |other| other == name) };
    }

    #[test]
    fn with_no_action_the_value_is_what_is_bound() {
        assert_eq!(parse_one("(a)").unwrap(), "a");
        assert_eq!(parse_several("a = b").unwrap(), ("a", "b"));
        assert_eq!(parse_only(" a ").unwrap(), "a");
        assert!(matches!(parse_untyped("a"), Ok(())));
    }

    #[test]
    fn a_lifetime_left_out_is_that_of_the_input_except_in_a_function_type() {
        let (function, name, names) = parse_mixed("a").unwrap();
        assert_eq!((function(&String::from("xy")), name, names), (Some("y"), "a", ["a"]));
    }

    #[test]
    fn an_action_is_the_body_of_a_function() {
        assert_eq!(parse_changed("a b, c").unwrap(), ["a", "b", "c"]);
        assert_eq!([parse_early("none").unwrap(), parse_early("some").unwrap()], [0, 4]);
        assert!(parse_closure("a").unwrap()("a"));
    }
}

on_each_engine! {
    spans {
        %skip r"\s+";
        %left "+";
        pub optionals -> Range<usize> = "(" at:padded ")";
        padded -> Range<usize> = "a"? maybe "b"? maybe_not at:@;
        maybe = "m" | ;
        maybe_not = "n"*;
        pub sums -> Vec<Range<usize>> = mut l:sums "+" r:sums at:@ { l.extend(r); l.push(at); l } | "x" { Vec::new() };
        pub prefixed -> Range<usize> = at:@ "a" "b" | "a" at:@ "m";
        pub inlined -> (Range<usize>, Range<usize>) = "(" inner:inline_pair ")" outer:@;
        %inline inline_pair -> Range<usize> = "a" "b" at:@ | at:@;
        pub right -> Vec<Range<usize>> = "x" mut rest:right at:@ { rest.push(at); rest } | { Vec::new() };
    }

    #[test]
    fn what_is_absent_does_not_stretch_a_span() {
        for inside in ["a", "m", "b", "n  n", "a  b", "m  n"] {
            let input = format!("\u{feff}(  {inside}  )");
            assert_eq!(&input[parse_optionals(&input).unwrap()], inside);
        }
    }

    #[test]
    fn an_empty_span_is_just_after_the_token_before() {
        assert_eq!(parse_optionals(" (  )").unwrap(), 2..2);
        assert_eq!(parse_inlined(" (  )").unwrap(), (2..2, 1..5));
    }

    #[test]
    fn recursive_and_inline_rules_have_their_own_spans() {
        assert_eq!(parse_sums(" x + x + x ").unwrap(), [1..6, 1..10]);
        assert_eq!(parse_right(" x x x ").unwrap(), [5..6, 3..6, 1..6]);
        assert_eq!(parse_inlined("( a b )").unwrap(), (2..5, 0..7));
    }

    #[test]
    fn asking_for_a_span_causes_no_conflict() {
        assert_eq!([parse_prefixed(" a b ").unwrap(), parse_prefixed("a m").unwrap()], [1..4, 0..3]);
    }
}

on_each_engine! {
    order {
        %context log: &mut String;
        %token LETTER = r"[a-z]";
        %left "+";
        %right "^";
        pub expr = expr plus expr { log.push('S') } | expr "^" expr { log.push('P') } | letter | "[" rest "]";
        %inline plus = "+" { log.push('+') };
        rest = letter rest { log.push('R') } | { log.push('E') };
        letter = letter:LETTER { log.push_str(letter) };
    }

    #[test]
    fn actions_run_as_an_lr_parser_reduces() {
        for (input, wanted) in [("a+b+c", "ab+Sc+S"), ("a^b^c+d", "abcPPd+S"), ("[ab]", "abERR")] {
            let mut log = String::new();
            parse_expr(input, &mut log).unwrap();
            assert_eq!(log, wanted);
        }
    }
}

on_each_engine! {
    failures {
        %skip " ";
        %token NUM = r"[0-9]+";
        pub bytes -> Vec<u8> = sep1<byte, ",">;
        byte -> u8 = "#" n:NUM { n.parse()? } | "!" { return Err("two\nlines".into()) };
    }

    #[test]
    fn a_failed_action_is_located_at_its_alternative_and_keeps_its_cause() {
        let error = parse_bytes("#1, # 256 , #2").unwrap_err();
        assert_eq!((error.kind(), error.span(), error.expected().count()), (ErrorKind::Action, 4..9, 0));
        assert_eq!(error.to_string(), "1:5: number too large to fit in target type");
        assert!(error.into_cause().unwrap().is::<std::num::ParseIntError>());
        assert_eq!(message(parse_bytes("!")), "1:1: two\\nlines");
    }

    #[test]
    fn a_syntax_error_in_the_next_token_comes_first() {
        assert_eq!(message(parse_bytes("#256 #")), "1:6: expected `,` or end of input, found `#`");
        assert_eq!(parse_bytes("#256,,").unwrap_err().kind(), ErrorKind::Action);
    }
}

on_each_engine! {
    drops {
        %context shared: &Rc<()>;
        pub list -> Vec<Rc<()>> = "(" all:item* ")";
        item -> Rc<()> = "x" { shared.clone() } | a:list "!" { a.into_iter().next().ok_or("empty")? };
    }

    #[test]
    fn a_failed_parse_drops_every_value() {
        let shared = Rc::new(());
        for input in ["(xx(xx", "(x(x)!()!)", "(xx)x"] {
            assert!(parse_list(input, &shared).is_err());
            assert_eq!(Rc::strong_count(&shared), 1);
        }
    }
}
