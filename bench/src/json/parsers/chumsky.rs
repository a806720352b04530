//! chumsky.
//!
//! It has no lexer. It matches bytes, as its own benchmark does, and cuts strings and numbers from
//! the `str` by span. Its error type is the cheapest, and says nothing of why; its `stacker`
//! feature is off. Building the parser is timed, once for each file.

use chumsky::prelude::*;

use crate::json::value::Value;

pub fn parse(text: &str) -> Option<Value<'_>> {
    document(text).parse(text.as_bytes()).into_result().ok()
}

fn document<'src>(text: &'src str) -> impl Parser<'src, &'src [u8], Value<'src>> {
    let text_of = move |span: SimpleSpan| &text[span.into_range()];

    // `padded` takes more white space than JSON allows.
    let space = byte(|byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r')).repeated();
    let punctuation = move |mark: u8| just(mark).then(space);

    let digits = byte(u8::is_ascii_digit).repeated().at_least(1);
    let number = just(b'-')
        .or_not()
        .then(just(b'0').ignored().or(digits))
        .then(just(b'.').then(digits).or_not())
        .then(one_of(b"eE").then(one_of(b"+-").or_not()).then(digits).or_not())
        .to_span()
        .try_map(move |span, _| text_of(span).parse().or(Err(EmptyErr::default())));

    let plain = byte(|byte| !matches!(byte, b'"' | b'\\' | 0..=0x1F)).repeated();
    let code_unit = just(b'u').ignore_then(byte(u8::is_ascii_hexdigit).repeated().exactly(4));
    let escape = just(b'\\').then(one_of(b"\"\\/bfnrt").ignored().or(code_unit));
    let string =
        plain.then(escape.then(plain).repeated()).to_span().map(text_of).delimited_by(just(b'"'), just(b'"'));

    let value = recursive(move |value| {
        let array = value
            .clone()
            .separated_by(punctuation(b','))
            .collect()
            .delimited_by(punctuation(b'['), just(b']'));
        let object = string
            .then_ignore(space.then(punctuation(b':')))
            .then(value)
            .separated_by(punctuation(b','))
            .collect()
            .delimited_by(punctuation(b'{'), just(b'}'));
        choice((
            string.map(Value::String),
            number.map(Value::Number),
            object.map(Value::Object),
            array.map(Value::Array),
            just(b"null").to(Value::Null),
            just(b"true").to(Value::Bool(true)),
            just(b"false").to(Value::Bool(false)),
        ))
        .then_ignore(space)
    });
    space.ignore_then(value)
}

fn byte<'src>(accept: impl Fn(&u8) -> bool + Copy) -> impl Parser<'src, &'src [u8], u8> + Copy {
    any().filter(accept)
}
