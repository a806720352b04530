//! GraphQL of October 2021, with a typed syntax tree. It uses only what the first release has.

pub struct Document<'a>(pub Vec<Definition<'a>>);

pub enum Definition<'a> {
    Operation(Operation<'a>),
    Fragment { name: &'a str, on: &'a str, directives: Vec<Directive<'a>>, selections: Vec<Selection<'a>> },
    System { description: Option<&'a str>, item: SystemItem<'a> },
    Extension(SystemItem<'a>),
}

pub struct Operation<'a> {
    pub kind: OperationKind,
    pub name: Option<&'a str>,
    pub variables: Vec<InputValue<'a>>,
    pub directives: Vec<Directive<'a>>,
    pub selections: Vec<Selection<'a>>,
}

pub enum OperationKind {
    Query,
    Mutation,
    Subscription,
}

pub enum Selection<'a> {
    Field(Field<'a>),
    Spread(&'a str, Vec<Directive<'a>>),
    Inline(Option<&'a str>, Vec<Directive<'a>>, Vec<Selection<'a>>),
}

pub struct Field<'a> {
    pub alias: Option<&'a str>,
    pub name: &'a str,
    pub arguments: Vec<(&'a str, Value<'a>)>,
    pub directives: Vec<Directive<'a>>,
    pub selections: Vec<Selection<'a>>,
}

pub struct Directive<'a>(pub &'a str, pub Vec<(&'a str, Value<'a>)>);

