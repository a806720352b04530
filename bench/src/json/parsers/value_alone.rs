//! The work that no parser can avoid, for scale: converting the numbers and allocating the lists.
//!
//! It reads no JSON. It follows a recipe that was made beforehand, and so knows the length of each list.

use std::slice::Iter;

use logos::Logos;

use super::lexer::Token;
use crate::json::value::Value;

/// A value in pre-order.
pub struct Recipe<'src>(Vec<Step<'src>>);

enum Step<'src> {
    Null,
    Bool(bool),
    Number(&'src str),
    String(&'src str),
    Array(usize),
    /// Each member is a `String` and then its value.
    Object(usize),
}

impl<'src> Recipe<'src> {
    pub fn new(text: &'src str) -> Option<Self> {
        let mut numbers = Token::lexer(text).filter_map(|token| match token {
            Ok(Token::Number(number)) => Some(number),
            _ => None,
        });
        let (mut steps, mut waiting) = (Vec::new(), vec![super::ll1::parse(text).ok()?]);
        while let Some(value) = waiting.pop() {
            steps.push(match value {
                Value::Null => Step::Null,
                Value::Bool(truth) => Step::Bool(truth),
                Value::Number(_) => Step::Number(numbers.next()?),
                Value::String(string) => Step::String(string),
                Value::Array(items) => {
                    let step = Step::Array(items.len());
                    waiting.extend(items.into_iter().rev());
                    step
                }
                Value::Object(members) => {
                    let step = Step::Object(members.len());
                    waiting.extend(
                        members.into_iter().rev().flat_map(|(key, value)| [value, Value::String(key)]),
                    );
                    step
                }
            });
        }
        Some(Self(steps))
    }

    pub fn follow(&self) -> Option<Value<'src>> {
        value(&mut self.0.iter())
    }
}

fn value<'src>(steps: &mut Iter<Step<'src>>) -> Option<Value<'src>> {
    Some(match *steps.next()? {
        Step::Null => Value::Null,
        Step::Bool(truth) => Value::Bool(truth),
        Step::Number(number) => Value::Number(number.parse().ok()?),
        Step::String(string) => Value::String(string),
        Step::Array(length) => {
            let mut items = Vec::with_capacity(length);
            for _ in 0..length {
                items.push(value(steps)?);
            }
            Value::Array(items)
        }
        Step::Object(length) => {
            let mut members = Vec::with_capacity(length);
            for _ in 0..length {
                let Step::String(key) = *steps.next()? else { return None };
                members.push((key, value(steps)?));
            }
            Value::Object(members)
        }
    })
}
