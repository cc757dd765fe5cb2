// A heading.
use std::ops::Range;
%class lalr1;
%recover;
%context depth: &mut usize;

%skip r"\s+";                // blanks
%skip "/*" .. "*/" %nested;  // and comments
%fragment DIGIT = r"[0-9]";
%token NUM "a number" = r"(?x)
     (?&DIGIT)+" %priority -1;
%token OPEN = "\"" %push string;

%mode string {
    %token TEXT = r#"[^"]+"#;
    %token CLOSE = "\"" %pop;
}

%left "+", "-";
%left "alpha" "bravo" "charlie" "delta" "echo" "foxtrot" "golf" "hotel" "india" "juliett" "kilo" "lima" "mike"
    "november" "oscar";
/// Sums.
pub(crate) sum -> (i64, Range<usize>) = value:expr at:@;

// The heart of it.
expr -> i64
    = l:expr "+" r:expr     {l+r}
    | l:expr "-" r:expr     { l - r }  // not commutative
    // Brackets.
    | "(" e:expr ")"

    | "[" mut all:sep0<expr, ","> "]" {
        all.sort();

        match all.pop() {
            Some(last) => last,
            None => 0,
        }
    }
    | "alpha" first:expr "bravo" second:expr "charlie" third:expr "delta"
                            { first * second + third * first * second * third }
    | "echo" "foxtrot" "golf" "hotel" "india" "juliett" "kilo" "lima" "mike" "november" "oscar" "echo"
        ("foxtrot" | "golf" "hotel")? "india"  { 0 }
    | n:NUM /* digits */    {n.parse()?}
        // It may overflow.
    | string                {0}
    ;

string = OPEN pair<TEXT, TEXT?> CLOSE | OPEN CLOSE;
pair<A, B> = A B;
%inline nothing = ;

count -> usize = "x" { *depth += 1;
    *depth };

// The end.
