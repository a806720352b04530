//! `recover_R` and `tree_R`, whatever the input.

use fastrand::Rng;
use ll1_properties::actions::Log;
use ll1_properties::grammar::sources::{DEDENT, NEWLINE};
use ll1_properties::grammar::vocabulary::{Mode, Source};
use ll1_properties::grammar::{Feature, Grammar, Token, Tokens};
use ll1_properties::input::{self, Input};
use ll1_properties::oracle::{Derivation, Oracle, Reader};
use ll1_runtime::Error;
use pretty_assertions::assert_eq;

use crate::parsers::{
    BLOCKS, DISTINCT, FAR, FAR_GUARDED, FAR_OVERLAPPING, LINES, OVERLAPPING, OWN_LEXER,
    OWN_LEXER_LOOKING_FAR, Parser, Samples,
};
use crate::snapshot::{Fault, Leaf, Snapshot};
use crate::{for_each_parser, for_each_text};

/// How often each way of recovering was seen.
#[derive(Debug, Default)]
struct Seen {
    inputs: usize,
    supplied_tokens: usize,
    skipped_tokens: usize,
    several_errors: usize,
    no_value: usize,
    fallback_values: usize,
    repaired_shapes: usize,
    fixes: usize,
    dead_ends: usize,
}

#[test]
fn any_input_gives_a_sound_tree_and_a_repair() {
    check(&DISTINCT, laid_out).assert_varied();
}

#[test]
fn so_it_does_where_tokens_overlap() {
    check(&OVERLAPPING, spelled).assert_varied();
}

#[test]
fn so_it_does_where_choices_look_far() {
    check(&FAR, laid_out).assert_edited();
    check(&FAR_OVERLAPPING, spelled).assert_edited();
}

#[test]
fn so_it_does_over_a_lexer_of_the_user() {
    check(&OWN_LEXER, laid_out).assert_edited();
    check(&OWN_LEXER_LOOKING_FAR, laid_out);
}

#[test]
fn so_it_does_with_lines_and_blocks() {
    for samples in [&LINES, &BLOCKS] {
        check(samples, |grammar, inputs, rng| input::in_lines(grammar.vocabulary.source, &inputs, rng))
            .assert_edited();
    }
}

#[test]
fn a_search_past_guards_leaves_the_parser_and_recovery_in_step() {
    let mut repaired_inputs = 0;
    for_each_parser(&FAR_GUARDED, |parser, grammar, rng| {
        let unguarded = grammar.without(Feature::Guard);
        let oracle = Oracle::new(&unguarded);
        for_each_text(laid_out(grammar, inputs(&oracle, rng), rng), |text| {
            let tree = (parser.tree)(text, &mut Log::default());
            check_leaves(grammar.vocabulary.source, &tree, text);
            check_spans(&tree);
            let (value, _) = check_errors(parser, &tree, text);
            let repaired: Vec<Token> = kept(&tree).map(|leaf| Token::named(&leaf.kind)).collect();
            let is_sentence = !oracle.explore(0, &repaired).derivations.is_empty();
            assert!(is_sentence, "the repair is no sentence: {}", tree.sexpr);
            assert!(value.is_some() || !is_value_due(&oracle, &tree), "no value for {}", tree.sexpr);
            repaired_inputs += usize::from(!tree.faults.is_empty());
        });
    });
    assert!(repaired_inputs >= 100, "recovery is barely tested");
}

/// `tree_R` takes a short cut with such a text, and `recover_R` does not.
#[test]
fn a_long_text_with_an_unfinished_line_gets_the_same_repair_either_way() {
    let mut repaired_inputs = 0;
    for samples in [&DISTINCT, &OWN_LEXER] {
        for_each_parser(samples, |parser, grammar, rng| {
            let mut texts = Vec::new();
            for sentence in input::longest_sentences(&Oracle::new(grammar).plain, 3, (200, 120), rng) {
                let mut text = Input::new(sentence, rng).text + "\n";
                let cuts = text.match_indices([' ', '\n']).map(|(offset, _)| offset);
                for cut in rng.choose_multiple(cuts.collect::<Vec<_>>(), 6) {
                    let end = cut + text[cut..].find('\n').expect("the last line has an end");
                    texts.push([&text[..cut], &text[end..]].concat());
                }
                text.truncate(rng.usize(..text.len()));
                texts.push(text);
            }
            for_each_text(texts, |text| {
                let tree = (parser.tree)(text, &mut Log::default());
                check_leaves(grammar.vocabulary.source, &tree, text);
                check_spans(&tree);
                check_errors(parser, &tree, text);
                if !grammar.uses(Feature::Guard) && !can_dead_end(grammar) {
                    check_shape_by_reading_again(parser, &tree);
                }
                repaired_inputs += usize::from(tree.faults.len() == 1 && kept(&tree).count() >= 20);
            });
        });
    }
    assert!(repaired_inputs >= 100, "only {repaired_inputs} long texts have one error");
}

