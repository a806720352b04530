//! `INSERT`, `UPDATE` and `DELETE`.

ll1_runtime::ll1_grammar! {
    pub(super) fragment changes;

    rule insert_stmt
        = with_clause? insert_into target column_name_list?
          (select_stmt upsert_clause? | "default" "values") returning_clause?;

    #[inline]
    rule insert_into = ("insert" ("or" resolution)? | "replace") "into";

    /// Only the last `ON CONFLICT` may go without a target.
    rule upsert_clause = "on" "conflict" (conflict_target upsert_action upsert_clause? | upsert_action);

    rule conflict_target = list<ordering_term> where_clause?;

    rule upsert_action = "do" ("nothing" | "update" set_clause where_clause?);

    rule update_stmt
        = with_clause? "update" ("or" resolution)? target indexed_by? set_clause from_clause?
          where_clause? returning_clause? order_by? limit_clause?;

    rule set_clause = "set" assignment ++ ",";

    rule assignment = (name | column_name_list) ("=" | "==") expr;

    rule delete_stmt
        = with_clause? "delete" "from" target indexed_by?
          where_clause? returning_clause? order_by? limit_clause?;

    #[inline]
    rule target = qualified_name ("as" name)?;

    rule returning_clause = "returning" result_column ++ ",";

    #[inline]
    rule resolution = "rollback" | "abort" | "fail" | "ignore" | "replace";
}
