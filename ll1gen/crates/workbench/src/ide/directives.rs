//! The words of the `.g` language, each with a line of help.

/// Where a directive may stand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Top,
    Rule,
    /// In the declaration of a token.
    Option,
}

pub(super) const DIRECTIVES: &[(&str, Place, &str)] = &[
    ("%token", Place::Top, "Declares a token: `%token NAME \"label\" = r\"pattern\";`"),
    ("%skip", Place::Top, "Declares text to skip between tokens: `%skip r\"\\s+\";`"),
    ("%invalid", Place::Top, "Declares text that is always an error: `%invalid \"message\" = r\"pattern\";`"),
    ("%fragment", Place::Top, "Names a part of a pattern, to be used as `(?&NAME)`."),
    ("%mode", Place::Top, "A block with the tokens and skips of one mode of the lexer."),
    ("%soft", Place::Top, "These tokens are tried only where the grammar allows them."),
    ("%contextual", Place::Top, "Every token is tried only where the grammar allows it."),
    ("%indent", Place::Top, "Makes tokens from line ends and indentation: `%indent NEWLINE INDENT DEDENT;`"),
    ("%left", Place::Top, "A level of precedence that groups to the left. Later lines bind tighter."),
    ("%right", Place::Top, "A level of precedence that groups to the right. Later lines bind tighter."),
    ("%nonassoc", Place::Top, "A level of precedence whose operators cannot be chained."),
    ("%precedence", Place::Top, "A level of precedence that settles nothing among its own tokens."),
    ("%class", Place::Top, "Holds the grammar to `ll1`, `slr1`, `lalr1` or `lr1`."),
    ("%expect", Place::Top, "Allows exactly this many shift/reduce conflicts."),
    ("%expect_rr", Place::Top, "Allows exactly this many reduce/reduce conflicts."),
    ("%context", Place::Top, "An argument of the parser that every action sees: `%context name: Type;`"),
    ("%code", Place::Top, "Rust items to put beside the parser: `%code { … }`"),
    ("%generics", Place::Top, "The lifetimes and type parameters that the parser takes."),
    ("%error", Place::Top, "The type that `?` in an action converts to."),
    ("%input", Place::Top, "The type of the input, such as `&[u8]`."),
    ("%lexer", Place::Top, "The type of the tokens that your own lexer makes."),
    ("%location", Place::Top, "The type of the places that your own lexer gives."),
    ("%recover", Place::Top, "Adds `parse_x_recovering`, which goes on after errors."),
    ("%report_all", Place::Top, "Recovery reports every error, however close to the last."),
    ("%tree", Place::Top, "Adds `parse_x_tree`, which gives a lossless syntax tree."),
    ("%prefix", Place::Top, "Adds `parse_x_prefix`, which stops where the input cannot go on."),
    ("%max_depth", Place::Top, "How deep the input may nest."),
    ("%max_stack", Place::Top, "How many bytes of stack recursive descent may use."),
    ("%inline", Place::Top, "The rule is substituted where it is used."),
    ("%prec", Place::Rule, "Gives the alternative the precedence of this token or name."),
    ("%greedy", Place::Rule, "The form before it takes more whenever it can."),
    ("%empty", Place::Rule, "The alternative matches nothing."),
    ("%error", Place::Rule, "The same token as `error`, but its value is the `ParseError`."),
    ("%priority", Place::Option, "Wins ties against tokens with lower numbers. The default is 0."),
    ("%push", Place::Option, "Enters a mode of the lexer."),
    ("%pop", Place::Option, "Returns to the mode before."),
    ("%switch", Place::Option, "Replaces the current mode."),
    ("%nested", Place::Option, "Counts openers on the way to the closer."),
    ("%finish", Place::Option, "Calls this function to find the end of the token."),
    ("%outside", Place::Option, "Between these brackets, line ends and indentation do not count."),
];

/// The names that every grammar has.
pub(super) const BUILT_IN: [(&str, &str); 4] = [
    ("sep0", "`sep0<x, s>` is any number of `x`, with `s` between. Its value is a `Vec`."),
    ("sep1", "`sep1<x, s>` is at least one `x`, with `s` between. Its value is a `Vec`."),
    ("sep_trailing", "`sep_trailing<x, s>` is any number of `x`, with `s` between and perhaps after the last."),
    ("error", "With `%recover`, it matches the text that is skipped after a syntax error."),
];
