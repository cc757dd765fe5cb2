//! JSON as in chumsky's own benchmark: bytes, slices and the empty error type.

use chumsky::prelude::*;
use support::Value;

#[global_allocator]
static ALLOCATOR: support::Counting = support::Counting;

fn main() {
    // Built once, outside the timing.
    let parser = document();
    support::run(|input| parser.parse(input.as_bytes()).into_result().ok(), |value| value);
}

fn document<'a>() -> impl Parser<'a, &'a [u8], Value<'a>> {
    // SAFETY: the input is a `str`, and both uses cut it next to ASCII characters.
    let text = |bytes| unsafe { str::from_utf8_unchecked(bytes) };
    let space = any().filter(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n')).repeated();
    let token = move |byte: u8| just(byte).then(space);

    let digits = any().filter(u8::is_ascii_digit).repeated().at_least(1);
    let exponent = one_of(b"eE").then(one_of(b"+-").or_not()).then(digits);
    let number = just(b'-')
        .or_not()
        .then(just(b'0').ignored().or(digits))
        .then(just(b'.').then(digits).or_not())
        .then(exponent.or_not())
        .to_slice()
        .map(text);

    let plain = any().filter(|byte| !matches!(byte, b'"' | b'\\' | 0..0x20)).repeated();
    let unicode = just(b'u').then(any().filter(u8::is_ascii_hexdigit).repeated().exactly(4));
    let escape = just(b'\\').then(one_of(b"\"\\/bfnrt").ignored().or(unicode.ignored()));
    let string = plain.then(escape.then(plain).repeated()).to_slice().map(text).delimited_by(just(b'"'), just(b'"'));

    space.ignore_then(recursive(move |value| {
        let items = value.clone().separated_by(token(b',')).collect();
        let member = string.then_ignore(space.then(token(b':'))).then(value);
        let members = member.separated_by(token(b',')).collect();
        choice((
            string.map(Value::String),
            number.map(Value::Number),
            members.delimited_by(token(b'{'), just(b'}')).map(Value::Object),
            items.delimited_by(token(b'['), just(b']')).map(Value::Array),
            just(b"null").map(|_| Value::Null),
            just(b"true").map(|_| Value::Bool(true)),
            just(b"false").map(|_| Value::Bool(false)),
        ))
        .then_ignore(space)
    }))
}
