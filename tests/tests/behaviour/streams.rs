//! `#[stream]`.

#![deny(warnings)]

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, Read};
use std::ops::Range;

use ll1_runtime::{Error, ErrorKind, ll1_grammar};
use pretty_assertions::assert_eq;

use crate::support::sentences;

/// Gives its bytes so many at a time.
struct Pieces<'a>(&'a [u8], usize);

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.1.min(buffer.len());
        self.0.read(&mut buffer[..length])
    }
}

/// Gives what has been written to it so far. To read past that would block, and so panics.
struct Pipe<'a>(&'a RefCell<VecDeque<io::Result<&'static [u8]>>>);

impl Read for Pipe<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.borrow_mut().pop_front().expect("the read blocks")?.read(buffer)
    }
}

fn all_of(error: &Error) -> String {
    format!("{error:?} {:?} {:?}", error.expected().collect::<Vec<_>>(), error.opener())
}

/// Compares a stream with a rule that is its item repeated, in all that the actions log and in the first error.
macro_rules! assert_streams_alike {
    ($inputs:expr, $stream:path, $parse:path) => {
        for src in $inputs {
            let (src, mut log): (&str, _) = (src.as_ref(), Vec::new());
            let error = $parse(src, &mut log).err().as_ref().map(all_of);
            for size in if src.len() < 100 { [1, 3, 100] } else { [1000, 4099, usize::MAX] } {
                let (mut stream, mut streamed, mut errors) =
                    ($stream(Pieces(src.as_bytes(), size)), Vec::new(), Vec::new());
                while let Some(item) = stream.next(&mut streamed) {
                    errors.extend(item.err().as_ref().map(all_of));
                }
                assert_eq!((errors, &streamed), (Vec::from_iter(error.clone()), &log), "{src:?} by {size}");
            }
        }
    };
}

type Log = Vec<(String, Range<usize>)>;

fn joined(words: &[&str], length: usize) -> Vec<String> {
    sentences(words, length).iter().map(|sentence| sentence.replace(' ', "").replace('_', " ")).collect()
}

ll1_grammar! {
    grammar records(log: &mut Log);

    skip r"\s+";
    skip r"\A#!.*";
    #[nested]
    skip "/*" .. "*/";
    token NUMBER = r"[0-9]+(\.[0-9]+)?";
    token WORD = r"\p{L}+(?!\s*!)";
    token STRING = r#""[^"\n]*""#;

    #[stream]
    pub rule record -> &'src str = text:value ("." value)* span:@ { log.push((text.into(), span)); text };
    rule value -> &'src str = n:NUMBER { n.parse::<u8>()?; n } | WORD | STRING | open:"[" value* "]" { open };
    pub rule all = record*;
}

#[test]
#[ignore = "slow, and left to .ci/run"]
fn a_stream_does_what_a_parse_of_the_whole_does_however_it_is_cut() {
    let words = ["1", ".", "é", "\"", "[", "]", "/*", "*/", "\r\n", "\r", "_", "!", "#!", "\u{FEFF}"];
    assert_streams_alike!(joined(&words, 3), records::stream_record, records::parse_all);
    assert_streams_alike!(
        joined(&["12", ".", "é_", "\n", "[", "!"], 4),
        records::stream_record,
        records::parse_all
    );
}

#[test]
fn positions_are_those_in_the_whole_input() {
    let lines = "[1 \"é\" /* a\r\n */ b.c]\r\n".replace('.', " ").repeat(3000);
    let inputs = [format!("{lines} é [1 2"), format!("{lines} é 999"), format!("{} ]", "é ".repeat(25_000))];
    assert_streams_alike!(inputs, records::stream_record, records::parse_all);
}

ll1_grammar! {
    grammar peeking(log: &mut Log);

    skip " ";
    token NAME = r"[a-z]+";
    #[soft(NAME)]
    token "as";
    #[contextual]
    token REGEX = r"/[^/]*/";

    #[stream]
    #[lookahead(2)]
    pub rule rule = name:NAME "=" (NAME ("/" NAME)? | "~" REGEX)* ("as" ";")? span:@ { log.push((name.into(), span)) };
    pub rule all = rule*;
}

ll1_grammar! {
    grammar searching(log: &mut Log);

    skip " ";

    #[stream]
    #[lookahead(*)]
    pub rule item = "a"+ "." span:@ { log.push(("dot".into(), span)) } | "a"+ tried ("b" "b" "!")? ;
    #[backtrack]
    rule tried = "b" "." span:@ { log.push(("long".into(), span)) } | "b" span:@ { log.push(("short".into(), span)) };
    pub rule all = item*;
}

#[test]
#[ignore = "slow, and left to .ci/run"]
fn choices_may_look_into_the_next_item() {
    let inputs = joined(&["a_", "b=", "/", "~", "as_", ";"], 4);
    assert_streams_alike!(inputs, peeking::stream_rule, peeking::parse_all);
    assert_streams_alike!(joined(&["a", "b", ".", "!"], 5), searching::stream_item, searching::parse_all);
}

ll1_grammar! {
    grammar outline(log: &mut Log);

    skip " ";
    skip r"#[^\r\n]*";
    #[joined("(" .. ")")]
    token NEWLINE = newline;
    token INDENT = indent;
    token DEDENT = dedent;
    #[push(text)]
    token OPEN = "'";
    mode text {
        token TEXT = r"[^']+";
        #[pop]
        token CLOSE = "'";
    }

    #[stream]
    pub rule entry = ("a" | "(" ")" | OPEN TEXT? CLOSE) end span:@ { log.push((String::new(), span)) };
    rule end = NEWLINE | ":" NEWLINE INDENT entry+ DEDENT;
    pub rule all = entry*;
}

