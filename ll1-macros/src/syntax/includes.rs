//! Puts the declarations of each fragment in the place of its `include`.

use fnv::FnvHashMap;
use proc_macro2::{TokenStream, TokenTree};

use super::ast::Header;
use super::attributes::{self, IncludeAttributes};
use super::cursor::{self, Cursor, Tree};
use super::hygiene::adopted;
use super::inquiry::{Inquiry, Key, Question};
use super::pieces::{self, Piece};
use crate::report::{Part, Report, Reports};

/// The same for all paths that lead to one fragment. That of the grammar is empty.
#[derive(Clone, Default, PartialEq, Eq)]
struct Identity(String);

pub struct Included {
    identity: Identity,
    name: String,
    trees: Vec<Tree>,
}

/// The fragments that rustc has answered with, by the `include` that asked.
pub fn answered(inquiry: &Inquiry, header: &Header) -> FnvHashMap<Key, Included> {
    let fragment = |(key, answer): (&Key, TokenStream)| match &answer.into_iter().collect::<Vec<_>>()[..] {
        [identity, name, TokenTree::Group(body)] => {
            let trees = cursor::read(adopted(body.stream(), header));
            Some((
                key.clone(),
                Included { identity: Identity(identity.to_string()), name: name.to_string(), trees },
            ))
        }
        _ => None,
    };
    inquiry.answers().filter_map(fragment).collect()
}

pub struct Splicer<'a, 's> {
    fragments: &'a FnvHashMap<Key, Included>,
    inquiry: &'s mut Inquiry,
    reports: &'s mut Reports,
    pieces: Vec<Piece<'a>>,
    /// Each stands at its `Part`, less one.
    seen: Vec<&'a Identity>,
    /// Those whose declarations are being gone through, the outermost first.
    open: Vec<&'a Included>,
    /// The rank of the last token so far.
    count: usize,
}

impl<'a, 's> Splicer<'a, 's> {
    /// All the declarations from the cursor on, in order.
    pub fn pieces(
        cursor: Cursor<'a>,
        fragments: &'a FnvHashMap<Key, Included>,
        inquiry: &'s mut Inquiry,
        reports: &'s mut Reports,
    ) -> Vec<Piece<'a>> {
        let (pieces, seen, open) = Default::default();
        let mut splicer =
            Self { fragments, inquiry, reports, pieces, seen, open, count: cursor.previous.order.0 };
        splicer.add(cursor, Part::OWN);
        splicer.pieces
    }

    fn add(&mut self, cursor: Cursor<'a>, part: Part) {
        for (index, piece) in pieces::all(cursor).enumerate() {
            if !self.fragments.is_empty() {
                piece.tokens.renumber(part, &mut self.count);
            }
            if piece.keyword().at_word("include") {
                let owner = self.open.last().map(|it| it.identity.clone()).unwrap_or_default();
                let outcome = self.include(piece, Key(format!("include {} {index}", owner.0)));
                self.reports.take(outcome);
            } else {
                self.pieces.push(piece);
            }
        }
    }

    fn include(&mut self, piece: Piece<'a>, key: Key) -> Result<(), Report> {
        let mut cursor = piece.checked(self.reports);
        let IncludeAttributes { cfgs } = attributes::parse(&mut cursor, self.reports);
        let visibility = cursor.eat_visibility();
        if !visibility.is_empty() {
            self.reports.error(visibility.extent(), "only a rule can be `pub`");
        }
        let path = cursor.skipping(1);
        check_path(path)?;
        if self.inquiry.holds(&cfgs) != Some(true) {
            return Ok(());
        }
        let Some(fragment) = self.fragments.get(&key) else {
            self.inquiry.ask(key, Question::Declares(path.to_stream(), path.extent()));
            return Ok(());
        };
        if let Some(first) = self.open.iter().position(|open| open.identity == fragment.identity) {
            let names: Vec<&str> = self.open[first..].iter().chain([&fragment]).map(|it| &*it.name).collect();
            let message = format!("`{}` includes itself: {}", fragment.name, names.join(" → "));
            return Err(Report::error(path.extent(), message)
                .help("remove this `include`; a fragment may use whatever else its grammar includes"));
        }
        if !self.seen.contains(&&fragment.identity) {
            self.seen.push(&fragment.identity);
            self.open.push(fragment);
            self.add(Cursor::new(&fragment.trees), Part(self.seen.len()));
            self.open.pop();
        }
        Ok(())
    }
}

fn check_path(mut path: Cursor<'_>) -> Result<(), Report> {
    let help = "`include` takes the Rust path of a fragment, such as `crate::common::numbers`; a fragment is an `ll1_grammar!` that begins like `pub fragment numbers;`";
    path.eat("::");
    loop {
        let segment = path;
        path.eat_name().ok_or_else(|| path.expected("the path of a fragment").help(help))?;
        if path.eat("::").is_none() {
            path.finish("`;`").map_err(|report| report.help(help))?;
            return segment.rust::<syn::Ident>("the name of a fragment").map(drop);
        }
    }
}
