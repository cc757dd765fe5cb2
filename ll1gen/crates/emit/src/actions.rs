//! A function for each action. Its body is the user's own code, and is linted as such.

use crate::names::{Names, snake_case};
use crate::text::{GAP, Piece, comment, harmless};
use crate::user::{Origin, Rust};
use ll1gen_base::ids::ActionId;
use ll1gen_base::rust_tokens::next_token;
use ll1gen_base::source::Span;
use ll1gen_grammar::cfg::Cfg;
use ll1gen_grammar::{Action, Grammar};

/// These would fault the shape of the function, which the user did not choose.
const ALLOWED: &str = "#[allow(
unused_braces, unused_lifetimes, single_use_lifetimes, unused_qualifications, clippy::boxed_local,
clippy::diverging_sub_expression, clippy::elidable_lifetime_names, clippy::extra_unused_lifetimes,
clippy::extra_unused_type_parameters, clippy::fn_params_excessive_bools, clippy::implicit_hasher,
clippy::large_types_passed_by_value, clippy::let_unit_value, clippy::many_single_char_names,
clippy::missing_const_for_fn, clippy::needless_lifetimes, clippy::needless_pass_by_ref_mut,
clippy::needless_pass_by_value, clippy::needless_return, clippy::option_option, clippy::ptr_arg,
clippy::result_large_err, clippy::semicolon_if_nothing_returned, clippy::similar_names, clippy::too_many_arguments,
clippy::trivially_copy_pass_by_ref, clippy::type_complexity, clippy::unnecessary_box_returns,
clippy::unnecessary_wraps, clippy::unused_unit, clippy::vec_box
)]
";

/// By action: its rule's name, and its number among that rule's.
pub(crate) fn names(grammar: &Grammar) -> Vec<String> {
    let mut taken = Names::default();
    let mut last = None;
    let mut stem = String::new();
    let mut count = 0;
    let mut name = |action: &Action| {
        if last.replace(action.rule) != Some(action.rule) {
            stem = taken.fresh(&snake_case(grammar.rules[action.rule].base_name()));
            count = 0;
        }
        count += 1;
        taken.fresh(&format!("{stem}_{count}"))
    };
    grammar.actions.iter().map(&mut name).collect()
}

/// Those of unused rules are left out.
pub(crate) fn emit(rust: &Rust<'_>, cfg: &Cfg, names: &[String]) -> String {
    let mut is_used = vec![false; names.len()];
    cfg.productions.iter().flat_map(|production| &production.recipe.steps).for_each(|step| is_used[step.action] = true);
    let used = (0..names.len()).filter(|&index| is_used[index]);
    let functions: String = used.map(|index| function(rust, ActionId::new(index), &names[index])).collect();
    if functions.is_empty() {
        return functions;
    }
    format!("{GAP}// The grammar's actions.\nstruct __Actions;\n{GAP}{ALLOWED}impl __Actions {{\n{functions}}}\n{GAP}")
}

fn function(rust: &Rust<'_>, id: ActionId, name: &str) -> String {
    let action = &rust.grammar.actions[id];
    let rule = &rust.grammar.rules[action.rule];
    let mut parameters = Vec::new();
    for (binding, ty) in &action.parameters {
        let mutable = if binding.mutable { "mut " } else { "" };
        parameters.push(format!(
            "{mutable}{}{}: {}",
            rust.name(&binding.name),
            rust.place(binding.name.span),
            rust.ty(ty)
        ));
    }
    for (name, ty) in &rust.grammar.settings.contexts {
        parameters.push(format!("#[allow(unused_variables)] {}: {}", rust.name(name), rust.context_type(*ty)));
    }
    let written = rust.source.slice(action.span).split_whitespace().collect::<Vec<_>>().join(" ");
    let heading =
        comment(&format!("{} = {}", rule.name, if written == "=" || written == "|" { "%empty" } else { &written }));
    let head = format!("{GAP}{heading}#[inline]\nfn {name}<{}>({})", rust.generics.parameters, parameters.join(", "));
    // If the action of a rule with no type gives a value, rustc then points at the rule's name.
    let ty =
        if rule.ty.is_unit() { rust.piece(Piece::As("()".to_owned(), rule.span)) } else { rust.placed_ty(&rule.ty) };
    let clause = &rust.generics.clause;
    let body = body(rust, action);
    if !action.fallible {
        return format!("{head} -> {ty}{clause} {body}\n");
    }
    format!(
        "{head} -> __rt::Result<{ty}, {}>{clause} {{\nlet __value: {ty} = {body};\n\
         #[allow(unreachable_code)]\nreturn __rt::Ok(__value);\n}}\n",
        rust.error_type(None)
    )
}

/// The items of a `%code`.
pub(crate) fn items(rust: &Rust<'_>, braces: Span) -> String {
    let items = match rust.origin {
        Origin::Macro => rust.code(Span { start: braces.start + 1, end: braces.end - 1 }),
        Origin::File(_) => {
            rust.text(rust.source.slice(braces)[1..].strip_suffix('}').unwrap_or_default().trim().to_owned())
        }
    };
    format!("{GAP}{items}\n")
}

/// A block.
fn body(rust: &Rust<'_>, action: &Action) -> String {
    let text = match (rust.origin, action.code) {
        (Origin::Macro, Some(code)) => return rust.code(code),
        (Origin::File(file), Some(code)) => return format!("{{\n{}\n}}", rust.text(traced(rust, file, code))),
        (_, None) => {
            let names: Vec<String> = action.parameters.iter().map(|(binding, _)| rust.name(&binding.name)).collect();
            if names.len() == 1 {
                names.concat()
            } else {
                rust.piece(Piece::As(format!("({})", names.join(", ")), action.span))
            }
        }
    };
    let Origin::File(file) = rust.origin else { return format!("{{ {text} }}") };
    let written = harmless(rust.source.slice(action.span).lines().next().unwrap_or_default());
    format!("{{\n{text}{}\n}}", rust.text(format!(" // {file}:{}: {written}", rust.source.line(action.span.start))))
}

/// What is between an action's braces, with its place at the end of each line. rustc quotes whole lines, so its
/// messages then lead to the grammar. Lines after the first keep their own indentation.
fn traced(rust: &Rust<'_>, file: &str, code: Span) -> String {
    let inner = Span { start: code.start + 1, end: code.end - 1 };
    let text = rust.source.slice(inner);
    let mut line = rust.source.line(inner.start);
    let mut traced = String::new();
    let mut at = 0;
    loop {
        let token = next_token(text, at).ok().flatten();
        // A line that ends inside a string or a comment can take no comment of ours.
        let gap = &text[at..token.map_or(text.len(), |token| token.span.start as usize)];
        let breaks = gap.matches('\n').count();
        if (breaks > 0 || token.is_none()) && at > 0 {
            traced += &format!(" // {file}:{line}");
        }
        let Some(token) = token else { return traced };
        let word = &text[token.span.range()];
        traced += if at > 0 { gap } else { "" };
        traced += word;
        at = token.span.end as usize;
        line += breaks + word.matches('\n').count();
    }
}
