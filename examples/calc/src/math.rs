//! Arithmetic that gives an error where floating point would give an infinity or a NaN.

use std::fmt;

/// Why an expression has no value.
#[derive(Debug)]
pub(crate) enum MathError {
    DivisionByZero,
    OutOfRange,
    NotReal,
    UnknownVariable(String),
    UnknownFunction(String),
    ArgumentCount { wanted: &'static str, given: usize },
}

impl fmt::Display for MathError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::DivisionByZero => f.write_str("division by zero"),
            Self::OutOfRange => f.write_str("the value is out of range"),
            Self::NotReal => f.write_str("the value is not a real number"),
            Self::UnknownVariable(name) => write!(f, "unknown variable `{name}`"),
            Self::UnknownFunction(name) => write!(f, "unknown function `{name}`"),
            Self::ArgumentCount { wanted, given } => {
                write!(f, "this function takes {wanted}, but got {given}")
            }
        }
    }
}

impl std::error::Error for MathError {}

pub(crate) fn finite(value: f64) -> Result<f64, MathError> {
    if value.is_nan() {
        Err(MathError::NotReal)
    } else if value.is_infinite() {
        Err(MathError::OutOfRange)
    } else {
        Ok(value)
    }
}

pub(crate) fn divide(dividend: f64, divisor: f64) -> Result<f64, MathError> {
    finite(dividend / nonzero(divisor)?)
}

/// The result has the sign of the dividend.
pub(crate) fn remainder(dividend: f64, divisor: f64) -> Result<f64, MathError> {
    Ok(dividend % nonzero(divisor)?)
}

pub(crate) fn power(base: f64, exponent: f64) -> Result<f64, MathError> {
    // `x^-1` is `1 / x`.
    let base = if exponent < 0.0 { nonzero(base)? } else { base };
    finite(base.powf(exponent))
}

fn nonzero(divisor: f64) -> Result<f64, MathError> {
    if divisor == 0.0 {
        return Err(MathError::DivisionByZero);
    }
    Ok(divisor)
}

enum Function {
    Unary(fn(f64) -> f64),
    /// Takes one argument or more, and combines them from the left.
    Fold(fn(f64, f64) -> f64),
}

impl Function {
    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "abs" => Self::Unary(f64::abs),
            "ceil" => Self::Unary(f64::ceil),
            "cos" => Self::Unary(f64::cos),
            "exp" => Self::Unary(f64::exp),
            "floor" => Self::Unary(f64::floor),
            "ln" => Self::Unary(f64::ln),
            "log10" => Self::Unary(f64::log10),
            "max" => Self::Fold(f64::max),
            "min" => Self::Fold(f64::min),
            "round" => Self::Unary(f64::round),
            "sin" => Self::Unary(f64::sin),
            "sqrt" => Self::Unary(f64::sqrt),
            "tan" => Self::Unary(f64::tan),
            _ => return None,
        })
    }
}

pub(crate) fn call(name: &str, arguments: &[f64]) -> Result<f64, MathError> {
    let function = Function::named(name).ok_or_else(|| MathError::UnknownFunction(name.into()))?;
    let given = arguments.len();
    let takes = |wanted| Err(MathError::ArgumentCount { wanted, given });
    match (function, arguments) {
        (Function::Unary(apply), &[argument]) => finite(apply(argument)),
        (Function::Unary(_), _) => takes("1 argument"),
        (Function::Fold(join), [first, rest @ ..]) => Ok(rest.iter().copied().fold(*first, join)),
        (Function::Fold(_), []) => takes("at least 1 argument"),
    }
}
