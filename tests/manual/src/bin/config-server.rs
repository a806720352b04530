//! The server that docs/server.md shows.

use server::{Server, Syntax};

ll1_runtime::ll1_grammar! {
    grammar config;

    skip r"\s+";
    skip COMMENT = r"#.*";
    token NAME = r"[a-z_]+";
    token NUMBER = r"[0-9]+";

    pub rule file = entry*;
    rule entry = "set" NAME "=" (NUMBER | "on" | "off") | "group" NAME "{" entry* "}";
}

fn main() -> std::process::ExitCode {
    let syntax = Syntax::new(&["conf"], &config::GRAMMAR, config::tree_file);
    Server::default().with(syntax).run()
}
