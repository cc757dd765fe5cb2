// CSV, with doubled quotes.

%context tally: &mut Tally;

%token QUOTED = r#""([^"]|"")*""#;
%token FIELD = r#"[^,"\r\n]+"#;
%token NEWLINE = r"\r?\n";

pub text = token*;

token
    = t:QUOTED          { tally.add(Quoted, t) }
    | t:punctuation     { tally.add(Punctuation, t) }
    | t:FIELD           { tally.add(Text, t) }
    | t:NEWLINE         { tally.add(LineEnd, t) }
    ;

punctuation -> &str = ",";
