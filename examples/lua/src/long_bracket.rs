//! The one part of Lua's lexis that no regular expression can match.

/// How much of `rest` belongs to the string or comment that `opener` began: all up to the end of the
/// first closing bracket with as many `=` as the opener has.
pub(crate) fn long_bracket(opener: &[u8], rest: &[u8]) -> Option<usize> {
    let level = opener.iter().filter(|&&byte| byte == b'=').count();
    // The length of the run of `=` that ends here, if a `]` came before that run.
    let mut run = None;
    for (offset, &byte) in rest.iter().enumerate() {
        run = match byte {
            b']' if run == Some(level) => return Some(offset + 1),
            b']' => Some(0),
            b'=' => run.map(|length| length + 1),
            _ => None,
        };
    }
    None
}
