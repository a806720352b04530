//! The static tables that the machine in `ll1-runtime` runs. Its `tables.rs` describes their format.

mod quotes;

use std::collections::HashMap;

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use quotes::quotes_of;

use super::names::Names;
use super::quoting::number;
use crate::analysis::depth::Descents;
use crate::analysis::{Analysis, Choice, Decision};
use crate::bnf::{self, Firsts, Follows, Role, Shortest, Site, Step, StepKind, TokenSet};
use crate::report::Report;
use crate::resolve::{Form, Grammar, TerminalId};

const CELL_FORK: u16 = 1 << 15;
const CELL_DEFAULT: u16 = 1 << 14;
/// The most productions of one nonterminal, and the most forks.
const MAX_INDEX: usize = CELL_DEFAULT as usize - 2;

/// In the order of the runtime's `Op`.
#[derive(Clone, Copy)]
enum Op {
    Token,
    Call,
    Last,
    Jump,
    Return,
    Operator,
    Bar,
    Merge,
    Yield,
    Stop,
}

#[derive(Default)]
struct Records<const N: usize>(Vec<[usize; N]>);

impl<const N: usize> ToTokens for Records<N> {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let bytes: Vec<u8> =
            self.0.as_flattened().iter().flat_map(|&number| (number as u32).to_le_bytes()).collect();
        let bytes = Literal::byte_string(&bytes);
        tokens.extend(quote!(Records(#bytes)));
    }
}

#[derive(Default)]
struct Code {
    ops: Records<2>,
    productions: Records<1>,
    labels: Records<2>,
    closers: Records<2>,
    closing_tokens: TokenSet,
    used_tokens: TokenSet,
}

impl Code {
    fn push(&mut self, op: Op, fields: &[usize]) {
        let field = |index: usize| fields.get(index).copied().unwrap_or(0);
        self.ops.0.push([op as usize | field(0) << 16, field(1) | field(2) << 16]);
    }
}

/// Equal rows and equal forks are stored once.
#[derive(Default)]
struct Cells {
    bytes: Vec<u8>,
    rows: HashMap<Vec<u8>, usize>,
    forks: Vec<TokenStream>,
    fork_ids: HashMap<Choice, usize>,
}

/// The module `__tokens`, with a constant for each.
pub fn token_constants(names: &Names) -> TokenStream {
    let (names, ids) = (names.tokens.iter(), (0..).map(number));
    let constants = names
        .zip(ids)
        .map(|(name, id)| quote!(pub const #name: super::__ll1::Terminal = super::__ll1::Terminal(#id);));
    quote!(mod __tokens { #(#constants)* })
}

pub struct Tables<'a> {
    pub grammar: &'a Grammar,
    pub analysis: &'a Analysis,
    pub descents: &'a Descents,
    pub names: &'a Names,
}

impl Tables<'_> {
    /// The module `__tables`.
    pub fn code(&self) -> Result<TokenStream, Report> {
        let (bnf, lexicon) = (&self.analysis.bnf, &self.grammar.lexicon);
        let shortest = Shortest::new(bnf, &self.analysis.firsts);
        let mut code = Code::default();
        [Op::Token, Op::Stop, Op::Yield].into_iter().for_each(|op| code.push(op, &[TerminalId::END.0]));
        let mut cells = Cells::default();
        let mut nonterminals = Records::default();
        for (id, nonterminal) in bnf.nonterminals.entries() {
            let row = cells.row(&self.analysis.decisions[id], lexicon.width);
            nonterminals.0.push([row, code.productions.0.len(), shortest.production(id).unwrap_or(0), 0]);
            for production in 0..nonterminal.productions.len() {
                self.assemble(Site::start(id, production), &mut code);
            }
        }
        let widest =
            bnf.nonterminals.iter().map(|nonterminal| nonterminal.productions.len()).max().unwrap_or(0);
        if widest.max(cells.forks.len()) > MAX_INDEX
            || bnf.nonterminals.len().max(lexicon.tokens.len()) >= usize::from(u16::MAX)
        {
            return Err(Report::error(
                self.grammar.name.place,
                "this grammar is too large for its tables; split it up",
            ));
        }

        let terminals = lexicon.tokens.ids().map(|id| self.terminal_info(id, &code));
        let ((rules, rule_sets), has_modes) = (self.rule_infos(), lexicon.has_modes());
        let Code { ops, productions, labels, closers, .. } = &code;
        let (forks, cells, width) = (&cells.forks, Literal::byte_string(&cells.bytes), number(lexicon.width));
        let (runtime, module) = (&self.names.runtime, &self.names.module);
        Ok(quote! {
            mod __tables {
                use {super::__ll1::*, ::core::option::Option::{None, Some}};

                pub static TABLES: Tables = Tables {
                    terminals: &[#(#terminals),*],
                    width: #width,
                    nonterminals: #nonterminals,
                    productions: #productions,
                    code: #ops,
                    cells: #cells,
                    forks: &[#(#forks),*],
                    rules: &[#(#rules),*],
                    rule_sets: #rule_sets,
                    labels: #labels,
                    closers: #closers,
                    max_depth: <super::#module::Language as #runtime::Language>::MAX_DEPTH,
                    has_modes: #has_modes,
                };
            }
        })
    }

    fn assemble(&self, mut site: Site, code: &mut Code) {
        let bnf = &self.analysis.bnf;
        let start = code.ops.0.len();
        code.labels.0.extend(bnf.production(site).label.map(|rule| [start, rule.0]));
        code.productions.0.push([start]);
        while let [step, rest @ ..] = bnf.rest(site) {
            let nests = self.descents.nests(site);
            match step.kind {
                StepKind::Token(terminal) => {
                    if let Some(back) = step.closes {
                        code.closers.0.push([code.ops.0.len(), back]);
                        code.closing_tokens.insert(terminal);
                    }
                    code.used_tokens.insert(terminal);
                    code.push(Op::Token, &[terminal.0]);
                }
                StepKind::Call(helper) if rest.is_empty() && bnf.nonterminals[helper].role != Role::Rule => {
                    return code.push(Op::Jump, &[helper.0]);
                }
                StepKind::Call(callee) if !nests && rest.iter().all(Step::is_build) => {
                    code.push(Op::Last, &[callee.0])
                }
                StepKind::Call(callee) => code.push(Op::Call, &[callee.0, 0, nests.into()]),
                StepKind::Operand { callee, floor, .. } => {
                    code.push(Op::Call, &[callee.0, floor.0, nests.into()])
                }
                StepKind::Operator(level) => code.push(Op::Operator, &[level.0]),
                StepKind::Bar(level) => code.push(Op::Bar, &[level.0]),
                StepKind::Build { build, .. } if build.pops() == 1 => {}
                StepKind::Build { build, under } => {
                    code.push(Op::Merge, &[build.pops(), under, rest.iter().all(Step::is_build).into()])
                }
            }
            site = site.next();
        }
        code.push(Op::Return, &[]);
    }

    fn terminal_info(&self, id: TerminalId, code: &Code) -> TokenStream {
        let token = &self.grammar.lexicon.tokens[id];
        let name = if id == TerminalId::END { "end of input" } else { token.runtime_name() };
        let spelling = match (&token.form, quotes_of(&self.grammar.lexicon, id)) {
            (Form::Literal(_), _) if token.attributes.scan.is_none() => quote!(Literal),
            (_, quotes) if !quotes.is_empty() => {
                let quotes = Literal::byte_string(&quotes);
                quote!(Quoted(#quotes))
            }
            _ => quote!(Pattern),
        };
        let label = option(token.attributes.label.as_deref().map(|label| quote!(#label)));
        let soft = option(token.soft.map(|name| number(name.0)).map(|name| quote!(Terminal(#name))));
        let (closes, is_used) = (code.closing_tokens.contains(id), code.used_tokens.contains(id));
        quote!(TerminalInfo { name: #name, label: #label, spelling: Spelling::#spelling, soft: #soft, closes: #closes, is_used: #is_used })
    }

    /// The rules, and the bits of their sets, which are those of the grammar as written.
    fn rule_infos(&self) -> (Vec<TokenStream>, Literal) {
        let written = bnf::lower(self.grammar);
        let firsts = Firsts::new(&written);
        let mut follows = Follows::new(&written, &firsts, &self.analysis.entries, &self.analysis.unused);
        let mut infos = Vec::new();
        let mut bits = Vec::new();
        for (id, rule) in self.grammar.rules.entries() {
            // An operand is followed by the operators.
            if matches!(rule.body, crate::resolve::Body::Precedence(_)) {
                let operators =
                    written.nonterminals[id.into()].productions[0].steps.last().and_then(Step::callee);
                operators
                    .into_iter()
                    .for_each(|operators| _ = follows.follow[id.into()].add_all(&firsts.first[operators]));
            }
            for set in [&firsts.first[id.into()], &follows.follow[id.into()]] {
                let mut bytes = vec![0_u8; self.grammar.lexicon.width.div_ceil(8)];
                set.iter().for_each(|token| bytes[token.0 / 8] |= 1 << (token.0 % 8));
                bits.extend(bytes);
            }
            let (name, nullable, inline) =
                (&*rule.name.text, firsts.nullable[id.into()], rule.attributes.inline.is_some());
            let label = option(rule.attributes.label.as_deref().map(|label| quote!(#label)));
            infos.push(quote!(RuleInfo { name: #name, label: #label, nullable: #nullable, inline: #inline }));
        }
        (infos, Literal::byte_string(&bits))
    }
}

fn option(value: Option<TokenStream>) -> TokenStream {
    value.map_or_else(|| quote!(None), |value| quote!(Some(#value)))
}

impl Cells {
    /// Where the decision's row begins, in cells.
    fn row(&mut self, decision: &Decision, width: usize) -> usize {
        let mut row = (self.cell(&decision.default) | CELL_DEFAULT).to_le_bytes().repeat(width);
        let mut set =
            |token: TerminalId, cell: u16| row[2 * token.0..][..2].copy_from_slice(&cell.to_le_bytes());
        for (production, tokens) in decision.predict.iter().enumerate() {
            let cell = self.cell(&Choice::Take(production));
            tokens.iter().for_each(|token| set(token, cell));
        }
        for (token, choice) in &decision.special {
            set(*token, self.cell(choice));
        }
        *self.rows.entry(row).or_insert_with_key(|row| {
            self.bytes.extend_from_slice(row);
            (self.bytes.len() - row.len()) / 2
        })
    }

    /// An index that is too large is caught before the tables are used.
    fn cell(&mut self, choice: &Choice) -> u16 {
        match choice {
            Choice::Fail => 0,
            Choice::Take(production) => (production + 1) as u16,
            fork => (self.fork(fork) + 1) as u16 | CELL_FORK,
        }
    }

    fn choice(&mut self, choice: &Choice) -> TokenStream {
        let (variant, id, index) = match choice {
            Choice::Fail => return quote!(Choice::Fail),
            Choice::Take(production) => (quote!(Take), quote!(Alternative), number(*production)),
            fork => (quote!(Fork), quote!(ForkId), number(self.fork(fork))),
        };
        quote!(Choice::#variant(#id(#index)))
    }

    fn fork(&mut self, choice: &Choice) -> usize {
        if let Some(&id) = self.fork_ids.get(choice) {
            return id;
        }
        let list = |productions: &[usize]| {
            let productions = productions.iter().copied().map(number);
            quote!(&[#(Alternative(#productions)),*])
        };
        let fork = match choice {
            Choice::Peek { distance, arms, otherwise } => {
                let (tokens, arms): (Vec<_>, Vec<_>) =
                    arms.iter().map(|(token, arm)| (number(token.0), self.choice(arm))).unzip();
                let (distance, otherwise, candidates) =
                    (number(*distance), self.choice(&Choice::Take(*otherwise)), list(&choice.candidates()));
                quote!(Fork::Peek { distance: #distance, arms: &[#((Terminal(#tokens), #arms)),*], otherwise: #otherwise, candidates: #candidates })
            }
            Choice::Guard(production, otherwise) => {
                let (production, otherwise) = (number(*production), self.choice(otherwise));
                quote!(Fork::Guard(Alternative(#production), #otherwise))
            }
            Choice::Try(productions) => {
                let productions = list(productions);
                quote!(Fork::Try(#productions))
            }
            Choice::Fail | Choice::Take(_) => unreachable!("these are no forks"),
        };
        self.forks.push(fork);
        self.fork_ids.insert(choice.clone(), self.forks.len() - 1);
        self.forks.len() - 1
    }
}
