//! Lexers that are tables: those with classes of Unicode, and those with many states.

use ll1_runtime::ll1_grammar;
use pretty_assertions::assert_eq;

fn expansion(rules: &str) -> String {
    ll1_pipeline::expand::expand(format!("grammar g; {rules}").parse().unwrap()).to_string()
}

#[test]
fn logos_gets_only_what_it_builds_quickly() {
    let has_logos =
        |pattern: &str| expansion(&format!(r#"token T = r"{pattern}"; pub rule r = T;"#)).contains("Logos");
    assert!(has_logos("[a-z]+") && has_logos("<[^>]*>"));
    assert!(!has_logos(r"\w+") && !has_logos("[a-z]{1,99}"));
}

#[test]
fn a_counted_class_of_unicode_counts_characters() {
    ll1_grammar! {
        grammar names;
        token NAME = r"\w{1,32}";
        token LONG = r"@\w{999}";
        pub rule names -> Vec<&'src str> = (NAME | LONG)*;
    }
    let (first, rest) = ("aé語𐐀".repeat(8), "ß1");
    assert_eq!(names::parse_names(&format!("{first}{rest}")).unwrap(), [&*first, rest]);
    assert_eq!(names::parse_names("é€é").unwrap_err().span(), 2..5);
    assert!(names::parse_names(&format!("@{}", "語".repeat(999))).is_ok());
    assert!(names::parse_names(&format!("@{}", "語".repeat(998))).is_err());
}

#[test]
fn the_code_hardly_grows_with_the_count() {
    let size = |count: usize| expansion(&format!(r#"token T = r"\w{{1,{count}}}"; pub rule r = T;"#)).len();
    assert!(size(64) < 2 * size(32) && size(32) < 200_000);
}

#[test]
fn every_character_is_in_a_class_exactly_if_it_should_be() {
    ll1_grammar! {
        grammar letters;
        token GREEK = r"[α-ω\u{D7FF}\u{10FFFF}]";
        token WIDE = r"[\u{80}-\u{7FF}\u{E000}-\u{10000}]";
        pub rule kind -> u8 = GREEK { 1 } | WIDE { 2 };
    }
    let borders = [0x80, 0x3B1, 0x3C9, 0x7FF, 0xD7FF, 0xE000, 0x10000, 0x10FFFF];
    for character in borders.into_iter().flat_map(|it| it - 1..=it + 1).filter_map(char::from_u32) {
        let expected = match character {
            'α'..='ω' | '\u{D7FF}' | char::MAX => Some(1),
            '\u{80}'..='\u{7FF}' | '\u{E000}'..='\u{10000}' => Some(2),
            _ => None,
        };
        assert_eq!(letters::parse_kind(&character.to_string()).ok(), expected, "{character:?}");
    }
}

#[test]
fn patterns_may_tell_more_characters_apart_than_there_are_letters() {
    ll1_grammar! {
        grammar codes;
        token CODE = r"(?x)
              一0|丂1|丄2|丆3|丈4|上5|丌6|与7|丐8|丒9|且0|世1|丘2|业3|东4|丞5|丠6|丢7|两8|並9
            | 丨0|个1|丬2|丮3|丰4|串5|临6|丶7|丸8|为9|丼0|举1|乀2|乂3|乄4|乆5|么6|乊7|乌8|乎9
            | 乐0|乒1|乔2|乖3|乘4|乚5|乜6|乞7|习8|乢9|乤0|书1|乨2|乪3|乬4|乮5|买6|乲7|乴8|乶9
            | 乸0|乺1|乼2|乾3|亀4|亂5|亄6|了7|予8|亊9|二0|于1|亐2|互3|五4|亖5|亘6|亚7|亜8|亞9
            | 亠0|亢1|交2|亦3|亨4|亪5|京6|亮7|亰8|亲9|亴0|亶1|亸2|人3|亼4|亾5|什6|仂7|仄8|仆9
            | 仈0|今1|仌2|从3|仐4|仒5|仔6|他7|付8|仚9|仜0|仞1|仠2|仢3|令4|仦5|仨6|仪7|们8|仮9
            | 仰0|仲1|仴2|件3|仸4|仺5|仼6|仾7|伀8|伂9|伄0|伆1|伈2|伊3|伌4|伎5|伐6|伒7|伔8|伖9";
        token WORD = r"[一-龥]{1,3}";
        pub rule codes -> Vec<bool> = (CODE { true } | WORD { false })*;
    }
    assert_eq!(codes::parse_codes("一0丂1一丂丁丂1").unwrap(), [true, true, false, true]);
    assert_eq!(codes::parse_codes("一0é").unwrap_err().span(), 4..6);
}

#[test]
fn a_grammar_of_bytes_matches_only_whole_characters() {
    ll1_grammar! {
        #[bytes]
        grammar bytes;
        token NAME = r"(?u)\w{1,2}";
        pub rule names -> usize = all:NAME* { all.len() };
    }
    assert_eq!(bytes::parse_names("é語a".as_bytes()).unwrap(), 2);
    assert_eq!(bytes::parse_names(b"a\xC3").unwrap_err().span(), 1..2);
}

#[test]
fn a_pattern_is_refused_for_too_many_states_and_outside_ascii_too() {
    for pattern in ["[αβ]*α[αβ]{20}", "[0-9]{1,99999}"] {
        let rules = format!(r#"token T = r"{pattern}"; pub rule r = T;"#);
        assert!(expansion(&rules).contains("makes the lexer too large"), "{pattern}");
    }
}

#[test]
fn long_keywords_that_differ_only_in_case_are_told_apart() {
    ll1_grammar! {
        grammar words;
        token NAME = r"[A-Za-z]+";
        #[ignore_case]
        token ANY = "transitions";
        pub rule kind -> u8 = "transaction" { 1 } | "TRANSACTION" { 2 } | ANY { 3 } | "transactions" { 4 } | NAME { 0 };
    }
    let words = ["transaction", "TRANSACTION", "TransItions", "transactions", "Transaction", "transactio"];
    assert_eq!(words.map(|word| words::parse_kind(word).unwrap()), [1, 2, 3, 4, 0, 0]);
}
