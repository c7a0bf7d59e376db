//! Dropping a chain of providers of any length without recursion.

use std::cell::RefCell;
use std::mem::ManuallyDrop;
use std::sync::Arc;

use super::graph::{Link, Vertex};

thread_local! {
    /// The vertices that wait for the outermost drop on this thread. It has no destructor, so it
    /// still works while other thread-locals are destroyed.
    static DROP_QUEUE: ManuallyDrop<RefCell<Option<Vec<Vertex>>>> =
        const { ManuallyDrop::new(RefCell::new(None)) };
}

/// A vertex that is dropped while another one is being dropped joins a queue, which the outermost
/// drop empties. Walking the graph would not do, since closures can hold links too.
impl Drop for Link {
    fn drop(&mut self) {
        let Some(vertex) = self.0.take().and_then(Arc::into_inner) else { return };
        let outermost = DROP_QUEUE.with(|queued| match &mut *queued.borrow_mut() {
            Some(queue) => {
                queue.push(vertex);
                None
            }
            idle => {
                *idle = Some(Vec::new());
                Some(vertex)
            }
        });
        if let Some(vertex) = outermost {
            let _sweep = Sweep;
            drop(vertex);
            Sweep::run();
        }
    }
}

/// Empties and closes the queue, even if a user's destructor panics.
struct Sweep;

impl Sweep {
    fn run() {
        while let Some(vertex) = DROP_QUEUE.with(|queued| queued.borrow_mut().as_mut()?.pop()) {
            drop(vertex);
        }
    }
}

impl Drop for Sweep {
    fn drop(&mut self) {
        Self::run();
        DROP_QUEUE.with(|queued| queued.take());
    }
}
