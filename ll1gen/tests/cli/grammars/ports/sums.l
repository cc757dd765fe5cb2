%grmtools{allow_wholeline_comments}
%x STRING
%%
// A keyword comes before the names that it would be among.
[lL][eE][tT] "LET"
[a-zA-Z]+ "ID"
[0-9]+ "INT"
\+ "+"
\* "*"
\( "("
\) ")"
\= "="
; ";"
\" <+STRING>"QUOTE"
<STRING>[^"]+ "TEXT"
<STRING>\" <-STRING>"UNQUOTE"
/\*.*?\*/ ;
#.*?$ ;
[\t\n ]+ ;
. "UNMATCHED"