/// Nodes that were copied from the first walk are those that the repaired text has.
fn check_shape_by_reading_again(parser: &Parser, tree: &Snapshot) {
    let word = |leaf: &Leaf| {
        if leaf.is_missing { Token::named(&leaf.kind).text().into() } else { leaf.text.clone() }
    };
    let repaired =
        (parser.tree)(&kept(tree).map(word).collect::<Vec<String>>().join(" "), &mut Log::default());
    let without_texts = |tree: &Snapshot| tree.shape.split('"').step_by(2).collect::<Vec<_>>().join("·");
    assert_eq!(without_texts(tree), without_texts(&repaired), "the shape of {}", tree.sexpr);
}

pub fn can_dead_end(grammar: &Grammar) -> bool {
    grammar.uses(Feature::Greedy) && !grammar.looks_far() || grammar.uses(Feature::Backtrack)
}

fn laid_out(_: &Grammar, inputs: Vec<Vec<Token>>, rng: &mut Rng) -> Vec<String> {
    inputs.into_iter().map(|each| Input::new(each, rng).text).collect()
}

fn spelled(grammar: &Grammar, inputs: Vec<Vec<Token>>, rng: &mut Rng) -> Vec<String> {
    let texts = input::spelled(&grammar.vocabulary, &inputs, rng);
    rng.choose_multiple(texts, inputs.len())
}

fn check(samples: &Samples, spell: fn(&Grammar, Vec<Vec<Token>>, &mut Rng) -> Vec<String>) -> Seen {
    let mut seen = Seen::default();
    for_each_parser(samples, |parser, grammar, rng| {
        let oracle = Oracle::new(grammar);
        let reader = Reader::new(&oracle);
        // After some prefixes, as in `#[greedy] A* A`, these choices leave no way to finish.
        for_each_text(spell(grammar, inputs(&oracle, rng), rng), |text| {
            let tree = (parser.tree)(text, &mut Log::default());
            check_leaves(grammar.vocabulary.source, &tree, text);
            check_spans(&tree);
            let repaired: Vec<Token> = kept(&tree).map(|leaf| Token::named(&leaf.kind)).collect();
            let (value, log) = check_errors(parser, &tree, text);
            let outcome = oracle.explore(0, &repaired);
            let lost_value = value.is_none() && is_value_due(&oracle, &tree);
            let cuts_apart = grammar.uses(Feature::Backtrack) && grammar.vocabulary.has_contextual();
            if cuts_apart
                && outcome.derivations.is_empty()
                && (value.is_some() || outcome.viable < repaired.len())
            {
                // The alternative that wins on these tokens failed on its own cut of the text.
                seen.dead_ends += 1;
                return;
            }
            if can_dead_end(grammar) && (outcome.derivations.is_empty() || lost_value) {
                // A stated limit: in such a grammar recovery may give up, and keep what it has read.
                assert_eq!((outcome.viable, value), (repaired.len(), None), "{}", tree.sexpr);
                assert!(!tree.faults.is_empty(), "an unfinished tree has no error: {}", tree.sexpr);
                seen.dead_ends += 1;
                return;
            }
            assert!(!outcome.derivations.is_empty(), "the repair is no sentence: {}", tree.sexpr);
            let is_edited = tree.leaves.iter().any(|leaf| leaf.is_missing || leaf.is_skipped);
            assert_eq!(is_edited, !tree.faults.is_empty(), "errors and edits go together: {}", tree.sexpr);
            check_actions(&oracle, &tree, &outcome.derivations, value.as_deref(), &log);
            if let [derivation] = &outcome.derivations[..] {
                let input = Input::joined(kept(&tree).map(|leaf| (Token::named(&leaf.kind), &*leaf.text)));
                assert_eq!(tree.shape, derivation.to_sexpr(grammar, &input), "the shape of {}", tree.sexpr);
                seen.repaired_shapes += usize::from(is_edited);
            }
            let has_layout = grammar.vocabulary.source.supplies(NEWLINE);
            if !oracle.has_guards && !grammar.uses(Feature::Backtrack) && !grammar.looks_far() && !has_layout
            {
                check_cuts(&oracle, &reader, &tree, text);
            }

            seen.fixes += usize::from(!oracle.has_guards && check_fix(parser, &tree, text));
            seen.inputs += 1;
            seen.supplied_tokens += usize::from(tree.leaves.iter().any(|leaf| leaf.is_missing));
            seen.skipped_tokens += usize::from(tree.leaves.iter().any(|leaf| leaf.is_skipped));
            seen.several_errors += usize::from(tree.faults.len() > 1);
            seen.no_value += usize::from(value.is_none());
            seen.fallback_values += usize::from(value.as_deref() == Some("recovered"));
        });
    });
    println!("{seen:?}");
    seen
}

