fn main() {
    support::size_main(|input| example_json::parse_value(input).ok());
}
