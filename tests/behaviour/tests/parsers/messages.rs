//! What a syntax error says, and where it points.

mod wording;

use crate::support::*;
use ll1gen_runtime::{ErrorKind, ParseError};

const TOKENS: [&str; 7] = ["(", ")", ",", "=", "NAME", "let", "~"];

#[test]
fn an_error_is_small_and_can_be_sent_and_boxed() {
    fn is_an_error<E: std::error::Error + Send + Sync + 'static>() {}
    is_an_error::<ParseError>();
    is_an_error::<ParseError<String>>();
    assert_eq!(size_of::<Result<(), ParseError>>(), size_of::<usize>());
}

on_each_engine! {
    calls {
        %skip r"[ \t\r\n]+";
        %skip "«" .. "»";
        %token NAME "a name" = r"\p{L}+";
        %nonassoc "~";
        pub statement = ("let" NAME "=")? expr;
        expr = expr "~" expr | NAME ("(" sep_trailing<expr, ","> ")")?;
    }

    /// Whether some valid input starts with these tokens.
    fn is_viable(tokens: &[&str]) -> bool {
        parse_statement(&tokens.join(" ")).err().is_none_or(|error| error.kind() == ErrorKind::UnexpectedEnd)
    }

    #[test]
    fn the_expected_tokens_are_those_that_trying_each_one_finds() {
        let mut prefixes = vec![Vec::new()];
        while let Some(prefix) = prefixes.pop() {
            let longer = |token| [&prefix[..], &[token]].concat();
            let fitting: Vec<&str> = TOKENS.into_iter().filter(|token| is_viable(&longer(*token))).collect();
            let can_end = parse_statement(&prefix.join(" ")).is_ok();
            let wanted: Vec<&str> = can_end.then_some("$end").into_iter().chain(fitting.iter().copied()).collect();
            assert!(!wanted.is_empty(), "{prefix:?} leads nowhere");
            for wrong in TOKENS.into_iter().chain(["?"]).filter(|token| !fitting.contains(token)) {
                assert_eq!(expected(&parse_statement(&longer(wrong).join(" ")).unwrap_err()), wanted, "{prefix:?}");
            }
            prefixes.extend(fitting.into_iter().map(longer).filter(|longer| longer.len() < 9));
        }
    }

    #[test]
    fn trailing_tokens_are_an_error() {
        let error = parse_statement("f(a) b").unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::UnexpectedToken, 5..6));
        assert_eq!(error.message().to_string(), "expected `~` or end of input, found `b`");
        assert_eq!(format!("{error:?}"), "parse error at 1:6: expected `~` or end of input, found `b`");
    }

    #[test]
    fn line_ends_and_a_byte_order_mark_move_no_error() {
        for (input, place) in [("é )", (1, 3)), ("f(\n\n  é )\n)", (4, 1)), ("f(\n", (2, 1)), ("", (1, 1))] {
            let plain = parse_statement(input).unwrap_err();
            assert_eq!((plain.line(), plain.column()), place);
            let crlf = input.replace('\n', "\r\n");
            for other in [format!("\u{feff}{input}"), format!("\u{feff}{crlf}"), crlf] {
                let error = parse_statement(&other).unwrap_err();
                assert_eq!((error.render(&other), &other[error.span()]), (plain.render(input), &input[plain.span()]));
            }
        }
    }

    fn excerpt(input: &str) -> Vec<String> {
        parse_statement(input).unwrap_err().render(input).lines().skip(2).map(str::to_owned).collect()
    }

    #[test]
    fn the_caret_is_under_the_fault() {
        assert_eq!(excerpt("\ta\tbc"), ["1 |     a    bc", "  |          ^^"]);
        assert_eq!(excerpt("漢字 漢"), ["1 | 漢字 漢", "  |      ^^"]);
        assert_eq!(excerpt("f(a"), ["1 | f(a", "  |  - ^"]);
        assert_eq!(excerpt(""), ["1 | ", "  | ^"]);
    }

    #[test]
    fn an_emoji_takes_two_cells_however_it_is_made() {
        for emoji in ["😀", "⚠\u{fe0f}", "👍🏽", "☝🏽", "👩\u{200d}💻", "❤\u{fe0f}\u{200d}🔥", "1\u{fe0f}\u{20e3}", "🇫🇷"] {
            assert_eq!(excerpt(&format!("«{emoji}» a b"))[1], "  |        ^", "{emoji}");
        }
    }

    #[test]
    fn an_opener_on_another_line_is_a_second_place() {
        assert_eq!(excerpt("f(a,\nb"), ["1 | f(a,", "  |  - opened here", "2 | b", "  |  ^"]);
        let far = format!("f(a,{}b", "\n".repeat(9));
        assert_eq!(excerpt(&far), [" 1 | f(a,", "   |  - opened here", "...", "10 | b", "   |  ^"]);
        let long = excerpt(&format!("f({}", "a,".repeat(500)));
        assert_eq!((long.len(), &*long[1]), (4, "  |  - opened here"));
    }

    #[test]
    fn the_file_can_be_named() {
        let error = parse_statement("a b").unwrap_err();
        let path = std::path::Path::new("calls.txt");
        assert_eq!(error.render_named(path.display(), "a b"), format!("calls.txt:{}", error.render("a b")));
    }

    #[test]
    fn another_text_than_the_one_parsed_can_be_rendered() {
        let error = parse_statement("\n\nf(é,\n\n").unwrap_err();
        for other in ["", "\u{feff}", "ééééé", "\r\n\r\n\r\n\r\n"] {
            assert!(error.render(other).ends_with('^'), "{other}");
        }
    }

    #[test]
    fn the_source_can_be_held_in_any_usual_way() {
        let (error, bytes) = (parse_statement("a b").unwrap_err(), b"a b");
        let text = String::from_utf8_lossy(bytes);
        let shown = [error.render(&text), error.render(&text.to_string()), error.render(&&*text), error.render(bytes)];
        assert_eq!(shown, [&*error.render("a b"); 4]);
    }

    #[test]
    fn a_huge_line_is_cut_around_the_fault() {
        let half = "a,".repeat(250_000);
        let lines = excerpt(&format!("f({half}={half})"));
        assert!(lines[0].len() < 300);
        assert_eq!(lines[0].chars().position(|c| c == '='), lines[1].find('^'));
    }

    #[test]
    fn control_characters_are_shown_escaped() {
        assert!(message(parse_statement("a \u{1b}[2J")).ends_with("found `\\u{1b}`"));
        assert_eq!(excerpt("a \u{1b}[2J\u{7}"), ["1 | a \\u{1b}[2J\\u{7}", "  |   ^^^^^^"]);
    }
}
