//! The comment that declares a file's encoding, as in `# -*- coding: latin-1 -*-`.

use encoding_rs::{Encoding, WINDOWS_1252};

/// A file's bytes as UTF-8, if its first two lines declare another encoding. Otherwise they stay as they are.
pub fn transcode(bytes: Vec<u8>) -> Result<Vec<u8>, String> {
    let unmarked = bytes.strip_prefix("\u{FEFF}".as_bytes());
    let Some(name) = declared(unmarked.unwrap_or(&bytes)) else { return Ok(bytes) };
    if name == "utf-8" || name.starts_with("utf-8-") {
        return Ok(bytes);
    }
    if unmarked.is_some() {
        return Err(format!("after a byte-order mark the encoding has to be `utf-8`, not `{name}`"));
    }
    let encoding = encoding(&name).ok_or_else(|| format!("the encoding `{name}` is not known"))?;
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
    Ok(text.ok_or_else(|| format!("the file is not valid `{name}`"))?.into_owned().into_bytes())
}

/// In lower case, and with `-` for `_`. The second line counts only if the first has no code.
fn declared(bytes: &[u8]) -> Option<String> {
    let lines = bytes.split(|&byte| byte == b'\n').take(2).map(<[u8]>::trim_ascii_start);
    lines.take_while(|line| line.first().is_none_or(|&first| first == b'#')).find_map(|line| {
        let line = String::from_utf8_lossy(line);
        line.split("coding").skip(1).find_map(|rest| {
            let rest = rest.strip_prefix([':', '='])?.trim_start_matches([' ', '\t']);
            let name =
                rest.split(|part: char| !part.is_ascii_alphanumeric() && !"-_.".contains(part)).next()?;
            (!name.is_empty()).then(|| name.to_ascii_lowercase().replace('_', "-"))
        })
    })
}

fn encoding(name: &str) -> Option<&'static Encoding> {
    let label = match name {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        _ => name,
    };
    let spellings = [label.to_owned(), label.replace('-', ""), label.replacen("latin-", "latin", 1)];
    let known = spellings.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()));
    // Any other code page extends ASCII too, so only the letters in names could be misread.
    let is_code_page = ["cp", "mac", "iso", "latin-"].iter().any(|family| name.starts_with(family));
    known.filter(|encoding| encoding.is_ascii_compatible()).or(is_code_page.then_some(WINDOWS_1252))
}
