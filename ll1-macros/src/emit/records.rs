//! The runtime's `Records` and `Texts`.

use ll1_format::TextId;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

#[derive(Default)]
pub struct Records<const N: usize>(pub Vec<[usize; N]>);

impl<const N: usize> Records<N> {
    pub fn add(&mut self, record: [u32; N]) {
        self.0.push(record.map(|number| number as usize));
    }

    fn bytes(&self) -> Literal {
        let mut words = Vec::with_capacity(N * self.0.len());
        for &number in self.0.as_flattened() {
            words.push((number as u32).to_le_bytes());
        }
        Literal::byte_string(words.as_flattened())
    }
}

impl<const N: usize> ToTokens for Records<N> {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let bytes = self.bytes();
        tokens.extend(quote!(Records::new(#bytes)));
    }
}

/// The runtime's `Texts`.
#[derive(Default)]
pub struct Texts {
    all: String,
    spans: Records<2>,
}

impl Texts {
    pub fn add(&mut self, text: &str) -> TextId {
        self.spans.0.push([self.all.len(), self.all.len() + text.len()]);
        self.all += text;
        TextId(self.spans.0.len() as u32 - 1)
    }
}

impl<'a> FromIterator<&'a str> for Texts {
    fn from_iter<I: IntoIterator<Item = &'a str>>(all: I) -> Self {
        let mut texts = Self::default();
        all.into_iter().for_each(|text| _ = texts.add(text));
        texts
    }
}

impl ToTokens for Texts {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let (all, spans) = (&self.all, self.spans.bytes());
        tokens.extend(quote!(Texts::new(#all, #spans)));
    }
}
