//! Recursive descent over logos, tuned by hand.
//!
//! White space, punctuation and keywords are matched as bytes before logos is asked. logos reads
//! strings and numbers, also as bytes: the input is a `str`, so its UTF-8 needs no second check.
//! A failure says nothing of where or why.
//!
//! `ll1-runtime` turns on logos's `state_machine_codegen` feature, and Cargo applies it to this
//! lexer too. logos's default code is faster, but overflows the stack in debug builds.

use logos::Logos;

use crate::json::value::{Member, Value, unquote};

// The first byte tells which token to look for, so each has a lexer to itself.
#[derive(Logos)]
#[logos(utf8 = false)]
enum StringToken {
    #[regex(r#"(?-u)"([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String,
}

#[derive(Logos)]
#[logos(utf8 = false)]
enum NumberToken {
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
}

pub fn parse(text: &str) -> Option<Value<'_>> {
    let mut parser = Parser { text, offset: 0 };
    let value = parser.value()?;
    parser.peek().is_none().then_some(value)
}

struct Parser<'src> {
    text: &'src str,
    offset: usize,
}

impl<'src> Parser<'src> {
    fn value(&mut self) -> Option<Value<'src>> {
        match self.peek()? {
            b'"' => self.string().map(Value::String),
            b'[' => self.list(b']', Self::value).map(Value::Array),
            b'{' => self.list(b'}', Self::member).map(Value::Object),
            b'n' => self.keyword(b"null").then_some(Value::Null),
            b't' => self.keyword(b"true").then_some(Value::Bool(true)),
            b'f' => self.keyword(b"false").then_some(Value::Bool(false)),
            _ => self.token::<NumberToken>()?.parse().ok().map(Value::Number),
        }
    }

    #[inline]
    fn member(&mut self) -> Option<Member<'src>> {
        self.peek()?;
        let key = self.string()?;
        self.eat(b':').then_some(())?;
        Some((key, self.value()?))
    }

    /// Starts at the opening bracket.
    fn list<T>(&mut self, closer: u8, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        self.offset += 1;
        let mut items = Vec::new();
        if self.eat(closer) {
            return Some(items);
        }
        loop {
            items.push(item(self)?);
            if !self.eat(b',') {
                return self.eat(closer).then_some(items);
            }
        }
    }

    #[inline]
    fn string(&mut self) -> Option<&'src str> {
        self.token::<StringToken>().map(unquote)
    }

    #[inline]
    fn token<T: Logos<'src, Source = [u8], Extras = ()>>(&mut self) -> Option<&'src str> {
        let start = self.offset;
        let mut lexer = T::lexer(self.rest());
        lexer.next()?.ok()?;
        self.offset += lexer.span().end;
        self.text.get(start..self.offset)
    }

    #[inline]
    fn keyword(&mut self, word: &[u8]) -> bool {
        let found = self.rest().starts_with(word);
        if found {
            self.offset += word.len();
        }
        found
    }

    #[inline]
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        if found {
            self.offset += 1;
        }
        found
    }

    /// Moves past white space, and gives the byte after it.
    #[inline]
    fn peek(&mut self) -> Option<u8> {
        let bytes = self.text.as_bytes();
        let mut offset = self.offset;
        while let Some(b' ' | b'\t' | b'\n' | b'\r') = bytes.get(offset) {
            offset += 1;
        }
        self.offset = offset;
        bytes.get(offset).copied()
    }

    #[inline]
    fn rest(&self) -> &'src [u8] {
        &self.text.as_bytes()[self.offset..]
    }
}
