//! What the tables say of each token and each rule, as numbers. rustc is slow to check arrays of structs.

use crate::Terminal;

/// One of the names and labels of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct TextId(pub u32);

/// The runtime's `TerminalInfo` describes the fields.
#[derive(Clone, Copy, Debug)]
pub struct TerminalRecord {
    pub name: TextId,
    pub label: Option<TextId>,
    pub quotes: Option<TextId>,
    pub soft: Option<Terminal>,
    pub bit: Option<u16>,
    pub mode: u16,
    pub pushes: Option<u16>,
    pub is_literal: bool,
    pub pops: bool,
    pub closes: bool,
    pub is_used: bool,
}

/// The runtime's `RuleInfo` describes the fields.
#[derive(Clone, Copy, Debug)]
pub struct RuleRecord {
    pub name: TextId,
    pub label: Option<TextId>,
    pub node: u16,
    pub nullable: bool,
    pub inline: bool,
    pub can_end_line: bool,
}

const NONE: u32 = u32::MAX;

impl TerminalRecord {
    pub fn encode(self) -> [u32; 8] {
        let [label, quotes] = [self.label, self.quotes].map(|text| text.map_or(NONE, |text| text.0));
        let [soft, bit, pushes] =
            [self.soft.map(|it| it.0), self.bit, self.pushes].map(|it| it.map_or(NONE, u32::from));
        let flags = flags(&[self.is_literal, self.pops, self.closes, self.is_used]);
        [self.name.0, label, quotes, soft, bit, self.mode.into(), pushes, flags]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn decode([name, label, quotes, soft, bit, mode, pushes, flags]: [u32; 8]) -> Self {
        Self {
            name: TextId(name),
            label: text(label),
            quotes: text(quotes),
            soft: if soft == NONE { None } else { Some(Terminal(soft as u16)) },
            bit: id(bit),
            mode: mode as u16,
            pushes: id(pushes),
            is_literal: flags & 1 != 0,
            pops: flags & 2 != 0,
            closes: flags & 4 != 0,
            is_used: flags & 8 != 0,
        }
    }
}

impl RuleRecord {
    pub fn encode(self) -> [u32; 4] {
        let flags = flags(&[self.nullable, self.inline, self.can_end_line]);
        [self.name.0, self.label.map_or(NONE, |text| text.0), self.node.into(), flags]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn decode([name, label, node, flags]: [u32; 4]) -> Self {
        let (nullable, inline, can_end_line) = (flags & 1 != 0, flags & 2 != 0, flags & 4 != 0);
        Self { name: TextId(name), label: text(label), node: node as u16, nullable, inline, can_end_line }
    }
}

/// The first is the lowest bit.
fn flags(all: &[bool]) -> u32 {
    all.iter().rfold(0, |bits, &flag| bits << 1 | u32::from(flag))
}

#[inline(always)]
fn text(number: u32) -> Option<TextId> {
    if number == NONE { None } else { Some(TextId(number)) }
}

#[inline(always)]
fn id(number: u32) -> Option<u16> {
    if number == NONE { None } else { Some(number as u16) }
}
