// PostgreSQL's tokens, apart from its keywords. `tokens.l` has the same for flex.

%skip r"[ \t\r\n\f]+";
%skip r"--[^\n\r]*" %priority 2;
%skip "/*" .. "*/" %nested %priority 2;

%token IDENT "a name" = r#"[A-Za-z_[^\x00-\x7F]][A-Za-z0-9_$[^\x00-\x7F]]*|"([^"]|"")+""#;
%token SCONST "a string" = r"'([^']|'')*'|[eE]'([^'\\]|\\(?s:.)|'')*'|\$\$([^$]|\$[^$])*\$\$";
%token BCONST "a bit string" = r"[bB]'[^']*'";
%token XCONST "a hex string" = r"[xX]'[^']*'";
%token ICONST "an integer" = r"[0-9]+";
%token FCONST "a number" = r"([0-9]+\.[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?|[0-9]+[eE][-+]?[0-9]+";
%token PARAM "a parameter" = r"\$[0-9]+";
%token Op "an operator" = r"[-+*/<>=]*([*/<>=]|[~!@#^&|`?%][-+*/<>=~!@#^&|`?%]*)";
%token TYPECAST = "::";
%token COLON_EQUALS = ":=";
%token EQUALS_GREATER = "=>";
%token LESS_EQUALS = "<=";
%token GREATER_EQUALS = ">=";
%token NOT_EQUALS "`<>`" = r"<>|!=" %priority 1;

// The grammar is LALR(1) only because these three words are told apart by the next one.
%token NOT_LA "`not`" = r"(?i-u:not)(?=[ \t\r\n]+(?i-u:between|in|like|ilike|similar)[^A-Za-z0-9_])" %priority 1;
%token NULLS_LA "`nulls`" = r"(?i-u:nulls)(?=[ \t\r\n]+(?i-u:first|last)[^A-Za-z0-9_])" %priority 1;
%token WITH_LA "`with`" = r"(?i-u:with)(?=[ \t\r\n]+(?i-u:time|ordinality)[^A-Za-z0-9_])" %priority 1;
