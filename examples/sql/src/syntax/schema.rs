//! The rest of the schema: indexes, views and triggers.

ll1_runtime::ll1_grammar! {
    pub(super) fragment schema;

    rule create_index_stmt
        = "create" "unique"? "index" new_name "on" name list<ordering_term> where_clause?;

    rule create_view_stmt = "create" temporary? "view" new_name column_name_list? "as" select_stmt;

    rule create_trigger_stmt
        = "create" temporary? "trigger" new_name ("before" | "after" | "instead" "of")?
          ("delete" | "insert" | "update" ("of" name ++ ",")?) "on" qualified_name
          ("for" "each" "row")? ("when" expr)? "begin" (trigger_step ";")+ "end";

    /// A change here has no `WITH`, alias, `DEFAULT VALUES`, `ORDER BY` or `LIMIT`.
    #[label("a statement")]
    rule trigger_step
        = select_stmt
        | insert_into qualified_name column_name_list? select_stmt upsert_clause? returning_clause?
        | "update" ("or" resolution)? qualified_name indexed_by? set_clause from_clause? where_clause?
        | "delete" "from" qualified_name indexed_by? where_clause?;

    rule drop_stmt = "drop" ("table" | "index" | "view" | "trigger") ("if" "exists")? qualified_name;
}
