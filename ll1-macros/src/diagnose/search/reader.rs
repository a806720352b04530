//! Reads tokens in every way that the productions allow, whatever conflicts they have.
//!
//! It keeps to levels, `nonassoc` and greedy choices, and notes the guards that a way depends on.

use super::example::{Example, Routes};
use crate::bnf::{Level, NonterminalId, Role, Site, Step, StepKind, TokenSet};
use crate::ids::{IdVec, ids};
use crate::resolve::{AlternativeId, TerminalId};

ids! {
    /// What is left to read. Equal stacks have one id, which is greater than that of the stack below.
    Stack,
}

pub(super) const NOTHING: Stack = Stack(0);
const ANY_LEVEL: Level = Level(0);

struct Frame {
    site: Site,
    floor: Level,
    below: Stack,
    above: Vec<Stack>,
    /// Of the shortest input that ends the whole stack.
    length: usize,
}

/// What a way to a token depends on, besides the tokens.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Doubts {
    pub(super) answers: Vec<(AlternativeId, bool)>,
    /// Whether `#[backtrack]` might prefer another way.
    pub(super) is_tried: bool,
}

impl Doubts {
    pub(super) fn is_empty(&self) -> bool {
        self.answers.is_empty() && !self.is_tried
    }
}

pub(super) struct Move {
    pub(super) token: TerminalId,
    pub(super) stack: Stack,
    pub(super) doubts: Doubts,
}

/// A way that has not come to its token yet.
#[derive(Clone)]
struct Walk {
    stack: Stack,
    /// An index into the sets of tokens, for those that it may still take.
    allowed: usize,
    barred: Option<Level>,
    /// The operators that an operand has stopped before, from this level up. No outer loop of them may take one.
    declined: Option<(NonterminalId, Level)>,
    doubts: Doubts,
}

#[derive(Clone, Copy)]
pub(super) enum Greed<'a> {
    Ignored,
    /// The choices that are greedy, and these too.
    Kept(&'a [NonterminalId]),
}

/// Which readings count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Certainty {
    /// Those that depend on nothing but the tokens, and take each soft keyword as itself.
    Sure,
    Possible,
    /// Those that are possible if a guard always gives this answer.
    Given(AlternativeId, bool),
}

pub(super) struct Reader<'a> {
    routes: &'a Routes<'a>,
    frames: IdVec<Stack, Frame>,
    sets: Vec<TokenSet>,
    work_left: usize,
    has_met_left_recursion: bool,
}

impl<'a> Reader<'a> {
    pub(super) fn new(routes: &'a Routes<'a>, work: usize) -> Self {
        let site = Site::start(NonterminalId(0), 0);
        let bottom = Frame { site, floor: ANY_LEVEL, below: NOTHING, above: Vec::new(), length: 0 };
        Self {
            routes,
            frames: [bottom].into_iter().collect(),
            sets: Vec::new(),
            work_left: work,
            has_met_left_recursion: false,
        }
    }

    pub(super) fn is_spent(&self) -> bool {
        self.work_left == 0
    }

    /// Whether it has given every move so far. It passes over left recursion, which would use up all its work.
    pub(super) fn is_complete(&self) -> bool {
        !self.is_spent() && !self.has_met_left_recursion
    }

    pub(super) fn spend(&mut self, work: usize) {
        self.work_left = self.work_left.saturating_sub(work);
    }

    /// The steps from `site` on, and then those `below`.
    pub(super) fn push(&mut self, below: Stack, mut site: Site, floor: Level) -> Stack {
        let rest = self.routes.analysis.bnf.rest(site);
        let Some(builds) = rest.iter().position(|step| !step.is_build()) else { return below };
        site.step += builds;
        let is_it = |&&above: &&Stack| self.frames[above].site == site && self.frames[above].floor == floor;
        if let Some(&known) = self.frames[below].above.iter().find(is_it) {
            return known;
        }
        let length = self.routes.shortest.length(rest).unwrap_or(usize::MAX);
        let length = length.saturating_add(self.frames[below].length);
        let stack = self.frames.add(Frame { site, floor, below, above: Vec::new(), length });
        self.frames[below].above.push(stack);
        stack
    }

    /// What is left after the example's choice, and the floor at that choice.
    pub(super) fn context(&mut self, example: &Example) -> (Stack, Level) {
        let (mut stack, mut floor) = (NOTHING, ANY_LEVEL);
        for &call in &example.calls {
            stack = self.push(stack, call.next(), floor);
            floor = self.floor_in(self.routes.analysis.bnf.step(call), floor);
        }
        (stack, floor)
    }

