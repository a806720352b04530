//! Two parsers over the plain lexer of `lexer.rs`: ll1 with a `lexer` declaration, and recursive descent by hand.
//!
//! The hand-written one keeps one token, never asks for a span, and says nothing of where or why it failed.

use ll1_runtime::ll1_grammar;
use logos::{Lexer, Logos};

use super::lexer::Token;
use crate::json::value::{Member, Value, unquote};

ll1_grammar! {
    grammar json;

    lexer Token<'src> = |src| Token::lexer(src).spanned();

    token "[" as Token::OpenBracket, "]" as Token::CloseBracket, "{" as Token::OpenBrace, "}" as Token::CloseBrace;
    token "," as Token::Comma, ":" as Token::Colon;
    token "null" as Token::Null, "true" as Token::True, "false" as Token::False;
    token NUMBER -> f64 = Token::Number(number) { number.parse()? };
    token STRING -> &'src str = Token::String(string) { unquote(string) };

    pub rule value -> Value<'src>
        = "null" { Value::Null }
        | "true" { Value::Bool(true) }
        | "false" { Value::Bool(false) }
        | number:NUMBER { Value::Number(number) }
        | string:STRING { Value::String(string) }
        | "[" items:value ** "," "]" { Value::Array(items) }
        | "{" members:member ** "," "}" { Value::Object(members) };

    rule member -> Member<'src> = key:STRING ":" value:value { (key, value) };
}

pub fn with_ll1(text: &str) -> Option<Value<'_>> {
    json::parse_value(text).ok()
}

pub fn by_hand(text: &str) -> Option<Value<'_>> {
    let mut parser = Parser(Token::lexer(text));
    let first = parser.next()?;
    let value = parser.value(first)?;
    parser.0.next().is_none().then_some(value)
}

struct Parser<'src>(Lexer<'src, Token<'src>>);

impl<'src> Parser<'src> {
    #[inline]
    fn next(&mut self) -> Option<Token<'src>> {
        self.0.next()?.ok()
    }

    fn value(&mut self, first: Token<'src>) -> Option<Value<'src>> {
        Some(match first {
            Token::Null => Value::Null,
            Token::True => Value::Bool(true),
            Token::False => Value::Bool(false),
            Token::Number(number) => Value::Number(number.parse().ok()?),
            Token::String(string) => Value::String(unquote(string)),
            Token::OpenBracket => {
                Value::Array(self.list(|it| matches!(it, Token::CloseBracket), Self::value)?)
            }
            Token::OpenBrace => Value::Object(self.list(|it| matches!(it, Token::CloseBrace), Self::member)?),
            _ => return None,
        })
    }

    #[inline]
    fn member(&mut self, first: Token<'src>) -> Option<Member<'src>> {
        let (Token::String(key), Token::Colon) = (first, self.next()?) else { return None };
        let first = self.next()?;
        Some((unquote(key), self.value(first)?))
    }

    /// Starts after the opening bracket.
    fn list<T>(
        &mut self,
        closes: impl Fn(&Token) -> bool,
        item: impl Fn(&mut Self, Token<'src>) -> Option<T>,
    ) -> Option<Vec<T>> {
        let (mut items, mut first) = (Vec::new(), self.next()?);
        if closes(&first) {
            return Some(items);
        }
        loop {
            items.push(item(self, first)?);
            match self.next()? {
                Token::Comma => first = self.next()?,
                last => return closes(&last).then_some(items),
            }
        }
    }
}
