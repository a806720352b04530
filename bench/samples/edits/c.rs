//! C11 after preprocessing, with no actions. It uses only what the first release has, and so takes a name that ends
//! in `_t` for a type.

ll1_runtime::ll1_grammar! {
    pub grammar c;

    skip r"[ \t\r\n]+";
    skip r"(//|#)[^\n]*";
    skip "/*" .. "*/";
    token TYPE_NAME = r"[A-Za-z_][0-9A-Za-z_]*_t";
    token NAME = r"[A-Za-z_][0-9A-Za-z_]*";
    token INTEGER = r"([0-9]+|0[xX][0-9A-Fa-f]+)([uU](l|L|ll|LL)?|(l|L|ll|LL)[uU]?)?";
    token FLOAT = r"(([0-9]+\.[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?|[0-9]+[eE][+-]?[0-9]+)[flFL]?";
    token CHARACTER = r"[LuU]?'([^'\\\n]|\\.)+'";
    token STRING = r#"(u8|[LuU])?"([^"\\\n]|\\.)*""#;

    pub rule translation_unit = external_declaration*;

    rule external_declaration
        = specifiers (";" | declarator (block | initialization? ("," init_declarator)* ";"))
        | static_assertion;

    rule declaration = specifiers init_declarator ** "," ";" | static_assertion;
    rule static_assertion = "_Static_assert" "(" conditional "," STRING+ ")" ";";
    rule specifiers = (storage_class | type_specifier | qualifier | function_specifier | alignment)+;
    rule storage_class = "typedef" | "extern" | "static" | "_Thread_local" | "auto" | "register";
    rule type_specifier
        = "void" | "char" | "short" | "int" | "long" | "float" | "double" | "signed" | "unsigned" | "_Bool"
        | "_Complex" | record | enumeration | TYPE_NAME;
    rule qualifier = "const" | "restrict" | "volatile" | "_Atomic";
    rule function_specifier = "inline" | "_Noreturn";
    rule alignment = "_Alignas" "(" (type_name | conditional) ")";

    rule record = ("struct" | "union") (NAME members? | members);
    rule members = "{" member+ "}";
    rule member = type_words member_declarator ** "," ";" | static_assertion;
    rule type_words = (type_specifier | qualifier)+;
    rule member_declarator = declarator (":" conditional)? | ":" conditional;
    rule enumeration = "enum" (NAME enumerators? | enumerators);
    #[lookahead(2)]
    rule enumerators = "{" enumerator ("," enumerator)* ","? "}";
    rule enumerator = NAME ("=" conditional)?;

    rule init_declarator = declarator initialization?;
    rule initialization = "=" initializer;
    rule declarator = pointer* (NAME | "(" declarator ")") suffix*;
    rule pointer = "*" qualifier*;
    rule suffix = dimension | "(" parameters? ")";
    rule dimension = "[" ("static" | qualifier)* assignment? "]";
    rule parameters = parameter ++ ",";
    rule parameter = specifiers any_declarator | "...";
    rule any_declarator = pointer* ((NAME | dimension | "(" (parameters | any_declarator) ")") suffix*)?;
    rule type_name = type_words any_declarator;

    rule initializer = assignment | initializer_list;
    #[lookahead(2)]
    rule initializer_list = "{" designated ("," designated)* ","? "}";
    rule designated = (designator+ "=")? initializer;
    rule designator = "[" conditional "]" | "." NAME;

    #[lookahead(2)]
    rule statement = labeled | block | expression? ";" | selection | iteration | jump;
    rule labeled = (NAME | "case" conditional | "default") ":" statement;
    rule block = "{" (declaration | statement)* "}";
    rule selection
        = "if" "(" expression ")" statement #[greedy] ("else" statement)?
        | "switch" "(" expression ")" statement;
    rule iteration
        = "while" "(" expression ")" statement
        | "do" statement "while" "(" expression ")" ";"
        | "for" "(" (declaration | expression? ";") expression? ";" expression? ")" statement;
    rule jump = ("goto" NAME | "continue" | "break" | "return" expression?) ";";

    rule expression = assignment ++ ",";
    rule assignment = conditional (assignment_operator assignment)?;
    rule assignment_operator = "=" | "*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | "&=" | "^=" | "|=";
    rule conditional = binary ("?" expression ":" conditional)?;
    rule binary = precedence {
        left = binary "||" binary;
        left = binary "&&" binary;
        left = binary "|" binary;
        left = binary "^" binary;
        left = binary "&" binary;
        left = binary "==" binary | binary "!=" binary;
        left = binary "<" binary | binary ">" binary | binary "<=" binary | binary ">=" binary;
        left = binary "<<" binary | binary ">>" binary;
        left = binary "+" binary | binary "-" binary;
        left = binary "*" binary | binary "/" binary | binary "%" binary;
        atom = cast;
    };
    #[lookahead(2)]
    rule cast = "(" type_name ")" (cast | initializer_list postfix*) | unary;
    #[lookahead(2)]
    rule unary
        = primary postfix*
        | ("++" | "--") unary
        | ("&" | "*" | "+" | "-" | "~" | "!") cast
        | "sizeof" (unary | "(" type_name ")")
        | "_Alignof" "(" type_name ")";
    rule postfix = "[" expression "]" | "(" assignment ** "," ")" | ("." | "->") NAME | "++" | "--";
    rule primary = NAME | INTEGER | FLOAT | CHARACTER | STRING+ | "(" expression ")" | generic_selection;
    rule generic_selection = "_Generic" "(" assignment ("," association)+ ")";
    rule association = (type_name | "default") ":" assignment;
}
