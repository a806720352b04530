//! The words of fixes.

use super::context::Context;
use crate::analysis::{Clash, ClashKind, Conflict, Shadow};
use crate::diagnose::plan::{Attributes, Fix, GreedyTarget, Other, Plan, Remedy, Rewrite, Upshot};
use crate::report::{Part, join};
use crate::resolve::automaton::Automaton;
use crate::resolve::notation::{self, Notation};
use crate::resolve::{Form, ItemId, RuleId, TerminalId};
use crate::syntax::Sight;

const GREED: &str = ", to take the token whenever possible";
const LOSES_NOTHING: &str = "no valid input is lost";

/// What is known about one conflict.
pub struct Advice<'a> {
    pub plan: &'a Plan,
    pub remedy: &'a Remedy,
    pub others: &'a [Other],
    /// An input that fits both readings.
    pub ambiguous: Option<Vec<TerminalId>>,
    /// The name of something in error, which could change what settles it.
    pub rests_on: Option<String>,
    /// Whether no earlier report has hinted at `skip`.
    pub may_hint: bool,
}

/// Each as it is written.
pub(super) fn spellings(attributes: Attributes) -> Vec<String> {
    let all = [
        attributes.left_recursive.then(|| "#[left_recursive]".into()),
        attributes.left_factor.then(|| "#[left_factor]".into()),
        attributes.lookahead.map(|sight| format!("#[lookahead({sight})]")),
        attributes.greedy.then(|| "#[greedy]".into()),
    ];
    all.into_iter().flatten().collect()
}

pub(super) fn quoted(attributes: Attributes) -> String {
    join(&spellings(attributes).iter().map(|it| format!("`{it}`")).collect::<Vec<_>>(), "and")
}

