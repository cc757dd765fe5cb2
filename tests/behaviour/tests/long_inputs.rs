//! Far from the end of its input, a lexer takes a short way to common tokens. It must find what the scanner finds.
//!
//! So each test parses random lines one by one, which are too short for that, and then all of them as one text.

/// A token's kind and its text.
type Lexeme = (&'static str, String);

/// Makes a test of the grammar for each engine. `all` gives the lexemes of some lines.
macro_rules! same_as_line_by_line {
    ($name:ident, $pieces:expr, { $($grammar:tt)* }) => {
        mod $name {
            const PIECES: &str = $pieces;

            same_as_line_by_line!(@ by_default, { $($grammar)* });
            same_as_line_by_line!(@ lr_code, { %class lalr1; $($grammar)* });
            same_as_line_by_line!(@ lr_tables, {
                %class lalr1;
                $($grammar)*
                pub padding = pad48<nothing> pad48<(nothing nothing)>;
                pad48<X> = pad16<pad16<pad16<X>>>;
                pad16<X> = pad4<pad4<pad4<pad4<X>>>>;
                pad4<X> = pad<pad<pad<pad<X>>>>;
                pad<X> = X;
                nothing = ;
            });
        }
    };
    (@ $engine:ident, { $($grammar:tt)* }) => {
        mod $engine {
            use crate::Lexeme;

            ll1gen_macros::grammar! { %tree; $($grammar)* }

            #[test]
            fn a_long_text_is_read_as_its_lines_are() {
                crate::compare(super::PIECES, &|text| parse_all(text).ok(), &|text| {
                    let tree = parse_all_tree(text);
                    let leaves = tree.root().descendants().filter(|node| node.is_token());
                    let leaves = leaves.map(|leaf| (format!("{:?}", leaf.kind()), leaf.text().to_owned()));
                    leaves.collect()
                });
            }
        }
    };
}

fn lexeme(kind: &'static str, text: &str) -> Vec<Lexeme> {
    vec![(kind, text.to_owned())]
}

type Leaves = Vec<(String, String)>;

/// `pieces` has `|` between them.
fn compare(pieces: &str, parse: &dyn Fn(&str) -> Option<Vec<Lexeme>>, leaves: &dyn Fn(&str) -> Leaves) {
    let pieces: Vec<&str> = pieces.split('|').collect();
    let mut seed = 1u64;
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 40) as usize % bound
    };
    let mut valid: Vec<String> = Vec::new();
    let mut invalid: Vec<String> = Vec::new();
    while valid.len() < 400 {
        let line = (0..=below(5)).map(|_| pieces[below(pieces.len())]).collect::<String>() + "\n";
        if line.len() <= 32 && !line.starts_with(' ') {
            if parse(&line).is_some() { &mut valid } else { &mut invalid }.push(line);
        }
    }
    let text = valid.concat();
    assert_eq!(parse(&text), Some(valid.iter().flat_map(|line| parse(line).unwrap()).collect()));
    assert_eq!(leaves(&text), valid.iter().flat_map(|line| leaves(line)).collect::<Leaves>());
    assert!(!invalid.is_empty());
    for line in invalid.iter().take(400) {
        assert_eq!(parse(&(line.clone() + &valid[..20].concat())), None, "{line:?}");
    }
}

same_as_line_by_line!(
    names_with_prefixes,
    "a|b|r|x|_|é|я|語|😀|0|1|.|'|'a'| |  |\t|-|>|=|(|?|if|IF|current_timestamp|Current_Time|current_date|//",
    {
        %skip r"[ \t]+";
        %skip r"//[^\n]*";
        %token NAME = r"[a-zA-Z_а-я😀][a-zA-Z0-9_а-я語😀]*";
        %token NUMBER = r"[0-9]+(\.[0-9]+)?|0x[0-9a-f]+";
        %token STRING = r"(b|br|r)?'[^'\n]*'";

        pub all -> Vec<Lexeme> = all:one* { all.concat() };
        one -> Vec<Lexeme>
            = text:NAME { crate::lexeme("name", text) }
            | text:NUMBER { crate::lexeme("number", text) }
            | text:STRING { crate::lexeme("string", text) }
            | text:("if" | "current_timestamp"i | "current_time"i | "current_date") { crate::lexeme("keyword", text) }
            | text:("-" | "->" | ">" | ">=" | "=" | "=>" | "." | ".." | "(" | "\n") { crate::lexeme("sign", text) }
            ;
    }
);

