//! A data file's bytes to text. Unlike a program, data in an unknown code page is not let through.

use std::fs::File;
use std::io::Read;

use encoding_rs::{DecoderResult, Encoding, WINDOWS_1252};
use orlog_compiler::syntax::{DecodeError, decode_as, encoding_of};
use orlog_runtime::io::os_message;

use super::{Load, Problem, line_after, shown};

pub fn read(load: &mut Load) -> Result<String, Problem> {
    let (source, limit) = (load.report.source, load.world.flags.settings().database_limit);
    let mut bytes = Vec::new();
    File::open(&source.path)
        .and_then(|file| file.take(limit as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| Problem::new(os_message(&error)))?;
    if bytes.len() > limit {
        return Err(Problem::new("the file is larger than --database-limit"));
    }
    let given = source.encoding.filter(|_| Encoding::for_bom(&bytes).is_none());
    let encoding = given.unwrap_or_else(|| encoding_of(&bytes));
    let text = decode_as(&bytes, encoding).map_err(|error| match error {
        DecodeError::Binary => Problem::new("this is a binary file; save it as CSV, TSV or JSON Lines"),
        DecodeError::Malformed(name) => Problem::at(malformed_line(&bytes, encoding), format!("this is not {name}")),
    })?;
    if given.is_none() && encoding == WINDOWS_1252 {
        load.report.warnings.push(doubt_code_page(&bytes)?);
    }
    load.note(encoding.name());
    Ok(text)
}

fn malformed_line(bytes: &[u8], encoding: &'static Encoding) -> usize {
    let (mut decoder, mut buffer) = (encoding.new_decoder(), [0; 4096]);
    let (mut rest, mut line) = (bytes, 1);
    loop {
        let (result, read, written) = decoder.decode_to_utf8_without_replacement(rest, &mut buffer, true);
        (rest, line) = (&rest[read..], line + line_after(&buffer[..written]) - 1);
        if result != DecoderResult::OutputFull {
            return line;
        }
    }
}

/// Bytes that are not UTF-8 are taken for Windows-1252, with a warning, if they look like Western
/// text: accents among ASCII letters. Other scripts make long runs of high bytes.
fn doubt_code_page(bytes: &[u8]) -> Result<Problem, Problem> {
    let at = bytes.utf8_chunks().next().map_or(0, |chunk| chunk.valid().len());
    let line = line_after(&bytes[..at]);
    let is_western = bytes.split(u8::is_ascii).all(|run| run.len() < 4)
        && !bytes.iter().any(|byte| matches!(byte, 0x81 | 0x8d | 0x8f | 0x90 | 0x9d));
    let count = |(good, bad), chunk: std::str::Utf8Chunk| {
        (good + chunk.valid().chars().filter(|c| !c.is_ascii()).count(), bad + chunk.invalid().len())
    };
    let (good, bad): (usize, usize) = bytes.utf8_chunks().fold((0, 0), count);
    if good >= bad {
        let advice = "save the file in one encoding, or name the one that it has with ,encoding=NAME";
        return Err(Problem::at(line, format_args!("this line is not UTF-8, though other text is; {advice}")));
    }
    if good > 0 || !is_western {
        let advice = "name the file's encoding, as in ,encoding=windows-1251 or ,encoding=shift_jis";
        return Err(Problem::at(line, format_args!("this is not UTF-8; {advice}")));
    }
    let is_edge = |byte: &u8| byte.is_ascii() && !byte.is_ascii_alphanumeric();
    let start = bytes[..at].iter().rposition(is_edge).map_or(0, |edge| edge + 1);
    let word = bytes[start..].split(is_edge).next().unwrap_or_default();
    let word = shown(&WINDOWS_1252.decode_without_bom_handling(word).0);
    Ok(Problem::at(line, format_args!("this is not UTF-8; if {word} is wrong, add ,encoding=NAME")))
}
