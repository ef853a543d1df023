//! The two threads that check a document. Each passes over all but the newest of what awaits it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use super::Event;
use super::findings::{Depth, Findings};
use super::project::{Project, Snapshot};

/// The long search for examples cannot be stopped, so it waits for a pause in the typing.
const PAUSE: Duration = Duration::from_millis(400);

/// The threads end when it is dropped.
pub struct Checker(Sender<Snapshot>);

/// What the threads share.
struct Board {
    uri: String,
    events: Sender<Event>,
    latest: Mutex<Option<Arc<Findings>>>,
}

impl Checker {
    pub fn start(uri: &str, events: &Sender<Event>) -> Self {
        let board = Board { uri: uri.to_owned(), events: events.clone(), latest: Mutex::default() };
        let board = Arc::new(board);
        let (snapshots, to_check) = mpsc::channel();
        let (projects, to_explain) = mpsc::channel();
        let shared = Arc::clone(&board);
        thread::spawn(move || {
            while let Some(snapshot) = newest(&to_check, Duration::ZERO) {
                // A fault of ours in one version of the text must not end the checks.
                _ = catch_unwind(AssertUnwindSafe(|| shared.check(&snapshot, &projects)));
            }
        });
        thread::spawn(move || {
            while let Some(project) = newest(&to_explain, PAUSE) {
                _ = catch_unwind(AssertUnwindSafe(|| board.explain(project)));
            }
        });
        Self(snapshots)
    }

    pub fn check(&self, snapshot: Snapshot) {
        _ = self.0.send(snapshot);
    }
}

/// Waits for an item, and then until none has come for the time of a `pause`.
fn newest<T>(items: &Receiver<T>, pause: Duration) -> Option<T> {
    let first = items.recv().ok()?;
    Some(std::iter::from_fn(|| items.recv_timeout(pause).ok()).last().unwrap_or(first))
}

impl Board {
    fn latest(&self) -> MutexGuard<'_, Option<Arc<Findings>>> {
        self.latest.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn post(&self, latest: &mut Option<Arc<Findings>>, findings: Arc<Findings>) {
        *latest = Some(Arc::clone(&findings));
        _ = self.events.send(Event::Checked(self.uri.clone(), findings));
    }

    fn check(&self, snapshot: &Snapshot, to_explain: &Sender<Arc<Project>>) {
        let Some(project) = snapshot.project(&self.uri) else { return };
        let mut latest = self.latest();
        if let Some(same) = latest.clone().filter(|known| known.project.is_same(&project)) {
            return self.post(&mut latest, same);
        }
        drop(latest);
        let findings = Arc::new(Findings::new(Arc::new(project), Depth::Quick));
        self.post(&mut self.latest(), Arc::clone(&findings));
        if findings.has_conflicts {
            _ = to_explain.send(Arc::clone(&findings.project));
        }
    }

    fn explain(&self, project: Arc<Project>) {
        let is_wanted = |latest: &Option<Arc<Findings>>| {
            latest.as_ref().is_some_and(|latest| Arc::ptr_eq(&latest.project, &project))
        };
        if !is_wanted(&self.latest()) {
            return;
        }
        let findings = Findings::new(Arc::clone(&project), Depth::Thorough);
        let mut latest = self.latest();
        if is_wanted(&latest) {
            self.post(&mut latest, Arc::new(findings));
        }
    }
}
