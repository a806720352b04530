//! A calculator. Its [`grammar`] shows a `precedence` block whose actions compute as they parse.
//!
//! ```
//! let mut calculator = calc::Calculator::default();
//! calculator.enter("side = 2 * (1 + 1)")?;
//! assert_eq!(calculator.enter("sqrt(side^2 + 9)")?, Some(5.0));
//! # Ok::<(), calc::Error>(())
//! ```

mod math;
mod syntax;
mod variables;

pub use ll1_runtime::Error;
pub use syntax::{Line, grammar};
pub use variables::Variables;

/// Evaluates lines, and remembers the variables that they set.
#[derive(Debug, Default)]
pub struct Calculator {
    variables: Variables,
}

impl Calculator {
    /// Gives the value of a line, or `None` for an assignment or a blank line.
    ///
    /// A line with an error changes nothing.
    pub fn enter(&mut self, line: &str) -> Result<Option<f64>, Error> {
        // Assigning in an action would be too early: `x = 1)` is only wrong after it.
        Ok(match grammar::parse_line(line, &self.variables)? {
            Line::Blank => None,
            Line::Value(value) => Some(value),
            Line::Assignment { name, value } => {
                self.variables.set(name, value);
                None
            }
        })
    }
}
