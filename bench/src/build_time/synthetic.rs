//! Grammars of any size.
//!
//! Each alternative of a rule begins with a token that no other one does, and ends with something
//! that cannot be empty. So the grammar is LL(1) but for the conflicts that are asked for. Every
//! rule is reachable, and calls at random make the rules one large cycle.

use std::fmt::{self, Display};

/// `NAME`, `NUMBER` and four marks. All other tokens are keywords.
const FIXED_TOKENS: usize = 6;
const KEYWORDS_PER_RULE: usize = 4;
/// One rule in this many has an extra alternative, which may hold a conflict.
const RULES_PER_SITE: usize = 10;

/// Displays as the source of a binary crate.
pub struct Grammar {
    pub rules: usize,
    pub tokens: usize,
    pub sites: Sites,
}

/// What the extra alternatives hold. The two forms of each differ by a token or two.
#[derive(Clone, Copy)]
pub enum Sites {
    Harmless,
    Conflicting,
}

#[derive(Clone, Copy)]
enum Conflict {
    FirstFirst,
    FirstFollow,
    LeftRecursion,
    EmptyLoop,
    TrailingSeparator,
}

impl Conflict {
    const ALL: [Self; 5] =
        [Self::FirstFirst, Self::FirstFollow, Self::LeftRecursion, Self::EmptyLoop, Self::TrailingSeparator];

    /// Another alternative of `rule` begins with the keyword `taken`, and none with `free`.
    fn alternative(self, sites: Sites, rule: usize, taken: &str, free: &str) -> String {
        let (harmless, conflicting) = match self {
            Self::FirstFirst => (format!("{free} NAME"), format!("{taken} NAME")),
            Self::FirstFollow => (format!("{free} NAME? NUMBER"), format!("{free} NAME? NAME")),
            Self::LeftRecursion => (format!("{free} r{rule}"), format!("r{rule} {free}")),
            Self::EmptyLoop => (format!(r#"{free} (NAME)* ";""#), format!(r#"{free} (NAME?)* ";""#)),
            Self::TrailingSeparator => {
                (format!(r#"{free} NAME ("," NAME)* ";""#), format!(r#"{free} NAME ("," NAME)* ","? ";""#))
            }
        };
        match sites {
            Sites::Harmless => harmless,
            Sites::Conflicting => conflicting,
        }
    }
}

impl Grammar {
    pub fn site_count(&self) -> usize {
        self.rules.div_ceil(RULES_PER_SITE)
    }

    /// Distinct words of 3 to 8 letters, in quotes.
    fn keywords(&self, random: &mut fastrand::Rng) -> Vec<String> {
        let mut keywords = Vec::new();
        while keywords.len() < self.tokens - FIXED_TOKENS {
            let word: String = (0..random.usize(3..=8)).map(|_| random.lowercase()).collect();
            let keyword = format!("{word:?}");
            if !keywords.contains(&keyword) {
                keywords.push(keyword);
            }
        }
        keywords
    }

    fn rule(&self, f: &mut fmt::Formatter, rule: usize, keywords: &[String], far: usize) -> fmt::Result {
        // The step is one short, so that keywords are used even where the rule has no site.
        let [a, b, c, free]: [_; KEYWORDS_PER_RULE] =
            std::array::from_fn(|i| &keywords[(rule * (KEYWORDS_PER_RULE - 1) + i) % keywords.len()]);
        let [left, right] = [1, 2].map(|child| (2 * rule + child) % self.rules);
        let visibility = if rule == 0 { "pub " } else { "" };

        writeln!(f, "{visibility}rule r{rule} -> usize")?;
        writeln!(f, "    = n:NUMBER {{ n.len() }}")?;
        writeln!(f, r#"    | {a} inner:r{left} ";" {{ inner + 1 }}"#)?;
        writeln!(f, r#"    | {b} "(" items:r{right} ** "," ")" {{ items.len() }}"#)?;
        if rule.is_multiple_of(RULES_PER_SITE) {
            let conflict = Conflict::ALL[rule / RULES_PER_SITE % Conflict::ALL.len()];
            writeln!(f, "    | {} {{ 0 }}", conflict.alternative(self.sites, rule, a, free))?;
        }
        writeln!(f, r#"    | {c} NAME? "(" inner:r{far} ")" {{ inner }};"#)
    }
}

impl Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut random = fastrand::Rng::with_seed(1);
        let keywords = self.keywords(&mut random);

        f.write_str(HEAD)?;
        for rule in 0..self.rules {
            self.rule(f, rule, &keywords, random.usize(..self.rules))?;
        }
        f.write_str(TAIL)
    }
}

const HEAD: &str = r#"ll1_runtime::ll1_grammar! {
grammar synthetic;
skip r"[ \t\n]+";
token NAME = r"[a-z]+";
token NUMBER = r"[0-9]+";
"#;

const TAIL: &str = r#"}
fn main() {
    for text in std::env::args().skip(1) {
        println!("{:?}", synthetic::parse_r0(&text));
    }
}
"#;
