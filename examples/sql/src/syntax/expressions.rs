//! Expressions, with function calls and windows.

ll1_runtime::ll1_grammar! {
    pub(super) fragment expressions;

    #[label("an expression")]
    rule expr = precedence {
        left = expr "or" expr;
        left = expr "and" expr;
        prefix = "not" expr;
        postfix equality
            = expr ("=" | "==" | "<>" | "!=") expr::comparison
            | expr "is" #[greedy] "not"? ("distinct" "from")? expr::comparison
            | expr "not"? "between" expr::equality "and" expr::comparison
            | expr "not"? ("like" | "glob" | "regexp" | "match") expr::comparison
                #[greedy] ("escape" expr::comparison)?
            | expr "not"? "in" (subquery | arguments | qualified_name arguments?)
            | expr ("isnull" | "notnull" | "not" "null");
        left comparison = expr ("<" | "<=" | ">" | ">=") expr;
        left = expr ("&" | "|" | "<<" | ">>") expr;
        left = expr ("+" | "-") expr;
        left = expr ("*" | "/" | "%") expr;
        left = expr ("||" | "->" | "->>") expr;
        postfix = expr "collate" word;
        prefix = ("-" | "+" | "~") expr;
        atom = literal_value | PARAMETER | column_ref | function_call
             | list<expr> | "exists"? subquery
             | "cast" "(" expr "as" type_name? ")"
             | "case" expr? ("when" expr "then" expr)+ ("else" expr)? "end"
             | "raise" "(" ("ignore" | ("rollback" | "abort" | "fail") "," name) ")";
    };

    /// `TRUE` and `FALSE` are names, which mean 1 and 0 unless a column has them.
    #[inline]
    rule literal_value
        = NUMBER | STRING | BLOB | "null" | "current_time" | "current_date" | "current_timestamp";

    /// A string is a name here only before a dot.
    rule column_ref
        = (identifier | "indexed" | join_word) ("." name ("." name)?)?
        | STRING "." name ("." name)?;

    rule function_call = (identifier | "indexed") "(" (("distinct" | "all")? expr ** "," | "*") ")" windowing;

    /// In `SELECT f(x) over FROM t`, the word is an alias.
    #[inline]
    #[lookahead(2)]
    rule windowing = filter_clause? over_clause?;

    rule filter_clause = "filter" "(" "where" expr ")";

    rule over_clause = "over" (name | window_defn);

    rule window_defn = "(" name? ("partition" "by" expr ++ ",")? order_by? frame_spec? ")";

    rule frame_spec
        = ("range" | "rows" | "groups") (frame_start | "between" frame_start "and" frame_end)
          ("exclude" ("no" "others" | "current" "row" | "group" | "ties"))?;

    rule frame_start = "unbounded" "preceding" | frame_bound;

    rule frame_end = "unbounded" "following" | frame_bound;

    #[inline]
    rule frame_bound = "current" "row" | expr ("preceding" | "following");

    #[inline]
    rule arguments = "(" expr ** "," ")";

    #[inline]
    rule subquery = "(" select_stmt ")";
}
