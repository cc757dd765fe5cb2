//! A repair changes what the lexer does next, as real text would.

use crate::support::*;

on_each_engine! {
    modes {
        %recover;
        %skip r"\s+";
        %token KEY "a key" = r"[a-z]+";
        %token "=" %push value;
        %mode value {
            %skip " ";
            %token STRING "a string" = r#""[^"\n]*""# %pop;
            %token WORD "a word" = r"[a-z0-9]+" %pop;
        }
        pub file -> Vec<&str> = (k:KEY "=" (STRING | WORD) ","?)*;
        pub sum = KEY "=" "+" WORD;
    }

    #[test]
    fn a_damaged_or_inserted_token_changes_the_mode() {
        for line in ["b = \"x", "b \"x\"", "b 1", "b =", "b = ,", "b == 1", "b = ?"] {
            let input = format!("a = 1\n{line}\nc = \"y\"\nd = z");
            let parsed = parse_file_recovering(&input);
            assert_eq!((parsed.errors.len(), parsed.value.map(|keys| keys.len())), (1, Some(4)), "{line}");
        }
    }

    #[test]
    fn no_message_sets_a_token_against_itself() {
        let words = ["a", "=", ",", "+", "\"", "\"x\"", "\n"];
        for input in sequences(&words, 4).iter().map(|words| words.join(" ")) {
            let errors = [parse_file_recovering(&input).errors, parse_sum_recovering(&input).errors];
            for text in errors.iter().flat_map(|errors| messages(errors)) {
                for token in ["`=`", "`,`", "`+`"] {
                    let is_listed = text.split_once(&format!(", found {token}")).is_some_and(|(list, _)| list.contains(token));
                    assert!(!is_listed && !text.contains(&format!("{token} in place of {token}")), "{input:?}: {text}");
                }
            }
        }
        let wanted = "1:5: unexpected `+`, which would fit, but is no token in the mode that the lexer is in";
        assert_eq!(message(parse_sum("a = +1")), wanted);
    }
}

on_each_engine! {
    templates {
        %recover;
        %skip r"\s+";
        %token NAME "a name" = r"[a-z]+";
        %token "`" %push template;
        %mode template {
            %token TEXT "text" = r"[^`]+";
            %token "`" %pop;
        }
        pub file = (NAME "=" expr ";")*;
        expr = term ("+" term)*;
        term = NAME | "(" expr ")" | "`" TEXT? "`";
    }

    #[test]
    fn no_mode_is_entered_to_get_past_an_error() {
        let errors = messages(&parse_file_recovering("a = (b + ;\nc = `+ d +`;\ne = f;").errors);
        assert!(errors.len() == 1 && errors[0].ends_with("to close the `(` at 1:5"), "{errors:?}");
    }

    #[test]
    fn a_backtick_is_not_quoted_in_backticks() {
        assert_eq!(message(parse_file("a = b`")), "1:6: expected `;` or `+`, found \"`\"");
        assert_eq!(message(parse_file("a = `b")), "1:7: expected \"`\", found end of input");
    }
}

on_each_engine! {
    contextual {
        %recover;
        %contextual;
        %skip " ";
        %token KEY "a key" = r"[a-z0-9]+";
        %token NUMBER "a number" = r"[0-9]+";
        pub file -> Vec<&str> = (k:KEY "=" value "\n" | k:"\n")*;
        value = NUMBER | "true" | "[" sep0<value, ","> "]" | "[[" KEY "]]";
    }

    #[test]
    fn text_is_read_as_the_repaired_input_allows() {
        let parsed = parse_file_recovering("1 2\ntrue = true\n");
        assert_eq!((parsed.value.unwrap(), messages(&parsed.errors).len()), (vec!["1", "true"], 1));
    }

    #[test]
    fn an_unwanted_token_is_read_whole() {
        let errors = messages(&parse_file_recovering("a = treu\nb = 1\n").errors);
        assert!(errors.len() == 1 && errors[0].ends_with("found `treu`; did you mean `true`?"), "{errors:?}");
    }

    #[test]
    fn a_line_that_guesses_cannot_mend_is_one_error() {
        let parsed = parse_file_recovering("a = 1\nb c, which is = no [ pair\nd = 2\n");
        assert_eq!((parsed.value, parsed.errors.len()), (Some(vec!["a", "\n", "d"]), 1));
        let commas = messages(&parse_file_recovering("a = [1 2 3 4]\n").errors);
        assert!(commas.len() == 3 && commas.iter().all(|error| error.contains("missing `,`")), "{commas:?}");
    }

    #[test]
    fn soft_brackets_are_not_blamed_wrongly() {
        for input in ["a = [ [1 2]]\n", "a = [[ ]]\n", "a = [1 2, [3, [4]] ]\n"] {
            assert_eq!(parse_file(input).unwrap_err().opener(), None, "{input}");
        }
    }
}

on_each_engine! {
    free_text {
        %recover;
        %contextual;
        %skip " ";
        %token KEY = r"[a-z]+";
        %token NUMBER = r"[0-9]+";
        %token TEXT = r"[^\n]+";
        pub keys = KEY*;
        pub file -> Vec<&str> = (k:KEY "=" NUMBER ";" | k:KEY ":" TEXT "\n" | k:"\n")*;
    }

    #[test]
    fn an_error_is_not_hidden_by_making_text_of_it() {
        assert_eq!(parse_file_recovering("a = x; b = 2;\n").value.unwrap(), ["a", "b", "\n"]);
    }

    #[test]
    fn a_long_line_of_junk_is_not_read_again_for_each_token() {
        assert_eq!(parse_keys_recovering(&"1 ".repeat(30_000)).errors.len(), 1);
    }
}

on_each_engine! {
    indentation {
        %recover;
        %skip r"[ \n]+";
        %token NAME "a name" = r"[a-z]+";
        %indent NEWLINE INDENT DEDENT %outside "(" ")";
        pub block -> String = all:stat+ { all.concat() };
        stat -> String
            = "while" NAME ":" NEWLINE INDENT b:block DEDENT { format!("<{b}>") }
            | n:NAME "(" NAME* ")" NEWLINE { n.to_owned() };
    }

    #[test]
    fn the_blocks_after_a_repair_are_as_they_were() {
        for start in ["while x:\n  a(y", "while x\n  a()", "whlie x:\n  a()", "while x:\n  a())", "while x:\n  a(?)"] {
            let parsed = parse_block_recovering(&format!("{start}\n  while y:\n    b()\n  c()\nd()\n"));
            assert_eq!((parsed.errors.len(), parsed.value.as_deref()), (1, Some("<a<b>c>d")), "{start}");
        }
    }
}
