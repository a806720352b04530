//! The type of `GRAMMAR`.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use super::bnf::{Bnf, Names, Table};
use super::trace::Trace;
use crate::language::Language;
use crate::machine::{Limit, Machine};
use crate::source::{Ending, Place, Source, Store};
use crate::tables::{Nonterminal, RuleSet, Texts};

/// The type of each grammar module's `GRAMMAR`.
///
/// Rules are given by name, and an unknown name gives `None`. Tokens are named as in
/// [`Error::expected`](crate::Error::expected). The sets are those of the grammar as written.
///
/// ```
/// ll1_runtime::ll1_grammar! {
///     grammar nest;
///     pub rule list = item list | ();
///     rule item = "x" | "(" list ")";
/// }
///
/// assert_eq!(nest::GRAMMAR.nullable("list"), Some(true));
/// assert_eq!(nest::GRAMMAR.first("item"), Some(vec!["x", "("]));
/// assert_eq!(nest::GRAMMAR.follow("list"), Some(vec![")", "end of input"]));
/// assert_eq!(nest::GRAMMAR.completions("list", "(x"), Some(vec!["x", "(", ")"]));
/// assert!(nest::GRAMMAR.trace("list", "(x)").unwrap().accepted());
/// assert!(nest::GRAMMAR.bnf().to_string().starts_with("list → item list\nlist → ε\n"));
/// ```
pub struct Grammar<L> {
    /// Kept apart from the tables, so that a program that only parses does not hold them.
    helpers: Texts,
    language: PhantomData<fn() -> L>,
}

impl<L: Language> Grammar<L> {
    #[doc(hidden)]
    pub const fn new(helpers: Texts) -> Self {
        Self { helpers, language: PhantomData }
    }

    /// The names of the rules, in the order of their declarations. One with parameters is there once for each list of
    /// arguments that it is used with, as in `pair<NAME, ",">`.
    pub fn rules(&self) -> impl Iterator<Item = &'static str> + use<L> {
        // The `R*` of each stream comes last.
        let rules = L::tables().nonterminals().take(L::tables().rules.len());
        rules.map(|rule| L::tables().rule(rule).name).take_while(|name| !name.ends_with('*'))
    }

    /// Whether the rule can match no tokens at all.
    pub fn nullable(&self, rule: &str) -> Option<bool> {
        Some(L::tables().rule(self.find(rule)?).nullable)
    }

    /// The tokens that the rule can begin with.
    pub fn first(&self, rule: &str) -> Option<Vec<&'static str>> {
        self.set(rule, RuleSet::First)
    }

    /// The tokens that can come right after the rule, anywhere in the grammar.
    pub fn follow(&self, rule: &str) -> Option<Vec<&'static str>> {
        self.set(rule, RuleSet::Follow)
    }

    /// The tokens that may follow the text `prefix` in a `rule`; none if it is already wrong.
    /// Guards are not run, so this has every token that some outcome of them allows.
    /// It is `None` if the grammar's `lexer` uses a parameter, or if the text has too many readings to follow.
    pub fn completions(&self, rule: &str, prefix: &L::Text) -> Option<Vec<&'static str>> {
        let (tables, rule) = (L::tables(), self.find(rule)?);
        let mut source = self.source(rule, prefix)?;
        source.store.ending = Ending::Cursor;
        let mut machine = Machine::new(source);
        let (start, end) = (machine.start(rule), Limit::place(Place::at(machine.source.bytes.len())));
        let frontier = machine.frontier_of_any_answers(&start, end);
        if machine.far.allowance == 0 {
            return None;
        }
        Some(machine.expected(&frontier).iter().map(|next| tables.terminal(next.terminal).name).collect())
    }

    /// The table-driven parse of `src`, step by step. It runs no actions, and guesses at guards.
    /// It is `None` if the grammar's `lexer` uses a parameter.
    pub fn trace(&self, rule: &str, src: &L::Text) -> Option<Trace> {
        let rule = self.find(rule)?;
        Some(Trace::new(self.names(), rule, self.source(rule, src)?))
    }

    /// The plain productions, after all rewrites.
    pub fn bnf(&self) -> Bnf {
        Bnf(self.names())
    }

    /// The parse table.
    pub fn table(&self) -> Table {
        Table(self.names())
    }

    fn source<'src>(&self, rule: Nonterminal, text: &'src L::Text) -> Option<Source<'src>> {
        let tape = if L::HAS_OWN_LEXER { Some(L::tape(text)?) } else { None };
        Some(Source::new::<L>(text, Store::new::<L>(rule, tape)))
    }

    fn names(&self) -> Names {
        Names { tables: L::tables(), helpers: self.helpers }
    }

    fn find(&self, name: &str) -> Option<Nonterminal> {
        let rules = || (0..).map(Nonterminal).zip(self.rules());
        let is_solid = |character: &char| *character != ' ';
        let is_alike = |rule: &str| {
            rule.ends_with('>') && rule.chars().filter(is_solid).eq(name.chars().filter(is_solid))
        };
        rules()
            .find(|&(_, rule)| rule == name)
            .or_else(|| rules().find(|&(_, rule)| is_alike(rule)))
            .map(|(id, _)| id)
    }

    fn set(&self, rule: &str, set: RuleSet) -> Option<Vec<&'static str>> {
        let (tables, rule) = (L::tables(), self.find(rule)?);
        let members = tables.columns().filter(|&token| tables.set_contains(rule, set, token));
        Some(members.map(|token| tables.terminal(token).name).collect())
    }
}

impl<L> fmt::Debug for Grammar<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar").finish_non_exhaustive()
    }
}
