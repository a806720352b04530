//! The literals and patterns that token sets are drawn from. They overlap on purpose.

pub const LITERALS: [&str; 22] = [
    "if",
    "in",
    "int",
    "i",
    "kiss",
    "ab",
    "interface_declaration",
    "é",
    "→",
    "=",
    "==",
    "===",
    "=>",
    "-",
    "->",
    ".",
    "...",
    "/",
    "<",
    "<<",
    "0",
    "if_0",
];

pub struct Pattern {
    /// `·` stands for the dot that matches any character, which plain logos has to spell differently.
    pub source: &'static str,
    /// The same under `#[ignore_case]`, where that differs.
    pub either_case: Option<&'static str>,
    /// Matches and near misses. What stands between two `~` is repeated any number of times.
    pub examples: &'static [&'static str],
}

const fn pattern(source: &'static str, examples: &'static [&'static str]) -> Pattern {
    Pattern { source, either_case: None, examples }
}

pub const WORDS: [Pattern; 4] = [
    Pattern {
        source: "[a-z]+",
        either_case: Some("[a-zA-Z]+"),
        examples: &["x~yz~", "ints", "If", "\u{212A}iss"],
    },
    pattern("[a-zA-Z_][a-zA-Z0-9_]*", &["_~a1B~", "if_", "INT", "ki\u{17F}s"]),
    pattern("[a-zé-üα-ω]+", &["é~λx~", "ifé", "ié", "aÉ"]),
    pattern("[a-z]{1,3}", &["ab~c~", "inti"]),
];

pub const OTHERS: [Pattern; 18] = [
    pattern("[0-9]+", &["1~0~", "0"]),
    pattern(r"[0-9]+\.[0-9]+", &["1.~5~", "12.", "1..2"]),
    pattern("[0-9]+(e[+-]?[0-9]+)?", &["1e+~7~", "2e", "3e-"]),
    Pattern {
        source: "0x[0-9a-f]+",
        either_case: Some("0[xX][0-9a-fA-F]+"),
        examples: &["0x~f0~", "0XA", "0xg"],
    },
    pattern(r#""[^"\\\n]*""#, &["\"~a é~\"", "\"~x~\\\"y\"", "\"~ab~\n"]),
    pattern(
        r#""([^"\\\x00-\x1F]|\\["\\n])*""#,
        &["\"~x~\\n~→~\"", "\"~a~\t\"", "\"~a~\\q\\\"\"", "\"~\u{7F} !#~\""],
    ),
    pattern("'[^']*'", &["'~a\n~'", "'~😀~'", "'"]),
    pattern("//·*", &["//~x~\n", "//~é ~\r\n", "//~\u{B}\u{C}\t~"]),
    pattern(r"#[^\n]*", &["#~ab\r~\n", "#~\u{80}~"]),
    pattern(r"/\*([^*]|\*+[^*/])*\*+/", &["/*~a~*/", "/*~*~/", "/*~ é*~ */"]),
    pattern("<[^<>&;]*>", &["<~ab~>", "<~é~;"]),
    pattern(r"\s+", &["~ ~", "\u{A0}~\t\n~", "\u{2003}"]),
    pattern("[^a-z ]", &["é", "😀", "\0"]),
    pattern("%[α-ω一-龥𐐀-𐐧]{1,3}%", &["%λ~一~%", "%𐐀𐑐", "%Ω", "%→", "%😀", "%é"]),
    pattern("(ab)+c?", &["~ab~c", "~ab~a"]),
    pattern("-+>", &["~-~>", "~-~"]),
    pattern("@·", &["@é", "@\n", "@😀", "@@"]),
    pattern(r"\$[^\x00-\x20]*", &["$~!é~ ", "$~~\u{1F}", "$~abc~\u{7F}"]),
];

/// For patterns that are put together at random, over the characters of `NOISE`. The last ones make ways that
/// meet again, and cycles with several entrances.
pub const CLASSES: [&str; 14] = [
    "a",
    "b",
    "=",
    "[ab]",
    "[a-k]",
    "[0-9]",
    "[^a]",
    "[^ab=]",
    "(ab|=)",
    "·",
    "(a=?b|b+=)",
    "(b?(ab)*a?=)",
    "([ab]*a[ab]{3})",
    "(ab|ba|=a*b)",
];

/// For look-ahead. None of these changes under `#[ignore_case]` or `#[bytes]`.
pub const AHEAD: [&str; 7] = ["[a-zA-Z]", "[0-9.]", "=|$", "[ \\n]|$", "[aA]+[bB]", "==|-", "[a-kA-K]{2}"];

pub const NOISE: [&str; 22] = [
    "a", "b", "a", "b", "=", "k", "0", "~a~", "~b~", "~=k~", " ", "\n", "\r", "\"", "\\", "é", "→", "😀",
    "\0", "\u{7F}", "\u{FEFF}", "?",
];
