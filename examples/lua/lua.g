// Lua 5.4, after "The Complete Syntax of Lua" in its reference manual.

use crate::ast::*;
use crate::long_bracket;

%class lalr1;
%input &[u8];
%recover;

%skip r"[ \t\r\n\v\f]+";
%skip r"--[^\r\n]*";
%skip r"--\[=*\[" %finish long_bracket::rest;
%skip r"\A#[^\n]*";

%token NAME "a name" = r"[A-Za-z_][A-Za-z0-9_]*";
%token NUMERAL "a number" = r"(?x)
      ( [0-9]+ (\.[0-9]*)? | \.[0-9]+ ) ( [eE] [+-]? [0-9]+ )?
    | 0[xX] ( [[:xdigit:]]+ (\.[[:xdigit:]]*)? | \.[[:xdigit:]]+ ) ( [pP] [+-]? [0-9]+ )?";
%fragment ESCAPE = r#"(?x) \\ (
      [abfnrtv\\"'] | \r\n? | \n\r? | z [\ \t\r\n\v\f]*
    | [01][0-9]{2} | 2[0-4][0-9] | 25[0-5] | x [[:xdigit:]]{2} | u \{ 0* [0-7]? [[:xdigit:]]{1,7} \} )"#;
// A decimal escape has fewer than three digits only if no digit follows.
%fragment SHORT = r"(\\[0-9]{1,2})*";
%token STRING "a string" = r#"(?x)
      " ( [0-9] | (?&SHORT) ( [^"\\\r\n0-9] | (?&ESCAPE) ) )* (?&SHORT) "
    | ' ( [0-9] | (?&SHORT) ( [^'\\\r\n0-9] | (?&ESCAPE) ) )* (?&SHORT) '"#;
%token LONG_STRING "a long string" = r"\[=*\[" %finish long_bracket::rest;

// A numeral may not touch a letter or a dot: `3..2` and `1and` are not two tokens each.
%invalid "malformed number" = r"\.?[0-9][0-9A-Za-z_.]*";

%left "or";
%left "and";
%left "<" ">" "<=" ">=" "~=" "==";
%left "|";
%left "~";
%left "&";
%left "<<" ">>";
%right "..";
%left "+" "-";
%left "*" "/" "//" "%";
%right UNARY;
%right "^";

/// Parses a whole Lua source file.
pub chunk -> Block<'input> = block;

block -> Block<'input> = mut stats:stat* last:retstat?  { stats.extend(last); Block { stats } };

stat -> Stat<'input> = kind:stat_kind at:@  { Stat::new(kind, at) };

// `%greedy`, here and in `exp`: a `(` that could start a statement or a call's arguments starts the arguments.
%inline stat_kind -> StatKind<'input>
    = ";"                                           { StatKind::Empty }
    | targets:sep1<var, ","> "=" values:explist     { StatKind::Assign { targets, values } }
    | call:call %greedy                             { StatKind::Call(call.0) }
    | "::" label:name "::"                          { StatKind::Label(label) }
    | "break"                                       { StatKind::Break }
    | "goto" label:name                             { StatKind::Goto(label) }
    | "do" body:block "end"                         { StatKind::Do(body) }
    | "while" condition:exp "do" body:block "end"   { StatKind::While(Box::new(Guarded { condition, body })) }
    | "repeat" body:block "until" condition:exp     { StatKind::Repeat(Box::new(Guarded { condition, body })) }
    | "if" first:branch elseifs:("elseif" b:branch)* otherwise:("else" b:block)? "end"
                                                    { StatKind::If(Box::new(If { first, elseifs, otherwise })) }
    | "for" name:name "=" start:exp "," limit:exp step:("," e:exp)? "do" body:block "end"
                                                    { StatKind::NumericFor(Box::new(NumericFor { name, start, limit, step, body })) }
    | "for" names:sep1<name, ","> "in" values:explist "do" body:block "end"
                                                    { StatKind::GenericFor(Box::new(GenericFor { names, values, body })) }
    | "function" name:name members:("." n:name)* method:(":" n:name)? body:funcbody
                                                    { StatKind::Function(Box::new(Function { name, members, method, body })) }
    | "local" "function" name:name body:funcbody    { StatKind::LocalFunction(Box::new(LocalFunction { name, body })) }
    | "local" names:sep1<attname, ","> values:("=" e:explist)?
                                                    { StatKind::Local { names, values: values.unwrap_or_default() } }
    ;

