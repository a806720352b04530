//! Runs the rewritten productions and their decisions directly, as their documentation describes them.

use ll1_format::Recut;
use ll1_pipeline::analysis::{Choice, Sequels};
use ll1_pipeline::bnf::{Build, Level, NonterminalId, Role, Site, StepKind, TokenSet};
use ll1_pipeline::resolve::{AlternativeId, TerminalId, notation};
use ll1_properties::actions::{Log, Show};
use ll1_properties::grammar::pipeline::Analyzed;
use ll1_properties::grammar::{Grammar, Guard, Token};

#[derive(Clone)]
enum Value {
    Shown(String),
    List(Vec<Value>),
}

impl Show for Value {
    fn show(&self) -> String {
        match self {
            Self::Shown(text) => text.clone(),
            Self::List(values) => values.show(),
        }
    }
}

pub struct Interpreter<'a> {
    analyzed: &'a Analyzed,
    sequels: Sequels<'a>,
    terminals: Vec<(Token, TerminalId)>,
    /// By the library's id: the id that an alternative's action records, and its guard.
    actions: Vec<Option<(usize, Option<Guard>)>>,
}

struct Run<'a> {
    interpreter: &'a Interpreter<'a>,
    input: &'a [Token],
    position: usize,
    /// What the next token is lexed for.
    wanted: TokenSet,
    values: Vec<Value>,
    log: Log,
    barred: Option<(Level, usize)>,
    /// For each choice that looks far, the productions that have not failed yet, the next one last.
    guesses: &'a mut Vec<Vec<usize>>,
    guessed: usize,
}

struct Frame {
    floor: Level,
    context: TokenSet,
}

impl<'a> Interpreter<'a> {
    /// Each guarded alternative of `written` needs an action, which is how it is recognised.
    pub fn new(analyzed: &'a Analyzed, written: &Grammar) -> Self {
        let lexicon = &analyzed.grammar.lexicon;
        let terminal = |token: Token| {
            let found = lexicon.tokens.ids().find(|&id| notation::token(lexicon, id) == token.name());
            (token, found.expect("every grammar declares all tokens"))
        };
        let mut terminals: Vec<_> = Token::DECLARED.into_iter().map(terminal).collect();
        terminals.extend([(Token::Junk, TerminalId::ERROR), (Token::End, TerminalId::END)]);
        let alternatives: Vec<_> = written.rules.iter().flat_map(|rule| rule.all_alternatives()).collect();
        let actions = analyzed.grammar.alternatives.iter().map(|alternative| {
            let code = alternative.action.as_ref()?.to_string();
            let id = code.split(|c: char| !c.is_ascii_digit()).find_map(|digits| digits.parse().ok())?;
            Some((id, alternatives.iter().find(|each| each.id == id)?.guard))
        });
        let sequels = analyzed.analysis.sequels(analyzed.analysis.watched.clone());
        Self { analyzed, sequels, terminals, actions: actions.collect() }
    }

    /// The value and the actions, if the input is accepted.
    pub fn parse(&self, input: &[Token]) -> Option<(String, Log)> {
        let mut guesses = Vec::new();
        loop {
            if let Some(result) = self.run(input, &mut guesses) {
                return Some(result);
            }
            while guesses.pop_if(|left| left.len() == 1).is_some() {}
            guesses.last_mut()?.pop();
        }
    }

    fn run(&self, input: &[Token], guesses: &mut Vec<Vec<usize>>) -> Option<(String, Log)> {
        let context = self.sequels.entry(NonterminalId(0));
        let mut run = Run {
            interpreter: self,
            input,
            position: 0,
            wanted: self.sequels.opening(NonterminalId(0)).of(&context),
            values: Vec::new(),
            log: Log::default(),
            barred: None,
            guesses,
            guessed: 0,
        };
        run.call(NonterminalId(0), &Frame { floor: Level(0), context })
            .filter(|()| run.position == input.len())?;
        assert_eq!(run.values.len(), 1, "a rule leaves one value");
        Some((run.values[0].show(), run.log))
    }
}

