//! Look-ahead, fragments, and modes that share tokens.

on_each_engine! {
    look_ahead {
        %skip " ";
        %token INT = r"[0-9]+\b";
        %token FLOAT = r"[0-9]+\.[0-9]+|[0-9]+\.(?![.a-z])";
        %token NAME = r"[a-z]+";
        %token LABEL = r"[a-z]+(?= *:)" %priority 1;
        pub kinds -> String = all:kind* { all.concat() };
        kind -> &str = INT { "i" } | FLOAT { "f" } | NAME { "n" } | LABEL { "l" } | ".." | "." | ":";
    }

    #[test]
    fn what_follows_decides_and_is_not_taken() {
        let cases = [("1.", "f"), ("1..2", "i..i"), ("1.max 1. 2.5", "i.nff"), ("a  : b", "l:n"), ("a b", "nn")];
        for (input, kinds) in cases {
            assert_eq!(parse_kinds(input).unwrap(), kinds, "{input}");
        }
        assert!(parse_kinds("12a").is_err());
    }
}

on_each_engine! {
    fragments {
        %fragment X = r"(?ix) x # a note with [ in it";
        %fragment PAIR = r"(?<first>a)b|c";
        %token WORD = r"(?&X)y (?&PAIR)(?&PAIR)[[:digit:](?&X)]";
        pub word = WORD;
    }

    #[test]
    fn a_fragment_is_a_whole_pattern_with_its_own_flags() {
        let verdicts = ["Xy abc1", "xy cab&", "xY abc1", "xyabc1", "xy abcx"].map(|input| parse_word(input).is_ok());
        assert_eq!(verdicts, [true, true, false, false, false]);
    }
}

on_each_engine! {
    shared_modes {
        %skip " ";
        %token NAME = r"[a-z]+";
        %token STRING = r"'[^']*'";
        %token "=" %push value;
        %mode value: main {
            %token STRING %pop;
            %token BOOLEAN = r"yes|no" %pop;
        }
        pub pairs -> Vec<(&str, &str)> = (key:(NAME | STRING) "=" NAME? value:(STRING | BOOLEAN))*;
    }

    #[test]
    fn a_mode_has_its_parents_tokens_and_its_own_win() {
        assert_eq!(parse_pairs("yes = no 'a' = raw 'b' no = yes").unwrap(), [("yes", "no"), ("'a'", "'b'"), ("no", "yes")]);
    }
}