retstat -> Stat<'input> = "return" values:sep0<exp, ","> ";"? at:@  { Stat::new(StatKind::Return(values), at) };

branch -> Guarded<'input> = condition:exp "then" body:block  { Guarded { condition, body } };

attname -> LocalName<'input> = name:name attribute:("<" n:name ">")?  { LocalName { name, attribute } };

name -> Name<'input> = text:NAME span:@  { Name { text, span } };

explist -> Vec<Expr<'input>> = sep1<exp, ",">;

exp -> Expr<'input>
    = kind:simple at:@                  { Expr::new(kind, at) }
    | prefixexp %greedy
    | l:exp op:binop r:exp              { Expr::binary(l, op, r) }
    | op:unop e:exp at:@ %prec UNARY    { Expr::unary(op, e, at) }
    ;

%inline simple -> ExprKind<'input>
    = "nil"                         { ExprKind::Nil }
    | "false"                       { ExprKind::Bool(false) }
    | "true"                        { ExprKind::Bool(true) }
    | "..."                         { ExprKind::Vararg }
    | text:NUMERAL                  { ExprKind::Number(text) }
    | text:(STRING | LONG_STRING)   { ExprKind::String(text) }
    | fields:table                  { ExprKind::Table(fields) }
    | "function" body:funcbody      { ExprKind::Function(Box::new(body)) }
    ;

prefixexp -> Expr<'input>
    = var
    | call:call             { Expr::new(ExprKind::Call(call.0), call.1) }
    | "(" e:exp ")" at:@    { Expr::new(ExprKind::Paren(Box::new(e)), at) }
    ;

var -> Expr<'input>
    = text:NAME at:@                        { Expr::new(ExprKind::Name(text), at) }
    | table:prefixexp "[" key:exp "]" at:@  { Expr::new(ExprKind::Index(Box::new(Index { table, key })), at) }
    | table:prefixexp "." name:name at:@    { Expr::new(ExprKind::Member(Box::new(Member { table, name })), at) }
    ;

call -> (Box<Call<'input>>, Span)
    = callee:prefixexp method:(":" n:name)? args:args at:@  { (Box::new(Call { callee, method, args }), at) };

args -> Args<'input>
    = "(" values:sep0<exp, ","> ")"     { Args::List(values) }
    | fields:table                      { Args::Table(fields) }
    | text:(STRING | LONG_STRING)       { Args::String(text) }
    ;

funcbody -> FunctionBody<'input>
    = "(" list:parlist ")" block:block "end"  { FunctionBody { params: list.0, variadic: list.1, block } };

parlist -> (Vec<Name<'input>>, bool)
    = names:sep1<name, ","> dots:("," "...")?   { (names, dots.is_some()) }
    | dots:"..."?                               { (Vec::new(), dots.is_some()) }
    ;

table -> Vec<Field<'input>> = "{" fields:sep_trailing<field, ("," | ";")> "}";

field -> Field<'input>
    = "[" key:exp "]" "=" value:exp     { Field::Keyed(key, value) }
    | name:name "=" value:exp           { Field::Named(name, value) }
    | value:exp                         { Field::Positional(value) }
    ;

%inline binop -> BinaryOp
    = "or"      { BinaryOp::Or }
    | "and"     { BinaryOp::And }
    | "<"       { BinaryOp::Lt }
    | ">"       { BinaryOp::Gt }
    | "<="      { BinaryOp::Le }
    | ">="      { BinaryOp::Ge }
    | "~="      { BinaryOp::Ne }
    | "=="      { BinaryOp::Eq }
    | "|"       { BinaryOp::BitOr }
    | "~"       { BinaryOp::BitXor }
    | "&"       { BinaryOp::BitAnd }
    | "<<"      { BinaryOp::Shl }
    | ">>"      { BinaryOp::Shr }
    | ".."      { BinaryOp::Concat }
    | "+"       { BinaryOp::Add }
    | "-"       { BinaryOp::Sub }
    | "*"       { BinaryOp::Mul }
    | "/"       { BinaryOp::Div }
    | "//"      { BinaryOp::FloorDiv }
    | "%"       { BinaryOp::Mod }
    | "^"       { BinaryOp::Pow }
    ;

unop -> UnaryOp
    = "-"       { UnaryOp::Neg }
    | "not"     { UnaryOp::Not }
    | "#"       { UnaryOp::Len }
    | "~"       { UnaryOp::BitNot }
    ;
