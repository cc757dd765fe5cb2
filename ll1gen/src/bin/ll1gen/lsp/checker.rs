//! Checks grammars on other threads, so that requests are answered meanwhile.

use super::Event;
use ll1gen_base::diagnostic::{Code, Diagnostic};
use ll1gen_base::source::{Source, Span};
use ll1gen_workbench::ide::{self, CheckResult};
use lsp_types::Uri;
use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex};
use std::{panic, thread};

/// A check can give up only between its stages, so the next may have to start beside it.
const THREADS: usize = 2;

/// As much as the command's own thread usually has.
const STACK_BYTES: usize = 8 << 20;

/// Stands for the check of one version of a document. Dropping it gives that up.
pub(super) struct Ticket(Arc<AtomicBool>);

impl Drop for Ticket {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

struct Job {
    uri: Uri,
    sources: Vec<Source>,
    is_stale: Arc<AtomicBool>,
}

pub(super) struct Done {
    pub uri: Uri,
    /// One for each source.
    pub results: Vec<CheckResult>,
    is_stale: Arc<AtomicBool>,
}

impl Done {
    pub fn is_stale(&self) -> bool {
        self.is_stale.load(Ordering::Relaxed)
    }
}

pub(super) struct Checker {
    jobs: Sender<Job>,
    idle_threads: usize,
    /// Those that no thread has taken yet. Kept here, a stale one can be dropped with its text.
    waiting: VecDeque<Job>,
}

impl Checker {
    pub fn start(events: &Sender<Event>) -> Self {
        let (jobs, receiver) = mpsc::channel::<Job>();
        let receiver = Arc::new(Mutex::new(receiver));
        for _ in 0..THREADS {
            let receiver = Arc::clone(&receiver);
            let next_job = move || receiver.lock().ok()?.recv().ok();
            let events = events.clone();
            let work =
                move || std::iter::from_fn(next_job).try_for_each(|job| events.send(Event::Checked(run(job))).ok());
            thread::Builder::new().stack_size(STACK_BYTES).spawn(work).expect("a thread can be started");
        }
        Checker { jobs, idle_threads: THREADS, waiting: VecDeque::new() }
    }

    pub fn check(&mut self, uri: Uri, sources: Vec<Source>) -> Ticket {
        let is_stale = Arc::default();
        self.waiting.push_back(Job { uri, sources, is_stale: Arc::clone(&is_stale) });
        self.hand_out();
        Ticket(is_stale)
    }

    /// To be called for each [`Done`].
    pub fn thread_is_idle(&mut self) {
        self.idle_threads += 1;
        self.hand_out();
    }

    fn hand_out(&mut self) {
        self.waiting.retain(|job| !job.is_stale.load(Ordering::Relaxed));
        while self.idle_threads > 0
            && let Some(job) = self.waiting.pop_front()
        {
            self.idle_threads -= 1;
            _ = self.jobs.send(job);
        }
    }
}

fn run(Job { uri, sources, is_stale }: Job) -> Done {
    let check = |source: &Source| {
        panic::catch_unwind(|| ide::check_unless_stale(source, &is_stale)).unwrap_or_else(|_| Some(crashed()))
    };
    Done { uri, results: sources.iter().map_while(check).collect(), is_stale }
}

fn crashed() -> CheckResult {
    let error = Diagnostic::error(Code::NotHonoured, "ll1gen failed while it checked this grammar")
        .at(Span::default(), "")
        .note("that is a fault in ll1gen: the server's log has the cause");
    CheckResult { diagnostics: vec![error], is_readable: false }
}
