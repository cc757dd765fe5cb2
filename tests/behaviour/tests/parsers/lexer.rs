//! Which tokens a text gives.

use crate::support::*;
use ll1gen_runtime::ErrorKind;

fn raw_string(opener: &str, rest: &str) -> Option<usize> {
    let closer = format!("\"{}", &opener[1..opener.len() - 1]);
    rest.find(&closer).map(|at| at + closer.len())
}

on_each_engine! {
    language {
        %skip r"\A#![^\n]*";
        %skip r"\s+";
        %skip r"--[^\n]*";
        %skip "--[[" .. "]]";
        %skip "/*" .. "*/";
        %skip "(*" .. "*)" %nested;
        %token INT "an integer" = r"[0-9]+";
        %fragment DIGITS = r"[0-9]+";
        %token FLOAT "a float" = r"(?&DIGITS)\.(?&DIGITS)";
        %token NAME "a name" = r"\p{XID_Start}\p{XID_Continue}*";
        %token STRING "a string" = r#""([^"\\\n]|\\[n"\\])*""#;
        %token RAW "a raw string" = r##"r#*""## %finish raw_string;
        %token QUOTE "a quotation" = "«" .. "»";
        %token ARROW = "->";
        %invalid "malformed number" = r"[0-9][0-9a-z]*";

        pub tokens -> String = all:token* { all.join(" ") };
        token -> String
            = t:INT { format!("int:{t}") }
            | t:FLOAT { format!("float:{t}") }
            | t:NAME { format!("name:{t}") }
            | t:(STRING | RAW | QUOTE) { format!("string:{}", t.len()) }
            | t:("if" | "select"i | "." | ".." | "/" | "*" | "->" | "#") { t.to_owned() };
        pub binding -> &str = "let" name:NAME ARROW;
    }

    #[test]
    fn the_longest_match_wins_and_falls_back() {
        assert_eq!(parse_tokens("if iffy i if2 élan").unwrap(), "if name:iffy name:i name:if2 name:élan");
        assert_eq!(parse_tokens("1..2 1.2 1. ...").unwrap(), "int:1 .. int:2 float:1.2 int:1 . .. .");
    }

    #[test]
    fn a_literal_can_ignore_case() {
        assert_eq!(parse_tokens("SeLeCt SELECTS IF").unwrap(), "SeLeCt name:SELECTS name:IF");
    }

    #[test]
    fn code_between_comments_survives() {
        assert_eq!(parse_tokens("/* a **/ x /*/ /* */ y").unwrap(), "name:x name:y");
        assert_eq!(parse_tokens("(* (* a *) b *) x (**) * /").unwrap(), "name:x * /");
        assert_eq!(parse_tokens("--[[ a ]] x --[ b ]] y\nz --[[\n]]").unwrap(), "name:x name:z");
    }

    #[test]
    fn an_anchored_skip_matches_only_at_the_start() {
        assert_eq!(parse_tokens("#!/bin/x\n# a").unwrap(), "# name:a");
        assert_eq!(parse_tokens("\u{feff}#!/bin/x\na").unwrap(), "name:a");
        assert_eq!(parse_tokens(" #!/bin/x").unwrap_err().span(), 2..3);
    }

    #[test]
    fn a_function_or_a_closer_finishes_a_token() {
        assert_eq!(parse_tokens(r###"r##"a"#b"## r r"" «é»"###).unwrap(), "string:11 name:r string:3 string:6");
    }

    #[test]
    fn what_is_not_closed_is_reported_at_its_opener() {
        for (input, wanted) in [
            ("a\n \"bc", "2:2: unclosed string"),
            ("a \"bc\nd\"", "1:3: unclosed string"),
            ("a /* b\n c", "1:3: unclosed comment"),
            ("a (* (* b *)", "1:3: unclosed comment"),
            ("a r#\"b\"", "1:3: unclosed raw string"),
            ("a «b", "1:3: unclosed quotation"),
        ] {
            let error = parse_tokens(input).unwrap_err();
            assert_eq!((&*error.to_string(), error.kind()), (wanted, ErrorKind::Unclosed));
        }
    }

    #[test]
    fn invalid_text_says_what_is_wrong() {
        assert_eq!(message(parse_tokens("1 23ab")), "1:3: malformed number: `23ab`");
        assert_eq!(message(parse_tokens(r#"a "b\q""#)), "1:5: invalid string: bad escape `\\q` in it");
    }

    #[test]
    fn a_span_never_splits_a_character() {
        for (input, found) in [("é 😀 b", "😀"), ("a¬", "¬"), ("\"\\😀\"", "\\😀"), ("a\u{feff}", "\u{feff}")] {
            let error = parse_tokens(input).unwrap_err();
            assert_eq!((&input[error.span()], error.kind()), (found, ErrorKind::InvalidToken));
        }
    }

    #[test]
    fn a_keyword_in_place_of_a_name_is_called_reserved() {
        assert_eq!(parse_binding("let iffy ->").unwrap(), "iffy");
        assert_eq!(message(parse_binding("let if ->")), "1:5: expected a name, found `if`, which is a reserved word");
        assert_eq!(message(parse_binding("let a if")), "1:7: expected `->`, found `if`");
    }

    #[test]
    fn input_that_stops_inside_a_token_is_incomplete_if_the_token_would_fit() {
        for input in ["", "le", "let", "let a -", "let a /* b", "let if"] {
            assert!(parse_binding(input).unwrap_err().is_incomplete(), "{input}");
        }
        for input in ["lo", "let \"a", "let if ", "let a b", "let a -> b"] {
            assert!(!parse_binding(input).unwrap_err().is_incomplete(), "{input}");
        }
        assert!(parse_tokens("a \"b\\").unwrap_err().is_incomplete());
        assert!(parse_tokens("r#\"a\n").unwrap_err().is_incomplete());
        assert!(!parse_tokens("a \"b\n").unwrap_err().is_incomplete());
    }

    #[test]
    fn huge_tokens_and_many_comments_need_no_stack() {
        on_a_usual_stack(|| {
            assert_eq!(parse_tokens(&format!("\"{}\"", "abcdefgh\\n".repeat(1_000_000))).unwrap(), "string:10000002");
            assert_eq!(parse_tokens(&("--\n".repeat(1_000_000) + "a")).unwrap(), "name:a");
            assert_eq!(parse_tokens(&nested("(*", " ", "*)", 200_000)).unwrap(), "");
        });
    }
}

on_each_engine! {
    patterns {
        %skip " ";
        %skip r"/\*([^*]|\*+[^*/])*\*+/";
        %token HEX = r"[0-9a-f]+";
        %token WORD = r"[a-z]+" %priority 1;
        %token TAG = r"<(a*b?)*>";
        pub kinds -> String = kinds:kind* { kinds.concat() };
        kind -> &'static str = HEX { "h" } | WORD { "w" } | TAG { "t" } | ("/" | "*") { "" };
    }

    #[test]
    fn priority_settles_a_tie_but_not_a_longer_match() {
        assert_eq!(parse_kinds("cafe caf3 12 <aab> <>").unwrap(), "whhtt");
    }

    /// Scanning to the end from each opener would take hours.
    #[test]
    fn many_unclosed_openers_take_linear_time() {
        let openers = "/* ".repeat(100_000);
        assert_eq!(parse_kinds(&openers).unwrap(), "");
        assert_eq!(message(parse_kinds(&(openers + "?"))), "1:1: unclosed comment");
    }
}

on_each_engine! {
    bytes {
        %input &[u8];
        %skip " ";
        %token STRING "a string" = r#""[^"]*""#;
        %token MARK = r"\xFF";
        %token GREEK = r"(?u)\p{Greek}+";
        pub items -> Vec<&[u8]> = (STRING | MARK | GREEK | "é")*;
    }

    #[test]
    fn patterns_match_single_bytes_unless_they_ask_for_utf8() {
        let items: [&[u8]; 4] = [b"\"caf\xe9\"", b"\xff", "αβ".as_bytes(), "é".as_bytes()];
        assert_eq!(parse_items(&items.join(&b' ')).unwrap(), items);
    }

    #[test]
    fn a_stray_byte_is_shown_escaped() {
        let input = b"\"\xe9\" \xfe";
        let error = parse_items(input).unwrap_err();
        assert_eq!((error.span(), error.column()), (4..5, 5));
        assert!(error.render(&input[..]).ends_with("found `\\xfe`\n  |\n1 | \"\\xe9\" \\xfe\n  |        ^^^^"));
    }
}

/// It trusts the digit in the opener, whatever is left of the input.
fn careless(opener: &str, _rest: &str) -> Option<usize> {
    opener[1..].parse().ok()
}

on_each_engine! {
    openers {
        %tree;
        %skip " ";
        %skip r"%[0-9]" %finish careless;
        %token COUNTED "a counted string" = r"#[0-9]" %finish careless;
        %token BLOCK = "<[" .. "]>" %priority 1;
        %token ANGLE = r"<[^ ]*";
        pub items -> Vec<&str> = (COUNTED | BLOCK | ANGLE)*;
    }

    #[test]
    fn an_opener_beats_a_longer_match_of_lower_priority() {
        assert_eq!(parse_items("<[a b]><[]><a[ %2#1#1a").unwrap(), ["<[a b]>", "<[]>", "<a[", "#1a"]);
    }

    #[test]
    fn a_length_that_does_not_fit_the_input_is_an_error() {
        for input in ["#9ab", "#1é", "%9", "%1é"] {
            assert_eq!(parse_items(input).unwrap_err().span().start, 0, "{input}");
            assert!(!parse_items_tree(input).errors().is_empty());
        }
    }
}
