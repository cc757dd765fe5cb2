//! What a message says in a language with many tokens.

use crate::support::*;

on_each_engine! {
    queries {
        %recover;
        %skip r"\s+";
        %token WORD "a name" = r"[A-Za-z_]+";
        %token INT "a number" = r"[0-9]+";
        %token FLOAT "a number" = r"[0-9]+\.[0-9]+";
        %token TEXT "a string" = r"'([^'\\\n]|\\n)*'";
        %left "or"i;
        %left "=" "<" ">" "<=" ">=" "<>";
        %left "+" "-" "*" "/" "%" "||";

        pub script = sep1<query, ";">;
        query
            = ("abort"i | "begin"i | "close"i | "commit"i | "discard"i | "listen"i | "load"i | "lock"i | "move"i)
            | ("notify"i | "prepare"i | "reset"i | "revoke"i) name
            | "delete"i "from"i name
            | "create"i "table"i name "(" sep1<(name name), ","> ")"
            | "set"i name "=" (INT | FLOAT | TEXT)
            | "if"i expr "then"i query "end"i
            | "select"i sep1<(expr name?), ","> ("from"i name)?
            | "values"i "(" sep1<expr, ","> ")";
        expr "an expression"
            = expr operator expr
            | name | INT | FLOAT | TEXT | "(" expr ")" | "[" sep0<expr, ","> "]";
        %inline operator = "or"i | "=" | "<" | ">" | "<=" | ">=" | "<>" | "+" | "-" | "*" | "/" | "%" | "||";
        name = WORD | unreserved;
        unreserved
            = "abort"i | "begin"i | "close"i | "commit"i | "discard"i | "listen"i | "load"i | "lock"i | "move"i
            | "notify"i | "prepare"i | "reset"i | "revoke"i | "set"i | "year"i | "month"i | "day"i | "hour"i
            | "minute"i | "second"i;
    }

    fn recovery(input: &str) -> Vec<String> {
        messages(&parse_script_recovering(input).errors)
    }

    #[test]
    fn equal_labels_stand_once() {
        let error = parse_script("set a = ;").unwrap_err();
        assert_eq!(error.to_string(), "1:9: expected a number or a string, found `;`");
        assert_eq!(expected(&error), ["FLOAT", "INT", "TEXT"]);
    }

    #[test]
    fn a_rule_is_called_by_its_label_and_expected_stays_exact() {
        let error = parse_script("select 1 + ;").unwrap_err();
        assert_eq!(error.to_string(), "1:12: expected an expression, found `;`");
        assert_eq!((error.expected().count(), error.found()), (26, Some(";")));
    }

    #[test]
    fn keywords_that_serve_as_names_are_not_listed() {
        let error = parse_script("delete from 1").unwrap_err();
        assert_eq!(error.to_string(), "1:13: expected a name, found `1`");
        assert_eq!(error.expected().count(), 21);
    }

    #[test]
    fn no_keyword_is_made_up_to_serve_as_a_name() {
        assert_eq!(recovery("delete from"), ["1:12: expected a name, found end of input; assuming a name"]);
        assert_eq!(recovery("delete from 1 2"), ["1:13: expected a name, found `1`; assuming a name in place of `1` `2`"]);
    }

    #[test]
    fn operators_do_not_crowd_out_what_is_missing() {
        assert_eq!(message(parse_script("if a 1")), "1:6: expected an operator, `=`, `then` or `or`, found `1`");
    }

    #[test]
    fn a_list_that_is_cut_has_the_keyword_that_was_meant() {
        let text = message(parse_script("SELEC 1"));
        assert!(text.starts_with("1:1: expected `select`, "), "{text}");
        assert!(text.ends_with(" more, found `SELEC`; did you mean `select`?"), "{text}");
    }

    #[test]
    fn a_word_that_is_like_no_keyword_gets_no_guess() {
        assert!(message(parse_script("fetch 1")).ends_with("found `fetch`"));
    }

    #[test]
    fn every_slip_in_a_keyword_is_one_error_that_names_it() {
        let script = "DELETE FROM t; CREATE TABLE t (a b); SELECT a FROM t; IF a THEN VALUES (1) END";
        for keyword in ["DELETE", "CREATE", "TABLE", "SELECT", "THEN", "VALUES", "FROM"] {
            let at = script.rfind(keyword).unwrap();
            for index in at + 1..at + keyword.len() {
                let (mut dropped, mut doubled) = (script.to_owned(), script.to_owned());
                doubled.insert(index, dropped.remove(index));
                let mut swapped = script.as_bytes().to_vec();
                swapped.swap(index - 1, index);
                for broken in [dropped, doubled, String::from_utf8(swapped).unwrap()] {
                    let (errors, wanted) = (recovery(&broken), format!("did you mean `{}`", keyword.to_lowercase()));
                    assert!(errors.len() == 1 && errors[0].contains(&wanted), "{broken}: {errors:?}");
                }
            }
        }
    }

    #[test]
    fn a_slip_that_was_taken_as_a_name_is_found_later() {
        let errors = recovery("select a form t");
        assert!(errors[0].ends_with("found `t`; did you mean `from` in place of `form` at 1:10?"), "{errors:?}");
    }

    #[test]
    fn a_keyword_that_is_cut_in_two_is_one_error() {
        for input in ["sel ect a", "sel;ect a", "se]ect a"] {
            let errors = recovery(input);
            assert!(errors.len() == 1 && errors[0].ends_with("did you mean `select`?"), "{errors:?}");
        }
    }

    #[test]
    fn slips_side_by_side_are_each_named() {
        let errors = recovery("CRATE TABEL t (a b)");
        assert!(errors.len() == 2 && errors[0].ends_with("`create`?") && errors[1].ends_with("`table`?"), "{errors:?}");
    }

    #[test]
    fn an_unclosed_bracket_is_named_first_and_with_its_opener() {
        let error = parse_script("VALUES (1, 2").unwrap_err();
        let wanted = "expected `)`, `,`, an operator, `=` or `or`, found end of input; the `(` at 1:8 has no `)`";
        assert_eq!((error.message().to_string(), error.opener()), (wanted.to_owned(), Some(7..8)));
    }

    #[test]
    fn only_a_bracket_that_is_never_closed_is_blamed() {
        for (input, opener) in [
            ("values ((1) 2)", None),
            ("values (1] + 2)", None),
            ("values ((1 2)", Some(7..8)),
            ("values ([1 2]; select (3)", Some(7..8)),
            ("values ([(1])", Some(9..10)),
            ("values (1 ')", None),
        ] {
            assert_eq!(parse_script(input).unwrap_err().opener(), opener, "{input}");
        }
    }

    #[test]
    fn a_bad_escape_is_located_at_the_escape() {
        let error = parse_script(r"select 'a\nb\qc'").unwrap_err();
        assert_eq!((error.span(), error.found()), (12..14, None));
        assert_eq!(error.to_string(), r"1:13: invalid string: bad escape `\q` in it");
    }
}

