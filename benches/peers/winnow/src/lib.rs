//! JSON as winnow's performance notes advise: bytes, `dispatch!`, the `simd` feature and an empty
//! error type.

use support::Value;
use winnow::ascii::{digit0, digit1, multispace0};
use winnow::combinator::{delimited, dispatch, empty, fail, opt, peek, separated, separated_pair, terminated};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{any, one_of, take_till, take_while};

type Result<T> = winnow::Result<T, EmptyError>;

pub fn parse(input: &str) -> Option<Value<'_>> {
    delimited(multispace0, value, multispace0).parse(input.as_bytes()).ok()
}

fn value<'a>(input: &mut &'a [u8]) -> Result<Value<'a>> {
    dispatch!(peek(any);
        b'n' => b"null".map(|_| Value::Null),
        b't' => b"true".map(|_| Value::Bool(true)),
        b'f' => b"false".map(|_| Value::Bool(false)),
        b'"' => string.map(Value::String),
        b'-' | b'0'..=b'9' => number.map(Value::Number),
        b'[' => array.map(Value::Array),
        b'{' => object.map(Value::Object),
        _ => fail,
    )
    .parse_next(input)
}

fn array<'a>(input: &mut &'a [u8]) -> Result<Vec<Value<'a>>> {
    let items = separated(0.., terminated(value, multispace0), (b',', multispace0));
    delimited((b'[', multispace0), items, b']').parse_next(input)
}

fn object<'a>(input: &mut &'a [u8]) -> Result<Vec<(&'a str, Value<'a>)>> {
    let member = separated_pair(string, (multispace0, b':', multispace0), value);
    let members = separated(0.., terminated(member, multispace0), (b',', multispace0));
    delimited((b'{', multispace0), members, b'}').parse_next(input)
}

fn number<'a>(input: &mut &'a [u8]) -> Result<&'a str> {
    let integer = dispatch!(any; b'0' => empty, b'1'..=b'9' => digit0.void(), _ => fail);
    let exponent = (one_of([b'e', b'E']), opt(one_of([b'+', b'-'])), digit1);
    let bytes = (opt(b'-'), integer, opt((b'.', digit1)), opt(exponent)).take().parse_next(input)?;
    // SAFETY: a number is ASCII.
    Ok(unsafe { str::from_utf8_unchecked(bytes) })
}

fn string<'a>(input: &mut &'a [u8]) -> Result<&'a str> {
    let bytes = delimited(b'"', characters.take(), b'"').parse_next(input)?;
    // SAFETY: the input is a `str`, and is cut at two quotes.
    Ok(unsafe { str::from_utf8_unchecked(bytes) })
}

fn characters(input: &mut &[u8]) -> Result<()> {
    loop {
        take_till(0.., (b'"', b'\\', 0..0x20)).parse_next(input)?;
        if opt(b'\\').parse_next(input)?.is_none() {
            return Ok(());
        }
        dispatch!(any;
            b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
            b'u' => take_while(4, |byte: u8| byte.is_ascii_hexdigit()).void(),
            _ => fail,
        )
        .parse_next(input)?;
    }
}
