//! The loop of editing a grammar and building it again. Each edit adds a token, or takes it away.

use std::cell::Cell;
use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use super::scratch::{Dependency, Scratch};
use crate::cargo;
use crate::report::{Score, Target};
use crate::timing::{Comparison, try_compare};

/// A check takes a fraction of a second, so it gets so many times as many pairs.
const CHECKS_PER_ROUND: NonZeroUsize = NonZeroUsize::new(5).unwrap();

/// Some text of a grammar, and the alternative that goes in after it.
type Edit = (&'static str, &'static str);

const LUA_EDIT: Edit = (r#"| "break""#, r#"| "continue""#);
const SQL_EDIT: Edit = ("| select_stmt", r#"| "checkpoint""#);
const C_EDIT: Edit = (r#"| "continue""#, r#"| "leave""#);
const GRAPHQL_EDIT: Edit = (r#"| "null" { Value::Null }"#, r#"| "~" { Value::Null }"#);

struct Editor {
    scratch: Scratch,
    file: PathBuf,
    /// Without the token and with it.
    texts: [String; 2],
    edits: Cell<usize>,
}

impl Editor {
    fn new(scratch: Scratch, file: &str, (place, alternative): Edit) -> Result<Self> {
        let file = scratch.path(file);
        let text = fs::read_to_string(&file).with_context(|| file.display().to_string())?;
        ensure!(text.contains(place), "{} has no `{place}`", file.display());
        let edited = text.replacen(place, &format!("{place} {alternative}"), 1);
        Ok(Self { scratch, file, texts: [text, edited], edits: Cell::new(0) })
    }

    fn edit_and_run(&self, arguments: &[&str]) -> Result<Duration> {
        self.edits.update(|count| count + 1);
        fs::write(&self.file, &self.texts[self.edits.get() % 2])?;
        self.scratch.run(arguments)?.succeeded()
    }
}

/// The first build of each side is not timed.
fn compare(rounds: NonZeroUsize, base: (&Editor, &[&str]), other: (&Editor, &[&str])) -> Result<Comparison> {
    let [base, other] = [base, other].map(|(editor, arguments)| move || editor.edit_and_run(arguments));
    base()?;
    other()?;
    try_compare(rounds, base, other)
}

pub fn checks(rounds: NonZeroUsize, release: &Path) -> Result<Vec<Score>> {
    let lua = |file: &str| fs::read_to_string(release.join("examples/lua/src").join(file));
    let lua = format!(
        "mod long_bracket {{ {} }} pub mod syntax {{ {} }}",
        lua("long_bracket.rs")?,
        lua("syntax.rs")?
    );
    let grammars = [
        ("Lua", &*lua, LUA_EDIT),
        ("C", include_str!("../../samples/edits/c.rs"), C_EDIT),
        ("GraphQL", include_str!("../../samples/edits/graphql.rs"), GRAPHQL_EDIT),
    ];
    let (mut today, mut released) =
        (Scratch::new(Dependency::Ll1(&cargo::repository()))?, Scratch::new(Dependency::Ll1(release))?);
    let (mut scores, check) = (Vec::new(), &["check", "--lib"][..]);
    for (name, source, edit) in grammars {
        let open = |scratch: Scratch| {
            fs::write(scratch.path("src/lib.rs"), source)?;
            Editor::new(scratch, "src/lib.rs", edit)
        };
        let (own, other) = (open(today)?, open(released)?);
        let times = compare(rounds.saturating_mul(CHECKS_PER_ROUND), (&own, check), (&other, check))?;
        scores.push(Score::of_times(
            format!("The release's check of {name}, over today's"),
            &times,
            Target::AtLeast(2.0),
        ));
        (today, released) = (own.scratch, other.scratch);
    }
    Ok(scores)
}

/// Each example is built whole, with its command.
pub fn sql(rounds: NonZeroUsize, release: &Path) -> Result<Vec<Score>> {
    let lua = Editor::new(Scratch::copy_of(release)?, "examples/lua/src/syntax.rs", LUA_EDIT)?;
    let sql = Editor::new(Scratch::copy_of(&cargo::repository())?, "examples/sql/src/syntax.rs", SQL_EDIT)?;
    let score = |what: &str, rounds, command: &[&str], limit| {
        let [of_lua, of_sql] = ["lua", "sql"].map(|package| [command, &["--package", package]].concat());
        let times = compare(rounds, (&lua, &of_lua), (&sql, &of_sql))?;
        let measure = format!("{what} of the SQL example, over the release's Lua example");
        Ok(Score::of_times(measure, &times, Target::AtMost(limit)))
    };
    [
        score("A check", rounds.saturating_mul(CHECKS_PER_ROUND), &["check"], 1.5),
        score("A release build", rounds, &["build", "--release"], 1.0),
    ]
    .into_iter()
    .collect()
}
