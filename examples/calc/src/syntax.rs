//! The grammar.

use ll1_runtime::ll1_grammar;

use crate::Variables;
use crate::math::{call, divide, finite, power, remainder};

/// What a line asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Line<'src> {
    /// Nothing, or only a comment.
    Blank,
    /// An expression.
    Value(f64),
    /// `name = value`
    Assignment {
        /// The variable to set.
        name: &'src str,
        /// Its new value.
        value: f64,
    },
}

ll1_grammar! {
    /// Arithmetic on floating-point numbers.
    pub grammar grammar(variables: &Variables);

    skip r"\s+";
    skip COMMENT = r"#.*";

    #[label("a number")]
    token NUMBER = r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?";
    #[label("a name")]
    token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";

    /// Only the second token tells `x = 1` from `x + 1`.
    #[lookahead(2)]
    pub rule line -> Line<'src>
        = name:NAME "=" value:expr { Line::Assignment { name, value } }
        | value:expr { Line::Value(value) }
        | { Line::Blank };

    /// As in mathematics, `-2^2` is `-(2^2)` and `2^3^2` is `2^(3^2)`.
    #[label("an expression")]
    pub rule expr -> f64 = precedence {
        left   = a:expr "+" b:expr { finite(a + b)? }
               | a:expr "-" b:expr { finite(a - b)? };
        left   = a:expr "*" b:expr { finite(a * b)? }
               | a:expr "/" b:expr { divide(a, b)? }
               | a:expr "%" b:expr { remainder(a, b)? };
        prefix = "-" a:expr { -a };
        right  = a:expr "^" b:expr { power(a, b)? };
        atom   = digits:NUMBER { finite(digits.parse()?)? }
               | "(" inner:expr ")" { inner }
               | name:NAME values:arguments? {
                     match values {
                         Some(values) => call(name, &values)?,
                         None => variables.get(name)?,
                     }
                 };
    };

    rule arguments -> Vec<f64> = "(" values:expr ** "," ")" { values };
}
