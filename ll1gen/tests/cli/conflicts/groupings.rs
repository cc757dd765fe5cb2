//! Judges fixes by the trees that they give.

use super::{check, fixed};
use crate::support::{json_lines, run};
use fastrand::Rng;
use serde_json::Value;

const TOKENS: &str = "%skip \" \";\n%token ID = r\"[a-z]\";\n";

fn fixes(grammar: &str) -> Vec<Value> {
    check(grammar, &[]).iter().flat_map(|line| line["fixes"].as_array().unwrap().clone()).collect()
}

fn title(fix: &Value) -> &str {
    fix["title"].as_str().unwrap()
}

/// The grammar after one fix and then another, each the first on offer, until it passes.
fn cured(mut grammar: String) -> String {
    while let Some(fix) = fixes(&grammar).first() {
        grammar = fixed(&grammar, fix);
    }
    assert_eq!(check(&grammar, &[]), [] as [Value; 0], "{grammar}");
    grammar
}

/// Each input with `{ }` around every node that has several children, or `error`.
fn groupings(grammar: &str, inputs: &[String]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let paths: Vec<String> = (0..inputs.len()).map(|n| format!("{}/{n}", folder.path().display())).collect();
    paths.iter().zip(inputs).for_each(|(path, input)| std::fs::write(path, input).unwrap());
    let arguments = ["parse", "--tree", "--json", "-"].into_iter().chain(paths.iter().map(String::as_str));
    let mut results = json_lines(&run(&arguments.collect::<Vec<_>>(), grammar));
    results.retain(|line| line["ok"].is_boolean());
    assert_eq!(results.len(), inputs.len(), "{grammar}");
    let grouping = |result: &Value| match result["tree"].as_array().filter(|_| result["ok"] == true) {
        Some(nodes) => bracketed(nodes),
        None => "error".to_owned(),
    };
    results.iter().map(grouping).collect()
}

/// `nodes` is a tree, with each node before its children.
fn bracketed(nodes: &[Value]) -> String {
    if let Some(text) = nodes[0]["text"].as_str() {
        return text.trim().to_owned();
    }
    let depth = nodes.get(1).map(|child| &child["depth"]);
    let mut children: Vec<String> =
        nodes[1..].chunk_by(|_, next| Some(&next["depth"]) != depth).map(bracketed).collect();
    children.retain(|child| !child.is_empty());
    if children.len() > 1 { format!("{{{}}}", children.join(" ")) } else { children.concat() }
}

/// Each of `expected` is an input with its `{ }`, but for the outermost.
fn assert_groups(grammar: &str, expected: &[impl AsRef<str>]) {
    let inputs: Vec<String> = expected.iter().map(|text| text.as_ref().replace(['{', '}'], "")).collect();
    for (found, expected) in groupings(grammar, &inputs).iter().zip(expected) {
        assert_eq!(*found, format!("{{{}}}", expected.as_ref()), "\n{grammar}");
    }
}

fn assert_cured(rules: &str, expected: &[&str]) {
    assert_groups(&cured(format!("{TOKENS}{rules}\n")), expected);
}

/// A language's levels from loosest to tightest, as its manual has them. Each is a way to associate and some forms, in
/// which `_` is an operand.
type Table = &'static [(&'static str, &'static [&'static str])];

const C: Table = &[
    ("left", &["_ , _"]),
    ("right", &["_ = _", "_ += _", "_ <<= _"]),
    ("right", &["_ ? _ : _"]),
    ("left", &["_ || _"]),
    ("left", &["_ && _"]),
    ("left", &["_ | _"]),
    ("left", &["_ ^ _"]),
    ("left", &["_ & _"]),
    ("left", &["_ == _", "_ != _"]),
    ("left", &["_ < _", "_ >= _"]),
    ("left", &["_ << _", "_ >> _"]),
    ("left", &["_ + _", "_ - _"]),
    ("left", &["_ * _", "_ / _", "_ % _"]),
    ("none", &["- _", "! _", "~ _", "* _", "& _", "++ _", "sizeof _", "( int ) _"]),
    ("none", &["_ ++", "_ [ _ ]", "_ ( )", "_ . field", "_ -> field"]),
];

