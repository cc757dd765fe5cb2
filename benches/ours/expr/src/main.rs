mod calc {
    ll1gen_runtime::include_parser!("calc");
}

support::contender!(|input| support::fold_lines(input, calc::parse_expr));
