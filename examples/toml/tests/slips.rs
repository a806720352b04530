//! One character left out of a Cargo manifest is one error.

const MANIFEST: &str = include_str!("manifest.toml");

/// Where `sign` stands outside a comment. No string of the manifest holds a `#`, or one of the signs.
fn places(sign: char) -> Vec<usize> {
    let is_in_comment = |at: usize| MANIFEST[..at].rsplit('\n').next().is_some_and(|line| line.contains('#'));
    MANIFEST.match_indices(sign).map(|(at, _)| at).filter(|&at| !is_in_comment(at)).collect()
}

fn assert_each_is_one_error(places: impl IntoIterator<Item = usize>) {
    let (mut tried, mut failures) = (0, Vec::new());
    for at in places {
        let (before, after) = (&MANIFEST[..at], &MANIFEST[at + 1..]);
        let errors = toml::recover(&format!("{before}{after}")).errors;
        tried += 1;
        if errors.len() != 1 {
            let (start, end) = (before.rsplit('\n').next().unwrap(), after.split('\n').next().unwrap());
            let messages: String = errors.iter().map(|error| format!("\n    {error}")).collect();
            failures.push(format!("{start}•{end}{messages}"));
        }
    }
    assert!(tried > 0);
    assert!(failures.is_empty(), "{} of {tried}:\n{}", failures.len(), failures.join("\n"));
}

#[test]
fn the_manifest_is_valid() {
    toml::parse(MANIFEST).unwrap();
}

#[test]
fn a_missing_bracket_is_one_error() {
    assert_each_is_one_error(places(']'));
}

#[test]
fn a_missing_equals_sign_is_one_error() {
    assert_each_is_one_error(places('='));
}

#[test]
fn a_missing_quote_is_one_error() {
    assert_each_is_one_error([places('"'), places('\'')].concat());
}
