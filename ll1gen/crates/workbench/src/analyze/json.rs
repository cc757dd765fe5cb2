//! The classification as one JSON object.

use crate::classification::{Classification, grids, in_order};
use crate::diagnostic_json;
use ll1gen_analysis::plan::Ll;
use ll1gen_base::bitset::BitSet;
use ll1gen_base::diagnostic::Diagnostic;
use ll1gen_base::ids::{ProductionId, RuleId};
use ll1gen_base::source::Source;
use ll1gen_grammar::Grammar;
use serde_json::{Value, json};

pub fn object(source: &Source, grammar: &Grammar, classification: &Classification, remarks: &[Diagnostic]) -> Value {
    let Ll { cfg, sets, .. } = &classification.ll;
    let names = |tokens: &BitSet| in_order(tokens).map(|token| &*grammar.tokens[token].name).collect::<Value>();
    let sets_of = |rule: RuleId| json!({"nullable": sets.nullable[rule], "first": names(&sets.first[rule]), "follow": names(&sets.follow[rule])});
    let by_rule = |value: &dyn Fn(RuleId) -> Value| -> Value {
        (0..grammar.rules.len()).map(RuleId::new).map(|rule| (&*cfg.rules[rule].name, value(rule))).collect()
    };
    let mut object = json!({"rules": by_rule(&sets_of)});
    if let Some(ok) = classification.is_ll1 {
        let table = by_rule(&|rule| row(grammar, &classification.ll, rule));
        object["ll1"] = json!({"ok": ok, "conflicts": classification.ll_conflicts(), "table": table});
    }
    for (method, lr) in &classification.lr {
        object[method.keyword()] = match lr {
            Ok(lr) => json!({
                "ok": lr.is_free_of_conflicts(),
                "states": lr.table.state_count(),
                "shift_reduce": lr.table.shift_reduce(),
                "reduce_reduce": lr.table.reduce_reduce(),
            }),
            Err(limit) => json!({"ok": null, "limit": limit.message}),
        };
    }
    // Two EBNF forms may be spelt alike, so they are a list.
    let forms = cfg.rule_ids().skip(grammar.rules.len()).map(|rule| {
        let mut form = sets_of(rule);
        form["text"] = json!(cfg.rules[rule].name);
        form["rule"] = json!(cfg.rules[cfg.owner(rule)].name);
        if classification.is_ll1.is_some() {
            form["row"] = row(grammar, &classification.ll, rule);
        }
        form
    });
    object["forms"] = forms.collect();
    for (title, rules) in classification.oddities.titled() {
        object[title.replace('-', "_")] = rules.iter().map(|&rule| &*cfg.rules[rule].name).collect();
    }
    object["diagnostics"] = remarks.iter().map(|remark| diagnostic_json(source, remark)).collect();
    object
}

/// Alternatives count from 1 in each rule.
fn row(grammar: &Grammar, ll: &Ll, rule: RuleId) -> Value {
    let number = |id: ProductionId| ll.cfg.rules[rule].productions.partition_point(|&other| other <= id);
    let cells = grids::ll1_row(ll, rule).into_iter();
    cells.map(|(token, ids)| (&*grammar.tokens[token].name, ids.into_iter().map(number).collect::<Value>())).collect()
}
