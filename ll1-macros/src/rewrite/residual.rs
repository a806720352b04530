//! The edits that factoring makes to one production, each of which keeps its meaning.

use crate::bnf::{Bnf, Build, Production, Step, StepKind, TokenSet};

/// How many builds stand before the first step that is not one.
pub fn pending(production: &Production) -> usize {
    production.steps.iter().take_while(|step| step.is_build()).count()
}

/// The first step that is not a build.
pub fn head(production: &Production) -> Option<&Step> {
    production.steps.get(pending(production))
}

/// Puts `inner` in place of the call at the head. `forbidden` are the tokens that a greedy callee would
/// not have chosen `inner` on.
pub fn substitute(bnf: &Bnf, outer: &Production, inner: &Production, forbidden: &TokenSet) -> Production {
    let mut result = outer.clone();
    let at = pending(outer);
    result.steps.splice(at..=at, inner.steps.iter().copied());
    result.except.add_all(&inner.except);
    result.except.add_all(forbidden);
    result.label = outer.label.or(inner.label);
    result.origins.extend(&inner.origins);
    for index in (0..result.steps.len()).rev() {
        sink_new_list(bnf, &mut result.steps[index..]);
    }
    result
}

/// Makes an empty list only when its first item is there, so that it is in nobody's way until then.
fn sink_new_list(bnf: &Bnf, steps: &mut [Step]) {
    for index in 1..steps.len() {
        let StepKind::Build { build: build @ Build::NewList(_), under } = steps[index - 1].kind else {
            return;
        };
        let next = steps[index];
        let reach = bnf.pops(&next) + if let StepKind::Build { under, .. } = next.kind { under } else { 0 };
        if reach > under {
            return;
        }
        steps[index - 1] = before_build(next, build, under);
        steps[index] = Step::new(StepKind::Build { build, under: bnf.height_after(&next, under) });
    }
}

/// Moves the head in front of the builds before it, which then work under its value.
pub fn delay_builds(production: &mut Production) {
    let count = pending(production);
    let mut head = production.steps[count];
    for step in production.steps[..count].iter_mut().rev() {
        if let StepKind::Build { build, under } = &mut step.kind {
            head = before_build(head, *build, *under);
            *under += 1;
        }
    }
    production.steps[count] = head;
    production.steps[..=count].rotate_right(1);
}

/// A step that now comes before a build, and so finds its opener among the values as they were.
fn before_build(step: Step, build: Build, under: usize) -> Step {
    Step { closes: step.closes.map(|back| if under < back { back + build.pops() - 1 } else { back }), ..step }
}
