//! The reads in progress on this thread. A closure that reads a provider starts a read inside a
//! read, and only this record shows when that closes a loop or reads a secret.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::mem::ManuallyDrop;

use enhance_runtime::problem::Problem;
use enhance_runtime::secrecy::Secrecy;

use super::exposure::{Exposure, Tally};
use super::graph::Link;
use super::messages;

/// How much of the thread's stack reads inside reads may take.
const STACK_BUDGET: usize = 1 << 20;
/// Reads may always nest this deep, however much stack their closures take.
const FREE_NESTING: usize = 16;

struct OpenReads {
    /// The vertices being evaluated, outermost first.
    open: Vec<Link>,
    /// Their positions, by id.
    positions: BTreeMap<usize, usize>,
    nesting: usize,
    /// The address of the outermost read's stack frame.
    stack_base: usize,
    /// Fails every vertex from a position on, whatever their closures make of the error.
    fault: Option<(usize, Problem)>,
    tally: Tally,
}

impl OpenReads {
    const IDLE: Self = Self {
        open: Vec::new(),
        positions: BTreeMap::new(),
        nesting: 0,
        stack_base: 0,
        fault: None,
        tally: Tally::NONE,
    };

    fn pop(&mut self) -> Option<Problem> {
        let link = self.open.pop()?;
        self.positions.remove(&link.id());
        let (from, problem) = self.fault.as_ref()?;
        if *from < self.open.len() {
            return Some(problem.clone());
        }
        // That was the outermost vertex of the loop. Those before it may recover, as with `try_get`.
        self.fault.take().map(|(_, problem)| problem)
    }

    fn fail_from(&mut self, position: usize, problem: Problem) -> Problem {
        self.fault = Some((position, problem.clone()));
        problem
    }
}

thread_local! {
    /// Holds no memory between reads. With no destructor, it outlasts other thread-locals.
    static READS: ManuallyDrop<RefCell<OpenReads>> = const { ManuallyDrop::new(RefCell::new(OpenReads::IDLE)) };
}

fn with_reads<R>(action: impl FnOnce(&mut OpenReads) -> R) -> R {
    READS.with(|reads| action(&mut reads.borrow_mut()))
}

/// One read. Dropping it closes whatever a panic left open.
pub(super) struct ReadGuard {
    opened_before: usize,
}

impl ReadGuard {
    pub fn begin() -> Result<Self, Problem> {
        let marker = 0_u8;
        let here = std::ptr::from_ref(std::hint::black_box(&marker)).addr();
        with_reads(|reads| {
            if reads.nesting == 0 {
                reads.stack_base = here;
            }
            if reads.nesting > FREE_NESTING && here.abs_diff(reads.stack_base) > STACK_BUDGET {
                return Err(reads.fail_from(0, messages::nested_too_deeply()));
            }
            reads.nesting += 1;
            Ok(Self { opened_before: reads.open.len() })
        })
    }
}

impl Drop for ReadGuard {
    fn drop(&mut self) {
        with_reads(|reads| {
            while reads.open.len() > self.opened_before {
                reads.pop();
            }
            reads.nesting -= 1;
            if reads.nesting == 0 {
                *reads = OpenReads::IDLE;
            }
        });
    }
}

/// Opens `link`, unless it is open already or the read is bound to fail.
pub(super) fn open(link: &Link) -> Result<(), Problem> {
    with_reads(|reads| {
        if let Some((_, problem)) = &reads.fault {
            return Err(problem.clone());
        }
        if let Some(&start) = reads.positions.get(&link.id()) {
            let problem = messages::cycle(&reads.open[start..]);
            return Err(reads.fail_from(start, problem));
        }
        reads.positions.insert(link.id(), reads.open.len());
        reads.open.push(link.clone());
        Ok(())
    })
}

/// Closes the innermost vertex, and gives the problem that it must fail with, if any.
pub(super) fn close() -> Option<Problem> {
    with_reads(OpenReads::pop)
}

/// The open vertices, outermost first.
pub(super) fn opened() -> Vec<Link> {
    with_reads(|reads| reads.open.clone())
}

/// Fails `link`, which is open, and all that it waits for.
pub(super) fn fail_from(link: &Link, problem: Problem) -> Problem {
    with_reads(|reads| {
        let position = reads.positions.get(&link.id()).copied().unwrap_or(0);
        reads.fail_from(position, problem)
    })
}

/// The secrets that the reads in progress have met.
pub(super) fn tally() -> Tally {
    with_reads(|reads| reads.tally)
}

/// Tells the reads in progress, if there are any, that they have met a value of this exposure.
pub(super) fn count(exposure: Exposure) {
    if exposure != Exposure::Public {
        with_reads(|reads| {
            if reads.nesting > 0 {
                reads.tally.count(exposure);
            }
        });
    }
}

/// Whether the value that is being computed on this thread may be made from a secret.
pub(crate) fn secrecy_so_far() -> Secrecy {
    tally().since(Tally::NONE).secrecy()
}

/// Whether the innermost vertex is being read on behalf of another.
pub(super) fn is_through_link() -> bool {
    with_reads(|reads| reads.open.len() > 1)
}
