//! How far back a parse can go, and from which state.

use crate::machine::{Answer, Answered, Checkpoints, Thread};
use crate::source::{Edit, Place};

pub(super) struct Past {
    pub(super) checkpoints: Checkpoints,
    /// The state at the last guard. The generated parser has been there, so it cannot be undone.
    at_guard: Option<Thread>,
    /// The end of the last edit.
    pub(super) last_edit: Place,
}

impl Past {
    pub(super) fn new(start: Thread) -> Self {
        Self { checkpoints: Checkpoints::new(start), at_guard: None, last_edit: start.at.place }
    }

    pub(super) fn note_guard(&mut self, thread: Thread) {
        self.at_guard = Some(thread);
    }

    /// Gives the state from which the parse goes on.
    pub(super) fn note_edit(&mut self, edit: &Edit) -> Thread {
        let restart = self.restart_point(edit.slot.gap.place);
        self.checkpoints.truncate(edit.slot.gap.place);
        self.last_edit = edit.end();
        restart
    }

    /// No edit goes before this place. A token is fixed once guards have given an answer for it that stands.
    pub(super) fn floor(&self, log: &[Answered]) -> Place {
        let heard = log.last().zip(self.at_guard.as_ref()).map(|(last, thread)| match last.answer {
            Answer::Take(_) | Answer::Refuse => last.end,
            Answer::Again(_) => thread.at.place,
        });
        heard.unwrap_or_default().max(self.last_edit)
    }

    /// Whether a choice before the last guard has looked past it. Its other readings can no longer be taken.
    pub(super) fn has_lost_readings(&self) -> bool {
        self.at_guard.is_some_and(|thread| !thread.precedes(thread.at.place))
    }

    /// The latest state from which the parse can go on after an edit at `place`.
    pub(super) fn restart_point(&self, place: Place) -> Thread {
        let checkpoint = self.checkpoints.before(place);
        self.at_guard.filter(|thread| thread.at.count >= checkpoint.at.count).unwrap_or(checkpoint)
    }
}
