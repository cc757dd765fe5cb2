//! `%soft` and `%contextual`: tokens that are tried only where the grammar allows them.

use crate::support::*;

on_each_engine! {
    expressions {
        %recover;
        %tree;
        %skip " ";
        %token ID = r"[a-z]+";
        %token INT = r"-?[0-9]+";
        %token RE = r"/[^/]+/";
        %soft INT RE ">>";
        %left ">>";
        %left "-";
        %left "/";
        pub e -> String
            = l:e op:"-" r:e { format!("({l}{op}{r})") }
            | l:e op:"/" r:e { format!("({l}{op}{r})") }
            | l:e op:">>" r:e { format!("({l}{op}{r})") }
            | "#" t:ty
            | text:(ID | INT | RE) { text.to_owned() };
        ty -> String = "[" name:ID inner:("<" t:ty ">")? { format!("{name}{}", inner.unwrap_or_default()) };
    }

    #[test]
    fn a_soft_token_gives_way_where_it_is_not_allowed() {
        let cases = [
            ("3-3", "(3-3)"),
            ("3--3", "(3--3)"),
            ("a / b / c", "((a/b)/c)"),
            ("/ b / / c", "(/ b //c)"),
            ("#[a<[b<[c>>>>1", "(abc>>1)"),
        ];
        for (input, grouped) in cases {
            assert_eq!(parse_e(input).ok().as_deref(), Some(grouped), "{input}");
            assert_eq!(parse_e_recovering(input).value.as_deref(), Some(grouped));
            assert!(parse_e_tree(input).errors().is_empty());
        }
    }

    #[test]
    fn recovery_steers_to_the_end_of_a_long_input() {
        let input = "a".to_owned() + &" / a".repeat(20_000) + " >>";
        assert_eq!(parse_e_tree(&input).errors().len(), 1);
    }
}

on_each_engine! {
    headers {
        %contextual;
        %skip " ";
        %token ID = r"[a-z]+";
        %token REST = r"[^\n]+";
        %token NAT = r"[0-9]+";
        %token INT = r"-?[0-9]+";
        pub line -> (&str, &str) = key:ID ":" value:REST;
        pub op -> &str = "push" n:INT | "drop" n:NAT | "let" n:ID;
    }

    #[test]
    fn tokens_that_never_meet_do_not_tie() {
        assert_eq!(parse_line("push:a: b").unwrap(), ("push", "a: b"));
        assert_eq!([parse_op("push 1").unwrap(), parse_op("drop 1").unwrap()], ["1", "1"]);
        assert_eq!(parse_op("let let").unwrap(), "let");
    }

    #[test]
    fn a_word_does_not_match_before_a_letter() {
        let error = parse_op("letx").unwrap_err();
        assert_eq!((error.span().start, expected(&error)), (0, vec!["drop", "let", "push"]));
    }
}

on_each_engine! {
    line_ends {
        %skip r"[ \n]";
        %token ID = r"[a-z]+";
        %soft "\n";
        pub lines -> Vec<usize> = sep1<sum, "\n">;
        sum -> usize = terms:sep1<ID, "+"> { terms.len() };
    }

    #[test]
    fn an_allowed_soft_token_beats_a_skip() {
        assert_eq!(parse_lines("\na +\n b\nc").unwrap(), [2, 1]);
    }
}
