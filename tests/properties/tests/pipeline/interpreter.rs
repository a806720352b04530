//! Runs the rewritten productions and their decisions directly, as their documentation describes them.

use ll1_pipeline::analysis::Choice;
use ll1_pipeline::bnf::{Build, Level, NonterminalId, Role, StepKind};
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
    terminals: Vec<(Token, TerminalId)>,
    /// By the library's id: the id that an alternative's action records, and its guard.
    actions: Vec<Option<(usize, Option<Guard>)>>,
}

struct Run<'a> {
    interpreter: &'a Interpreter<'a>,
    input: &'a [Token],
    position: usize,
    values: Vec<Value>,
    log: Log,
    barred: Option<(Level, usize)>,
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
        Self { analyzed, terminals, actions: actions.collect() }
    }

    /// The value and the actions, if the input is accepted.
    pub fn parse(&self, input: &[Token]) -> Option<(String, Log)> {
        let mut run = Run {
            interpreter: self,
            input,
            position: 0,
            values: Vec::new(),
            log: Log::default(),
            barred: None,
        };
        run.call(NonterminalId(0), Level(0)).filter(|()| run.position == input.len())?;
        assert_eq!(run.values.len(), 1, "a rule leaves one value");
        Some((run.values[0].show(), run.log))
    }
}

impl Run<'_> {
    fn peek(&self, distance: usize) -> TerminalId {
        let token = self.input.get(self.position + distance).unwrap_or(&Token::End);
        self.interpreter.terminals.iter().find(|(each, _)| each == token).expect("all tokens are listed").1
    }

    fn call(&mut self, id: NonterminalId, floor: Level) -> Option<()> {
        let (decision, token) = (&self.interpreter.analyzed.analysis.decisions[id], self.peek(0));
        if let Some(production) = decision.predict.iter().position(|tokens| tokens.contains(token)) {
            return self.production(id, production, floor);
        }
        let special = decision.special.iter().find(|(each, _)| *each == token);
        self.choose(id, special.map_or(&decision.default, |(_, choice)| choice), floor)
    }

    fn choose(&mut self, id: NonterminalId, choice: &Choice, floor: Level) -> Option<()> {
        match choice {
            Choice::Fail => None,
            Choice::Take(production) => self.production(id, *production, floor),
            Choice::Peek { distance, arms, otherwise } => {
                let arm = arms.iter().find(|(token, _)| *token == self.peek(*distance));
                self.choose(id, arm.map_or(&Choice::Take(*otherwise), |(_, arm)| arm), floor)
            }
            Choice::Guard(production, otherwise) => {
                let productions = &self.interpreter.analyzed.analysis.bnf.nonterminals[id].productions;
                let action =
                    productions[*production].guard.and_then(|owner| self.interpreter.actions[owner.0]);
                let guard = action.and_then(|(_, guard)| guard).expect("the production has a guard");
                match guard.holds(&self.input[self.position..]) {
                    true => self.production(id, *production, floor),
                    false => self.choose(id, otherwise, floor),
                }
            }
            Choice::Try(productions) => {
                let (start, actions) =
                    ((self.position, self.values.clone(), self.barred), self.log.actions.len());
                productions.iter().find_map(|&production| {
                    (self.position, self.values, self.barred) = start.clone();
                    self.log.actions.truncate(actions);
                    self.production(id, production, floor)
                })
            }
        }
    }

    fn production(&mut self, id: NonterminalId, production: usize, floor: Level) -> Option<()> {
        let Analyzed { grammar, analysis } = self.interpreter.analyzed;
        for step in &analysis.bnf.nonterminals[id].productions[production].steps {
            match step.kind {
                StepKind::Token(wanted) => {
                    let found = self.peek(0);
                    if found != wanted && grammar.lexicon.tokens[found].soft != Some(wanted) {
                        return None;
                    }
                    self.values.push(Value::Shown(self.input[self.position].text().show()));
                    self.position += 1;
                }
                StepKind::Call(callee) => {
                    let is_rule = analysis.bnf.nonterminals[callee].role == Role::Rule;
                    self.call(callee, if is_rule { Level(0) } else { floor })?;
                }
                StepKind::Operand { callee, floor, .. } => self.call(callee, floor)?,
                StepKind::Operator(level) if level < floor => break,
                // Only a soft keyword can be something other than the operator that is barred.
                StepKind::Operator(level) if self.barred == Some((level, self.position)) => {
                    return grammar.lexicon.tokens[self.peek(0)].soft.map(drop);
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
            Build::DropSeparator => parts.remove(0),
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
