//! The grammar. Its rules have the names of SQLite's syntax diagrams, where there is one. SQLite takes
//! somewhat more than the diagrams show, and so do the rules.

use ll1_runtime::ll1_grammar;

ll1_grammar! {
    /// The SQL of SQLite 3.40.
    #[bytes]
    #[ignore_case]
    #[left_factor]
    pub grammar grammar;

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

    // Names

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

    rule column_name_list = "(" name ++ "," ")";

    /// Only the third token tells the alias in `t window LEFT JOIN` from the clause in `t WINDOW left AS`.
    #[inline]
    #[lookahead(3)]
    rule aliasing = alias?;

    rule alias = "as" name | word;

    // Expressions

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
             | "(" expr ++ "," ")" | "exists"? subquery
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

    // Queries

    rule select_stmt = with_clause? select_core ++ compound_operator;

    rule with_clause = "with" "recursive"? common_table_expression ++ ",";

    rule common_table_expression = name column_name_list? "as" ("not"? "materialized")? subquery;

    rule compound_operator = "union" "all"? | "intersect" | "except";

    /// `ORDER BY` and `LIMIT` apply to the whole of a compound, but cannot follow `VALUES`.
    rule select_core
        = "select" ("distinct" | "all")? result_column ++ "," from_clause? where_clause?
          group_by? having_clause? window_clause? order_by? limit_clause?
        | "values" ("(" expr ++ "," ")") ++ ",";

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

    // Changes to rows

    rule insert_stmt
        = with_clause? insert_into target column_name_list?
          (select_stmt upsert_clause? | "default" "values") returning_clause?;

    #[inline]
    rule insert_into = ("insert" ("or" resolution)? | "replace") "into";

    /// Only the last `ON CONFLICT` may go without a target.
    rule upsert_clause = "on" "conflict" (conflict_target upsert_action upsert_clause? | upsert_action);

    rule conflict_target = "(" ordering_term ++ "," ")" where_clause?;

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

    // Tables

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
        | "unique" "(" ordering_term ++ "," ")" conflict_clause?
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
        = "create" "virtual" "table" new_name "using" name ("(" (module_argument?) ++ "," ")")?;

    /// The module reads these for itself, so any tokens will do if their brackets pair up.
    rule module_argument = (
        | ~("(" | ")" | "," | MALFORMED_BLOB | MALFORMED_NUMBER)
        | "(" (module_argument?) ++ "," ")"
    )+;

    // The rest of the schema

    rule create_index_stmt
        = "create" "unique"? "index" new_name "on" name "(" ordering_term ++ "," ")" where_clause?;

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