#[test]
#[ignore = "slow, and left to .ci/run"]
fn blocks_and_modes_go_on_across_reads() {
    let words = ["a\n", "a:\r\n_", "a", "_", "\n", "#", "(\n)", "'"];
    assert_streams_alike!(joined(&words, 4), outline::stream_entry, outline::parse_all);
}

ll1_grammar! {
    grammar lines;

    skip r"[ \n]+";
    skip "/*" .. "*/";
    token WORD = r"\w+";

    #[stream]
    pub rule list -> Vec<&'src str> = "[" words:WORD* "]" { words };
    #[stream(max = 8)]
    pub rule word -> &'src str = WORD;
    #[stream(max = 100)]
    pub rule short = list;
}

#[test]
fn an_item_is_handed_over_as_soon_as_its_end_is_certain() {
    let written = RefCell::new(VecDeque::new());
    let write = |pieces: &[&'static [u8]]| written.borrow_mut().extend(pieces.iter().copied().map(Ok));
    let mut lists = lines::stream_list(Pipe(&written));
    write(&[b"[a \xC3", b"\xA9b]"]);
    assert_eq!(lists.next(), Some(Ok(vec!["a", "éb"])));
    write(&[b"\n[] [c] /* "]);
    assert_eq!(lists.next(), Some(Ok(vec![])));
    assert_eq!(lists.next(), Some(Ok(vec!["c"])));
    write(&[b"*/ ]"]);
    assert_eq!(
        lists.next().unwrap().unwrap_err().to_string(),
        "2:14: expected `[` or end of input, found `]`"
    );
    assert_eq!(lists.next(), None);

    let mut words = lines::stream_word(Pipe(&written));
    write(&[b"ab", b"c "]);
    assert_eq!(words.next(), Some(Ok("abc")));
    write(&[b"d", b""]);
    assert_eq!(words.next(), Some(Ok("d")));
    assert_eq!(words.next(), None);
    assert_eq!(words.next(), None);
}

#[test]
fn an_interrupted_read_is_tried_again_and_any_other_failure_ends_the_stream() {
    let failure = |kind| Err(io::Error::new(kind, "no luck"));
    let reads = [
        Ok(&b"[a"[..]),
        failure(io::ErrorKind::Interrupted),
        Ok(b"]\n[b"),
        failure(io::ErrorKind::BrokenPipe),
    ];
    let written = RefCell::new(reads.into());
    let mut lists = lines::stream_list(Pipe(&written));
    assert_eq!(lists.next(), Some(Ok(vec!["a"])));
    let error = lists.next().unwrap().unwrap_err();
    assert_eq!(
        (error.kind(), error.to_string()),
        (ErrorKind::Io, "2:3: cannot read the input: no luck".into())
    );
    assert_eq!(
        error.source().unwrap().downcast_ref::<io::Error>().unwrap().kind(),
        io::ErrorKind::BrokenPipe
    );
    assert_eq!(lists.next(), None);
}

#[test]
fn bytes_that_are_not_text_are_an_error_at_their_place() {
    for (src, span, shown) in
        [(&b"[a]\n[\xC3\xA9\xFFb]"[..], 7..8, r"\xFF"), (b"[a]\n[\xC3\xA9\xE2\x82", 7..9, r"\xE2\x82")]
    {
        for size in [1, 2, 100] {
            let mut lists = lines::stream_list(Pieces(src, size));
            assert_eq!(lists.next(), Some(Ok(vec!["a"])));
            let error = lists.next().unwrap().unwrap_err();
            assert_eq!(
                (error.span(), error.to_string()),
                (span.clone(), format!("2:3: the input is not UTF-8: found `{shown}`"))
            );
        }
    }
}

#[test]
fn an_item_past_the_limit_is_too_large_and_trivia_between_items_does_not_count() {
    let src = format!("12345678 {} 123456789", format!("/*{}*/\n", " ".repeat(600)).repeat(2000));
    for size in [5000, usize::MAX] {
        let mut words = lines::stream_word(Pieces(src.as_bytes(), size));
        assert_eq!(words.next(), Some(Ok("12345678")));
        let error = words.next().unwrap().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooLarge);
        assert_eq!(error.to_string(), "2001:2: the item that begins here is too large: the limit is 8 bytes");
    }
    for endless in [b'a', b' '] {
        let error = lines::stream_short(b"[".chain(io::repeat(endless))).next().unwrap().unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::TooLarge, 0..0));
    }
}

#[test]
fn a_long_item_and_a_long_token_come_in_small_pieces() {
    let src = format!("[{} {} /*{}*/]", "a ".repeat(50_000), "b".repeat(200_000), "/ ".repeat(100_000));
    assert_eq!(lines::stream_list(Pieces(src.as_bytes(), 7)).next().unwrap().unwrap().len(), 50_001);
}

ll1_grammar! {
    #[bytes]
    grammar frames<T: From<u8>>(unit: fn(T) -> T);
    token BODY = r"[^\x00]+";
    #[stream]
    pub rule frame -> (T, &'src [u8]) = body:BODY "\0" { (unit(body[0].into()), body) };
}

#[test]
fn a_stream_of_bytes_takes_any_and_can_be_named_and_sent() {
    let mut frames: frames::stream_frame<&[u8]> = frames::stream_frame(b"\xFF\x80\0\xEF\0");
    assert_eq!(frames.next(|n: u32| n + 1), Some(Ok((256, &b"\xFF\x80"[..]))));
    std::thread::spawn(move || assert_eq!(frames.next(|n: u8| n), Some(Ok((0xEF, &b"\xEF"[..])))))
        .join()
        .unwrap();
}

#[test]
fn the_repetition_is_no_rule_of_the_grammar() {
    assert_eq!(lines::GRAMMAR.rules().collect::<Vec<_>>(), ["list", "word", "short"]);
}
