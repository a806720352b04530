//! What counts as a part of a word: a letter, a digit or `_`.

use super::model::Token;

pub(super) fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub fn may_be_word_byte(byte: u8) -> bool {
    !byte.is_ascii() || is_word(byte.into())
}

/// Whether it is a literal that ends in one, and has no scanner to go on from there.
pub(super) fn ends_in_word(token: &Token) -> bool {
    token.attributes.scan.is_none() && token.form.literal().is_some_and(|text| text.ends_with(is_word))
}