on_each_engine! {
    settings {
        %recover;
        %skip " ";
        %token KEY "a key" = r"@[a-z]+";
        %token NUMBER "a number" = r"[0-9]+";
        pub setting = KEY "=" (NUMBER | "true" | "<" kind ">" | NUMBER ">>" NUMBER);
        kind = NUMBER ("<" kind ">")?;
    }

    #[test]
    fn text_that_is_no_token_is_quoted_as_a_whole_word() {
        for word in ["hello", "tryst", "h2o_é"] {
            let input = format!("@name = {word} ");
            let error = parse_setting(&input).unwrap_err();
            assert_eq!((&input[error.span()], error.found()), (word, None));
            assert!(error.to_string().ends_with(&format!("found `{word}`")), "{error}");
        }
    }

    #[test]
    fn a_keyword_is_respelt_though_the_slip_is_no_token() {
        let parsed = parse_setting_recovering("@a = ture");
        assert!(parsed.errors.len() == 1 && parsed.errors[0].to_string().ends_with("did you mean `true`?"));
    }

    #[test]
    fn the_lexer_is_blamed_for_reading_too_much() {
        let wanted = "1:10: expected `<` or `>`, found `>>`; `>>` was read as one token";
        assert_eq!(message(parse_setting("@a = <1<2>>")), wanted);
        assert!(message(parse_setting("@a = <1>>")).ends_with("found `>>`"));
    }
}
