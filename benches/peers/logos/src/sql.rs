//! SQL, with keywords in any case and doubled quotes.

#[derive(logos::Logos, Clone, Copy)]
#[logos(skip r"\s+")]
#[logos(skip(r"--[^\n]*", allow_greedy = true))]
#[logos(skip r"/\*([^*]|\*+[^*/])*\*+/")]
#[rustfmt::skip]
pub enum Token {
    #[token("add", ignore(case))] #[token("all", ignore(case))] #[token("alter", ignore(case))]
    #[token("and", ignore(case))] #[token("as", ignore(case))] #[token("asc", ignore(case))]
    #[token("begin", ignore(case))] #[token("between", ignore(case))] #[token("by", ignore(case))]
    #[token("case", ignore(case))] #[token("cast", ignore(case))] #[token("check", ignore(case))]
    #[token("column", ignore(case))] #[token("commit", ignore(case))] #[token("constraint", ignore(case))]
    #[token("create", ignore(case))] #[token("cross", ignore(case))] #[token("default", ignore(case))]
    #[token("delete", ignore(case))] #[token("desc", ignore(case))] #[token("distinct", ignore(case))]
    #[token("drop", ignore(case))] #[token("else", ignore(case))] #[token("end", ignore(case))]
    #[token("except", ignore(case))] #[token("exists", ignore(case))] #[token("explain", ignore(case))]
    #[token("false", ignore(case))] #[token("foreign", ignore(case))] #[token("from", ignore(case))]
    #[token("full", ignore(case))] #[token("function", ignore(case))] #[token("group", ignore(case))]
    #[token("having", ignore(case))] #[token("in", ignore(case))] #[token("index", ignore(case))]
    #[token("inner", ignore(case))] #[token("insert", ignore(case))] #[token("intersect", ignore(case))]
    #[token("into", ignore(case))] #[token("is", ignore(case))] #[token("join", ignore(case))]
    #[token("key", ignore(case))] #[token("left", ignore(case))] #[token("like", ignore(case))]
    #[token("limit", ignore(case))] #[token("not", ignore(case))] #[token("null", ignore(case))]
    #[token("offset", ignore(case))] #[token("on", ignore(case))] #[token("or", ignore(case))]
    #[token("order", ignore(case))] #[token("outer", ignore(case))] #[token("over", ignore(case))]
    #[token("partition", ignore(case))] #[token("primary", ignore(case))] #[token("references", ignore(case))]
    #[token("returning", ignore(case))] #[token("right", ignore(case))] #[token("rollback", ignore(case))]
    #[token("select", ignore(case))] #[token("set", ignore(case))] #[token("table", ignore(case))]
    #[token("then", ignore(case))] #[token("trigger", ignore(case))] #[token("true", ignore(case))]
    #[token("union", ignore(case))] #[token("unique", ignore(case))] #[token("update", ignore(case))]
    #[token("using", ignore(case))] #[token("values", ignore(case))] #[token("view", ignore(case))]
    #[token("when", ignore(case))] #[token("where", ignore(case))] #[token("with", ignore(case))]
    Keyword = 0,
    #[regex(r"[a-zA-Z_][a-zA-Z0-9_]*")] #[regex(r#"("[^"]*")+"#)]
    Name = 1,
    #[regex(r"[0-9]+(\.[0-9]*)?([eE][+-]?[0-9]+)?")]
    Number = 2,
    #[regex(r"'([^']|'')*'")]
    Quoted = 3,
    #[token("(")] #[token(")")] #[token("[")] #[token("]")] #[token(",")] #[token(";")] #[token(".")] #[token("*")]
    #[token("+")] #[token("-")] #[token("/")] #[token("%")] #[token("=")] #[token("<")] #[token(">")] #[token("<=")]
    #[token(">=")] #[token("<>")] #[token("!=")] #[token("||")] #[token("::")]
    Punctuation = 4,
    #[regex(r".", priority = 0)]
    Other = 7,
}
