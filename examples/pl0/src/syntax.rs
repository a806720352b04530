//! The grammar.

use ll1_runtime::ll1_grammar;

use crate::ast::ExpressionKind::{self, Binary, Negate};
use crate::ast::StatementKind::{self, Assign, Call, Empty, If, Read, Sequence, While, Write};
use crate::ast::{
    Arena, Block, Condition, Constant, ExpressionId, Name, Operator, Procedure, Relation, StatementId,
};
use crate::fault::Cause;

ll1_grammar! {
    /// PL/0, with `?` and `!` for input and output.
    #[ignore_case]
    pub grammar grammar(arena: &mut Arena<'src>);

    skip r"\s+";
    #[label("a comment")]
    skip BRACE_COMMENT = "{" .. "}";
    #[label("a comment")]
    skip STAR_COMMENT = "(*" .. "*)";

    #[label("a name")]
    token NAME = r"[A-Za-z_][0-9A-Za-z_]*";
    #[label("a number")]
    token NUMBER = r"[0-9]+";

    /// A whole program. Its statements and expressions go into the arena.
    pub rule program -> Block<'src> = main:block "." { main };

    rule block -> Block<'src>
        = constants:constants? variables:variables? procedures:procedure* body:statement {
            Block {
                constants: constants.unwrap_or_default(),
                variables: variables.unwrap_or_default(),
                procedures,
                body,
            }
        };

    rule constants -> Vec<Constant<'src>> = "const" list:constant ++ "," ";" { list };

    rule constant -> Constant<'src> = name:name "=" value:number { Constant { name, value } };

    rule variables -> Vec<Name<'src>> = "var" list:name ++ "," ";" { list };

    rule procedure -> Procedure<'src>
        = "procedure" name:name ";" block:block ";" { Procedure { name, block } };

    #[label("a statement")]
    rule statement -> StatementId = kind:statement_kind span:@ { arena.statement(kind, span) };

    #[inline]
    rule statement_kind -> StatementKind<'src>
        = target:name ":=" value:expression { Assign(target, value) }
        | "call" callee:name { Call(callee) }
        | "?" target:name { Read(target) }
        | "!" value:expression { Write(value) }
        | "begin" steps:statement ++ ";" "end" { Sequence(steps) }
        | "if" test:condition "then" body:statement { If(test, body) }
        | "while" test:condition "do" body:statement { While(test, body) }
        | { Empty };

    #[label("a condition")]
    rule condition -> Condition
        = "odd" value:expression { Condition::Odd(value) }
        | a:expression relation:relation b:expression { Condition::Compare(a, relation, b) };

    #[label("a comparison")]
    #[inline]
    rule relation -> Relation
        = "=" { Relation::Equal }
        | "#" { Relation::NotEqual }
        | "<" { Relation::Less }
        | "<=" { Relation::LessOrEqual }
        | ">" { Relation::Greater }
        | ">=" { Relation::GreaterOrEqual };

    /// Only the first term may have a sign: `2 * -3` needs parentheses.
    #[label("an expression")]
    #[left_recursive]
    rule expression -> ExpressionId
        = "+"? value:term { value }
        | "-" value:term span:@ { arena.expression(Negate(value), span) }
        | a:expression op:adding b:term span:@ { arena.expression(Binary(a, op, b), span) };

    #[left_recursive]
    rule term -> ExpressionId
        = factor
        | a:term op:multiplying b:factor span:@ { arena.expression(Binary(a, op, b), span) };

    rule factor -> ExpressionId
        = name:name span:@ { arena.expression(ExpressionKind::Name(name), span) }
        | value:number span:@ { arena.expression(ExpressionKind::Number(value), span) }
        | "(" inner:expression ")" { inner };

    #[inline]
    rule adding -> Operator = "+" { Operator::Add } | "-" { Operator::Subtract };

    #[inline]
    rule multiplying -> Operator = "*" { Operator::Multiply } | "/" { Operator::Divide };

    #[inline]
    rule name -> Name<'src> = text:NAME span:@ { Name { text, span } };

    /// With a value to stand in for a number that is too large, the later ones are checked too.
    #[inline]
    #[recover(0)]
    rule number -> i64 = digits:NUMBER { digits.parse().map_err(|_| Cause::NumberTooLarge)? };
}
