//! The grammar. Its rules follow chapters 6 to 8 of the language reference, and mostly have its names.

use ll1_runtime::ll1_grammar;

use crate::strings::long_string;

ll1_grammar! {
    /// Python 3.11.
    pub grammar grammar;

    #[joined("(" .. ")", "[" .. "]", "{" .. "}")]
    token NEWLINE = newline;
    token INDENT = indent;
    token DEDENT = dedent;

    skip SPACE = r"[ \t\f]+";
    skip COMMENT = r"#[^\r\n\x00]*";
    // There has to be a line to go on with.
    skip CONTINUATION = r"\\(\r\n|\n)(?=[\x00-\x{10FFFF}])|\\\r(?=[^\n])";

    #[label("a name")]
    token NAME = r"[_\p{XID_Start}]\p{XID_Continue}*";
    #[soft(NAME)]
    token "match", "case", "_";

    pattern DIGITS = r"[0-9](_?[0-9])*";
    pattern FLOAT = r"(?x)
        ( (?&DIGITS) \. (?&DIGITS)? | \. (?&DIGITS) ) ( [eE] [+-]? (?&DIGITS) )?
      | (?&DIGITS) [eE] [+-]? (?&DIGITS)
    ";
    #[label("a number")]
    token NUMBER = r"(?x)
        [1-9] (_?[0-9])* | 0 (_?0)* | (?&FLOAT)
      | 0 [bB] (_?[01])+ | 0 [oO] (_?[0-7])+ | 0 [xX] (_?[[:xdigit:]])+
    ";
    #[label("a number")]
    token IMAGINARY = r"((?&FLOAT)|(?&DIGITS))[jJ]";
    #[label("an integer with a leading zero")]
    #[allow(unused)]
    token LEADING_ZERO = r"0(_?[0-9])+";

    pattern TEXT_PREFIX = r"[rRuUfF]|[fF][rR]|[rR][fF]";
    pattern BYTES_PREFIX = r"[bB][rR]?|[rR][bB]";
    pattern SHORT = r#"(?x)
        " ( [^"\\\r\n\x00] | \\ ( [^\x00] | \r\n ) )* "
      | ' ( [^'\\\r\n\x00] | \\ ( [^\x00] | \r\n ) )* '
    "#;
    #[label("a string")]
    token STRING = r"(?&TEXT_PREFIX)?(?&SHORT)";
    #[label("a string")]
    #[scan(long_string)]
    token LONG_STRING = r#"(?&TEXT_PREFIX)?("""|''')"#;
    #[label("a bytes literal")]
    token BYTES = r"(?&BYTES_PREFIX)(?&SHORT)";
    #[label("a bytes literal")]
    #[scan(long_string)]
    token LONG_BYTES = r#"(?&BYTES_PREFIX)("""|''')"#;

    /// A file.
    pub rule module = statement*;

    /// `match (x):` begins a statement and `match (x)` is a call, however long `x` is.
    #[label("a statement")]
    #[inline]
    #[lookahead(*)]
    rule statement
        = stmt_list | if_stmt | while_stmt | try_stmt | match_stmt | decorated
        | funcdef | classdef | for_stmt | with_stmt | async_stmt;

    rule suite = stmt_list | NEWLINE INDENT statement+ DEDENT;

    #[inline]
    rule stmt_list = #[trailing] simple_stmt ++ ";" NEWLINE;

    /// Only what comes after an expression shows that it was a target. `targets.rs` checks that it can be one.
    #[label("a statement")]
    #[inline]
    #[left_factor]
    rule simple_stmt
        = #[node(expression_stmt)] expression_list
        | #[node(assignment_stmt)] expression_list ("=" assigned)+
        | #[node(augmented_assignment_stmt)] expression_list augop assigned
        | #[node(annotated_assignment_stmt)] expression_list ":" expression ("=" assigned)?
        | #[node(yield_stmt)] yield_expression
        | #[node(assert_stmt)] "assert" expression ("," expression)?
        | #[node(pass_stmt)] "pass"
        | #[node(del_stmt)] "del" target_list
        | #[node(return_stmt)] "return" expression_list?
        | #[node(raise_stmt)] "raise" (expression ("from" expression)?)?
        | #[node(break_stmt)] "break"
        | #[node(continue_stmt)] "continue"
        | #[node(import_stmt)] "import" imported_module ++ ","
        | #[node(import_from_stmt)] "from" relative_module "import" imported_names
        | #[node(global_stmt)] "global" NAME ++ ","
        | #[node(nonlocal_stmt)] "nonlocal" NAME ++ ",";

    #[label("an expression")]
    #[inline]
    rule assigned = expression_list | yield_expression;

    #[label("an assignment operator")]
    #[inline]
    rule augop = "+=" | "-=" | "*=" | "@=" | "/=" | "//=" | "%=" | "**=" | ">>=" | "<<=" | "&=" | "^=" | "|=";

    rule imported_module = dotted_name ("as" NAME)?;
    rule relative_module = dotted_name | ("." | "...")+ dotted_name?;
    rule dotted_name = NAME ++ ".";
    #[inline]
    rule imported_names = imported_name ++ "," | "(" #[trailing] imported_name ++ "," ")" | "*";
    rule imported_name = NAME ("as" NAME)?;

    rule if_stmt = "if" named_expression ":" suite elif_clause* else_clause?;
    rule elif_clause = "elif" named_expression ":" suite;
    rule else_clause = "else" ":" suite;

    rule while_stmt = "while" named_expression ":" suite else_clause?;

    rule for_stmt = "for" target_list "in" expression_list ":" suite else_clause?;

    #[lookahead(2)]
    rule try_stmt
        = "try" ":" suite ((except_clause+ | except_star_clause+) else_clause? finally_clause? | finally_clause);
    rule except_clause = "except" (expression ("as" NAME)?)? ":" suite;
    rule except_star_clause = "except" "*" expression ("as" NAME)? ":" suite;
    rule finally_clause = "finally" ":" suite;

    rule with_stmt = "with" with_stmt_contents ":" suite;
    /// `with (a, b):` has two items, and `with (a, b) as c:` has one.
    #[inline]
    #[lookahead(*)]
    #[greedy]
    rule with_stmt_contents = "(" #[trailing] with_item ++ "," ")" | with_item ++ ",";
    rule with_item = expression ("as" target)?;

    rule async_stmt = "async" (funcdef | for_stmt | with_stmt);

    rule decorated = decorator+ (funcdef | classdef | #[node(async_stmt)] "async" funcdef);
    rule decorator = "@" named_expression NEWLINE;

    rule classdef = "class" NAME inheritance? ":" suite;
    rule inheritance = "(" argument_list? ")";

    rule funcdef = "def" NAME "(" parameter_list? ")" ("->" expression)? ":" suite;

    rule parameter_list = parameters<defparameter, star_parameter, keywords_parameter>;
    rule defparameter = NAME (":" expression)? ("=" expression)?;
    rule star_parameter = NAME (":" starred_expression)?;
    #[inline]
    rule keywords_parameter = #[node(star_parameter)] NAME (":" expression)?;

    /// The same, without annotations.
    rule lambda_parameters = parameters<lambda_parameter, NAME, NAME>;
    #[inline]
    rule lambda_parameter = #[node(defparameter)] NAME ("=" expression)?;

    /// `Rest` comes after `*`, and `Keywords` after `**`.
    #[inline]
    #[lookahead(2)]
    rule parameters<Plain, Rest, Keywords>
        = Plain ++ "," ("," ("/" ("," after_slash<Plain, Rest, Keywords>?)? | stars<Plain, Rest, Keywords>)?)?
        | stars<Plain, Rest, Keywords>;
    #[inline]
    #[lookahead(2)]
    rule after_slash<Plain, Rest, Keywords>
        = Plain ++ "," ("," stars<Plain, Rest, Keywords>?)? | stars<Plain, Rest, Keywords>;
    #[inline]
    #[lookahead(2)]
    rule stars<Plain, Rest, Keywords>
        = "*" (Rest | "," Plain) ("," Plain)* ("," ("**" Keywords ","?)?)? | "**" Keywords ","?;

    rule match_stmt = "match" subject_expr ":" NEWLINE INDENT case_block+ DEDENT;
    #[inline]
    #[left_factor]
    rule subject_expr = named_expression | #[node(tuple)] starred_item "," starred_list?;
    rule case_block = "case" patterns guard? ":" suite;
    rule guard = "if" named_expression;

    #[inline]
    #[left_factor]
    rule patterns = pattern | #[node(sequence_pattern)] maybe_star_pattern "," maybe_sequence_pattern?;
    #[inline]
    rule maybe_sequence_pattern = #[trailing] maybe_star_pattern ++ ",";
    #[inline]
    rule maybe_star_pattern = #[node(star_pattern)] "*" NAME | pattern;

    #[label("a pattern")]
    #[inline]
    #[left_factor]
    rule pattern = or_pattern | #[node(as_pattern)] or_pattern "as" capture_pattern;
    #[inline]
    #[left_factor]
    rule or_pattern = closed_pattern | #[node(or_pattern)] closed_pattern ("|" closed_pattern)+;

    #[label("a pattern")]
    #[inline]
    #[left_factor]
    rule closed_pattern
        = literal_pattern
        | #[node(wildcard_pattern)] "_"
        | capture_pattern
        | value_pattern
        | #[node(class_pattern)] NAME ("." NAME)* "(" pattern_arguments? ")"
        | #[node(group_pattern)] "(" pattern ")"
        | #[node(sequence_pattern)] "(" (maybe_star_pattern "," maybe_sequence_pattern?)? ")"
        | #[node(sequence_pattern)] "[" maybe_sequence_pattern? "]"
        | mapping_pattern;
    rule literal_pattern = "-"? (NUMBER (("+" | "-") IMAGINARY)? | IMAGINARY) | strings | "None" | "True" | "False";
    rule capture_pattern = NAME;
    rule value_pattern = NAME ("." NAME)+;

    #[inline]
    #[lookahead(2)]
    rule pattern_arguments = pattern ("," pattern_arguments?)? | #[trailing] keyword_pattern ++ ",";
    rule keyword_pattern = NAME "=" pattern;

    rule mapping_pattern = "{" items_pattern? "}";
    #[inline]
    rule items_pattern = key_value_pattern ("," items_pattern?)? | "**" capture_pattern ","?;
    rule key_value_pattern = (literal_pattern | value_pattern) ":" pattern;

    /// Read as expressions that stop before `in`.
    #[inline]
    #[left_factor]
    rule target_list = target | #[node(tuple)] target "," #[trailing] target ** ",";
    #[label("a target")]
    #[inline]
    rule target = starred | primary;

    #[label("an expression")]
    #[inline]
    #[left_factor]
    rule expression_list
        = starred_expression | #[node(tuple)] starred_expression "," #[trailing] starred_expression ** ",";
    #[label("an expression")]
    #[inline]
    rule starred_expression = starred | expression;
    #[inline]
    rule starred_list = #[trailing] starred_item ++ ",";
    #[label("an expression")]
    #[inline]
    rule starred_item = starred | named_expression;
    rule starred = "*" or_expr;

    rule yield_expression = "yield" ("from" expression | expression_list?);

    #[label("an expression")]
    #[inline]
    #[lookahead(2)]
    rule named_expression = assignment_expression | expression;
    rule assignment_expression = NAME ":=" expression;

    #[label("an expression")]
    #[inline]
    #[left_factor]
    rule expression
        = or_test
        | #[node(conditional_expression)] or_test "if" or_test "else" expression
        | #[node(lambda_expr)] "lambda" lambda_parameters? ":" expression;

    /// A prefix operator of a `precedence` block can begin any operand. Python refuses `a + not b` and `await -a`,
    /// so its operators are in three blocks.
    #[label("an expression")]
    #[inline]
    rule or_test = precedence {
        left    = #[node(boolean)] or_test "or" or_test;
        left    = #[node(boolean)] or_test "and" or_test;
        prefix  = #[node(unary)] "not" or_test;
        postfix = #[node(comparison)] or_test #[greedy] (comp_operator or_expr)+;
        atom    = or_expr;
    };
    #[inline]
    rule comp_operator = "<" | ">" | "==" | ">=" | "<=" | "!=" | "is" "not"? | "not"? "in";

    #[label("an expression")]
    #[inline]
    rule or_expr = precedence {
        left   = #[node(binary)] or_expr "|" or_expr;
        left   = #[node(binary)] or_expr "^" or_expr;
        left   = #[node(binary)] or_expr "&" or_expr;
        left   = #[node(binary)] or_expr ("<<" | ">>") or_expr;
        left   = #[node(binary)] or_expr ("+" | "-") or_expr;
        left   = #[node(binary)] or_expr ("*" | "@" | "//" | "/" | "%") or_expr;
        prefix = #[node(unary)] ("-" | "+" | "~") or_expr;
        right  = #[node(binary)] or_expr "**" or_expr;
        atom   = #[node(await_expr)] "await" primary | primary;
    };

    #[label("an expression")]
    #[inline]
    rule primary = precedence {
        postfix = #[node(attributeref)] primary "." NAME
                | #[node(subscription)] primary "[" #[trailing] slice_item ++ "," "]"
                | #[node(call)] primary "(" call_arguments? ")";
        atom    = #[node(identifier)] NAME
                | #[node(literal)] (NUMBER | IMAGINARY | strings | "None" | "True" | "False" | "...")
                | parenthesised | list_display | braced;
    };

    #[inline]
    rule strings = (STRING | LONG_STRING)+ | (BYTES | LONG_BYTES)+;

    #[inline]
    #[left_factor]
    rule parenthesised
        = #[node(parenth_form)] "(" (named_expression | yield_expression) ")"
        | #[node(tuple)] "(" (starred_item "," starred_list?)? ")"
        | #[node(generator_expression)] "(" named_expression comp_for+ ")";

    #[inline]
    #[left_factor]
    rule list_display
        = #[node(list)] "[" starred_list? "]"
        | #[node(list_comprehension)] "[" named_expression comp_for+ "]";

    #[inline]
    #[left_factor]
    rule braced
        = #[node(dict)] "{" #[trailing] dict_item ** "," "}"
        | #[node(dict_comprehension)] "{" key_datum comp_for+ "}"
        | #[node(set)] "{" starred_list "}"
        | #[node(set_comprehension)] "{" named_expression comp_for+ "}";
    #[inline]
    rule dict_item = key_datum | #[node(double_starred)] "**" or_expr;
    rule key_datum = expression ":" expression;

    rule comp_for = "async"? "for" target_list "in" or_test ("if" or_test)*;

    #[label("an expression")]
    #[inline]
    #[left_factor]
    rule slice_item
        = named_expression
        | #[node(starred)] "*" expression
        | #[node(proper_slice)] expression? ":" expression? (":" expression?)?;

    #[inline]
    #[left_factor]
    rule call_arguments = argument_list | #[node(generator_expression)] named_expression comp_for+;

    /// Positional arguments come before all keywords, and `*` before all `**`.
    #[label("an argument")]
    #[inline]
    #[lookahead(2)]
    rule argument_list
        = (named_expression | starred_argument) ("," argument_list?)?
        | keyword_item ("," starred_and_keywords?)?
        | double_starred_argument ("," keywords_arguments?)?;
    #[inline]
    rule starred_and_keywords
        = (keyword_item | starred_argument) ("," starred_and_keywords?)?
        | double_starred_argument ("," keywords_arguments?)?;
    #[inline]
    rule keywords_arguments = #[trailing] (keyword_item | double_starred_argument) ++ ",";
    rule keyword_item = NAME "=" expression;
    #[inline]
    rule starred_argument = #[node(starred)] "*" expression;
    #[inline]
    rule double_starred_argument = #[node(double_starred)] "**" expression;
}
