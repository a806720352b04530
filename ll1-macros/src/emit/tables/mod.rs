//! The static tables that the machine in `ll1-runtime` runs. Its `tables.rs` describes their format.

mod cells;
mod code;
mod quotes;
mod sequels;
mod successors;

use ll1_format::{MAX_CHOICES, MAX_IDS, RuleRecord, Terminal, TerminalRecord};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::emit::records::{Records, Texts};
use cells::Cells;
use code::Code;
use quotes::quotes_of;
use sequels::SequelTable;
use successors::successors;

use super::bits::Bits;
use super::leaps::Leaps;
use super::names::Names;
use super::quoting::number;
use crate::analysis::Analysis;
use crate::analysis::depth::Descents;
use crate::bnf::{self, Bnf, Firsts, Follows, Nonterminal, Role, Shortest, Site};
use crate::report::Report;
use crate::resolve::{Body, Form, Grammar, TerminalId};

/// The module `__tokens`, with a constant for each.
pub fn token_constants(names: &Names) -> TokenStream {
    let (names, ids) = (names.tokens.iter(), (0..).map(number));
    quote!(mod __tokens { use super::__ll1::Terminal; #(pub const #names: Terminal = Terminal(#ids);)* })
}

pub struct Tables<'a> {
    pub grammar: &'a Grammar,
    pub analysis: &'a Analysis,
    /// The productions before any rewrite.
    pub written: (&'a Bnf, &'a Firsts),
    pub leaps: &'a Leaps,
    pub descents: &'a Descents,
    pub names: &'a Names,
    pub bits: &'a Bits<'a>,
}

impl Tables<'_> {
    /// The module `__tables`.
    pub fn code(&self) -> Result<TokenStream, Report> {
        let (bnf, lexicon) = (&self.analysis.bnf, &self.grammar.lexicon);
        let shortest = Shortest::new(bnf, &self.analysis.firsts);
        let mut sequels = SequelTable::new(self.bits);
        let (mut code, mut cells, mut nonterminals) =
            (Code::new(bnf, self.descents), Cells::default(), Records::default());
        for (id, nonterminal) in bnf.nonterminals.entries() {
            let row = cells.row(&self.analysis.decisions[id], lexicon.width, &mut sequels);
            let is_any = usize::from(nonterminal.role == Role::AnyToken);
            nonterminals.0.push([row, code.productions.len(), shortest.production(id).unwrap_or(0), is_any]);
            for production in 0..nonterminal.productions.len() {
                code.assemble(Site::start(id, production), &mut sequels);
            }
        }
        self.check_sizes(cells.forks.len())?;

        let (mut terminals, mut texts) = (Records::default(), Texts::default());
        lexicon.tokens.ids().for_each(|id| terminals.add(self.terminal(id, &code, &mut texts).encode()));
        let (rules, rule_sets) = self.rule_infos(&mut texts);
        let whole_matches = self.leaps.records();
        let has_plain_lexer = !whole_matches.0.is_empty();
        let successors = if has_plain_lexer { successors(self.analysis, lexicon.width) } else { Vec::new() };
        let successors = Literal::byte_string(&successors);
        let sequels = sequels.code(bnf, lexicon, &code.sequels);
        let ((ops, productions), Code { labels, closers, .. }) = (code.records(&nonterminals), &code);
        let (forks, cells, width) = (&cells.forks, Literal::byte_string(&cells.bytes), number(lexicon.width));
        let has_guards = bnf.nonterminals.iter().any(Nonterminal::has_guards);
        let (runtime, module) = (&self.names.runtime, &self.names.module);
        Ok(quote! {
            mod __tables {
                use super::__ll1::*;

                pub static TABLES: Tables = Tables {
                    texts: #texts,
                    terminals: #terminals,
                    width: #width,
                    nonterminals: #nonterminals,
                    productions: #productions,
                    code: #ops,
                    cells: #cells,
                    forks: &[#(#forks),*],
                    has_guards: #has_guards,
                    rules: #rules,
                    rule_sets: #rule_sets,
                    whole_matches: #whole_matches,
                    successors: #successors,
                    labels: #labels,
                    closers: #closers,
                    sequels: #sequels,
                    max_depth: <super::#module::Language as #runtime::Language>::MAX_DEPTH,
                    layout: <super::#module::Language as #runtime::Language>::LAYOUT,
                };
            }
        })
    }

    /// A number that is too large for its field has been cut short, so the tables must not be used.
    fn check_sizes(&self, forks: usize) -> Result<(), Report> {
        let Self { grammar, analysis, .. } = self;
        let nonterminals = &analysis.bnf.nonterminals;
        let productions = nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions);
        let widest = nonterminals.iter().map(|nonterminal| nonterminal.productions.len()).max().unwrap_or(0);
        let longest = productions.map(|production| production.steps.len()).max().unwrap_or(0);
        let sizes = [
            (widest, MAX_CHOICES, "alternatives in one choice"),
            (forks, MAX_CHOICES, "choices that one token does not settle"),
            (nonterminals.len(), MAX_IDS, "rules, groups and repetitions"),
            (grammar.lexicon.tokens.len(), MAX_IDS, "tokens"),
            (grammar.lexicon.modes.len(), MAX_IDS, "modes"),
            (longest, MAX_IDS, "steps in one alternative"),
        ];
        sizes.into_iter().find(|(size, limit, _)| size > limit).map_or(Ok(()), |(_, limit, what)| {
            let message =
                format!("this grammar is too large for its tables: it has more than {limit} {what}");
            Err(Report::error(grammar.name.place, message).help("split it up"))
        })
    }

    fn terminal(&self, id: TerminalId, code: &Code<'_>, texts: &mut Texts) -> TerminalRecord {
        let token = &self.grammar.lexicon.tokens[id];
        let is_literal = matches!(token.form, Form::Literal(_)) && token.attributes.scan.is_none();
        let quotes = quotes_of(&self.grammar.lexicon, id);
        TerminalRecord {
            name: texts.add(if id == TerminalId::END { "end of input" } else { token.runtime_name() }),
            label: token.attributes.label.as_deref().map(|label| texts.add(label)),
            quotes: (!quotes.is_empty()).then(|| texts.add(&quotes)),
            soft: token.soft.map(|name| Terminal(name.0 as u16)),
            bit: self.bits.of(id).map(|bit| bit.0 as u16),
            mode: token.mode.0 as u16,
            pushes: token.push.map(|mode| mode.0 as u16),
            is_literal,
            pops: token.attributes.pop.is_some(),
            closes: code.closing_tokens.contains(id),
            is_used: code.used_tokens.contains(id),
        }
    }

    /// The rules, and the bits of their sets, which are those of the grammar as written.
    fn rule_infos(&self, texts: &mut Texts) -> (Records<4>, Literal) {
        let (written, firsts) = self.written;
        let follows = Follows::new(written, firsts, &self.analysis.entries, &self.analysis.unused);
        let layout = self.grammar.lexicon.layout.iter();
        let enders: Vec<_> =
            layout.flat_map(|it| [it.newline, it.blocks.map_or(it.newline, |(_, dedent)| dedent)]).collect();
        let can_end_line = bnf::can_end_in(written, firsts, &enders);
        let mut infos = Records::default();
        let mut bits = Vec::new();
        for (id, rule) in self.grammar.rules.entries() {
            // Only an operand is followed by the operators, and by what follows the rule's levels.
            let followed = match rule.body {
                Body::Precedence(_) => written.block(id.into()).operand,
                Body::Choice(_) => id.into(),
            };
            for set in [&firsts.first[id.into()], &follows.follow[followed]] {
                set.write_row(self.grammar.lexicon.width, &mut bits);
            }
            let record = RuleRecord {
                name: texts.add(&rule.title),
                label: rule.attributes.label.as_deref().map(|label| texts.add(label)),
                node: rule.node.0 as u16,
                nullable: firsts.nullable[id.into()],
                inline: rule.attributes.inline.is_some(),
                can_end_line: can_end_line[id.into()],
            };
            infos.add(record.encode());
        }
        (infos, Literal::byte_string(&bits))
    }
}
