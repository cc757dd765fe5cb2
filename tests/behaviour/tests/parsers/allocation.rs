//! A parse takes no memory beyond its values and its nesting.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

struct Counting;

thread_local! {
    static ALLOCATED: Cell<usize> = const { Cell::new(0) };
}

// SAFETY: every request goes to the system's allocator as it is.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATED.set(ALLOCATED.get() + layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// How many bytes `work` asks for, in all.
fn allocated(work: impl FnOnce()) -> usize {
    let before = ALLOCATED.get();
    work();
    ALLOCATED.get() - before
}

on_each_engine! {
    sums {
        %recover;
        %skip r"\s+";
        %skip "/*" .. "*/" %nested;
        %token NUM = r"[0-9]+";
        %token NAME = r"[a-z]+";
        %left "+";
        pub sum -> u64 = l:sum "+" r:sum { l + r } | "(" s:sum ")" | n:NUM { n.parse()? };
        pub unbound = (NAME "=" sep_trailing<sum, ","> "end"? ";")*;
    }

    #[test]
    fn memory_does_not_grow_with_the_input() {
        let cost = |count| {
            let input = "a = 1 + (2), /* c */ 3, end;".repeat(count);
            allocated(|| parse_unbound(&input).unwrap())
        };
        assert_eq!(cost(10_000), cost(2));
    }

    #[test]
    fn a_short_parse_pays_no_set_up() {
        let cost = allocated(|| (0..100_000).for_each(|_| assert_eq!(parse_sum("1 + 2").unwrap(), 3)));
        assert!(cost / 100_000 <= 2048, "{} bytes a parse", cost / 100_000);
    }

    #[test]
    fn recovery_costs_valid_input_nothing() {
        let recovering = allocated(|| assert_eq!(parse_sum_recovering("1 + (2)").value, Some(3)));
        assert_eq!(recovering, allocated(|| drop(parse_sum("1 + (2)"))));
    }

    #[test]
    fn recursive_descent_allocates_nothing() {
        let cost = allocated(|| parse_unbound("a = 1 + (2), /* c */ 3, end; b = ;").unwrap());
        assert!(cost == 0 || !module_path!().ends_with("by_default"), "{cost} bytes");
    }
}
