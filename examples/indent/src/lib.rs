//! A language whose blocks are made by indentation. The grammar takes its tokens from a logos lexer.
//!
//! ```text
//! repeat 4:
//!     forward 10    # a square
//!     turn 90
//! stop
//! ```

mod lexer;

use ll1gen_runtime::ParseError;

#[derive(Debug, PartialEq)]
pub enum Statement<'input> {
    Command(&'input str, Vec<u32>),
    Repeat(u32, Vec<Statement<'input>>),
}

pub fn parse(input: &str) -> Result<Vec<Statement<'_>>, ParseError<String>> {
    parse_program(input, lexer::tokens(input))
}

ll1gen_macros::grammar! {
    use lexer::Token;

    %lexer Token<'input>;
    %error String;

    %token NUMBER "a number" -> u32 = Token::Number(number);
    %token NAME "a command" -> &str = Token::Name(name);
    %token "repeat" = Token::Repeat;
    %token ":" = Token::Colon;
    %token NEWLINE "the end of the line" = Token::Newline;
    %token INDENT "an indented block" = Token::Indent;
    %token DEDENT "the end of the block" = Token::Dedent;

    pub(crate) program -> Vec<Statement<'input>> = statement*;

    statement -> Statement<'input>
        = name:NAME arguments:NUMBER* NEWLINE       { Statement::Command(name, arguments) }
        | "repeat" times:NUMBER ":" body:block      { Statement::Repeat(times, body) }
        ;

    block -> Vec<Statement<'input>> = NEWLINE INDENT body:statement+ DEDENT;
}