impl Seen {
    fn assert_edited(&self) {
        let counts = [self.supplied_tokens, self.skipped_tokens, self.several_errors];
        assert!(counts.iter().all(|&count| count >= 5), "a way of recovering is barely tested");
    }

    fn assert_varied(&self) {
        let counts = [
            self.supplied_tokens,
            self.skipped_tokens,
            self.several_errors,
            self.no_value,
            self.fallback_values,
            self.repaired_shapes,
            self.fixes,
        ];
        assert!(counts.iter().all(|&count| count >= 20), "a way of recovering is barely tested");
        assert!(self.dead_ends * 10 < self.inputs, "recovery gives up too often");
    }
}

fn inputs(oracle: &Oracle, rng: &mut Rng) -> Vec<Vec<Token>> {
    let alphabet = &oracle.alphabet;
    let mut inputs = input::all_up_to(alphabet, if alphabet.len() <= 3 { 3 } else { 2 });
    for sentence in input::sentences(&oracle.plain, 6, rng) {
        inputs.extend((0..4).map(|edits| input::damaged(&sentence, edits, alphabet, rng)));
    }
    // The oracle is slow on long inputs that are ambiguous.
    let step = if oracle.grammar.looks_far() { 4 } else { 12 };
    inputs.extend((1..=4).map(|size| input::damaged(&[], size * step, alphabet, rng)));
    inputs
}

/// The leaves that make up the repaired input.
fn kept(tree: &Snapshot) -> impl Iterator<Item = &Leaf> {
    tree.leaves.iter().filter(|leaf| !leaf.is_trivia && !leaf.is_skipped)
}

/// The supplied tokens that have no text to supply.
fn textless(oracle: &Oracle, tree: &Snapshot) -> Tokens {
    let supplied = kept(tree).filter(|leaf| leaf.is_missing).map(|leaf| Token::named(&leaf.kind));
    supplied.filter(|&token| oracle.grammar.vocabulary.literal(token).is_none()).collect()
}

/// What comes after a repair is lexed for the repaired parse, in the mode that the repaired tokens lead to.
fn check_cuts(oracle: &Oracle, reader: &Reader, tree: &Snapshot, text: &str) {
    let (mut before, mut modes) = (Vec::new(), Vec::new());
    for leaf in kept(tree) {
        let token = Token::named(&leaf.kind);
        if !leaf.is_missing {
            let wanted = oracle.completions(&before);
            let cut = reader.cutter.cut(text, leaf.span.start, Mode::current(&modes), wanted);
            assert_eq!((token, &leaf.span), (cut.token, &cut.span), "a token of {}", tree.sexpr);
        }
        before.push(token);
        oracle.grammar.vocabulary.entry(token).expect("it is declared").switch(&mut modes);
    }
}

fn is_value_due(oracle: &Oracle, tree: &Snapshot) -> bool {
    textless(oracle, tree).is_empty() || oracle.grammar.rules[0].recovers
}

fn check_leaves(source: Source, tree: &Snapshot, text: &str) {
    assert_eq!(tree.leaves.iter().map(|leaf| &*leaf.text).collect::<String>(), text);
    let mut offset = 0;
    for leaf in &tree.leaves {
        assert_eq!(leaf.span, offset..offset + leaf.text.len(), "{leaf:?} in {}", tree.sexpr);
        // A dedent to no level is an `Error` without text.
        let token = (!leaf.is_trivia).then(|| Token::named(&leaf.kind));
        let is_layout = token.is_some_and(|it| source.supplies(if it == Token::Junk { DEDENT } else { it }));
        assert!(leaf.is_missing == leaf.text.is_empty() || is_layout && !leaf.is_missing, "{leaf:?}");
        offset = leaf.span.end;
    }
}

fn check_spans(tree: &Snapshot) {
    for branch in &tree.branches {
        let inner = branch.children.iter().flat_map(|child| [child.start, child.end]);
        let bounds: Vec<usize> =
            [branch.span.start].into_iter().chain(inner).chain([branch.span.end]).collect();
        assert!(bounds.is_sorted(), "{:?} do not nest in {:?}: {}", branch.children, branch.span, tree.sexpr);

        let tokens: Vec<&Leaf> =
            tree.leaves[branch.leaves.clone()].iter().filter(|leaf| !leaf.is_trivia).collect();
        match tokens.first().zip(tokens.last()) {
            Some((first, last)) => assert_eq!(branch.span, first.span.start..last.span.end, "{}", tree.sexpr),
            None => assert!(branch.span.is_empty(), "an empty node spans {:?}: {}", branch.span, tree.sexpr),
        }
    }
}

