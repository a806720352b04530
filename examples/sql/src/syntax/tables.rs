//! Tables, with their columns and constraints.

ll1_runtime::ll1_grammar! {
    pub(super) fragment tables;

    /// A comma after a column may lead to the constraints, which need none between them.
    rule create_table_stmt
        = "create" temporary? "table" new_name
          ("(" table_elements ")" table_option? ("," table_option)* | "as" select_stmt);

    #[inline]
    rule table_elements = column_def ("," (table_elements | table_constraint ++ (","?)))?;

    #[inline]
    rule temporary = "temp" | "temporary";

    #[inline]
    rule new_name = ("if" "not" "exists")? qualified_name;

    /// `WITHOUT ROWID` or `STRICT`. Neither `ROWID` nor `STRICT` is a keyword.
    rule table_option = "without"? name;

    /// `GENERATED` is a word of the type unless `ALWAYS AS` follows.
    #[label("a column")]
    #[lookahead(3)]
    rule column_def = name type_name? column_constraint*;

    #[label("a type")]
    #[lookahead(3)]
    rule type_name = word+ ("(" signed_number ("," signed_number)? ")")?;

    rule signed_number = ("+" | "-")? NUMBER;

    /// A constraint's name and `DEFERRABLE` may each stand alone.
    #[label("a constraint")]
    rule column_constraint
        = "constraint" name
        | "primary" "key" ("asc" | "desc")? conflict_clause? "autoincrement"?
        | "not"? "null" conflict_clause?
        | "unique" conflict_clause?
        | "check" "(" expr ")"
        | "default" (("+" | "-")? literal_value | identifier | "indexed" | "(" expr ")")
        | "collate" word
        | foreign_key_clause
        | deferrable
        | ("generated" "always")? "as" "(" expr ")" identifier?;

    #[label("a constraint")]
    rule table_constraint
        = "constraint" name
        | "primary" "key" "(" ordering_term ++ "," "autoincrement"? ")" conflict_clause?
        | "unique" list<ordering_term> conflict_clause?
        | "check" "(" expr ")" conflict_clause?
        | "foreign" "key" column_name_list foreign_key_clause deferrable?;

    rule conflict_clause = "on" "conflict" resolution;

    rule foreign_key_clause
        = "references" name column_name_list?
          ("on" ("insert" | "update" | "delete") foreign_key_action | "match" name)*;

    rule foreign_key_action = "set" ("null" | "default") | "cascade" | "restrict" | "no" "action";

    #[inline]
    rule deferrable = "not"? "deferrable" ("initially" ("deferred" | "immediate"))?;

    rule alter_table_stmt = "alter" "table" qualified_name (
        | "rename" ("column"? name)? "to" name
        | "add" "column"? column_def
        | "drop" "column"? name
    );

    rule create_virtual_table_stmt
        = "create" "virtual" "table" new_name "using" name list<(module_argument?)>?;

    /// The module reads these for itself, so any tokens will do if their brackets pair up.
    rule module_argument = (
        | ~("(" | ")" | "," | MALFORMED_BLOB | MALFORMED_NUMBER)
        | list<(module_argument?)>
    )+;
}
