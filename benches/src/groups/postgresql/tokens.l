/* The tokens of `tokens.g`. The keywords are put in the automaton, which is flex's fastest way. */

%option noyywrap nounput noinput never-interactive case-insensitive 8bit
%{
#include "parser.h"
static int depth;
%}
%x IN_COMMENT

space    [ \t\r\n]+
other    [^A-Z0-9_]
operator [-+*/<>=~!@#^&|`?%]

%%

[ \t\r\n\f]+
"--"[^\n\r]*
"/*"{operator}*                 { yyless(2); depth = 1; BEGIN(IN_COMMENT); }
<IN_COMMENT>"/*"                depth++;
<IN_COMMENT>"*/"                if (--depth == 0) BEGIN(INITIAL);
<IN_COMMENT>[^*/]+|[*/]
<IN_COMMENT><<EOF>>             { BEGIN(INITIAL); return YYUNDEF; }

not/{space}(between|in|like|ilike|similar){other}   return NOT_LA;
nulls/{space}(first|last){other}                    return NULLS_LA;
with/{space}(time|ordinality){other}                return WITH_LA;

KEYWORDS

[A-Z_\x80-\xff][A-Z0-9_$\x80-\xff]*|\"([^"]|\"\")+\"              return IDENT;
'([^']|'')*'|e'([^'\\]|\\(.|\n)|'')*'|"$$"([^$]|"$"[^$])*"$$"     return SCONST;
b'[^']*'                                                          return BCONST;
x'[^']*'                                                          return XCONST;
[0-9]+                                                            return ICONST;
([0-9]+\.[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?|[0-9]+e[-+]?[0-9]+       return FCONST;
"$"[0-9]+                                                         return PARAM;
"::"                                                              return TYPECAST;
":="                                                              return COLON_EQUALS;
"=>"                                                              return EQUALS_GREATER;
"<="                                                              return LESS_EQUALS;
">="                                                              return GREATER_EQUALS;
"<>"|"!="                                                         return NOT_EQUALS;
[,()\[\].;:+\-*/%^<>=]                                            return yytext[0];
[-+*/<>=]*([*/<>=]|[~!@#^&|`?%]{operator}*)                       return Op;
.                                                                 return YYUNDEF;

%%

/* `text` is followed by two zero bytes, so that flex reads it where it lies. */
int accepts(char *text, size_t length) {
    YY_BUFFER_STATE buffer = yy_scan_buffer(text, length + 2);
    BEGIN(INITIAL);
    int failed = yyparse();
    *yy_c_buf_p = yy_hold_char;
    yy_delete_buffer(buffer);
    return !failed;
}