    /// What is left after a call, if nothing is known of what comes after its caller.
    pub(super) fn after_call(&mut self, call: Option<Site>) -> (Stack, Level) {
        (call.map_or(NOTHING, |call| self.push(NOTHING, call.next(), ANY_LEVEL)), ANY_LEVEL)
    }

    pub(super) fn floor_in(&self, call: &Step, outer: Level) -> Level {
        match call.kind {
            StepKind::Operand { floor, .. } => floor,
            StepKind::Call(callee) if self.routes.analysis.bnf.nonterminals[callee].role != Role::Rule => {
                outer
            }
            _ => ANY_LEVEL,
        }
    }

    /// `usize::MAX` if it can never end.
    pub(super) fn length(&self, stack: Stack) -> usize {
        self.frames[stack].length
    }

    /// The input, and then the shortest one that ends the stack.
    pub(super) fn finished(&self, mut input: Vec<TerminalId>, mut stack: Stack) -> Vec<TerminalId> {
        input.retain(|&token| token != TerminalId::END);
        while stack != NOTHING {
            self.routes.write_shortest(self.routes.analysis.bnf.rest(self.frames[stack].site), &mut input);
            stack = self.frames[stack].below;
        }
        input
    }

    /// The steps of each stack, with their floors, down to where the two are the same.
    pub(super) fn differences(&mut self, mut stacks: [Stack; 2]) -> [Vec<(&'a Step, Level)>; 2] {
        let mut steps = [Vec::new(), Vec::new()];
        while stacks[0] != stacks[1] {
            let side = usize::from(stacks[1] > stacks[0]);
            let Frame { site, floor, below, .. } = self.frames[stacks[side]];
            for step in self.routes.analysis.bnf.rest(site).iter().filter(|step| !step.is_build()) {
                steps[side].push((step, self.floor_in(step, floor)));
            }
            stacks[side] = below;
            self.spend(1);
        }
        steps
    }

    /// The tokens that a stack can begin with, the end of input among them.
    pub(super) fn first(&mut self, mut stack: Stack) -> TokenSet {
        let analysis = self.routes.analysis;
        let mut tokens = TokenSet::default();
        while stack != NOTHING {
            self.spend(1);
            let (first, nullable) = analysis.firsts.of_steps(analysis.bnf.rest(self.frames[stack].site));
            tokens.add_all(&first);
            if !nullable {
                return tokens;
            }
            stack = self.frames[stack].below;
        }
        tokens.insert(TerminalId::END);
        tokens
    }

    /// Each way to take one of the tokens. Two ways that end alike are two moves.
    pub(super) fn moves(&mut self, stack: Stack, tokens: &TokenSet, greed: Greed) -> Vec<Move> {
        let walk = self.start(stack, tokens);
        self.run(vec![walk], greed)
    }

    fn start(&mut self, stack: Stack, tokens: &TokenSet) -> Walk {
        self.sets.clear();
        self.sets.push(tokens.clone());
        Walk { stack, allowed: 0, barred: None, declined: None, doubts: Doubts::default() }
    }

    /// In how many ways an entry matches the input, up to two. `None` if it may have missed some, unless it
    /// has found a sure one.
    pub(super) fn count(
        &mut self,
        entry: NonterminalId,
        input: &[TerminalId],
        greed: Greed,
        certainty: Certainty,
    ) -> Option<usize> {
        let mut stacks: Vec<Stack> = Vec::new();
        for (index, &token) in input.iter().chain([&TerminalId::END]).enumerate() {
            let name = self.routes.grammar.lexicon.tokens[token].soft;
            let tokens = name.filter(|_| certainty != Certainty::Sure).into_iter().chain([token]).collect();
            let start = self.start(NOTHING, &tokens);
            let mut walks: Vec<Walk> =
                stacks.drain(..).map(|stack| Walk { stack, ..start.clone() }).collect();
            if index == 0 {
                self.enter(entry, ANY_LEVEL, &start, greed, &mut walks);
            }
            for Move { stack, doubts, .. } in self.run(walks, greed) {
                let counts = match certainty {
                    Certainty::Sure => doubts.is_empty(),
                    Certainty::Possible => true,
                    Certainty::Given(guard, answer) => !doubts.answers.contains(&(guard, !answer)),
                };
                if counts && stacks.iter().filter(|&&other| other == stack).count() < 2 {
                    stacks.push(stack);
                }
            }
            if stacks.is_empty() {
                break;
            }
        }
        (self.is_complete() || !stacks.is_empty() && certainty == Certainty::Sure).then_some(stacks.len())
    }

    fn run(&mut self, mut walks: Vec<Walk>, greed: Greed) -> Vec<Move> {
        let mut moves = Vec::new();
        while self.work_left > 0
            && let Some(mut walk) = walks.pop()
        {
            self.work_left -= 1;
            if walk.stack == NOTHING {
                if self.sets[walk.allowed].contains(TerminalId::END) {
                    moves.push(Move { token: TerminalId::END, stack: NOTHING, doubts: walk.doubts });
                }
                continue;
            }
            let Frame { site, floor, below, .. } = self.frames[walk.stack];
            let step = self.routes.analysis.bnf.step(site);
            let is_shut_out = match step.kind {
                StepKind::Token(token) => !self.sets[walk.allowed].contains(token),
                StepKind::Operator(level) => {
                    let is_declined = |(operators, from)| operators == site.nonterminal && from <= level;
                    level < floor || walk.barred == Some(level) || walk.declined.is_some_and(is_declined)
                }
                _ => false,
            };
            if is_shut_out {
                continue;
            }
            walk.stack = self.push(below, site.next(), floor);
            if let StepKind::Token(token) = step.kind {
                moves.push(Move { token, stack: walk.stack, doubts: walk.doubts });
            } else if let Some(callee) = step.callee() {
                self.enter(callee, self.floor_in(step, floor), &walk, greed, &mut walks);
            } else {
                walks.push(Walk { barred: step.barred_level().or(walk.barred), ..walk });
            }
        }
        moves.reverse();
        moves
    }

    /// Adds a walk for each production that could lead to a token.
    fn enter(&mut self, id: NonterminalId, floor: Level, from: &Walk, greed: Greed, walks: &mut Vec<Walk>) {
        let routes = self.routes;
        let (nonterminal, openings) = (&routes.analysis.bnf.nonterminals[id], routes.openings(id));
        let is_greedy = matches!(greed, Greed::Kept(more) if nonterminal.is_greedy() || more.contains(&id));
        let has_guards = nonterminal.has_guards();
        self.spend(openings.len() / 8);
        for (index, (first, nullable)) in openings.iter().enumerate() {
            if !nullable && !first.overlaps(&self.sets[from.allowed]) {
                continue;
            }
            if routes.is_left_recursive(Site::start(id, index)) {
                self.has_met_left_recursion = true;
                continue;
            }
            let production = &nonterminal.productions[index];
            let mut walk =
                Walk { stack: self.push(from.stack, Site::start(id, index), floor), ..from.clone() };
            walk.doubts.is_tried |= nonterminal.backtracks;
            self.forbid(&mut walk, &production.except);
            if *nullable && is_greedy {
                for (rival, (taken, _)) in nonterminal.productions.iter().zip(openings) {
                    if rival.guard.is_none() && rival.level().is_none_or(|level| level >= floor) {
                        self.forbid(&mut walk, &taken.without(first));
                    }
                }
            }
            if nonterminal.role == Role::Operators && production.steps.is_empty() {
                let lowest =
                    from.declined.filter(|&(other, _)| other == id).map_or(floor, |(_, old)| old.min(floor));
                walk.declined = (floor != ANY_LEVEL).then_some((id, lowest));
            }
            match production.guard {
                Some(guard) => walk.doubts.answers.push((guard, true)),
                None if has_guards => self.pass_guards(id, &mut walk, walks),
                None => {}
            }
            walks.push(walk);
        }
    }

    /// Splits off the tokens on which an unguarded production is reached only if a guard refuses.
    fn pass_guards(&mut self, id: NonterminalId, walk: &mut Walk, walks: &mut Vec<Walk>) {
        let routes = self.routes;
        let productions = &routes.analysis.bnf.nonterminals[id].productions;
        for (production, (first, nullable)) in productions.iter().zip(routes.openings(id)) {
            let Some(guard) = production.guard else { continue };
            let mut asked = first.clone();
            if *nullable {
                asked.add_all(&routes.analysis.follows.follow[id]);
            }
            if asked.overlaps(&self.sets[walk.allowed]) {
                let mut refused = Walk { allowed: self.sets.len(), ..walk.clone() };
                refused.doubts.answers.push((guard, false));
                self.sets.push(asked.and(&self.sets[walk.allowed]));
                walks.push(refused);
                self.forbid(walk, &asked);
            }
        }
    }

    fn forbid(&mut self, walk: &mut Walk, tokens: &TokenSet) {
        if tokens.overlaps(&self.sets[walk.allowed]) {
            self.sets.push(self.sets[walk.allowed].without(tokens));
            walk.allowed = self.sets.len() - 1;
        }
    }
}
