//! What the actions of random grammars call, so that a test sees each one that runs.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Action {
    pub alternative: usize,
    /// The whole alternative's, and then the inner one if there is one.
    pub spans: Vec<Range<usize>>,
    /// An earlier action's value is its index, so the log spells out the derivation.
    pub values: Vec<String>,
}

#[derive(Default)]
pub struct Log {
    pub actions: Vec<Action>,
    /// The index of an action that is to fail.
    pub failing: Option<usize>,
}

impl Log {
    pub fn record(
        &mut self,
        alternative: usize,
        spans: &[Range<usize>],
        values: &[&dyn Show],
    ) -> Result<String, &'static str> {
        let index = self.actions.len();
        let values = values.iter().map(|value| value.show()).collect();
        self.actions.push(Action { alternative, spans: spans.to_vec(), values });
        if self.failing == Some(index) { Err("set to fail") } else { Ok(format!("#{index}")) }
    }

    /// The actions, for comparing runs whose spans differ.
    pub fn without_spans(&self) -> Vec<(usize, &[String])> {
        self.actions.iter().map(|action| (action.alternative, &action.values[..])).collect()
    }
}

pub trait Show {
    fn show(&self) -> String;
}

impl Show for () {
    fn show(&self) -> String {
        "()".into()
    }
}

impl Show for &str {
    fn show(&self) -> String {
        format!("'{self}'")
    }
}

impl Show for String {
    fn show(&self) -> String {
        self.clone()
    }
}

impl<T: Show> Show for Vec<T> {
    fn show(&self) -> String {
        format!("[{}]", self.iter().map(T::show).collect::<Vec<_>>().join(" "))
    }
}

impl<T: Show> Show for Option<T> {
    fn show(&self) -> String {
        format!("[{}]", self.as_ref().map(T::show).unwrap_or_default())
    }
}
