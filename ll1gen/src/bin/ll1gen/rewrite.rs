//! `ll1gen rewrite`

use super::console::{Console, Failure, Outcome};
use super::input::{self, GrammarFile};
use ll1gen_analysis::plan::{Engine, Ll, Lr, Plan};
use ll1gen_base::diagnostic::{Code, Diagnostic, counted, listing, printable};
use ll1gen_base::source::{Notation, Source, Span};
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::Class;
use ll1gen_workbench::pipeline;
use ll1gen_workbench::rewrite::print::{self, Printed};
use ll1gen_workbench::rewrite::{Rewriter, Step, Transformation};
use ll1gen_workbench::sentences::Language;
use ll1gen_workbench::sentences::compare::{self, Verdict};
use std::io::Write;
use std::rc::Rc;

const EXAMPLES: &str = "\
Examples:
  ll1gen rewrite expr.bnf > expr-ll.bnf
  ll1gen rewrite expr.bnf --steps
  ll1gen rewrite expr.bnf --left-recursion --factor
  echo 'E -> E + n | n' | ll1gen rewrite -

With no transformation named, it does whatever leads to LL(1), and exits with 1 if it does not get there.
The language stays the same, but the trees do not: changed alternatives lose their actions, with a warning.";

/// How many actions a warning points at.
const ACTIONS_SHOWN: usize = 8;

/// How far to look for a sentence that precedence or `%greedy` kept out: its length, and the steps.
const SEARCH: (u32, usize) = (12, 2_000_000);

/// Print a grammar with the same language, LL(1) if that can be reached
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    grammar: GrammarFile,
    /// Show each transformation, as comments before the result
    #[arg(long)]
    steps: bool,
    /// Print one JSON object with the grammar and the verdict, after a line for each diagnostic
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    only: Only,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Do only these")]
struct Only {
    /// Remove rules that are unreachable or match no input
    #[arg(long)]
    useless: bool,
    /// Remove all ε-rules, except that of a start rule
    #[arg(long, alias = "empty")]
    epsilon: bool,
    /// Turn `A -> A op A | x` into a list
    #[arg(long)]
    lists: bool,
    /// Remove the ways in which a rule derives just itself
    #[arg(long)]
    cycles: bool,
    /// Remove left recursion: direct, indirect, and hidden behind nullable rules
    #[arg(long)]
    left_recursion: bool,
    /// Factor the common prefixes of alternatives
    #[arg(long, alias = "left-factor")]
    factor: bool,
    /// Remove left recursion and factor, substituting rules where that removes conflicts
    #[arg(long)]
    substitute: bool,
}

impl Only {
    fn chosen(&self) -> Vec<Transformation> {
        let flags = [
            (self.useless, Transformation::Useless),
            (self.epsilon, Transformation::Empty),
            (self.lists, Transformation::Lists),
            (self.cycles, Transformation::Cycles),
            (self.left_recursion || self.substitute, Transformation::LeftRecursion),
            (self.factor || self.substitute, Transformation::Factor),
            (self.substitute, Transformation::Substitute),
        ];
        flags.into_iter().filter(|&(wanted, _)| wanted).map(|(_, transformation)| transformation).collect()
    }
}

pub(super) fn run(arguments: &Arguments, console: &mut Console) -> Outcome {
    console.json = arguments.json;
    let source = arguments.grammar.load(console)?;
    let (file, grammar) = input::read_grammar(&source, console)?;
    let rewriter = console.reported(&source, Rewriter::new(&grammar, arguments.steps))?;
    let rewritten = rewriter.run(&arguments.only.chosen());
    let printed = print::print(&source, &file, &rewritten.rules);
    let mut text = Vec::new();
    write_steps(&mut text, &rewritten.rules.steps)?;
    text.extend(printed.text.as_bytes());
    if !arguments.json {
        console.write_all(&text)?;
    }
    if let Some(transformation) = rewritten.abandoned {
        console
            .tell(&format!("warning: gave up on {}, which would make the grammar too large", transformation.title()));
    }
    // The verdict is on what was printed, read as any other grammar is.
    let result = Source::new("<result>", source.notation, &printed.text);
    let mut diagnostics = Vec::new();
    let Some((_, new)) = pipeline::read(&result, &mut diagnostics) else {
        return console.report(&result, &diagnostics).and(Err(Failure::Fault));
    };
    if result.text != source.text {
        warn_of_actions(&source, &grammar, &printed, console)?;
        warn_of_precedence([(&source, &grammar), (&result, &new)], console);
    }
    let ll = console.reported(&result, Ll::new(&new, true))?;
    if arguments.json {
        writeln!(console, "{}", serde_json::json!({"grammar": String::from_utf8_lossy(&text), "ll1": ll.passes()}))?;
    }
    if ll.passes() {
        return Ok(());
    }
    console.tell(&format!("the result is not LL(1){}", conflicts_text(&new, &ll)));
    Err(Failure::Fault)
}

