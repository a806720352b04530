//! `SELECT` and `VALUES`.

ll1_runtime::ll1_grammar! {
    pub(super) fragment queries;

    rule select_stmt = with_clause? select_core ++ compound_operator;

    rule with_clause = "with" "recursive"? common_table_expression ++ ",";

    rule common_table_expression = name column_name_list? "as" ("not"? "materialized")? subquery;

    rule compound_operator = "union" "all"? | "intersect" | "except";

    /// `ORDER BY` and `LIMIT` apply to the whole of a compound, but cannot follow `VALUES`.
    rule select_core
        = "select" ("distinct" | "all")? result_column ++ "," from_clause? where_clause?
          group_by? having_clause? window_clause? order_by? limit_clause?
        | "values" list<expr> ++ ",";

    #[label("a column")]
    rule result_column = "*" | name "." "*" | expr aliasing;

    rule from_clause = "from" join_clause;

    /// As the manual warns, the `ON` of an upsert is taken for that of a join unless a `WHERE` comes between.
    #[inline]
    rule join_clause = (table_or_subquery #[greedy] join_constraint?) ++ join_operator;

    #[label("a table")]
    rule table_or_subquery
        = qualified_name aliasing indexed_by?
        | qualified_name arguments aliasing
        | subquery aliasing
        | "(" join_clause ")" aliasing;

    rule indexed_by = "indexed" "by" name | "not" "indexed";

    /// SQLite takes the words in any order, and only later asks whether they make a kind of join.
    rule join_operator = "," | (join_word (name name?)?)? "join";

    rule join_constraint = "on" expr | "using" column_name_list;

    rule where_clause = "where" expr;

    rule group_by = "group" "by" expr ++ ",";

    rule having_clause = "having" expr;

    rule window_clause = "window" (name "as" window_defn) ++ ",";

    rule order_by = "order" "by" ordering_term ++ ",";

    rule ordering_term = expr ("asc" | "desc")? ("nulls" ("first" | "last"))?;

    rule limit_clause = "limit" expr (("offset" | ",") expr)?;
}
