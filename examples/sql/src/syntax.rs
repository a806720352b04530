//! The grammar. Its rules have the names of SQLite's syntax diagrams, where there is one. SQLite takes
//! somewhat more than the diagrams show, and so do the rules.

mod changes;
mod commands;
mod expressions;
mod names;
mod queries;
mod schema;
mod tables;
mod tokens;

use ll1_runtime::ll1_grammar;

ll1_grammar! {
    /// The SQL of SQLite 3.40.
    #[bytes]
    #[ignore_case]
    #[left_factor]
    pub grammar grammar;

    include tokens::tokens;

    /// A file, or the argument of `sqlite3_exec`.
    pub rule script = (sql_stmt?) ++ ";";

    #[label("a statement")]
    rule sql_stmt = ("explain" ("query" "plan")?)? (
        | select_stmt | insert_stmt | update_stmt | delete_stmt
        | create_table_stmt | create_virtual_table_stmt | create_index_stmt | create_view_stmt
        | create_trigger_stmt | alter_table_stmt | drop_stmt
        | begin_stmt | commit_stmt | rollback_stmt | savepoint_stmt | release_stmt
        | attach_stmt | detach_stmt | analyze_stmt | reindex_stmt | vacuum_stmt | pragma_stmt
    );

    include names::names;
    include expressions::expressions;
    include queries::queries;
    include changes::changes;
    include tables::tables;
    include schema::schema;
    include commands::commands;
}