pub enum Value<'a> {
    Variable(&'a str),
    Int(i64),
    Float(f64),
    String(&'a str),
    Boolean(bool),
    Null,
    Enum(&'a str),
    List(Vec<Value<'a>>),
    Object(Vec<(&'a str, Value<'a>)>),
}

pub enum Type<'a> {
    Named(&'a str),
    List(Box<Type<'a>>),
    NonNull(Box<Type<'a>>),
}

pub struct InputValue<'a> {
    pub description: Option<&'a str>,
    pub name: &'a str,
    pub ty: Type<'a>,
    pub default: Option<Value<'a>>,
    pub directives: Vec<Directive<'a>>,
}

pub struct FieldDefinition<'a> {
    pub description: Option<&'a str>,
    pub name: &'a str,
    pub arguments: Vec<InputValue<'a>>,
    pub ty: Type<'a>,
    pub directives: Vec<Directive<'a>>,
}

pub struct EnumValue<'a>(pub Option<&'a str>, pub &'a str, pub Vec<Directive<'a>>);

pub enum SystemItem<'a> {
    Schema(Vec<Directive<'a>>, Vec<(OperationKind, &'a str)>),
    Scalar(&'a str, Vec<Directive<'a>>),
    Object(&'a str, Vec<&'a str>, Vec<Directive<'a>>, Vec<FieldDefinition<'a>>),
    Interface(&'a str, Vec<&'a str>, Vec<Directive<'a>>, Vec<FieldDefinition<'a>>),
    Union(&'a str, Vec<Directive<'a>>, Vec<&'a str>),
    Enum(&'a str, Vec<Directive<'a>>, Vec<EnumValue<'a>>),
    Input(&'a str, Vec<Directive<'a>>, Vec<InputValue<'a>>),
    Directive { name: &'a str, arguments: Vec<InputValue<'a>>, repeats: bool, locations: Vec<&'a str> },
}

ll1_runtime::ll1_grammar! {
    pub grammar graphql;

    skip r"[ \t\r\n,]+";
    skip r"#[^\r\n]*";
    token NAME = r"[A-Za-z_][0-9A-Za-z_]*";
    token INT = r"-?(0|[1-9][0-9]*)";
    token FLOAT = r"-?(0|[1-9][0-9]*)(\.[0-9]+([eE][+-]?[0-9]+)?|[eE][+-]?[0-9]+)";
    token STRING = r#""([^"\\\r\n]|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4})*""#;
    token BLOCK_STRING = "\"\"\"" .. "\"\"\"";
    #[soft(NAME)] token QUERY = "query";
    #[soft(NAME)] token MUTATION = "mutation";
    #[soft(NAME)] token SUBSCRIPTION = "subscription";
    #[soft(NAME)] token FRAGMENT = "fragment";
    #[soft(NAME)] token ON = "on";
    #[soft(NAME)] token SCHEMA = "schema";
    #[soft(NAME)] token SCALAR = "scalar";
    #[soft(NAME)] token TYPE = "type";
    #[soft(NAME)] token INTERFACE = "interface";
    #[soft(NAME)] token UNION = "union";
    #[soft(NAME)] token ENUM = "enum";
    #[soft(NAME)] token INPUT = "input";
    #[soft(NAME)] token DIRECTIVE = "directive";
    #[soft(NAME)] token EXTEND = "extend";
    #[soft(NAME)] token IMPLEMENTS = "implements";
    #[soft(NAME)] token REPEATABLE = "repeatable";
    #[soft(NAME)] token TRUE = "true";
    #[soft(NAME)] token FALSE = "false";
    #[soft(NAME)] token NULL = "null";

    pub rule document -> Document<'src> = all:definition+ { Document(all) };

    rule definition -> Definition<'src>
        = it:operation { Definition::Operation(it) }
        | "fragment" name:NAME on:type_condition directives:directive* selections:selection_set
            { Definition::Fragment { name, on, directives, selections } }
        | description:string? item:system_item { Definition::System { description, item } }
        | "extend" item:system_item { Definition::Extension(item) };

    rule operation -> Operation<'src>
        = selections:selection_set
            { Operation { kind: OperationKind::Query, name: None, variables: vec![], directives: vec![], selections } }
        | kind:operation_kind name:NAME? variables:variables? directives:directive* selections:selection_set
            { Operation { kind, name, variables: variables.unwrap_or_default(), directives, selections } };

    rule operation_kind -> OperationKind
        = "query" { OperationKind::Query }
        | "mutation" { OperationKind::Mutation }
        | "subscription" { OperationKind::Subscription };

    rule variables -> Vec<InputValue<'src>> = "(" all:variable_definition+ ")" { all };

    rule variable_definition -> InputValue<'src>
        = name:variable ":" ty:type_reference default:default_value? directives:directive*
            { InputValue { description: None, name, ty, default, directives } };

    rule variable -> &'src str = "$" name:NAME { name };

    rule default_value -> Value<'src> = "=" it:value { it };

    rule selection_set -> Vec<Selection<'src>> = "{" all:selection+ "}" { all };

    rule selection -> Selection<'src> = it:field { Selection::Field(it) } | "..." it:spread { it };

    rule spread -> Selection<'src>
        = name:NAME directives:directive* { Selection::Spread(name, directives) }
        | on:type_condition? directives:directive* all:selection_set { Selection::Inline(on, directives, all) };

    rule type_condition -> &'src str = "on" name:NAME { name };

    rule field -> Field<'src>
        = first:NAME second:(":" name:NAME { name })? arguments:arguments? directives:directive* all:selection_set? {
            let (alias, name) = second.map_or((None, first), |name| (Some(first), name));
            Field { alias, name, arguments: arguments.unwrap_or_default(), directives, selections: all.unwrap_or_default() }
        };

    rule arguments -> Vec<(&'src str, Value<'src>)> = "(" all:argument+ ")" { all };

    rule argument -> (&'src str, Value<'src>) = name:NAME ":" it:value { (name, it) };

    rule directive -> Directive<'src> = "@" name:NAME all:arguments? { Directive(name, all.unwrap_or_default()) };

    rule value -> Value<'src>
        = name:variable { Value::Variable(name) }
        | digits:INT { Value::Int(digits.parse()?) }
        | digits:FLOAT { Value::Float(digits.parse()?) }
        | text:string { Value::String(text) }
        | "true" { Value::Boolean(true) }
        | "false" { Value::Boolean(false) }
        | "null" { Value::Null }
        | name:NAME { Value::Enum(name) }
        | "[" items:value* "]" { Value::List(items) }
        | "{" fields:argument* "}" { Value::Object(fields) };

    rule string -> &'src str = STRING | BLOCK_STRING;

    rule type_reference -> Type<'src>
        = ty:nullable_type bang:"!"? { if bang.is_some() { Type::NonNull(Box::new(ty)) } else { ty } };

    rule nullable_type -> Type<'src>
        = name:NAME { Type::Named(name) }
        | "[" item:type_reference "]" { Type::List(Box::new(item)) };

    rule system_item -> SystemItem<'src>
        = "schema" directives:directive* #[greedy] roots:root_types? { SystemItem::Schema(directives, roots.unwrap_or_default()) }
        | "scalar" name:NAME directives:directive* { SystemItem::Scalar(name, directives) }
        | "type" name:NAME bases:interfaces? directives:directive* #[greedy] fields:fields?
            { SystemItem::Object(name, bases.unwrap_or_default(), directives, fields.unwrap_or_default()) }
        | "interface" name:NAME bases:interfaces? directives:directive* #[greedy] fields:fields?
            { SystemItem::Interface(name, bases.unwrap_or_default(), directives, fields.unwrap_or_default()) }
        | "union" name:NAME directives:directive* members:members?
            { SystemItem::Union(name, directives, members.unwrap_or_default()) }
        | "enum" name:NAME directives:directive* #[greedy] values:enum_values?
            { SystemItem::Enum(name, directives, values.unwrap_or_default()) }
        | "input" name:NAME directives:directive* #[greedy] fields:input_fields?
            { SystemItem::Input(name, directives, fields.unwrap_or_default()) }
        | "directive" "@" name:NAME all:argument_definitions? repeats:"repeatable"? "on" locations:locations
            { SystemItem::Directive { name, arguments: all.unwrap_or_default(), repeats: repeats.is_some(), locations } };

    rule root_types -> Vec<(OperationKind, &'src str)> = "{" all:root_type+ "}" { all };

    rule root_type -> (OperationKind, &'src str) = kind:operation_kind ":" name:NAME { (kind, name) };

    rule interfaces -> Vec<&'src str> = "implements" "&"? names:NAME ++ "&" { names };

    rule members -> Vec<&'src str> = "=" "|"? names:NAME ++ "|" { names };

    rule locations -> Vec<&'src str> = "|"? names:NAME ++ "|" { names };

    rule fields -> Vec<FieldDefinition<'src>> = "{" all:field_definition+ "}" { all };

    rule field_definition -> FieldDefinition<'src>
        = description:string? name:NAME all:argument_definitions? ":" ty:type_reference directives:directive*
            { FieldDefinition { description, name, arguments: all.unwrap_or_default(), ty, directives } };

    rule argument_definitions -> Vec<InputValue<'src>> = "(" all:input_value+ ")" { all };

    rule input_fields -> Vec<InputValue<'src>> = "{" all:input_value+ "}" { all };

    rule input_value -> InputValue<'src>
        = description:string? name:NAME ":" ty:type_reference default:default_value? directives:directive*
            { InputValue { description, name, ty, default, directives } };

    rule enum_values -> Vec<EnumValue<'src>> = "{" all:enum_value+ "}" { all };

    rule enum_value -> EnumValue<'src>
        = description:string? name:NAME directives:directive* { EnumValue(description, name, directives) };
}