/// PostgreSQL's.
const SQL: Table = &[
    ("left", &["_ OR _"]),
    ("left", &["_ AND _"]),
    ("none", &["NOT _"]),
    ("none", &["_ IS NULL", "_ IS NOT NULL"]),
    ("none", &["_ = _", "_ <> _", "_ < _", "_ >= _"]),
    ("none", &["_ BETWEEN _ AND _", "_ LIKE _", "_ NOT LIKE _", "_ IN ( _ )", "_ NOT IN ( _ )"]),
    ("left", &["_ || _"]),
    ("left", &["_ + _", "_ - _"]),
    ("left", &["_ * _", "_ / _", "_ % _"]),
    ("none", &["- _"]),
    ("none", &["_ :: int"]),
];

const PYTHON: Table = &[
    ("none", &["lambda : _"]),
    ("right", &["_ if _ else _"]),
    ("left", &["_ or _"]),
    ("left", &["_ and _"]),
    ("none", &["not _"]),
    ("none", &["_ == _", "_ != _", "_ < _", "_ in _", "_ not in _", "_ is _", "_ is not _"]),
    ("left", &["_ | _"]),
    ("left", &["_ ^ _"]),
    ("left", &["_ & _"]),
    ("left", &["_ << _"]),
    ("left", &["_ + _", "_ - _"]),
    ("left", &["_ * _", "_ @ _", "_ // _", "_ % _"]),
    ("none", &["- _", "~ _"]),
    ("right", &["_ ** _"]),
    ("none", &["await _"]),
    ("none", &["_ [ _ ]", "_ ( )", "_ . field"]),
];

/// OCaml's.
const ML: Table = &[
    ("none", &["let name = _ in _", "fun name -> _"]),
    ("right", &["_ ; _"]),
    ("none", &["if _ then _ else _"]),
    ("right", &["_ := _", "_ <- _"]),
    ("none", &["_ , _"]),
    ("right", &["_ || _"]),
    ("right", &["_ && _"]),
    ("left", &["_ = _", "_ <> _", "_ < _", "_ |> _"]),
    ("right", &["_ @ _", "_ ^ _"]),
    ("right", &["_ :: _"]),
    ("left", &["_ + _", "_ - _", "_ +. _"]),
    ("left", &["_ * _", "_ mod _"]),
    ("none", &["- _"]),
    ("right", &["_ ** _"]),
    ("left", &["_ _"]),
    ("none", &["_ . field"]),
    ("none", &["! _"]),
];

fn forms(table: Table) -> impl Iterator<Item = (usize, &'static str)> {
    table.iter().enumerate().flat_map(|(level, (_, forms))| forms.iter().map(move |&form| (level, form)))
}

fn symbols(form: &str) -> String {
    let symbol = |word: &str| if word == "_" { "e".to_owned() } else { format!("{word:?}") };
    form.split(' ').map(symbol).collect::<Vec<_>>().join(" ")
}

fn rule(table: Table, rng: &mut Rng) -> String {
    let mut alternatives: Vec<String> = forms(table).map(|(_, form)| symbols(form)).collect();
    alternatives.push("ID".to_owned());
    rng.shuffle(&mut alternatives);
    format!("pub e\n    = {}\n    ;\n", alternatives.join("\n    | "))
}

/// How the table groups each pair of forms that share an operand.
fn pairs(table: Table) -> Vec<String> {
    let mut pairs = Vec::new();
    for (first_level, first) in forms(table).filter(|(_, form)| form.ends_with('_')) {
        for (second_level, second) in forms(table).filter(|(_, form)| form.starts_with('_')) {
            let grouped = match table[first_level].0 {
                "none" if first_level == second_level => continue,
                way if first_level < second_level || first_level == second_level && way == "right" => {
                    format!("{}{{{second}}}", &first[..first.len() - 1])
                }
                _ => format!("{{{first}}}{}", &second[1..]),
            };
            pairs.push(grouped.replace('_', "x"));
        }
    }
    pairs
}

#[test]
fn whole_languages_group_as_their_manuals_say() {
    for table in [C, SQL, PYTHON, ML] {
        assert_groups(&cured(TOKENS.to_owned() + &rule(table, &mut Rng::with_seed(1))), &pairs(table));
    }
}

