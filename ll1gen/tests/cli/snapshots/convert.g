// A small language, in most of the spellings that Bison reads.

%class lalr1;
%expect 1;
%recover;

%skip r"[ \t\r]+";
%token NUM "number" = "NUM";  // <number>
%token ID = "ID";             // <tree>
%token IF = "IF";
%token ELSE = "ELSE";
%token LE = "<=";
%token use_2 = "use_2";  // <tree>
%token a = "a_2";
%token _a_ = "_a_";
// No rule uses these tokens: SPARE

%nonassoc "<" LE;
%left "+" "-";
%precedence NEG;

// Statements follow one another.
stmt_list  // <std::pair<int, int>>
    = %empty
    | stmt_list stmt "\n"
        // { puts("}"); /* } */ char c = '}'; }
    // skip to the end of the line
    | stmt_list error "\n"
    ;

pub program
    = stmt_list
        // { *result = $1; }
    ;

stmt
    = IF exp stmt_action1 stmt
    | IF exp ELSE depth:stmt_action2 stmt
    | IF exp "?" stmt
    | IF exp "?" stmt ELSE stmt
    | use_2 ID
    | "'" _a_ "a" a
    ;

stmt_action1
    = %empty
        // { enter(); }
    ;

stmt_action2
    = %empty
        // { $$ = 1; }
    ;

exp  // <tree>
    = left:exp "+" type_:exp
        // {
        //     $sum = add($left, $type);
        //     if ($sum) <% check($sum); %>
        // }
    | exp "-" exp
    | exp "<" exp
    | exp LE exp
    | "-" exp %prec NEG
    | NUM
    // Matches nothing: endless
    ;

// No sentence uses this rule:
// endless
//     = endless ID
//     ;
