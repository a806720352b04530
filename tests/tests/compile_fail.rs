//! Every refusal and warning, against a snapshot of what the compiler prints.
//!
//! After a change of wording, run this with `TRYBUILD=overwrite` and read the difference.

#[test]
fn mistakes_are_explained_at_the_users_own_tokens() {
    trybuild::TestCases::new().compile_fail("tests/ui/**/*.rs");
}