same_as_line_by_line!(contextual, "a|let|in| | |=|=|>|>|1|-|.|/", {
    %contextual;
    %skip " ";
    %token KEY = r"[a-z0-9-]+";
    %token WORD = r"[a-z]+";
    %token NUMBER = r"-?[0-9]+";
    %token PATH = r"/[a-z]+/";

    pub all -> Vec<Lexeme> = all:(l:line "\n")* { all.concat() };
    line -> Vec<Lexeme> = key:key values:("=" v:value*)? { [key, values.unwrap_or_default().concat()].concat() };
    key -> Vec<Lexeme> = text:KEY { crate::lexeme("key", text) } | text:("let" | ">>") { crate::lexeme("head", text) };
    value -> Vec<Lexeme>
        = text:WORD { crate::lexeme("word", text) }
        | text:NUMBER { crate::lexeme("number", text) }
        | text:PATH { crate::lexeme("path", text) }
        | text:("in" | ">" | "/") { crate::lexeme("sign", text) }
        ;
});

same_as_line_by_line!(modes, "a|b|1| |<|<|>|>|,|é", {
    %skip " ";
    %token NAME = r"[a-z]+";
    %token "<" %push inner;
    %mode inner {
        %token TEXT = r"[^<>,\n]+";
        %token ",";
        %token ">" %pop;
    }

    pub all -> Vec<Lexeme> = all:one* { all.concat() };
    one -> Vec<Lexeme>
        = text:(NAME | "\n") { crate::lexeme("outer", text) }
        | "<" parts:(TEXT | ",")* ">" { parts.into_iter().flat_map(|text| crate::lexeme("inner", text)).collect() }
        ;
});

same_as_line_by_line!(indentation, "a|if|b:\n  c|(a\n b)| |,|#x|:", {
    %skip r"[ \t]+|#[^\n]*";
    %token NAME = r"[a-z]+";
    %indent NEWLINE INDENT DEDENT %outside "(" ")";

    pub all -> Vec<Lexeme> = all:line* { all.concat() };
    line -> Vec<Lexeme> = words:word+ inner:end { [words.concat(), inner].concat() };
    end -> Vec<Lexeme>
        = NEWLINE { crate::lexeme("end", "") }
        | ":" NEWLINE INDENT lines:line+ DEDENT { [lines.concat(), crate::lexeme("dedent", "")].concat() }
        ;
    word -> Vec<Lexeme>
        = text:NAME { crate::lexeme("name", text) }
        | text:("if" | ",") { crate::lexeme("literal", text) }
        | "(" words:word* ")" { words.concat() }
        ;
});

mod wide {
    ll1gen_macros::grammar! {
        %token ODD = r"[a\u{80}\u{401}-\u{441}\u{7ff}-\u{801}\u{4e01}-\u{9fc1}\u{ffff}-\u{10001}]+";
        %token EVEN = r"[b\u{81}-\u{400}\u{fffe}\u{10ffff}]+";

        pub runs -> Vec<(bool, usize)> = run*;
        run -> (bool, usize) = text:ODD { (true, text.chars().count()) } | text:EVEN { (false, text.chars().count()) };
    }

    #[test]
    fn each_character_has_its_class() {
        for character in ('\u{80}'..='\u{10100}').chain(['\u{10ffff}']) {
            let code = u32::from(character);
            let is_odd = matches!(code, 0x80 | 0x401..=0x441 | 0x7ff..=0x801 | 0x4e01..=0x9fc1 | 0xffff..=0x10001);
            let is_even = matches!(code, 0x81..=0x400 | 0xfffe | 0x10ffff);
            let expected = match (is_odd, is_even) {
                (true, _) => Some(vec![(true, 3)]),
                (_, true) => Some(vec![(true, 1), (false, 2)]),
                _ => None,
            };
            assert_eq!(parse_runs(&format!("a{character}{character}")).ok(), expected, "{character:?}");
        }
    }
}
