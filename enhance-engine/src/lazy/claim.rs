//! The right to compute an answer that will be kept. Other threads wait for it, unless waiting
//! would close a loop.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, PoisonError};
use std::thread::{self, ThreadId};

use enhance_runtime::problem::Problem;

use super::graph::Link;
use super::shared::lock;
use super::{messages, reads};

struct Claims {
    /// By vertex id.
    holders: BTreeMap<usize, ThreadId>,
    /// Each waiting thread with its open vertices, of which it wants the last.
    waiting: Vec<(ThreadId, Vec<Link>)>,
}

static CLAIMS: Mutex<Claims> = Mutex::new(Claims { holders: BTreeMap::new(), waiting: Vec::new() });
static RELEASED: Condvar = Condvar::new();

impl Claims {
    /// The loop that `me` would close by waiting for the last of `mine`, its open vertices.
    ///
    /// If this thread holds `a` and wants `b`, and another holds `b` and waits for `a`, the loop is
    /// `a, b`. The search goes from each wanted vertex to its holder, and on to what that one wants.
    fn loop_closed_by(&self, me: ThreadId, mine: &[Link]) -> Option<Vec<Link>> {
        let position =
            |open: &[Link], link: &Link| open.iter().position(|other| other.id() == link.id());
        let mut wanted = mine.last()?;
        let mut elsewhere = Vec::new();
        for _ in 0..=self.waiting.len() {
            let holder = *self.holders.get(&wanted.id())?;
            if holder == me {
                elsewhere.pop();
                return Some(
                    mine[position(mine, wanted)?..].iter().chain(elsewhere).cloned().collect(),
                );
            }
            let (_, theirs) = self.waiting.iter().find(|(thread, _)| *thread == holder)?;
            elsewhere.extend(&theirs[position(theirs, wanted)? + 1..]);
            wanted = theirs.last()?;
        }
        None
    }
}

/// Released when dropped.
pub(super) struct Claim(usize);

impl Claim {
    /// Waits for `link`, which is this thread's innermost open vertex.
    pub fn take(link: &Link) -> Result<Self, Problem> {
        let me = thread::current().id();
        let id = link.id();
        let mut table = lock(&CLAIMS);
        if table.holders.contains_key(&id) {
            // A loop can only be closed by a thread that starts to wait, so one check is enough.
            let mine = reads::opened();
            if let Some(members) = table.loop_closed_by(me, &mine) {
                drop(table);
                return Err(reads::fail_from(&members[0], messages::cycle(&members)));
            }
            table.waiting.push((me, mine));
            let is_held = |table: &mut Claims| table.holders.contains_key(&id);
            table = RELEASED.wait_while(table, is_held).unwrap_or_else(PoisonError::into_inner);
            table.waiting.retain(|(thread, _)| *thread != me);
        }
        table.holders.insert(id, me);
        Ok(Self(id))
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        let mut table = lock(&CLAIMS);
        table.holders.remove(&self.0);
        if !table.waiting.is_empty() {
            RELEASED.notify_all();
        }
    }
}
