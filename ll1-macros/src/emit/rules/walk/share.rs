//! Writes once what all the arms of a choice begin or end with. Most alternatives of a rule make the same node.

use super::steps::Step;
use crate::analysis::Analysis;

pub(super) fn share(analysis: &Analysis, steps: &mut Vec<Step>) {
    for mut step in std::mem::take(steps) {
        step.inner_mut().iter_mut().for_each(|inner| share(analysis, inner));
        let mut after = Vec::new();
        if let Step::Choice { nonterminal, arms, .. } = &mut step {
            // A guard can have the next token fetched again, which moves the place before it.
            if analysis.decisions[*nonterminal].is_peeked() {
                steps.extend(std::iter::from_fn(|| take_first_mark(arms)));
            }
            after.extend(std::iter::from_fn(|| take_last_step(arms)));
        }
        steps.push(step);
        steps.extend(after.into_iter().rev());
    }
}

/// An arm that only leaves its loop has no use for a mark, and no objection.
fn take_first_mark(arms: &mut [Vec<Step>]) -> Option<Step> {
    let first_mark = |arm: &[Step]| match arm.first() {
        Some(&Step::Mark { mark, copy_of: None, is_mutable }) => Some((mark, is_mutable)),
        _ => None,
    };
    let mut arms: Vec<&mut Vec<Step>> =
        arms.iter_mut().filter(|arm| !matches!(arm[..], [Step::Break(_)])).collect();
    let marks: Vec<_> = arms.iter().map(|arm| first_mark(arm)).collect::<Option<_>>()?;
    let [(shared, _), _, ..] = marks[..] else { return None };
    for (arm, &(own, _)) in arms.iter_mut().zip(&marks) {
        arm.remove(0);
        let mut rename = |mark: &mut _| *mark = if *mark == own { shared } else { *mark };
        arm.iter_mut().for_each(|step| step.each_mark(&mut rename));
    }
    Some(Step::Mark {
        mark: shared,
        copy_of: None,
        is_mutable: marks.iter().any(|&(_, is_mutable)| is_mutable),
    })
}

/// Arms that jump away never come to what follows the choice. Each mark has one declaration, so a step that is the
/// same in two arms uses none of theirs.
fn take_last_step(arms: &mut [Vec<Step>]) -> Option<Step> {
    let comes_out = |arm: &&mut Vec<Step>| !matches!(arm.last(), Some(Step::Break(_) | Step::Continue(_)));
    let mut arms: Vec<&mut Vec<Step>> = arms.iter_mut().filter(comes_out).collect();
    let [first, others @ ..] = &arms[..] else { return None };
    if others.is_empty() || others.iter().any(|arm| arm.last() != first.last()) {
        return None;
    }
    arms.iter_mut().filter_map(|arm| arm.pop()).last()
}
