// HTML and XML, with a tag as one token.

%context tally: &mut Tally;

%skip "<!--" .. "-->";

%token OPEN_TAG = r#"<[a-zA-Z][\w:.-]*(\s+[\w:.-]+(\s*=\s*("[^"]*"|'[^']*'))?)*\s*/?>"#;
%token CLOSE_TAG = r"</[a-zA-Z][\w:.-]*\s*>";
%token ENTITY = r"&(#[0-9]+|[a-zA-Z][a-zA-Z0-9]*);";
%token DATA = "<![CDATA[" .. "]]>";
%token TEXT = r"[^<&]+";
%token OTHER = r"." %priority -2;

pub text = token*;

token
    = t:CLOSE_TAG       { tally.add(Keyword, t) }
    | t:OPEN_TAG        { tally.add(Name, t) }
    | t:ENTITY          { tally.add(Quoted, t) }
    | t:(DATA | TEXT)   { tally.add(Text, t) }
    | t:OTHER           { tally.add(Other, t) }
    ;
