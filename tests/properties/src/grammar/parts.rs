//! Other ways to write a grammar: in parts, and as a stream.

use super::pipeline::Analyzed;
use super::print::Style;
use super::vocabulary::Source;
use super::{Feature, Grammar, Token};

impl Grammar {
    /// Calls of the macro that mean the same as the plain text. Rules have parameters, and alternatives that `!` or a
    /// condition takes out. The tokens and every other rule are in a fragment.
    pub fn in_parts(&self) -> String {
        let first = self.tokens().iter().next().unwrap_or(Token::A);
        let rules = self.rules.iter().enumerate().map(|(index, rule)| {
            let style = Style::Parts { grammar: self, first, has_parameters: !rule.is_public };
            style.declaration(index, rule, self.uses(Feature::NamedLevel)) + "\n"
        });
        let (even, odd): (Vec<_>, Vec<_>) = rules.enumerate().partition(|(index, _)| index % 2 == 0);
        let [own, included] =
            [even, odd].map(|rules| rules.into_iter().map(|(_, text)| text).collect::<String>());
        let (header, tokens, long) = (self.header_text(), self.token_texts(), self.long_rule());
        format!(
            "ll1_runtime::ll1_grammar! {{\nfragment part;\n{tokens}{included}}}\n\
             ll1_runtime::ll1_grammar! {{\n{header}#[cfg(all())] include part;\n{own}{long}\n}}"
        )
    }

    /// With a stream of `item`s, which are `r0` and any token that it takes to tell where that ends.
    pub fn as_stream(&self) -> Option<(String, Option<Token>)> {
        if self.uses(Feature::Guard) || matches!(self.vocabulary.source, Source::Own { .. }) {
            return None;
        }
        let text = |end: Option<Token>| {
            let end = end.map_or("", Token::name);
            format!("{self}\n#[stream] pub rule item = r0 {end};\npub rule items = item*;")
        };
        let ends = [None].into_iter().chain(self.tokens().iter().map(Some));
        ends.map(|end| (text(end), end)).find(|(text, _)| Analyzed::new(text).is_accepted())
    }
}
