//! What can be wrong with a program whose syntax is right.

use std::fmt;

use ll1_runtime::Error;

use crate::ast::Span;

/// An error that has not yet been given its line and column.
#[derive(Debug)]
pub(crate) struct Fault {
    pub cause: Cause,
    pub span: Span,
}

impl Fault {
    pub fn locate(self, source: &str) -> Error {
        Error::new(source, self.span, self.cause)
    }
}

#[derive(Debug)]
pub(crate) enum Cause {
    NumberTooLarge,
    Undefined(String),
    Redeclared(String),
    NotAValue(String),
    NotAVariable(String),
    NotAProcedure(String),
    /// Stands for this many errors, of which the first is here.
    Omitted(usize),
    Overflow,
    DivisionByZero,
    StackExhausted,
    EndOfInput,
    BadInput(String),
}

impl Cause {
    pub fn at(self, span: &Span) -> Fault {
        let span = span.clone();
        Fault { cause: self, span }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NumberTooLarge => write!(f, "this number is over the limit of {}", i64::MAX),
            Self::Undefined(name) => write!(f, "`{name}` is undefined"),
            Self::Redeclared(name) => write!(f, "`{name}` is already declared in this block"),
            Self::NotAValue(name) => write!(f, "`{name}` is a procedure, and has no value"),
            Self::NotAVariable(name) => write!(f, "`{name}` is not a variable, and cannot be set"),
            Self::NotAProcedure(name) => {
                write!(f, "`{name}` is not a procedure, and cannot be called")
            }
            Self::Omitted(count) => write!(f, "{count} more errors in names, from here on"),
            Self::Overflow => f.write_str("overflow: the result does not fit in 64 bits"),
            Self::DivisionByZero => f.write_str("division by zero"),
            Self::StackExhausted => f.write_str("recursion too deep: no room for another call"),
            Self::EndOfInput => f.write_str("the input has no more numbers to read"),
            // The word is not ours: it is cut short, and its control characters are escaped.
            Self::BadInput(word) => {
                let shown: String = word.chars().take(32).flat_map(char::escape_debug).collect();
                write!(f, "the input has `{shown}` where a 64-bit whole number should be")
            }
        }
    }
}

impl std::error::Error for Cause {}