impl Run<'_> {
    fn peek(&self, distance: usize, wanted: &TokenSet) -> TerminalId {
        let Interpreter { analyzed, sequels, terminals, .. } = self.interpreter;
        let token = self.input.get(self.position + distance).unwrap_or(&Token::End);
        let id = terminals.iter().find(|(each, _)| each == token).expect("all tokens are listed").1;
        let is_name = sequels.watched.contains(id) && !wanted.contains(id);
        analyzed.grammar.lexicon.tokens[id].soft.filter(|_| is_name).unwrap_or(id)
    }

    fn call(&mut self, id: NonterminalId, frame: &Frame) -> Option<()> {
        let (decision, token) =
            (&self.interpreter.analyzed.analysis.decisions[id], self.peek(0, &self.wanted));
        if let Some(production) = decision.predict.iter().position(|tokens| tokens.contains(token)) {
            return self.production(id, production, frame);
        }
        let special = decision.special.iter().find(|(each, _)| *each == token);
        self.choose(id, special.map_or(&decision.default, |(_, choice)| choice), 1, frame)
    }

    fn choose(&mut self, id: NonterminalId, choice: &Choice, distance: usize, frame: &Frame) -> Option<()> {
        match choice {
            Choice::Fail => None,
            Choice::Take(production) => self.production(id, *production, frame),
            Choice::Peek { sequel, arms, otherwise } => {
                let found = self.peek(distance, &sequel.of(&frame.context));
                let name = self.interpreter.analyzed.grammar.lexicon.tokens[found].soft;
                let arm = [Some(found), name]
                    .into_iter()
                    .find_map(|wanted| arms.iter().find(|(token, _)| Some(*token) == wanted));
                self.choose(id, arm.map_or(&Choice::Take(*otherwise), |(_, arm)| arm), distance + 1, frame)
            }
            Choice::Far(productions, _) => {
                if self.guesses.len() == self.guessed {
                    self.guesses.push(productions.iter().rev().copied().collect());
                }
                self.guessed += 1;
                self.production(id, *self.guesses[self.guessed - 1].last()?, frame)
            }
            Choice::Guard { guard, holds, refuses } => {
                let action = self.interpreter.actions[guard.0];
                let guard = action.and_then(|(_, guard)| guard).expect("the alternative has a guard");
                let next = if guard.holds(&self.input[self.position..]) { holds } else { refuses };
                self.choose(id, next, distance, frame)
            }
            Choice::Relex { cause, otherwise } => {
                let token = self.peek(0, &self.wanted);
                if *cause == Recut::RefusedUnlessItFollows && frame.context.contains(token)
                    || !self.interpreter.sequels.watched.contains(token)
                {
                    return self.choose(id, otherwise, distance, frame);
                }
                self.wanted = self.wanted.without(&[token].into_iter().collect());
                self.call(id, frame)
            }
            Choice::Try(productions) => {
                let (start, actions) = (
                    (self.position, self.wanted.clone(), self.values.clone(), self.barred),
                    self.log.actions.len(),
                );
                productions.iter().find_map(|&production| {
                    (self.position, self.wanted, self.values, self.barred) = start.clone();
                    self.log.actions.truncate(actions);
                    self.production(id, production, frame)
                })
            }
        }
    }

    fn production(&mut self, id: NonterminalId, production: usize, frame: &Frame) -> Option<()> {
        let Analyzed { grammar, analysis } = self.interpreter.analyzed;
        for (index, step) in analysis.bnf.nonterminals[id].productions[production].steps.iter().enumerate() {
            let context = self
                .interpreter
                .sequels
                .after(Site { nonterminal: id, production, step: index })
                .of(&frame.context);
            match step.kind {
                StepKind::Token(wanted) => {
                    let found = self.peek(0, &self.wanted);
                    if found != wanted && grammar.lexicon.tokens[found].soft != Some(wanted) {
                        return None;
                    }
                    self.values.push(Value::Shown(self.input[self.position].text().show()));
                    (self.position, self.wanted) = (self.position + 1, context);
                }
                StepKind::Call(callee) => {
                    let is_rule = analysis.bnf.nonterminals[callee].role == Role::Rule;
                    self.call(
                        callee,
                        &Frame { floor: if is_rule { Level(0) } else { frame.floor }, context },
                    )?;
                }
                StepKind::Operand { callee, floor, .. } => self.call(callee, &Frame { floor, context })?,
                StepKind::Operator(level) if level < frame.floor => break,
                // Only a soft keyword can be something other than the operator that is barred.
                StepKind::Operator(level) if self.barred == Some((level, self.position)) => {
                    return grammar.lexicon.tokens[self.peek(0, &self.wanted)].soft.map(drop);
                }
                StepKind::Operator(_) => {}
                StepKind::Bar(level) => self.barred = Some((level, self.position)),
                StepKind::Build { build, under } => {
                    let end = self.values.len() - under;
                    let start = end - build.pops();
                    let parts = self.values.drain(start..end).collect();
                    let value = self.build(build, parts);
                    self.values.insert(start, value);
                }
            }
        }
        Some(())
    }

    fn build(&mut self, build: Build, mut parts: Vec<Value>) -> Value {
        match build {
            Build::Alternative(id, _) => Value::Shown(self.act(id, &parts)),
            Build::Unit(_) => Value::Shown(().show()),
            Build::Some | Build::None(_) | Build::NewList(_) => Value::List(parts),
            Build::DropSeparator { .. } => parts.remove(0),
            Build::Push => match parts.remove(0) {
                Value::List(list) => Value::List([list, parts].concat()),
                Value::Shown(other) => panic!("{other} is not a list"),
            },
        }
    }

    fn act(&mut self, id: AlternativeId, parts: &[Value]) -> String {
        let Some((recorded_id, _)) = self.interpreter.actions[id.0] else { return ().show() };
        let grammar = &self.interpreter.analyzed.grammar;
        let parts = parts.iter().zip(&grammar.alternatives[id].items);
        let bound = parts.filter(|(_, item)| grammar.items[**item].binding.is_some());
        let bound: Vec<_> = bound.map(|(value, _)| value as &dyn Show).collect();
        self.log.record(recorded_id, &[], &bound).expect("no action is set to fail")
    }
}