impl Context<'_> {
    /// The best first. There may be none for a conflict that is not a clash.
    pub(super) fn helps(&self, conflict: &Conflict, advice: &Advice) -> Vec<String> {
        let mut helps = match (advice.remedy, &advice.rests_on) {
            (Remedy::Fix(fix), Some(_)) if needs_no_lookahead(fix) => return vec![self.fix(fix, advice)],
            (_, Some(name)) => {
                return vec![format!(
                    "mend the other errors first, since what settles this may depend on `{name}`"
                )];
            }
            (Remedy::Fix(fix), None) => vec![self.fix(fix, advice)],
            (Remedy::Shared, None) => vec!["the fixes of the other conflicts settle this one too".into()],
            (Remedy::Waits, None) => {
                vec![
                    "mend the left recursion first; until then, `#[lookahead]` cannot be checked here".into(),
                ]
            }
            (Remedy::Unknown, None) => Vec::new(),
        };
        if let Remedy::Fix(fix) = advice.remedy {
            helps.extend(self.on_the_header(fix));
            helps.extend(self.cheaper(fix, advice.plan));
        }
        helps.extend(advice.others.iter().filter_map(|other| self.other(other, advice)));
        if let Conflict::Clash(clash) = conflict {
            let is_rewritten = matches!(advice.remedy, Remedy::Fix(fix) if fix.rewrite.is_some());
            if clash.kind == ClashKind::BothEmpty && !is_rewritten {
                helps.push("let only one of them be empty".into());
            } else if helps.is_empty() {
                helps.push(
                    "change the rules so that only one reading fits, or choose with a `#[when]` guard".into(),
                );
            }
            helps.extend(self.hint_at_skip(clash).filter(|_| advice.may_hint));
        }
        helps
    }

    fn fix(&self, fix: &Fix, advice: &Advice) -> String {
        let mut clauses: Vec<String> =
            fix.attributes.iter().map(|&(rule, it)| self.attributes(rule, it)).collect();
        clauses.dedup();
        let attributes = clauses.join(", and ");
        let change = match (fix.rewrite, fix.greedy_item) {
            (Some(rewrite), _) => {
                self.rewrite(rewrite, || Notation::source(&advice.plan.grammar).rule(fix.rule))
            }
            (None, Some(item)) => {
                format!("{}{GREED}; {LOSES_NOTHING}", self.greedy(GreedyTarget::Item(item)))
            }
            (None, None) => return attributes + &remark(fix.attributes[0].1, advice),
        };
        if attributes.is_empty() { change } else { format!("{change}\n  and {attributes}") }
    }

    /// What would have been advised, were it not for a soft keyword.
    fn cheaper(&self, fix: &Fix, plan: &Plan) -> Option<String> {
        let (&[(rule, advised)], None, None) = (&fix.attributes[..], fix.rewrite, fix.greedy_item) else {
            return None;
        };
        let &(attributes, shadow) = plan.cheaper.iter().find(|(_, shadow)| shadow.rule == rule)?;
        (!attributes.is_empty() && attributes != advised)
            .then(|| format!("{}, but {}", self.attributes(rule, attributes), self.cost(shadow)))
    }

    pub(super) fn cost(&self, Shadow { rule, keyword, .. }: Shadow) -> String {
        let name = self.token(self.grammar.lexicon.tokens[keyword].soft.unwrap_or(keyword));
        format!(
            "then `{}` takes {} as the keyword where {name} may stand too, and refuses input that needs it as {name}",
            self.name(rule),
            self.token(keyword)
        )
    }

    /// A fragment may belong to another crate.
    fn on_the_header(&self, fix: &Fix) -> Option<String> {
        let is_included = |rule: RuleId| self.grammar.rules[rule].name.place.part != Part::OWN;
        let all = fix.attributes.iter().fold(Attributes::default(), |all, &(_, own)| all.with(own));
        let can_go_there =
            fix.rewrite.is_none() && fix.greedy_item.is_none() && !all.greedy && !all.drops_backtrack;
        (can_go_there && fix.attributes.iter().any(|&(rule, _)| is_included(rule))).then(|| {
            format!("put {} on the grammar's header, which leaves the fragment as it is", quoted(all))
        })
    }

    fn attributes(&self, rule: RuleId, attributes: Attributes) -> String {
        let name = self.declared_name(rule);
        let raised = attributes.lookahead.filter(|_| self.grammar.rules[rule].attributes.lookahead.is_some());
        let added =
            quoted(Attributes { lookahead: attributes.lookahead.filter(|_| raised.is_none()), ..attributes });
        let first = match (added.is_empty(), attributes.drops_backtrack) {
            (false, false) => Some(format!("add {added} to `{name}`")),
            (false, true) => Some(format!("put {added} on `{name}` in place of `#[backtrack]`")),
            (true, true) => Some(format!("take `#[backtrack]` off `{name}`")),
            (true, false) => None,
        };
        let second =
            raised.map(|sight| format!("raise the lookahead of `{name}` to `#[lookahead({sight})]`"));
        first.into_iter().chain(second).collect::<Vec<_>>().join(", and ")
    }

    pub(super) fn greedy(&self, target: GreedyTarget) -> String {
        match target {
            GreedyTarget::Rule(rule) => format!("add `#[greedy]` to `{}`", self.declared_name(rule)),
            GreedyTarget::Item(item) => {
                let text = Notation::bare(self.grammar).item(item);
                match (self.grammar.items[item].suffix, &self.grammar.items[item].binding) {
                    (Some(_), Some(binding)) => format!("add `#[greedy]` before `{binding}:{text}`"),
                    (Some(_), None) => format!("add `#[greedy]` before `{text}`"),
                    (None, _) => format!("move `{text}` to a rule of its own with `#[greedy]`"),
                }
            }
        }
    }

    /// `rule` gives the text of the rule as it would be.
    fn rewrite(&self, rewrite: Rewrite, rule: impl FnOnce() -> String) -> String {
        let advice = match rewrite {
            Rewrite::Precedence => {
                "its operators are ambiguous, so give them levels, the loosest first; check that this is the order you mean"
            }
            Rewrite::Loop => "write it as a loop",
            Rewrite::Factored => "factor it by hand",
            Rewrite::Trailing(Upshot::Nothing) => "use `#[trailing]` to allow a last separator",
            Rewrite::Trailing(Upshot::Values) => {
                "use `#[trailing]`, which gives all the items in one list, and adjust the action"
            }
            Rewrite::Trailing(Upshot::Language) => {
                "use `#[trailing]`, which allows the last separator only after an item"
            }
            Rewrite::OneSuffix => "one suffix is enough",
            Rewrite::GreedyOption => "make it a greedy option, which takes the token whenever possible",
            Rewrite::NoDuplicate => return "remove one of them".into(),
            Rewrite::NoOption(item) => {
                return format!(
                    "`{}` can already be empty, so remove the `?`",
                    Notation::bare(self.grammar).atom(item)
                );
            }
            Rewrite::TighterOperand(item, level) => return self.tighter_operand(item, level),
        };
        format!("{advice}:\n    {}", rule().replace('\n', "\n    "))
    }

    fn tighter_operand(&self, item: ItemId, level: usize) -> String {
        let rule = self.grammar.items[item].rule;
        let (name, levels) = (self.name(rule), self.grammar.rules[rule].body.levels());
        let level = &levels[level];
        let is_taken = |name: &String| {
            levels.iter().any(|level| level.name.as_ref().is_some_and(|it| *it.text == **name))
        };
        let (naming, level_name) = match &level.name {
            Some(given) => (String::new(), given.text.to_string()),
            None => {
                let mut free = "tight".to_string();
                while is_taken(&free) {
                    free += "er";
                }
                (format!("name the next level, as in `{} {free} = …;`, and ", level.fixity.keyword()), free)
            }
        };
        format!(
            "{naming}write the operand before that token as `{name}::{level_name}`, which then holds only tighter operators"
        )
    }

    fn other(&self, other: &Other, advice: &Advice) -> Option<String> {
        Some(match *other {
            Other::Lookahead(rule, sight) => {
                let attributes = Attributes { lookahead: Some(sight), ..Attributes::default() };
                self.attributes(rule, attributes) + &remark(attributes, advice)
            }
            Other::Rewrite(rewrite, ref rule) => self.rewrite(rewrite, || rule.clone()),
            Other::Greedy(target, Some(ref lost)) => {
                format!(
                    "{}{GREED}, but then this valid input is refused: {}",
                    self.greedy(target),
                    self.whole_input(lost)
                )
            }
            // Where nothing is ambiguous, the reading that greed shuts out is the only one of some input.
            Other::Greedy(target, None) => advice.ambiguous.as_ref().map(|_| {
                format!(
                    "{}{GREED}; a search found no valid input that is then refused, but there may be one",
                    self.greedy(target)
                )
            })?,
        })
    }

    /// Specifications spell out their blanks, and a grammar that copies them has to look past each.
    pub fn hint_at_skip(&self, clash: &Clash) -> Option<String> {
        let lexicon = &self.grammar.lexicon;
        let begins = |token: TerminalId, byte: u8| {
            let automaton = lexicon.modes[lexicon.tokens[token].mode].automaton.as_ref();
            automaton.is_some_and(|it| {
                it.next(Automaton::START, byte).is_some_and(|state| it.alive(state).contains(&token))
            })
        };
        let is_blank = |token: TerminalId| match &lexicon.tokens[token].form {
            Form::Literal(text) => text.bytes().all(|byte| byte == b' '),
            _ => begins(token, b' ') && !(b'!'..=b'~').any(|byte| begins(token, byte)),
        };
        let is_skipped = || lexicon.tokens.ids().any(|id| lexicon.is_trivia(id) && begins(id, b' '));
        let blank = clash.tokens.iter().find(|&token| is_blank(token) && !is_skipped())?;
        let text = notation::form(&lexicon.tokens[blank].form);
        Some(format!(
            "if blanks may stand between any two tokens, declare `skip {text};` and take {} out of the rules",
            self.token(blank)
        ))
    }
}

/// Rewrites and factoring do not look inside the rules that they move.
fn needs_no_lookahead(fix: &Fix) -> bool {
    fix.greedy_item.is_none() && fix.attributes.iter().all(|(_, it)| it.lookahead.is_none() && !it.greedy)
}

fn remark(attributes: Attributes, advice: &Advice) -> String {
    match attributes.lookahead {
        _ if attributes.greedy => format!("{GREED}; {LOSES_NOTHING}"),
        Some(Sight::Unbounded) if advice.ambiguous.is_some() => {
            format!(
                ", to look as far as it takes; {LOSES_NOTHING}, and where both readings fit, the first wins"
            )
        }
        Some(Sight::Unbounded) => format!(", to look as far as it takes; {LOSES_NOTHING}"),
        Some(_) if attributes.left_recursive || attributes.left_factor => String::new(),
        Some(Sight::Tokens(2)) => ": the next token tells them apart".into(),
        Some(Sight::Tokens(count)) => format!(": {count} tokens are enough"),
        None => String::new(),
    }
}