#[test]
fn the_rest_fit_in_among_the_levels_that_are_declared() {
    let mut rng = Rng::with_seed(2);
    for table in [C, SQL, PYTHON, ML].repeat(2) {
        let mut grammar = TOKENS.to_owned();
        // A token that is in another form too would give that one its level, which is the author's doing.
        let is_unique =
            |word: &&str| forms(table).filter(|(_, form)| form.split(' ').any(|it| it == *word)).count() == 1;
        for (way, forms) in table {
            let words = forms.iter().filter_map(|form| form.strip_prefix("_ ")?.strip_suffix(" _"));
            let chosen: Vec<String> = words.filter(is_unique).filter(|_| rng.bool()).map(symbols).collect();
            if !chosen.is_empty() {
                grammar += &format!("%{} {};\n", way.replace("none", "nonassoc"), chosen.join(" "));
            }
        }
        assert_groups(&cured(grammar + &rule(table, &mut rng)), &pairs(table));
    }
}

#[test]
fn declared_levels_win_over_custom() {
    let apply = r#"pub t = t t %prec APPLY | t "+" t | ID | "(" t ")";"#;
    for directive in ["left", "nonassoc", "precedence"] {
        assert_cured(&format!("%{directive} APPLY; {apply}"), &["{f a} b", "{f a} {( b )}", "{f a} + {g b}"]);
    }
    assert_cured(&format!("%right APPLY; {apply}"), &["f {a b}"]);
    assert_cured(&format!(r#"%left APPLY; %left "+"; {apply}"#), &["{f a} b", "f {a + b}"]);
    assert_cured(r#"%nonassoc ID; pub t = t t | "fn" ID "." t | ID;"#, &["{f a} b", "fn x . {f x}"]);
    assert_cured(r#"%right "fn"; %left "+"; pub t = t t | t "+" t | "fn" ID "." t | ID;"#, &["a + {f b}"]);
    assert_cured(r#"%right "!"; %nonassoc "=="; pub x = pre x | x "==" x | ID; pre = "!";"#, &["! {a == b}"]);
    assert_cured(r#"%left "+"; %right "if"; pub e = "if" e "do" e | e "+" e | ID;"#, &["{if a do b} + c"]);
    assert_cured(
        r#"%left "+"; %left "?"; pub e = e "?" e ":" e | e "+" e | ID;"#,
        &["a + {b ? c : d}", "{a ? b : c} + d"],
    );
    assert_cured(r#"%left "+"; %left T; pub e = e "?" e ":" e %prec T | e "+" e | ID;"#, &["a + {b ? c : d}"]);
    assert_cured(r#"%left POST; %left "+"; pub e = e "!" %prec POST | e "+" e | ID;"#, &["{a + b} !"]);
    assert_cured(r#"%left "*"; %left "+"; pub e = e "+" e | e "-" e | e "*" e | ID;"#, &["a * {b - c}"]);
    assert_cured(r#"%right "="; pub e = e "=" e | e "and" e | ID;"#, &["a = {b and c}"]);
    assert_cured(r#"%precedence "-"; pub e = e "-" e | ID;"#, &["{a - b} - c"]);
    // The prefix has the level of the infix only where that was settled before.
    assert_cured(r#"%left "-"; %left "*"; pub e = e "-" e | e "*" e | e "<" e | "-" e | ID;"#, &["- {a * b}"]);
    assert_cured(r#"%left "&"; pub e = e "&" e | e "+" e | "&" e | ID;"#, &["{& a} + b"]);
}

#[test]
fn an_operator_is_known_however_it_is_spelt() {
    let spellings = [
        ("", r#""AND""#, r#""=""#),
        ("", r#""and"i"#, r#""=""#),
        (r#"%token KW_AND = "AND"; %token EQ = "=";"#, "KW_AND", "EQ"),
        (r#"%token T1 = r"(?i)and"; %token T2 = r"=";"#, "T1", "T2"),
        (r#"%token TokAnd = r"[A][N][D]"; %token EQUALS = r"[=]";"#, "TokAnd", "EQUALS"),
    ];
    for (tokens, and, equals) in spellings {
        let rules = format!("{tokens} pub c = c {and} c | c {equals} c | ID;");
        assert_eq!(fixes(&format!("{TOKENS}{rules}")).len(), 1, "{rules}");
        assert_cured(&rules, &["{a = b} AND {c = d}"]);
    }
    assert_cured(r#"pub c = c "AND" c | ID "=" c | ID;"#, &["{a = b} AND {c = d}"]);
    let joins = r#"pub t = t "CROSS" "JOIN" t | t "LEFT"? "JOIN" t "ON" ID | t "UNION" t | ID;"#;
    assert_cured(joins, &["{a CROSS JOIN b} LEFT JOIN c ON d", "a UNION {b CROSS JOIN c}"]);
    assert_cured(r#"%token ASSIGN = "="; pub c = c "AND" c | c ASSIGN c | ID;"#, &["a = {b AND c}"]);
}

#[test]
fn operators_may_be_in_groups_and_in_rules_of_their_own() {
    let expected = ["{a - b} - c", "a + {b * c}", "{- a} * b", "{not {a + b}} and c", "- {a !}"];
    let grammars = [
        r#"pub e = e ("+" | "-" | "*" | "and") e | ("-" | "+") e | "not" e | e "!" | ID;"#,
        r#"pub e = e op e | pre e | e post | ID; op = add | "*" | "and"; add = "+" | "-"; pre = "-" | "not"; post = "!";"#,
        r#"%left "+" "-"; %left "*"; pub e = e op e | pre e | e "!" | ID; op = "+" | "-" | "*" | "and"; pre = "-" | "not";"#,
        r#"pub e = e tail | "-" e | "not" e | ID; tail = "+" e | "-" e | "*" e | "and" e | "!";"#,
        r#"pub e = sum | e "*" e | e "and" e | unary | e "!" | ID; sum = e "+" e | e "-" e; unary = "-" e | "not" e;"#,
        r#"pub e = bin<"+"> | bin<"-"> | bin<"*"> | bin<"and"> | "-" e | "not" e | e "!" | ID; %inline bin<o> = e o e;"#,
    ];
    for rules in grammars {
        assert_cured(rules, &expected);
    }
    assert_cured(r#"pub e = "if" e branch | e "+" e | ID; branch = "then" e;"#, &["if a {then {b + c}}"]);
    assert_cured(r#"pub e = "match" e "with" arm | e ";" e | ID; arm = ID "->" e;"#, &["match a with {b -> {c ; d}}"]);
    // A group cannot hold a `%prec`, so its operators get one level, as they do in Lua.
    assert_cured(r#"pub e = e ("-" | "==" | "and") e | ("-" | "not") e | ID;"#, &["{not a} == {- b}"]);
}

#[test]
fn where_custom_is_divided_both_readings_are_offered_and_shown() {
    let disputes = [
        (r#"e "&" e | e "==" e"#, ["a & {b == c}", "{a & b} == c"]),
        (r#"e "+" e | e "^" e"#, ["a + {b ^ c}", "{a + b} ^ c"]),
        (r#"e "&&" e | e "=" e"#, ["a && {b = c}", "{a && b} = c"]),
        (r#""not" e | e "==" e | e "and" e"#, ["not {a == b}", "{not a} == b"]),
    ];
    for (alternatives, readings) in disputes {
        let grammar = format!("{TOKENS}pub e = {alternatives} | ID;");
        let fixes = fixes(&grammar);
        assert_eq!(fixes.len(), 2, "{grammar}");
        for (fix, reading) in fixes.iter().zip(readings) {
            assert_groups(&fixed(&grammar, fix), &[reading]);
            assert!(title(fix).contains(&reading.replace('{', "(").replace('}', ")")), "{fix}");
        }
    }
}

#[test]
fn a_guess_is_not_called_customary() {
    let fixes = fixes(r#"pub e = e "<+>" e | e "+" e | "x";"#);
    assert!(!title(&fixes[0]).contains("customary") && title(&fixes[0]).contains("no custom is known for \"<+>\""));
}

#[test]
fn an_operand_that_is_too_wide_is_narrowed() {
    let between = r#"%left "AND"; %nonassoc "BETWEEN"; pub c = c "AND" c | c "BETWEEN" c "AND" c | ID;"#;
    let call = r#"pub e = disj; disj = prim | disj "or" prim; prim = call | ID; call = e "(" e ")";"#;
    for (rules, narrowed) in [(between, r#""BETWEEN" ID "AND""#), (call, r#"call = prim "(" e"#)] {
        let grammar = format!("{TOKENS}{rules}");
        assert!(matches!(&check(&grammar, &[])[..], [only] if super::is_ambiguous(only)), "{rules}");
        assert!(cured(grammar).contains(narrowed), "{rules}");
    }
    assert_cured(between, &["{a BETWEEN b AND c} AND d"]);
    assert_cured(call, &["a or {f ( b )}", "{f ( a )} ( b )"]);
    assert_cured(
        &between.replace("| ID", r#"| ID | "1" | "(" c ")""#),
        &["a BETWEEN 1 AND c", "a BETWEEN {( b )} AND c"],
    );
    let bounds =
        r#"%left "AND"; %nonassoc "BETWEEN"; %left "+"; pub c = c "AND" c | c "BETWEEN" c "AND" c | c "+" c | ID;"#;
    assert_cured(bounds, &["{a BETWEEN {b + c} AND {d + e}} AND f"]);
    // Whichever error comes first, the bounds keep their sums.
    let unranked = format!("{TOKENS}{}", &bounds[bounds.find("pub").unwrap()..]);
    assert!(fixes(&unranked).iter().all(|fix| !title(fix).contains("narrow")));
    assert_groups(&cured(unranked), &["a BETWEEN {b + c} AND d"]);
    let calls = r#"pub e = e "," e | e "=" e | e "==" e | e "(" sep0<e, ","> ")" | "(" e ")" | ID;"#;
    assert_cured(calls, &["f ( {a = b} , c )", "f ( {( {a , b} )} )", "a , {f ( )}"]);
    let levels = r#"pub e = e "or" sum | sum; sum = sum "-" product | product; product = product "*" un | un; un = "-" un | ID;"#;
    for (sound, wide) in
        [(r#""-" un"#, r#""-" e"#), (r#""-" product"#, r#""-" e"#), (r#"product "*" un"#, r#"e "*" e"#)]
    {
        assert_cured(&levels.replace(sound, wide), &["{{- a} * b} * c", "{a - b} - c", "{a - {b * c}} or d"]);
    }
}

#[test]
fn narrowing_lets_no_chain_through_nonassoc() {
    let rules = r#"%precedence NOT; %nonassoc "is" "not" "<"; %left "+";
        pub e = e "is" e | e "is" "not" e | e "<" e | "not" e %prec NOT | e "+" e | ID;"#;
    let grammar = cured(format!("{TOKENS}{rules}"));
    assert_groups(&grammar, &["a is not {b + c}", "not {a is {b + c}}"]);
    let chains = ["a is b is c", "a is b < c", "a < b is c"].map(str::to_owned);
    assert_eq!(groupings(&grammar, &chains), ["error"; 3]);
}

#[test]
fn a_new_rule_keeps_types_and_actions() {
    let rules = "pub e -> i32\n    = f:e a:e { f * a }\n    | a:e \"-\" b:e { a - b }\n    | \"1\" { 1 }\n    \
                 | \"-\" a:e { -a }\n    | \"(\" a:e \")\"\n    ;\n";
    let grammar = cured(rules.to_owned());
    assert!(grammar.ends_with("e_atom -> i32\n    = \"1\" { 1 }\n    | \"(\" a:e \")\"\n    ;\n"), "{grammar}");
}

#[test]
fn no_fix_is_better_than_one_that_groups_wrongly() {
    let grammars = [
        // Without `%inline`, one level would have to do for both.
        "%%\ne: e op e | 'x'; op: '+' | '*';\n",
        // Neither `a + b ? c : d` as a sum, nor always going on.
        r#"%right "?" ":"; %left "+"; pub e = e "+" atom | atom; atom = "x" | e "?" e ":" e;"#,
        // Going on with "," would leave every call one argument.
        r#"%left ","; pub e = e "," e | "f" "(" args ")" | "x"; args = e | args "," e;"#,
    ];
    for grammar in grammars {
        assert!(!check(grammar, &[]).is_empty());
        assert_eq!(fixes(grammar), [] as [Value; 0], "{grammar}");
    }
}
