//! The grammar. Its rules have the names and the order of section 9 of the reference manual.
//!
//! The bindings are for views: they are those that an outline of functions needs.

use ll1_runtime::ll1_grammar;

use crate::long_bracket::long_bracket;

ll1_grammar! {
    /// Lua 5.4.
    #[bytes]
    #[views]
    pub grammar grammar;

    skip SPACE = r"[ \t\n\r\v\f]+";
    // Lua's loader drops this line before the lexer sees it, and does not take `\r` for its end.
    // The `\n` is part of it so that a bare `#` is longer than the operator.
    skip SHEBANG = r"\A#[^\n]*\n?";
    // It stops short of the second `[` in `--[==[`, and so loses to the long form.
    skip COMMENT = r"--([^\[\n\r].*|\[=*([^=\[\n\r].*)?)?";
    #[label("a long comment")]
    #[scan(long_bracket)]
    skip LONG_COMMENT = r"--\[=*\[";

    #[label("a name")]
    token NAME = r"[A-Za-z_][0-9A-Za-z_]*";

    #[label("a number")]
    token NUMERAL = r"(?x)
        ( [0-9]+ \.? [0-9]* | \. [0-9]+ ) ( [eE] [+-]? [0-9]+ )?
      | 0 [xX] ( [[:xdigit:]]+ \.? [[:xdigit:]]* | \. [[:xdigit:]]+ ) ( [pP] [+-]? [0-9]+ )?
    ";
    // A numeral runs on through any letters and dots that touch it, so `3x` and `1..2` are each one
    // token, which no rule takes. On a good numeral this ties with `NUMERAL`, and the earlier wins.
    #[label("a malformed number")]
    #[allow(unused)]
    token MALFORMED_NUMERAL = r"(?x)
        ( \.? [0-9] ( [0-9.]* [eE] [+-] )? | 0 [xX] [[:xdigit:].]* [pP] [+-] ) [0-9A-Za-z_.]*
    ";

    // A decimal escape takes three digits if it can, so `\256` is too large and not `\25` then `6`.
    // That is why the pattern lets a digit follow anything but an escape of one or two digits.
    #[label("a string")]
    token DOUBLE_QUOTED = r#"(?x)
        " [0-9]* (
            ( \\ [0-9]{1,2} )*
            ( [^"\\\n\r0-9]
            | \\ ( [abfnrtv\\"'] | \n \r? | \r \n? | z [[:space:]]*
                 | [01] [0-9]{2} | 2 [0-4] [0-9] | 25 [0-5]
                 | x [[:xdigit:]]{2}
                 | u \{ 0* ( [0-7] [[:xdigit:]]{7} | [[:xdigit:]]{1,7} ) \} )
            ) [0-9]*
        )* ( \\ [0-9]{1,2} )* "
    "#;
    #[label("a string")]
    token SINGLE_QUOTED = r#"(?x)
        ' [0-9]* (
            ( \\ [0-9]{1,2} )*
            ( [^'\\\n\r0-9]
            | \\ ( [abfnrtv\\"'] | \n \r? | \r \n? | z [[:space:]]*
                 | [01] [0-9]{2} | 2 [0-4] [0-9] | 25 [0-5]
                 | x [[:xdigit:]]{2}
                 | u \{ 0* ( [0-7] [[:xdigit:]]{7} | [[:xdigit:]]{1,7} ) \} )
            ) [0-9]*
        )* ( \\ [0-9]{1,2} )* '
    "#;
    #[label("a string")]
    #[scan(long_bracket)]
    token LONG_STRING = r"\[=*\[";

    /// A file, or the argument of `load`.
    pub rule chunk = block;

    rule block = stat* retstat?;

    /// A statement may begin with `(`, but as the manual says, `f() (g)()` is one statement.
    #[label("a statement")]
    #[left_factor]
    #[greedy]
    rule stat
        = ";"
        | targets:varlist "=" values:explist
        | functioncall
        | label
        | "break"
        | "goto" NAME
        | "do" block "end"
        | "while" exp "do" block "end"
        | "repeat" block "until" exp
        | "if" exp "then" block ("elseif" exp "then" block)* ("else" block)? "end"
        | "for" NAME "=" exp "," exp ("," exp)? "do" block "end"
        | "for" namelist "in" explist "do" block "end"
        | "function" name:funcname body:funcbody
        | "local" "function" local_name:NAME body:funcbody
        | "local" locals:attnamelist ("=" values:explist)?;

    rule attnamelist = (names:NAME attrib?) ++ ",";

    rule attrib = "<" NAME ">";

    #[label("a statement")]
    rule retstat = "return" explist? ";"?;

    rule label = "::" NAME "::";

    rule funcname = NAME ++ "." (":" NAME)?;

    rule varlist = var ++ ",";

    rule var = NAME | prefixexp "[" exp "]" | prefixexp "." NAME;

    /// Among parameters, a comma may lead to `...` instead of another name.
    #[lookahead(2)]
    rule namelist = NAME ++ ",";

    rule explist = exp ++ ",";

    /// The levels are those of section 3.4.8.
    #[label("an expression")]
    rule exp = precedence {
        left   = exp "or" exp;
        left   = exp "and" exp;
        left   = exp "<" exp | exp ">" exp | exp "<=" exp | exp ">=" exp
               | exp "~=" exp | exp "==" exp;
        left   = exp "|" exp;
        left   = exp "~" exp;
        left   = exp "&" exp;
        left   = exp "<<" exp | exp ">>" exp;
        right  = exp ".." exp;
        left   = exp "+" exp | exp "-" exp;
        left   = exp "*" exp | exp "/" exp | exp "//" exp | exp "%" exp;
        prefix = "not" exp | "#" exp | "-" exp | "~" exp;
        right  = exp "^" exp;
        atom   = "nil" | "false" | "true" | NUMERAL | string | "..."
               | functiondef | prefixexp | tableconstructor;
    };

    /// In `a = b (f)()`, the parenthesis calls `b` and does not begin a statement.
    #[left_recursive]
    #[greedy]
    rule prefixexp = var | functioncall | "(" exp ")";

    rule functioncall = prefixexp args | prefixexp ":" NAME args;

    #[label("arguments")]
    rule args = "(" explist? ")" | tableconstructor | string;

    rule functiondef = "function" body:funcbody;

    rule funcbody = "(" parameters:parlist? ")" block "end";

    rule parlist = namelist ("," "...")? | "...";

    rule tableconstructor = "{" fieldlist? "}";

    rule fieldlist = #[trailing] field ++ fieldsep;

    /// Only the second token tells `{ x = 1 }` from `{ x + 1 }`.
    #[label("a field")]
    #[lookahead(2)]
    rule field = "[" exp "]" "=" exp | key:NAME "=" value:exp | exp;

    #[inline]
    rule fieldsep = "," | ";";

    /// The manual's `LiteralString`.
    #[inline]
    rule string = DOUBLE_QUOTED | SINGLE_QUOTED | LONG_STRING;
}
