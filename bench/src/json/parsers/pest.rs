//! pest, with the grammar in `json.pest`.
//!
//! It has no actions: it builds a queue of pairs, and a second pass makes the value. Both are
//! timed, as is freeing the queue. Silent and atomic rules keep it to one pair per value or key.

use pest::Parser;
use pest::iterators::Pair;

use crate::json::value::{Value, unquote};

#[derive(pest_derive::Parser)]
#[grammar = "json/parsers/json.pest"]
struct Json;

pub fn parse(text: &str) -> Option<Value<'_>> {
    value(Json::parse(Rule::document, text).ok()?.next()?)
}

fn value(pair: Pair<'_, Rule>) -> Option<Value<'_>> {
    Some(match pair.as_rule() {
        Rule::null => Value::Null,
        Rule::boolean => Value::Bool(pair.as_str() == "true"),
        Rule::number => Value::Number(pair.as_str().parse().ok()?),
        Rule::string => Value::String(unquote(pair.as_str())),
        Rule::array => Value::Array(pair.into_inner().map(value).collect::<Option<_>>()?),
        Rule::object => {
            let mut pairs = pair.into_inner();
            let mut members = Vec::with_capacity(pairs.len() / 2);
            while let Some(key) = pairs.next() {
                members.push((unquote(key.as_str()), value(pairs.next()?)?));
            }
            Value::Object(members)
        }
        rule => unreachable!("{rule:?} is not a value"),
    })
}
