//! Transactions, and commands about whole databases.

ll1_runtime::ll1_grammar! {
    pub(super) fragment commands;

    // Transactions

    rule begin_stmt = "begin" ("deferred" | "immediate" | "exclusive")? transaction?;

    rule commit_stmt = ("commit" | "end") transaction?;

    rule rollback_stmt = "rollback" transaction? ("to" "savepoint"? name)?;

    #[inline]
    rule transaction = "transaction" name?;

    rule savepoint_stmt = "savepoint" name;

    rule release_stmt = "release" "savepoint"? name;

    // Databases

    rule attach_stmt = "attach" "database"? expr "as" expr ("key" expr)?;

    rule detach_stmt = "detach" "database"? expr;

    rule analyze_stmt = "analyze" qualified_name?;

    rule reindex_stmt = "reindex" qualified_name?;

    rule vacuum_stmt = "vacuum" name? ("into" expr)?;

    rule pragma_stmt = "pragma" qualified_name (("=" | "==") pragma_value | "(" pragma_value ")")?;

    rule pragma_value = signed_number | name | "on" | "delete" | "default";
}
