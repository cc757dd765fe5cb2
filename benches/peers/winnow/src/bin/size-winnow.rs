fn main() {
    support::size_main(peer_winnow::parse);
}
