//! The tokens, and the keywords that may be names too.

ll1_runtime::ll1_grammar! {
    pub(super) fragment tokens;

    skip SPACE = r"[ \t\n\f\r]+";
    // Files that were joined have these in the middle.
    skip BYTE_ORDER_MARK = r"\xEF\xBB\xBF";
    // A lone `\r` does not end the first kind, and the end of the input does end the second.
    skip COMMENT = r"--[^\n]*|/\*([^*]|\*+[^*/])*\**/?";

    pattern LETTER = r"[A-Za-z_\x80-\xFF]";
    pattern WORD_PART = r"[0-9A-Za-z_$\x80-\xFF]";
    pattern DECIMAL = r"([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?";

    // It may begin with any letter, but not with a byte-order mark.
    #[label("a name")]
    token NAME = r"(?x)
        ( [A-Za-z_\x80-\xEE\xF0-\xFF] | \xEF [0-9A-Za-z_\x80-\xBA\xBC-\xFF] | \xEF \xBB [\x80-\xBE] )
        (?&WORD_PART)*
    ";
    #[label("a name")]
    token QUOTED_NAME = r#"("[^"]*")+|(`[^`]*`)+|\[[^\]]*\]"#;
    #[label("a string")]
    token STRING = r"('[^']*')+";
    #[label("a blob")]
    token BLOB = r"[xX]'([[:xdigit:]]{2})*'";
    #[label("a number")]
    token NUMBER = r"(?&DECIMAL)|0[xX][[:xdigit:]]+";
    // `::` and the suffix in brackets are for Tcl's variables. `#1` is for SQLite's own use.
    #[label("a parameter")]
    token PARAMETER = r"(?x)
        \? [0-9]*
      | ( [:@$] (::)* (?&WORD_PART) | \# (?&LETTER) ) ( (?&WORD_PART) | :: )* ( \( [^\s)]* \) )?
    ";

    // Without these, `x'abc'` and `1st` would each be a value and its alias. The second stops at an `x`,
    // so that it never outruns a hexadecimal number.
    #[label("a malformed blob")]
    token MALFORMED_BLOB = r"[xX]'[^']*'";
    #[label("a malformed number")]
    token MALFORMED_NUMBER = r"(?&DECIMAL)([xX]|[A-WYZa-wyz_$\x80-\xFF](?&WORD_PART)*)";

    // These are keywords only where a rule can take them. The other words in the rules are reserved.
    #[soft(NAME)]
    token "abort", "action", "after", "always", "analyze", "asc", "attach", "before", "begin", "by",
        "cascade", "cast", "column", "conflict", "current", "current_date", "current_time",
        "current_timestamp", "database", "deferred", "desc", "detach", "do", "each", "end", "exclude",
        "exclusive", "explain", "fail", "filter", "first", "following", "for", "generated", "glob",
        "groups", "if", "ignore", "immediate", "initially", "instead", "key", "last", "like", "match",
        "materialized", "no", "nulls", "of", "offset", "others", "over", "partition", "plan", "pragma",
        "preceding", "query", "raise", "range", "recursive", "regexp", "reindex", "release", "rename",
        "replace", "restrict", "rollback", "row", "rows", "savepoint", "temp", "temporary", "ties",
        "trigger", "unbounded", "vacuum", "view", "virtual", "window", "with", "without";
}