fn write_steps(out: &mut impl Write, steps: &[Rc<Step>]) -> std::io::Result<()> {
    for (index, step) in steps.iter().enumerate() {
        writeln!(out, "// {}. {}", index + 1, step.title)?;
        step.rules.iter().try_for_each(|rule| writeln!(out, "//      {}", printable(rule)))?;
    }
    if steps.is_empty() { Ok(()) } else { writeln!(out) }
}

fn conflicts_text(grammar: &Grammar, ll: &Ll) -> String {
    let mut places: Vec<_> = ll.table.conflicts.iter().map(|conflict| (conflict.rule, conflict.tokens[0])).collect();
    places.dedup_by_key(|(rule, _)| *rule);
    let texts =
        places.iter().map(|&(rule, token)| format!("{} (on {})", ll.cfg.rules[rule].name, grammar.token_text(token)));
    match listing(&texts.collect::<Vec<_>>(), "and") {
        none if none.is_empty() => ": it is left-recursive".to_owned(),
        some => format!(
            ": one token does not decide {some}\n`ll1gen check --class ll1` on the result gives an example of each"
        ),
    }
}

fn warn_of_actions(source: &Source, grammar: &Grammar, printed: &Printed, console: &mut Console) -> Outcome {
    let warning = |actions: &[Span], message: String| {
        let first_lines = actions.iter().take(ACTIONS_SHOWN).map(|&span| Span {
            end: span.start + source.slice(span).lines().next().map_or(0, str::len) as u32,
            ..span
        });
        (!actions.is_empty())
            .then(|| first_lines.fold(Diagnostic::warning(Code::NotHonoured, message), |it, span| it.at(span, "")))
    };
    let (dropped, bypassed) = (&printed.dropped, &printed.bypassed);
    let dropped = warning(dropped, format!("the rewrite drops {}", counted(dropped.len(), "action")))
        .map(|it| it.note("their alternatives are gone; the result keeps their text, for you to port"));
    let bypassed = warning(bypassed, format!("{} will not always run", counted(bypassed.len(), "action")))
        .map(|it| it.note("their rules were also substituted into others, without actions"));
    let warnings: Vec<Diagnostic> = dropped.into_iter().chain(bypassed).collect();
    console.report(source, &warnings)?;
    if printed.needs_values {
        console.tell("warning: new alternatives of rules with a type have `todo!()` for their value");
    }
    let loses_values = !warnings.is_empty() || printed.needs_values;
    let descends = |plan: Plan| plan.passes && matches!(plan.engine, Engine::Descent(_));
    if loses_values && source.notation == Notation::Native && Plan::new(grammar, None).is_ok_and(descends) {
        console
            .tell("help: with no `%class`, the grammar as it was already gets recursive descent, with all its actions");
    }
    Ok(())
}

/// The transformations see only the rules, and not what settles their conflicts.
fn warn_of_precedence(grammars: [(&Source, &Grammar); 2], console: &mut Console) {
    let (_, old) = grammars[0];
    let settles = |lr: Lr| lr.table.contests.iter().any(|contest| !contest.rulings.is_empty());
    if !old.ranked.is_empty() && Lr::new(old, Class::Lalr1).map_or(true, settles) {
        console.tell("warning: precedence declarations shaped this grammar's trees; in the rules that changed, they no longer do");
    }
    let [Ok(old), Ok(new)] = grammars.map(|(source, grammar)| Language::new(source, grammar, 0)) else { return };
    if (old.is_narrowed() || new.is_narrowed())
        && let Verdict::Differ { side, sentence } = compare::compare([&old, &new], SEARCH.0, SEARCH.1)
    {
        let (language, verb) = [(&old, "no longer accepts"), (&new, "now accepts")][side];
        let example = language.names(&sentence);
        console.tell(&format!(
            "warning: the way conflicts are settled also shapes the language: the result {verb} `{example}`"
        ));
    }
}
