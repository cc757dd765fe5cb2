/// A JSON value, borrowing its text from the input.
#[derive(Clone, Debug, PartialEq)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    /// As written, so that no precision is lost.
    Number(&'a str),
    /// The text between the quotes. Its escapes are valid, and left as written.
    String(&'a str),
    Array(Vec<Value<'a>>),
    /// The members in order, repeated keys included. Keys are held as strings are.
    Object(Vec<(&'a str, Value<'a>)>),
}
