//! The workbench, for a web worker. `src/questions.ts` has the types of the questions and their answers.
//!
//! The worker calls `reserve`, writes a question in JSON there, calls `answer`, and reads `length` bytes of JSON
//! from where that points. Places are bytes of UTF-8.

mod answers;
mod session;

use serde_json::Value;
use session::Session;
use std::cell::RefCell;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = RefCell::default();
    /// That of the last question, since most are about the same grammar again.
    static SESSION: RefCell<Option<Session>> = RefCell::default();
}

#[unsafe(no_mangle)]
pub extern "C" fn reserve(length: usize) -> *mut u8 {
    BUFFER.set(vec![0; length]);
    BUFFER.with_borrow_mut(|buffer| buffer.as_mut_ptr())
}

#[unsafe(no_mangle)]
pub extern "C" fn answer() -> *const u8 {
    let question: Value = serde_json::from_slice(&BUFFER.take()).expect("the worker writes JSON");
    let earlier = SESSION.take().filter(|session| session.is_about(&question["subject"]));
    let session = earlier.unwrap_or_else(|| Session::new(&question["subject"]));
    BUFFER.set(answers::answer(&session, &question).to_string().into_bytes());
    SESSION.set(Some(session));
    BUFFER.with_borrow(|buffer| buffer.as_ptr())
}

#[unsafe(no_mangle)]
pub extern "C" fn length() -> usize {
    BUFFER.with_borrow(Vec::len)
}
