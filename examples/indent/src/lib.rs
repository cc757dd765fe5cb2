//! A language whose blocks are made by indentation.
//!
//! ```text
//! repeat 4:
//!     forward 10    # a square
//!     turn 90
//! jump (10
//!       20)
//! stop
//! ```

#[derive(Debug, PartialEq)]
pub enum Statement<'input> {
    Command(&'input str, Vec<u32>),
    Repeat(u32, Vec<Statement<'input>>),
}

ll1gen_macros::grammar! {
    %error String;

    %skip r"[ \t]+|#[^\r\n]*";
    %token NUMBER "a number" = r"[0-9]+";
    %token NAME "a command" = r"[a-z_]+";
    %indent NEWLINE INDENT DEDENT %outside "(" ")";

    /// Parses a whole program.
    pub program -> Vec<Statement<'input>> = statement*;

    statement -> Statement<'input>
        = name:NAME arguments:arguments NEWLINE     { Statement::Command(name, arguments) }
        | "repeat" times:number ":" body:block      { Statement::Repeat(times, body) }
        ;

    block -> Vec<Statement<'input>> = NEWLINE INDENT body:statement+ DEDENT;

    arguments -> Vec<u32> = number* | "(" numbers:number* ")";

    number -> u32 = digits:NUMBER  { digits.parse().map_err(|_| "this number is too large")? };
}
