/* A small language, in most of the spellings that Bison reads. */
%{
#include <stdio.h>
static const char *closer = "%}"; /* %} */
%}
%require "3.2"
%define api.pure full
%define api.prefix {calc_}
%define parse.trace
%file-prefix = "calc"
%code requires { struct node { int kind; }; }
%union value { int number; struct node *tree; }
%parse-param {struct node **result} {int depth}
%destructor { free($$); } <tree>
%token END 0 "end of file"
%token <number> NUM 300 _("number") <tree> ID
%term IF, ELSE SPARE
%token LE "<="
%nterm <tree> exp
%type <std::pair<int, int>> stmt.list
%binary '<' "<="
%left '+' '-'
%precedence NEG
%expect 1
%start program
%%
// Statements follow one another.
stmt.list
    : /* empty */
    | stmt.list stmt '\n'   { puts("}"); /* } */ char c = '}'; }
    | stmt.list error '\012' // skip to the end of the line
program: stmt.list { *result = $1; } ;;
%token <tree> use;
stmt: IF exp { enter(); } stmt
    | IF exp ELSE <int>{ $$ = 1; }[depth] stmt
    | IF exp '?' stmt | IF exp '?' stmt ELSE stmt;
    | use ID
exp[sum]: exp[left] '+' exp[type] {
        $sum = add($left, $type);
        if ($sum) <% check($sum); %>
    }
    | exp '-' exp | exp '<' exp | exp "<=" exp
    | '-' exp %prec NEG
    | "number" | endless
endless: endless ID
stmt: '\'' "a" 'a' a
%token a;
%%
int main(void) { return yyparse(); /* %% { ' " */ }
