//! Chooses among the repairs that get furthest, and says how sure that choice is.

use alloc::vec::Vec;

use super::habits::Habits;
use super::odds::{Candidate, Class, Judge, Scene, Slip, class};
use super::race::Finalists;
use super::search::Search;
use crate::source::{Context, Edit, Slot};
use crate::tables::{Tables, Terminal};

/// An edit is judged by so many tokens on each side of it.
pub(super) const CONTEXT: usize = 2;

pub(super) struct Verdict {
    pub(super) best: Candidate,
    /// The last of those that give the same tokens as it does.
    pub(super) last_alike: Edit,
    pub(super) odds: f64,
    /// Its share of the odds of them all, with those that give the same tokens.
    pub(super) share: f64,
}

impl Search<'_, '_> {
    /// Samples the input, if that has not been done as well for an earlier race or error.
    pub(super) fn habits(&mut self) -> &Habits {
        self.habits.take_if(|habits| habits.sample < self.sample);
        self.habits.get_or_insert_with(|| {
            let first = self.fault.slot.gap.count.saturating_sub(self.sample as usize / 2);
            let start = self.past.checkpoints.before(self.past.checkpoints.place_up_to(first));
            self.machine.source.withdraw();
            Habits::new(&mut self.machine.source, start.at, first, self.sample)
        })
    }

    /// Makes the scene reach from the first of some slots, which end with the error's, to a token with this count.
    pub(super) fn set_scene(&mut self, slots: &[Slot], last: usize) {
        let (source, scene) = (&mut self.machine.source, &mut self.scene);
        let end = self.fault.slot.gap.count + 1;
        let first = end - slots.len();
        if scene.tokens.is_empty() || first < scene.first {
            debug_assert!(
                slots[..slots.len() - 1]
                    .is_sorted_by(|a, b| source.tables.may_follow(a.token.kind, b.token.kind)),
                "a parse has taken two tokens that the tables keep apart"
            );
            *scene = Scene::starting_at(first, slots.len() + 2 * CONTEXT);
            slots.iter().for_each(|slot| scene.push(source, slot.shown_at, slot.token));
        }
        if scene.get(last).is_some() {
            return;
        }
        scene.end_before(end);
        source.withdraw();
        let mut at = self.fault.slot.gap;
        let mut next = source.next(&at, Context::ALL);
        while at.count < last && next.token.kind != Terminal::END {
            let after = next.token.end;
            source.step_provisionally(&mut at, &mut next);
            scene.push(source, after, next.token);
        }
    }

    pub(super) fn judge(&mut self) -> Judge<'_, '_> {
        self.habits();
        let habits = self.habits.as_ref().expect("they have just been sampled");
        Judge {
            due: self.due.first().copied(),
            source: &self.machine.source,
            habits,
            scene: &self.scene,
            error: self.fault.slot.gap.count,
            written: Default::default(),
        }
    }

    pub(super) fn verdict(&mut self, finalists: &Finalists) -> Verdict {
        let candidates = &finalists.candidates;
        let last = candidates.iter().map(|it| it.edit.slot.gap.count + it.edit.removed).max().unwrap_or(0);
        self.set_scene(&[self.fault.slot], last + CONTEXT);
        self.credit.spend(candidates.len());
        let judge = self.judge();
        let mut ranked: Vec<_> =
            candidates.iter().map(|it| (effect(judge.scene, &it.edit), judge.odds(it), it)).collect();
        let is_vague = |it: &Candidate| it.slip == Slip::Unfinished;
        ranked
            .sort_by(|a, b| a.0.cmp(&b.0).then(is_vague(a.2).cmp(&is_vague(b.2))).then(b.1.total_cmp(&a.1)));
        let groups =
            ranked.chunk_by(|a, b| a.0 == b.0).map(|alike| (alike.iter().map(|it| it.1).sum::<f64>(), alike));
        let (odds, alike) =
            groups.rev().max_by(|a, b| a.0.total_cmp(&b.0)).expect("some repair has got this far");
        let last = alike
            .iter()
            .map(|it| &it.2.edit)
            .max_by_key(|edit| edit.slot.gap.count)
            .unwrap_or(&alike[0].2.edit);
        let best = alike[0].2;
        // A line that lacks more than the best repair supplies lacks that too.
        let agrees = |it: &Candidate| {
            is_vague(it)
                && it.edit.slot.start == best.edit.slot.start
                && best.edit.removed == 0
                && best.edit.supplied().iter().all(|kind| it.edit.supplied().contains(kind))
        };
        let rivals =
            ranked.iter().filter(|it| it.0 != alike[0].0 && !agrees(it.2)).map(|it| it.1).sum::<f64>();
        let with_hole = candidates.iter().find(|it| leaves_hole(judge.source.tables, it, best));
        Verdict {
            best: with_hole.unwrap_or(best).clone(),
            last_alike: last.clone(),
            odds,
            share: odds / (odds + rivals),
        }
    }
}

/// Whether a repair is another, but for supplying a pattern where that has a literal. The literal is then one value
/// among many, and would be made up.
fn leaves_hole(tables: &Tables, own: &Candidate, other: &Candidate) -> bool {
    let place = |Candidate { edit, .. }: &Candidate| (edit.slot.start, edit.resume, edit.supplied().len());
    let mut differences =
        own.edit.supplied().iter().zip(other.edit.supplied()).filter(|(a, b)| a != b).peekable();
    let is_hole = |(&a, &b): (&Terminal, &Terminal)| {
        class(tables, a) == Class::Pattern && matches!(class(tables, b), Class::Keyword | Class::Punctuation)
    };
    !matches!(other.slip, Slip::Misspelt(_))
        && place(own) == place(other)
        && differences.peek().is_some()
        && differences.all(is_hole)
}

/// Equal for edits that give the same tokens: to supply or drop one of a row of like tokens is to do so with the first.
fn effect<'a>(scene: &Scene, edit: &'a Edit) -> (core::cmp::Reverse<usize>, usize, &'a [Terminal]) {
    let mut count = edit.slot.gap.count;
    let kind = match (edit.removed, edit.supplied()) {
        (0, &[only]) => Some(only),
        (1, []) => Some(edit.slot.token.kind),
        _ => None,
    };
    while scene
        .get(count.wrapping_sub(1))
        .is_some_and(|(token, word)| Some(token.kind) == kind && word.text.is_none())
    {
        count -= 1;
    }
    (core::cmp::Reverse(count), edit.removed, edit.supplied())
}
