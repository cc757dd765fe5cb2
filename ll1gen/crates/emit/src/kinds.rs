//! The enum of a tree's kinds of node.

use crate::names::camel_case;
use crate::tables::RuleKinds;
use crate::user::Rust;
use ll1gen_base::ids::TokenId;
use ll1gen_base::ordered::Set;
use ll1gen_grammar::ast::Name;

/// The enum, and its variants in the order that the tables number them.
pub(crate) fn emit(rust: &Rust<'_>, name: &Name) -> (String, Vec<String>) {
    let grammar = rust.grammar;
    let mut taken: Set<String> = ["Skipped", "Error", "Self"].map(str::to_owned).into_iter().collect();
    let mut variant = |text: &str, suffix: &str| {
        let plain = camel_case(text);
        let plain = if plain.starts_with(char::is_alphabetic) { plain } else { format!("{suffix}{plain}") };
        let others =
            (1..).map(|count| if count == 1 { format!("{plain}{suffix}") } else { format!("{plain}{suffix}{count}") });
        let free = [plain.clone()].into_iter().chain(others).find(|candidate| taken.insert(candidate.clone()));
        rust.text(free.unwrap_or_default())
    };
    // Rules get the first pick of names, then named tokens.
    let rule_names = RuleKinds::new(grammar).names;
    let rules: Vec<String> = rule_names.iter().map(|name| variant(name, "Rule")).collect();
    let mut tokens: Vec<Option<String>> = vec![None; grammar.tokens.len()];
    for named in [true, false] {
        for id in (1..tokens.len()).map(TokenId::new) {
            if grammar.tokens[id].named == named && Some(id) != grammar.error_token {
                tokens[id] = Some(variant(&grammar.tokens[id].name, "Token"));
            }
        }
    }
    let mut variants = String::new();
    for (variant, name) in rules.iter().zip(rule_names) {
        variants += &format!("{}{variant},\n", rust.doc(&format!(" The rule `{name}`.")));
    }
    for (index, variant) in tokens.iter().enumerate() {
        let doc = || rust.doc(&format!(" The token `` {} ``.", grammar.token_text(TokenId::new(index))));
        variants.extend(variant.iter().map(|variant| format!("{}{variant},\n", doc())));
    }
    let item = format!(
        "/// What a node of a syntax tree is.\n\
         #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]\n\
         #[allow(dead_code, unreachable_pub, clippy::all, clippy::pedantic, clippy::nursery)]\n\
         #[rustfmt::skip]\n\
         pub enum {} {{\n{variants}\
         /// White space, a comment or a byte-order mark.\nSkipped,\n\
         /// Text that could not be parsed.\nError,\n}}\n",
        rust.name(name)
    );
    // The place of `$end` is that of the error node.
    let tokens = tokens.into_iter().map(|token| token.unwrap_or_else(|| "Error".to_owned()));
    (item, ["Skipped".to_owned()].into_iter().chain(tokens).chain(rules).collect())
}
