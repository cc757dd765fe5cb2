// Rules and actions of shapes that lints would fault in the functions made from them.

use alloc::{boxed::Box, string::String};
use core::{fmt::Write, str};

%recover;
%tree Kind;
%context out: &mut dyn Write;
%context words: &'words [String];
%context visit: &mut impl FnMut(&str);
%context _: Option<&str>;

%skip " ";
%token NUM = r"[0-9]+";

/// Doc comments
/// of two lines, with a [`link`](str).
pub Start = (checked | quiet | _ignored)*;
pub(crate) type -> Option<Option<bool>> = value:("(" inner:flag? ")")?;
pub word -> &'words str = "w" n:NUM  { &words[n.parse::<usize>()?] };

pub boxed -> Box<u8>
    = "b" inner:boxed   { inner }
    | "e"               { Box::default() }
    ;

pub applied -> i64 = f:sign n:NUM  { f(n.parse()?) };
pub bytes -> &str = n:NUM  { str::from_utf8(n.as_bytes())? };
pub many -> usize = a:"a" b:"b" c:"c" d:"d" e:"e" f:"f" g:"g" h:"h"  { [a, b, c, d, e, f, g, h].len() };
pub flags -> bool = a:flag b:flag c:flag d:flag  { a && b && c && d };

pub never -> u8
    = "n"   { unreachable!() }
    | "m"   { return Err("no".into()) }
    | "k"   { 1 }
    ;

pub tuple -> ((), &str) = nothing:quiet name:NUM;
pub listed -> usize = all:quiet+ rest:flag*  { all.len() + rest.len() };

checked
    = "!" n:NUM     { out.write_str(n)?; }
    | "?" n:NUM     { out.write_str(n)? }
    ;

quiet
    = "."           {}
    | "," n:NUM     { visit(n) }
    | ";" n:NUM     { visit(n); }
    ;

_ignored = "_" _:NUM _unused:NUM  {};

flag -> bool
    = "t"   { true }
    | "u"   { false }
    ;

%inline sign -> fn(i64) -> i64
    = "+"   { i64::abs }
    | "-"   { |n| -n }
    ;
