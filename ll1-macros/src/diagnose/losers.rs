//! Refuses tokens that can win nowhere.

use crate::analysis::Analysis;
use crate::bnf::TokenSet;
use crate::report::{Report, Reports, join};
use crate::resolve::{Lexicon, TerminalId, notation};

pub(super) fn check(lexicon: &Lexicon, analysis: &Analysis, reports: &mut Reports) {
    for loser in lexicon.tokens.ids().filter(|&id| !lexicon.tokens[id].beaten_by.is_empty()) {
        let case = Case { lexicon, analysis, loser };
        if !case.is_about_layout() && case.yielding_rivals(|id| lexicon.tokens[id].is_contextual).is_empty() {
            reports.add(case.report());
        }
    }
}

/// A token that better ones beat on each text that it matches.
struct Case<'a> {
    lexicon: &'a Lexicon,
    analysis: &'a Analysis,
    loser: TerminalId,
}

impl Case<'_> {
    /// A second `newline`, and trivia that matches a line end, have errors of their own.
    fn is_about_layout(&self) -> bool {
        let Self { lexicon, loser, .. } = *self;
        let has_role = |id: &TerminalId| lexicon.tokens[*id].role.is_some();
        (lexicon.is_trivia(loser) || has_role(&loser))
            && lexicon.tokens[loser].beaten_by.iter().flatten().any(has_role)
    }

    /// The rivals that are out of the way where the token can come, and so let it win some text.
    fn yielding_rivals(&self, is_contextual: impl Fn(TerminalId) -> bool) -> TokenSet {
        let Self { lexicon, analysis, loser } = *self;
        let beaten_by = &lexicon.tokens[loser].beaten_by;
        let watched = beaten_by.iter().flatten().copied().chain([loser]).collect();
        let mut sets = analysis
            .sequels(watched)
            .all_sets()
            .unwrap_or_else(|| [TokenSet::default()].into_iter().collect());
        // Trivia can come anywhere, and so can a token that is there only to name a mistake.
        if sets.iter().any(|set| set.contains(loser)) {
            sets.retain(|set| set.contains(loser));
        }
        let yields = |rival: TerminalId, set: &TokenSet| match lexicon.is_trivia(rival) {
            true => is_contextual(loser),
            false => {
                is_contextual(rival) && (!set.contains(rival) || analysis.guarded_tokens.contains(rival))
            }
        };
        let all_yield =
            |rivals: &&Vec<TerminalId>| sets.iter().any(|set| rivals.iter().all(|&it| yields(it, set)));
        beaten_by.iter().filter(all_yield).flatten().copied().collect()
    }

    fn report(&self) -> Report {
        let Self { lexicon, loser, .. } = *self;
        let name = |id| format!("`{}`", notation::declared(lexicon, id));
        let winners: TokenSet = lexicon.tokens[loser].beaten_by.iter().map(|rivals| rivals[0]).collect();
        let winner = winners.iter().last().unwrap_or(loser);
        let [own, other] = [loser, winner].map(|id| lexicon.tokens[id].form.literal());
        let is_repeated = own.is_some() && own == other;
        let reason = match winners.iter().count() {
            _ if is_repeated => format!("it has the same text as {}", name(winner)),
            1 => format!("all that it matches goes to {}", name(winner)),
            _ => format!("all that it matches goes to {} or another token", name(winner)),
        };
        let mut message = format!("{} can never win: {reason}", name(loser));
        if winners.iter().all(|id| lexicon.tokens[id].is_contextual) && self.parting_help(&name).is_none() {
            message += ", which can come wherever it can";
        }
        let mut report = Report::error(lexicon.tokens[loser].text_place, message);
        if !is_repeated {
            report = report.help(
                "of two matches of one length, a literal beats a pattern, and then the earlier declaration wins",
            );
        }
        report
            .helps(self.parting_help(&name).as_slice())
            .also(lexicon.tokens[winner].text_place, "the token that wins")
    }

    fn parting_help(&self, name: &dyn Fn(TerminalId) -> String) -> Option<String> {
        let Self { lexicon, loser, .. } = *self;
        let rivals = self.yielding_rivals(|id| {
            !lexicon.is_trivia(id) && !lexicon.is_trivia(loser) && lexicon.tokens[id].role.is_none()
        });
        let marked = rivals.iter().map(|id| if lexicon.is_trivia(id) { loser } else { id });
        let marked: TokenSet = marked.filter(|&id| !lexicon.tokens[id].is_contextual).collect();
        let (named, unnamed): (Vec<_>, Vec<_>) =
            marked.iter().partition(|&id| lexicon.tokens[id].name.is_some());
        let mut steps = Vec::new();
        if !named.is_empty() {
            steps.push(format!(
                "add `#[contextual]` to {}",
                join(&named.into_iter().map(name).collect::<Vec<_>>(), "and")
            ));
        }
        if !unnamed.is_empty() {
            let texts: Vec<String> = unnamed.iter().map(|&id| notation::declared(lexicon, id)).collect();
            steps.push(format!("declare `#[contextual] token {};`", texts.join(", ")));
        }
        let effect = match marked.contains(loser) {
            true => "it then beats trivia where the rules can take it, and is skipped elsewhere",
            false => "a contextual token is looked for only where the rules can take it",
        };
        (!steps.is_empty()).then(|| format!("{}: {effect}", join(&steps, "and")))
    }
}
