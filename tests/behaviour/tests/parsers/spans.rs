//! The places of single symbols, and places that are not offsets in a text.

use std::ops::Range;

on_each_engine! {
    parts {
        %skip " ";
        %token NAME = r"[a-z]+";
        pub ends -> (usize, usize, usize, usize) = "(" a:@< names b:@> c:@< ")" d:@>;
        pub each -> (Range<usize>, Range<usize>, usize) = open@"(" at@all:names ")" { (open, at, all.len()) };
        names -> Vec<&str> = NAME*;
    }

    #[test]
    fn a_place_can_be_taken_beside_any_symbol() {
        assert_eq!(parse_ends(" ( a bc  ) ").unwrap(), (3, 7, 9, 10));
        assert_eq!(parse_each(" ( a bc  ) ").unwrap(), (1..2, 3..7, 2));
        assert_eq!(parse_each(" (  ) ").unwrap(), (1..2, 2..2, 0));
    }
}

on_each_engine! {
    beyond_the_text {
        %lexer char;
        %recover;
        %token "a" = 'a';
        pub span -> Range<usize> = "a" "a" at:@;
    }

    #[test]
    fn spans_are_the_lexers_own_numbers() {
        let tokens = |count: usize| (0..count).map(|index| (Ok::<_, &str>('a'), 100 + 5 * index..103 + 5 * index));
        assert_eq!(parse_span("", tokens(2)).unwrap(), 100..108);
        assert_eq!(parse_span_recovering("", tokens(2)).value, Some(100..108));
        assert_eq!(parse_span("", tokens(3)).unwrap_err().span(), 110..113);
        assert_eq!(parse_span("", tokens(1)).unwrap_err().span(), 103..103);
        assert_eq!(parse_span_recovering("", tokens(3)).errors[0].span(), 110..113);
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Place(u8, u8);

on_each_engine! {
    located {
        %lexer char;
        %input ();
        %location Place;
        %recover;
        %token "a" = 'a';
        %token "b" = 'b';
        pub span -> (Place, Range<Place>) = "a" start:@< "b" at:@;
    }

    #[test]
    fn a_place_can_be_of_any_type_and_the_text_is_not_needed() {
        let tokens = |text: &'static str| (1..).zip(text.chars()).map(|(line, c)| (Ok::<_, &str>(c), Place(line, 1)..Place(line, 2)));
        assert_eq!(parse_span(tokens("ab")).unwrap(), (Place(2, 1), Place(1, 1)..Place(2, 2)));
        let error = parse_span(tokens("aa")).unwrap_err();
        assert_eq!((error.span(), &*error.message().to_string()), (Place(2, 1)..Place(2, 2), "expected `b`, found `a`"));
        assert_eq!(parse_span_recovering(tokens("abb")).errors[0].span().start, Place(3, 1));
    }
}
