// Words in any script.

%context tally: &mut Tally;

%skip r"\s+";

%token WORD = r"\p{L}+('\p{L}+)?";
%token NUMBER = r"[0-9]+";
%token OTHER = r"." %priority -2;

pub text = token*;

token
    = t:WORD            { tally.add(Name, t) }
    | t:NUMBER          { tally.add(Number, t) }
    | t:punctuation     { tally.add(Punctuation, t) }
    | t:OTHER           { tally.add(Other, t) }
    ;

punctuation -> &str = "." | "," | ";" | ":" | "!" | "?" | "(" | ")" | "-" | "\"";
