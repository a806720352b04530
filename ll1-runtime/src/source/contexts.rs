//! Sets of contextual tokens by number, so that the machine's states stay small however many tokens there are.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use crate::tables::{Bit, SequelId, Sequels};

/// The contextual tokens that can come next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Context(u32);

impl Context {
    pub(crate) const NONE: Self = Self(0);
    /// Makes the lexer what it would be without `#[contextual]`.
    pub(crate) const ALL: Self = Self(1);
}

pub(crate) struct Contexts {
    sequels: &'static Sequels,
    words: Vec<u64>,
    ids: BTreeMap<Vec<u64>, Context>,
    /// What each sequel makes of each context, as far as that has been asked.
    results: Vec<Option<Context>>,
    row_length: usize,
}

impl Contexts {
    pub(crate) fn new(sequels: &'static Sequels) -> Self {
        let (words, ids, results) = Default::default();
        let mut contexts = Self { sequels, words, ids, results, row_length: sequels.count() };
        for word in [0, u64::MAX] {
            contexts.of(&alloc::vec![word; sequels.words]);
        }
        contexts
    }

    pub(crate) fn of(&mut self, words: &[u64]) -> Context {
        if words.is_empty() {
            return Context::NONE;
        }
        self.ids.get(words).copied().unwrap_or_else(|| {
            let context = Context(self.ids.len() as u32);
            self.ids.insert(words.to_vec(), context);
            self.words.extend_from_slice(words);
            self.results.resize(self.ids.len() * self.row_length, None);
            context
        })
    }

    #[inline]
    pub(crate) fn words(&self, context: Context) -> &[u64] {
        &self.words[context.0 as usize * self.sequels.words..][..self.sequels.words]
    }

    #[inline(always)]
    pub(crate) fn apply(&mut self, sequel: SequelId, context: Context) -> Context {
        if sequel == SequelId::SAME {
            return context;
        }
        let index = context.0 as usize * self.row_length + sequel.0 as usize;
        self.results[index].unwrap_or_else(|| self.work_out(sequel, context, index))
    }

    #[cold]
    fn work_out(&mut self, sequel: SequelId, context: Context, index: usize) -> Context {
        let mut words = self.words(context).to_vec();
        self.sequels.apply(sequel, &mut words);
        let result = self.of(&words);
        self.results[index] = Some(result);
        result
    }

    /// What is in both, but for one bit.
    pub(crate) fn common_without(&mut self, a: Context, b: Context, bit: Bit) -> Context {
        let mut words: Vec<u64> = self.words(a).iter().zip(self.words(b)).map(|(a, b)| a & b).collect();
        bit.clear(&mut words);
        self.of(&words)
    }
}
