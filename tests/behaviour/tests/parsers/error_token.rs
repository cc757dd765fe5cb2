//! yacc's `error` token. The random tests set it beside Bison.

on_each_engine! {
    deletion {
        %recover;
        %context ran: &mut Vec<&'static str>;
        pub all = stat*;
        stat = "d" cond { ran.push("delete") } | error ";" { ran.push("error") };
        cond = %empty | "w" "x";
    }

    #[test]
    fn a_broken_statement_is_dropped_and_not_completed() {
        for (input, wanted) in [("dw;", &["error"][..]), ("dwxdw;d", &["delete", "error", "delete"]), ("dw", &["error"])] {
            let mut ran = Vec::new();
            assert_eq!(parse_all_recovering(input, &mut ran).errors.len(), 1, "{input}");
            assert_eq!(ran, wanted, "{input}");
        }
    }
}

on_each_engine! {
    unterminated {
        %recover;
        %skip " ";
        pub all -> Vec<&str> = stat+;
        stat -> &str = "a" "b" { "ab" } | error;
    }

    #[test]
    fn one_error_stands_for_all_that_is_dropped() {
        assert_eq!(parse_all_recovering("b b b a b").value.unwrap(), ["b b b", "ab"]);
    }
}

on_each_engine! {
    bound {
        %recover;
        %report_all;
        %skip " ";
        pub all -> Vec<String> = stat*;
        stat -> String = "a" ";" { String::new() } | e:%error ";" { e.to_string() };
    }

    #[test]
    fn an_action_can_have_the_error_and_none_is_passed_over() {
        let parsed = parse_all_recovering("a a; ; a;");
        let messages = crate::support::messages(&parsed.errors);
        assert_eq!(messages.len(), 2);
        assert_eq!(parsed.value.unwrap(), [&*messages[0], &messages[1], ""]);
    }
}
