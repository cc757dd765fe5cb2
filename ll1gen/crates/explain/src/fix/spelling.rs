//! Tells which well-known operator a token is, from its text or its name.

use ll1gen_base::ids::TokenId;
use ll1gen_grammar::ast::Matcher;
use ll1gen_grammar::{Grammar, Outcome};

/// Each line is a spelling that the customs know, and then others for it. Names are in lower case, without `_`.
const ALIASES: &str = "\
+ plus add addop addition additive
- minus sub subtract dash hyphen −
* times star asterisk mul mult multiply mulop multop multiplicative × ·
/ div divide slash ÷
% mod modulo modulus percent rem
** starstar doublestar
// slashslash doubleslash floordiv idiv
^ caret hat circumflex
power pow exp exponent ↑
& amp ampersand
bitand band bitwiseand
| pipe bar vbar
bitor bor bitwiseor
bitxor bxor bitwisexor
~ tilde bitnot compl
! bang excl exclamation lnot ¬
&& andand ampamp land andalso ∧ /\\
|| oror pipepipe barbar lor orelse ∨ \\/
<< shl lshift leftshift shiftleft leftop sl
>> shr rshift rightshift shiftright rightop sr >>>
= equal equals
== eqeq equalequal doubleequal isequal ===
eq
!= ne neq noteq notequal notequals bangequal isnotequal !== ≠
< > <= >= lt gt le ge leq geq lte gte less greater lessthan greaterthan lessequal lessequals greaterequal \
greaterequals lesseq greatereq relop cmp cmpop compop compare comparison ≤ ≥
assign assignment assignop gets becomes
+= -= *= /= %= &= |= ^= <<= >>= **= //= &&= ||= ??=
:= coloneq colonequal colonequals walrus
<- larrow leftarrow ←
-> arrow rarrow rightarrow ptrop →
=> implies imp ==> fatarrow ⇒
<-> <=> iff equiv ↔ ⇔
? question questionmark quest qmark
: colon
:: coloncolon doublecolon cons typecast
; semi semicolon
, comma
. dot period ?.
.. ..= ... dotdot
( lparen lpar lp leftparen openparen
[ lbracket lbrack lsquare leftbracket
{ lbrace leftbrace
) ] } rparen rpar rp rightparen closeparen rbracket rbrack rsquare rightbracket rbrace rightbrace
++ plusplus inc incr increment
-- minusminus dec decr decrement
concat cat
is isnot isnull notnull isnotnull
in notin ∈
like ilike notlike glob regexp rlike similar
between notbetween
fun fn function λ \\ backslash ∀ ∃ forall
unary uminus uplus neg negate prefix
juxtaposition app apply application juxt juxtapose";

/// Words that the customs know, and that have no other spelling.
const WORDS: &str = "and or xor not if then else do let lambda match case try as instanceof sizeof await new union except \
                     intersect return throw raise yield print assert";

/// What is put around a token's name, and says nothing of its meaning.
const PREFIXES: &str = "token tok tk t keyword key kw k op sym boolean logical";
const SUFFIXES: &str = "token tok keyword kw operator op sym sign p la";

pub(super) fn is_among(spelling: &str, list: &str) -> bool {
    list.split(' ').any(|other| other == spelling)
}

/// The spelling by which the customs know `token`. `AND`, `OR` and `NOT` stand for tokens that have only those names,
/// and so may be words or signs.
pub(super) fn of_token(grammar: &Grammar, id: TokenId) -> String {
    let token = &grammar.tokens[id];
    let by_name = of_name(&token.name);
    let by_text = match &token.literal {
        Some(literal) => Some(of_name(&literal.text)),
        None => of_pattern(grammar, id),
    };
    match by_text {
        Some(text) if text == "^" && by_name == "xor" => "bitxor".to_owned(),
        // These names say what a sign means, where custom is divided.
        Some(_) if token.named && is_among(&by_name, "assign power bitxor concat") => by_name,
        Some(text) => text,
        None if is_among(&by_name, "and or not") => by_name.to_uppercase(),
        None => by_name,
    }
}

pub(super) fn of_name(name: &str) -> String {
    let mut word = name.to_lowercase();
    if word.contains(char::is_alphabetic) {
        word.retain(char::is_alphanumeric);
    }
    without_affixes(&word, 2).map_or(word.clone(), str::to_owned)
}

/// For a pattern that is only an operator's text, such as `(?i)and` or `\+`.
fn of_pattern(grammar: &Grammar, id: TokenId) -> Option<String> {
    let rule = grammar.lex_rules.iter().find(|rule| rule.outcome == Outcome::Token(id))?;
    let Matcher::Pattern(pattern) = &rule.matcher else { return None };
    let mut text = pattern.text.trim_start_matches("(?i)").trim_end_matches("\\b").to_lowercase();
    text.retain(|c| c != '\\');
    known(&text).map(str::to_owned)
}

fn known(word: &str) -> Option<&'static str> {
    for line in ALIASES.lines() {
        if is_among(word, line) {
            return line.split(' ').next();
        }
    }
    WORDS.split(' ').find(|&other| other == word)
}

fn without_affixes(word: &str, most: usize) -> Option<&'static str> {
    let whole = known(word);
    if whole.is_some() || most == 0 {
        return whole;
    }
    for suffix in ["assign", "eq", "equal", "equals"] {
        if word.strip_suffix(suffix).is_some_and(|rest| known(rest).is_some() || is_among(rest, "left right")) {
            return Some("+=");
        }
    }
    let shorter = |rest: Option<&str>| without_affixes(rest?, most - 1);
    let without_prefix = PREFIXES.split(' ').find_map(|prefix| shorter(word.strip_prefix(prefix)));
    without_prefix.or_else(|| SUFFIXES.split(' ').find_map(|suffix| shorter(word.strip_suffix(suffix))))
}
