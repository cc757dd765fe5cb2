mod parser {
    ll1gen_runtime::include_parser!("calls");
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Place(u8);

#[derive(Debug, PartialEq)]
pub struct Fault(Place);

#[derive(Clone, Debug)]
pub enum Word<'a> {
    Mark(char),
    Name(&'a str),
    Digits { tens: u8, ones: u8 },
}

fn call<'a>(text: &'a str, names: &mut Vec<&'a str>) -> Result<(u32, Place, Place), Option<Fault>> {
    let word = |text: &'a str| match *text.as_bytes() {
        [mark @ (b'(' | b')' | b',')] => Word::Mark(char::from(mark)),
        [tens @ b'0'..=b'9', ones] => Word::Digits { tens: tens - b'0', ones: ones - b'0' },
        _ => Word::Name(text),
    };
    let tokens = text.split(' ').zip(1..).map(|(text, at)| (Ok::<_, Fault>(word(text)), Place(at)..Place(at + 1)));
    parser::parse_call(tokens, names).map_err(|error| error.into_cause())
}

#[test]
fn tokens_and_places_are_the_users_own() {
    let mut names = Vec::new();
    assert_eq!(call("f ( 12 , zero ( ) , g ( 30 ) )", &mut names), Ok((42, Place(1), Place(14))));
    assert_eq!(names, ["f", "zero", "g"]);
    assert_eq!(call("f ( )", &mut names), Err(Some(Fault(Place(4)))));
}
