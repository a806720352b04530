//! The runtime's `Records`.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

#[derive(Default)]
pub struct Records<const N: usize>(pub Vec<[usize; N]>);

impl<const N: usize> ToTokens for Records<N> {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let bytes: Vec<u8> =
            self.0.as_flattened().iter().flat_map(|&number| (number as u32).to_le_bytes()).collect();
        let bytes = Literal::byte_string(&bytes);
        tokens.extend(quote!(Records::new(#bytes)));
    }
}
