//! The syntax of Python 3.11, in a [`grammar`] with no actions, guards or hints for recovery.
//!
//! ```
//! let source = "def twice(x)\n    return 2 * x\n";
//! let tree = python::syntax_tree(source);
//! assert_eq!(tree.errors().len(), 1);
//!
//! let source = "f(x) = 1";
//! let errors = python::further_errors(&python::syntax_tree(source), source);
//! assert_eq!(errors[0].to_string(), "1:1: this cannot be assigned to");
//! ```
//!
//! The grammar reads a target as an expression. [`further_errors`] checks targets, the order of defaults and the
//! escapes in strings, and lists the first hundred faults. The two together refuse what `ast.parse` refuses, except:
//!
//! - a wrong expression in an f-string, which is one token here;
//! - `\N{…}` with a name that no character has;
//! - a name with a letter that Unicode has gained since version 14;
//! - a number that touches `as`, `async` or `from`;
//! - more than 200 open brackets, 100 open blocks or 4,300 digits in an integer.
//!
//! CPython refuses more after parsing, when it compiles, and these pass here too:
//!
//! - `return`, `yield`, `await`, `break`, `continue`, `nonlocal`, `async for`, `async with` and `from … import *`
//!   where they have no meaning;
//! - a parameter, a keyword argument, or a key or a name in a pattern that is repeated;
//! - a name that is used before its `global` or `nonlocal`, and any assignment to `__debug__`;
//! - a starred expression that stands alone, and two starred targets or patterns in one list;
//! - a `:=` that rebinds a comprehension's variable, or stands in its iterable or in a class's comprehension;
//! - a bare `except:` or a pattern that always matches before the last clause, and alternatives of a pattern that
//!   bind different names;
//! - a `from __future__` import that is late or unknown, and more than 20 nested loops, `try`s and `with`s.

mod checks;
mod coding;
mod complaint;
mod strings;
mod syntax;
mod targets;

pub use checks::further_errors;
pub use coding::transcode;
pub use ll1_runtime::Error;
pub use syntax::grammar;

type Node<'tree, 'src> = ll1_runtime::Node<'tree, 'src, grammar::Language>;
type Token<'tree, 'src> = ll1_runtime::Token<'tree, 'src, grammar::Language>;

/// The lossless tree of a file, with every error that the grammar finds in it.
pub fn syntax_tree(source: &str) -> grammar::Tree<'_> {
    grammar::tree_module(source)
}
