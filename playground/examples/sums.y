/* A yacc grammar has no lexer of its own,
   so its input is the names of tokens. */
%token NUM
%left '+' '-'
%%
sum : sum '+' sum   { $$ = $1 + $3; }
    | sum '-' sum   { $$ = $1 - $3; }
    | NUM
    ;