/// Returns the value and the actions of `recover_R`.
fn check_errors(parser: &Parser, tree: &Snapshot, text: &str) -> (Option<String>, Log) {
    let mut log = Log::default();
    let recovered = (parser.recover)(text, &mut log);
    assert_eq!(
        recovered.errors.iter().map(Fault::new).collect::<Vec<_>>(),
        tree.faults,
        "`recover_R`, `tree_R`"
    );
    let first = (parser.parse)(text, &mut Log::default()).err().map(|error| Fault::new(&error));
    assert_eq!(first.as_ref(), tree.faults.first(), "`parse_R` and `tree_R`");
    assert!(tree.faults.is_sorted_by_key(|fault| fault.span.start), "out of order: {:?}", tree.faults);
    for (error, of_tree) in recovered.errors.iter().zip(&tree.rendered) {
        let line = error.fix().map_or(error.line(), |fix| 1 + text[..fix.span().start].matches('\n').count());
        assert_eq!(&error.render("input", text), of_tree, "`recover_R`, `tree_R`");
        assert!(of_tree.contains(&format!("input:{line}:")), "{of_tree}");
    }
    (recovered.value, log)
}

/// The fix of an only error has to give a valid text, with the tokens of the repair. False if there is no such fix.
fn check_fix(parser: &Parser, tree: &Snapshot, text: &str) -> bool {
    let errors = (parser.recover)(text, &mut Log::default()).errors;
    let Some(fix) = errors.first().and_then(Error::fix).filter(|_| errors.len() == 1) else { return false };
    let mut mended = String::from(text);
    mended.replace_range(fix.span(), fix.text());
    let fixed = (parser.tree)(&mended, &mut Log::default());
    let kinds = |tree| kept(tree).map(|leaf| &leaf.kind).collect::<Vec<_>>();
    assert_eq!((kinds(&fixed), &fixed.faults[..]), (kinds(tree), &[][..]), "the fix gives {mended:?}");
    true
}

fn check_actions(
    oracle: &Oracle,
    tree: &Snapshot,
    derivations: &[Derivation],
    value: Option<&str>,
    log: &Log,
) {
    if is_value_due(oracle, tree) {
        assert!(value.is_some(), "there is no value for {}", tree.sexpr);
    } else if oracle.grammar.rules.iter().all(|rule| !rule.recovers)
        && textless(oracle, tree).iter().any(|token| is_bound_everywhere(oracle, token))
    {
        assert_eq!(value, None, "a name was made up for {}", tree.sexpr);
    }
    assert!(
        log.actions.iter().flat_map(|action| &action.values).all(|value| !value.contains("''")),
        "made-up text"
    );
    let supplied: Vec<usize> =
        kept(tree).filter(|leaf| leaf.is_missing).map(|leaf| leaf.span.start).collect();
    assert_none_ran_twice(log, &supplied);

    // Guards saw the input before the repair, so they may leave several derivations of it.
    let [derivation] = derivations else { return };
    let input = Input::joined(kept(tree).map(|leaf| {
        let token = Token::named(&leaf.kind);
        (token, oracle.grammar.vocabulary.literal(token).filter(|_| leaf.is_missing).unwrap_or(&leaf.text))
    }));
    let (_, promised) = derivation.run(&input);
    if !textless(oracle, tree).is_empty() {
        let mut remaining = promised.actions.iter();
        let is_part =
            log.actions.iter().all(|ran| remaining.any(|action| action.alternative == ran.alternative));
        assert!(is_part, "{:?} are not among the actions of {}", log.actions, tree.sexpr);
    } else {
        assert_eq!(log.without_spans(), promised.without_spans(), "the actions of {}", tree.sexpr);
    }
}

/// Whether each use of the token hands its text to an action.
fn is_bound_everywhere(oracle: &Oracle, token: Token) -> bool {
    let text = oracle.grammar.rule_texts().concat();
    let mut uses =
        text.split(|c: char| !c.is_alphanumeric() && c != ':').filter(|it| it.ends_with(token.name()));
    uses.all(|word| word.contains(':')) && !oracle.grammar.uses(Feature::AnyToken)
}

/// An alternative can match the same bytes twice only if they are none, or border on supplied tokens.
pub fn assert_none_ran_twice(log: &Log, supplied_at: &[usize]) {
    for (index, action) in log.actions.iter().enumerate() {
        let span = &action.spans[0];
        if !span.is_empty() && !supplied_at.iter().any(|offset| (span.start..=span.end).contains(offset)) {
            let mut earlier = log.actions[..index].iter();
            let ran = earlier.any(|other| other.alternative == action.alternative && other.spans[0] == *span);
            assert!(!ran, "{action:?} ran twice");
        }
    }
}
