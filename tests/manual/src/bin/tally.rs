//! The interpreter that `docs/tutorial.md` ends with, as a program that a test can run.

use std::collections::HashMap;
use std::ops::Range;
use std::process::ExitCode;

use ll1_runtime::{Error, ll1_grammar};

enum Statement<'src> {
    Let(&'src str, Expr<'src>),
    Print(Expr<'src>),
}

enum Expr<'src> {
    Number(i64),
    Variable(&'src str, Range<usize>),
    Binary(Operator, Box<[Expr<'src>; 2]>, Range<usize>),
}

type Operator = fn(i64, i64) -> Option<i64>;

ll1_grammar! {
    grammar tally;

    skip r"\s+";
    skip r"//.*";

    #[label("a number")]
    token NUMBER = r"[0-9]+";
    #[label("a name")]
    token NAME = r"[a-z_][a-z0-9_]*";

    pub rule program -> Vec<Statement<'src>> = statement*;

    rule statement -> Statement<'src>
        = "let" name:NAME "=" value:expr ";" { Statement::Let(name, value) }
        | "print" value:expr ";" { Statement::Print(value) };

    #[label("an expression")]
    rule expr -> Expr<'src> = precedence {
        left = a:expr "+" b:expr at:@ { Expr::Binary(i64::checked_add, Box::new([a, b]), at) }
             | a:expr "-" b:expr at:@ { Expr::Binary(i64::checked_sub, Box::new([a, b]), at) };
        left = a:expr "*" b:expr at:@ { Expr::Binary(i64::checked_mul, Box::new([a, b]), at) }
             | a:expr "/" b:expr at:@ { Expr::Binary(i64::checked_div, Box::new([a, b]), at) };
        atom = value:number { Expr::Number(value) }
             | name:NAME at:@ { Expr::Variable(name, at) }
             | "(" inner:expr ")" { inner };
    };

    #[recover(0)]
    rule number -> i64 = digits:NUMBER { digits.parse()? };
}

fn evaluate(expr: &Expr, variables: &HashMap<&str, i64>, src: &str) -> Result<i64, Error> {
    match expr {
        Expr::Number(value) => Ok(*value),
        Expr::Variable(name, at) => match variables.get(name) {
            Some(value) => Ok(*value),
            None => Err(Error::new(src, at.clone(), format!("`{name}` is not defined"))),
        },
        Expr::Binary(operator, operands, at) => {
            let a = evaluate(&operands[0], variables, src)?;
            let b = evaluate(&operands[1], variables, src)?;
            operator(a, b).ok_or_else(|| Error::new(src, at.clone(), "overflow or division by zero"))
        }
    }
}

fn run(src: &str) -> Result<(), Vec<Error>> {
    let recovered = tally::recover_program(src);
    let program = match recovered.value {
        Some(program) if recovered.errors.is_empty() => program,
        _ => return Err(recovered.errors),
    };
    let mut variables = HashMap::new();
    for statement in &program {
        let value_of = |expr| evaluate(expr, &variables, src).map_err(|error| vec![error]);
        match statement {
            Statement::Let(name, expr) => _ = variables.insert(*name, value_of(expr)?),
            Statement::Print(expr) => println!("{}", value_of(expr)?),
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    for path in std::env::args().skip(1) {
        let Ok(src) = std::fs::read_to_string(&path).inspect_err(|error| eprintln!("{path}: {error}")) else {
            return ExitCode::FAILURE;
        };
        if let Err(errors) = run(&src) {
            for error in errors {
                eprintln!("{}\n", error.render(&path, &src));
            }
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
