//! Names, aliases and lists.

ll1_runtime::ll1_grammar! {
    pub(super) fragment names;

    /// What may follow `AS`, or name a table or a column. That includes a string.
    #[label("a name")]
    rule name = identifier | STRING | "indexed" | join_word;

    /// A word of a type, a collation, or an alias with no `AS`. A join could begin where these stand.
    #[label("a name")]
    #[inline]
    rule word = identifier | STRING;

    #[inline]
    rule identifier = NAME | QUOTED_NAME;

    #[inline]
    rule join_word = "natural" | "left" | "right" | "full" | "outer" | "inner" | "cross";

    rule qualified_name = name ("." name)?;

    rule column_name_list = list<name>;

    #[inline]
    rule list<X> = "(" X ++ "," ")";

    /// Only the third token tells the alias in `t window LEFT JOIN` from the clause in `t WINDOW left AS`.
    #[inline]
    #[lookahead(3)]
    rule aliasing = alias?;

    rule alias = "as" name | word;
}
