//! winnow, with `dispatch!` on the first byte of a value.
//!
//! It has no lexer. It matches bytes, which is faster than decoding characters, and cuts strings
//! and numbers from the `str` by position. Its error type is the cheapest, and says nothing of why.

use winnow::combinator::{alt, delimited, dispatch, empty, fail, opt, peek, preceded, separated, terminated};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::{AsChar, Stateful};
use winnow::token::{any, one_of, take_while};

use crate::json::value::{Member, Value};

/// The bytes that are left, and the whole text.
type Input<'src> = Stateful<&'src [u8], &'src str>;
type Result<T> = winnow::Result<T, EmptyError>;

pub fn parse(text: &str) -> Option<Value<'_>> {
    let input = Input { input: text.as_bytes(), state: text };
    preceded(space, value).parse(input).ok()
}

fn value<'src>(input: &mut Input<'src>) -> Result<Value<'src>> {
    let bare_value = dispatch! { peek(any);
        b'"' => string.map(Value::String),
        b'-' | b'0'..=b'9' => number.map(Value::Number),
        b'[' => array.map(Value::Array),
        b'{' => object.map(Value::Object),
        b'n' => "null".map(|_| Value::Null),
        b't' => "true".map(|_| Value::Bool(true)),
        b'f' => "false".map(|_| Value::Bool(false)),
        _ => fail,
    };
    terminated(bare_value, space).parse_next(input)
}

fn array<'src>(input: &mut Input<'src>) -> Result<Vec<Value<'src>>> {
    delimited((b'[', space), separated(0.., value, (b',', space)), b']').parse_next(input)
}

fn object<'src>(input: &mut Input<'src>) -> Result<Vec<Member<'src>>> {
    delimited((b'{', space), separated(0.., member, (b',', space)), b'}').parse_next(input)
}

fn member<'src>(input: &mut Input<'src>) -> Result<Member<'src>> {
    (terminated(string, (space, b':', space)), value).parse_next(input)
}

fn string<'src>(input: &mut Input<'src>) -> Result<&'src str> {
    delimited(b'"', text_of(characters), b'"').parse_next(input)
}

fn characters(input: &mut Input) -> Result<()> {
    loop {
        take_while(0.., |byte| !matches!(byte, b'"' | b'\\' | 0..=0x1F)).parse_next(input)?;
        if opt(b'\\').parse_next(input)?.is_none() {
            return Ok(());
        }
        escape(input)?;
    }
}

fn escape(input: &mut Input) -> Result<()> {
    dispatch! { any;
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        b'u' => take_while(4, AsChar::is_hex_digit).void(),
        _ => fail,
    }
    .parse_next(input)
}

/// winnow's own `float` takes more than JSON allows.
fn number(input: &mut Input) -> Result<f64> {
    let integer = (opt(b'-'), alt((b'0'.void(), digits)));
    let fraction = (b'.', digits);
    let exponent = (one_of([b'e', b'E']), opt(one_of([b'+', b'-'])), digits);
    text_of((integer, opt(fraction), opt(exponent))).parse_to().parse_next(input)
}

fn digits(input: &mut Input) -> Result<()> {
    take_while(1.., AsChar::is_dec_digit).void().parse_next(input)
}

fn space(input: &mut Input) -> Result<()> {
    take_while(0.., (b' ', b'\t', b'\n', b'\r')).void().parse_next(input)
}

/// Like `Parser::take`, but gives a `str` without checking its UTF-8 again.
fn text_of<'src, T>(
    mut parser: impl Parser<Input<'src>, T, EmptyError>,
) -> impl Parser<Input<'src>, &'src str, EmptyError> {
    let offset = |input: &Input| input.state.len() - input.input.len();
    move |input: &mut Input<'src>| {
        let start = offset(input);
        parser.parse_next(input)?;
        Ok(&input.state[start..offset(input)])
    }
}
