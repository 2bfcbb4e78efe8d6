//! The value of a `--facts` option: `NAME[(COLUMN, ...)]=FILE[,SETTING=VALUE]...`.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use encoding_rs::Encoding;

use super::dialect::SEPARATORS;
use super::numbers::Mark;

/// A data file and how to read it. A setting that is absent is detected.
#[derive(Clone, Debug, Default)]
pub struct FactSource {
    /// The option as it was given, which parses to this again.
    option: String,
    /// The predicate's name, perhaps after `MODULE:`.
    pub name: String,
    pub path: PathBuf,
    /// The columns that become arguments, by name or number. Empty for all of them.
    pub(super) columns: Vec<String>,
    /// The columns that hold only atoms.
    pub(super) text: Vec<String>,
    pub(super) header: Option<bool>,
    pub(super) skip: Option<usize>,
    pub(super) separator: Option<u8>,
    pub(super) decimal: Option<Mark>,
    pub(super) encoding: Option<&'static Encoding>,
}

impl FromStr for FactSource {
    type Err = String;

    fn from_str(option: &str) -> Result<FactSource, String> {
        const FORM: &str = "expected NAME=FILE, such as person=people.csv";
        let (name, rest) = option.split_at(option.find(['=', '(']).ok_or(FORM)?);
        let mut source = FactSource { option: option.to_owned(), name: name.to_owned(), ..FactSource::default() };
        let is_plain = |word: &str| {
            word.starts_with(|c: char| c.is_alphabetic() && !c.is_uppercase())
                && word.chars().all(|c| c.is_alphanumeric() || c == '_')
        };
        if !name.splitn(2, ':').all(is_plain) {
            return Err("NAME must be a lower-case letter followed by letters, digits and underscores".into());
        }
        let mut file = &rest[1..];
        if rest.starts_with('(') {
            let (columns, after) = file.split_once(")=").ok_or("expected NAME(COLUMN, ...)=FILE")?;
            source.columns = columns.split(',').map(|column| column.trim().to_owned()).collect();
            file = after;
        }
        // From the right, so that a file's name may hold commas.
        while let Some((before, key, value)) = last_setting(file) {
            source.set(key, value)?;
            file = before;
        }
        if file.is_empty() {
            return Err(FORM.into());
        }
        if source.columns.iter().chain(&source.text).any(String::is_empty) {
            return Err("a column needs a name or a number".into());
        }
        Ok(FactSource { path: file.into(), ..source })
    }
}

impl fmt::Display for FactSource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.option)
    }
}

fn last_setting(text: &str) -> Option<(&str, &str, &str)> {
    let (before, value) = text.rsplit_once('=')?;
    let (before, key) = before.rsplit_once(',')?;
    let is_setting = !key.is_empty() && key.bytes().all(|byte| byte.is_ascii_lowercase());
    // A folder may be named `a=1,b=2`.
    (is_setting && (matches!(key, "text" | "sep") || !value.contains('/'))).then_some((before, key, value))
}

impl FactSource {
    fn set(&mut self, key: &str, value: &str) -> Result<(), String> {
        fn once<T>(slot: &mut Option<T>, value: Option<T>, key: &str, expected: &str) -> Result<(), String> {
            let value = value.ok_or_else(|| format!("{key} must be {expected}"))?;
            slot.replace(value).map_or(Ok(()), |_| Err(format!("{key} is given twice")))
        }
        match key {
            "header" => {
                let header = matches!(value, "yes" | "no").then_some(value == "yes");
                once(&mut self.header, header, key, "yes or no")
            }
            "skip" => once(&mut self.skip, value.parse().ok(), key, "a number of lines"),
            "sep" => {
                let named = SEPARATORS.iter().find(|(_, name)| *name == value).map(|&(byte, _)| byte);
                let single = value.bytes().next().filter(|byte| value.len() == 1 && !b"\"\n\r".contains(byte));
                once(&mut self.separator, named.or(single), key, "comma, semicolon, tab, bar or one ASCII character")
            }
            "decimal" => {
                let mark = [Mark::Point, Mark::Comma].into_iter().find(|mark| mark.name() == value);
                once(&mut self.decimal, mark, key, "point or comma")
            }
            "encoding" => {
                let label = match value.to_ascii_lowercase().as_str() {
                    "cp932" => "shift_jis",
                    "cp936" => "gbk",
                    "cp949" => "euc-kr",
                    "cp950" => "big5",
                    "latin-1" => "latin1",
                    _ => value,
                };
                let encoding = Encoding::for_label_no_replacement(label.as_bytes());
                once(&mut self.encoding, encoding, key, "a name such as utf-8, windows-1251, shift_jis or gbk")
            }
            "text" => {
                self.text.push(value.trim().to_owned());
                Ok(())
            }
            _ => Err(format!("{key} is not a setting; there are header, skip, sep, decimal, encoding and text")),
        }
    }

    pub(super) fn has_extension(&self, extensions: &[&str]) -> bool {
        self.path.extension().is_some_and(|own| extensions.iter().any(|extension| own.eq_ignore_ascii_case(extension)))
    }
}
