fn main() {
    support::size_main(Some);
}
