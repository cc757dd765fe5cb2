%contextual;
%prefix;
%recover;
%report_all;
%max_stack 65536;
%generics<'a, T: Clone> where T: Default;
%context seed: &'a T;

%code {
    fn twice(seed: usize) -> usize {
        2 * seed
    }
}

%skip r" +";
%token NAME = r"[a-z]+\b";
%token OPEN = "<" %push inner;
%token STR = r"'[a-z]*'";
%indent NEWLINE INDENT DEDENT %outside "(" ")";

%mode inner: main {
    %token STR %pop;
}

pub block "a block" -> usize
    = l:@< NAME r:@> NEWLINE                    { twice(r - l) }
    | at@"(" inside@mut all:NAME* ")" NEWLINE   { all.pop(); at.len() + inside.len() }
    | OPEN STR INDENT inner:block DEDENT
    | e:%error NEWLINE                          { e.span().len() }
    ;
