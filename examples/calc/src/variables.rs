//! Named values.

use std::collections::HashMap;
use std::f64::consts::{E, PI};

use crate::math::MathError;

/// The variables that have been set. `pi` and `e` are from the start.
#[derive(Clone, Debug)]
pub struct Variables(HashMap<String, f64>);

impl Default for Variables {
    fn default() -> Self {
        Self(HashMap::from([("pi".into(), PI), ("e".into(), E)]))
    }
}

impl Variables {
    /// Gives `name` a value, in place of any that it had.
    pub fn set(&mut self, name: &str, value: f64) {
        self.0.insert(name.to_owned(), value);
    }

    pub(crate) fn get(&self, name: &str) -> Result<f64, MathError> {
        let value = self.0.get(name).copied();
        value.ok_or_else(|| MathError::UnknownVariable(name.to_owned()))
    }
}
