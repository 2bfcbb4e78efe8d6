//! JSON Lines: an object or an array a row. Values are read as `solve --format jsonl` writes them.
//!
//! Values stay raw text until they are needed, which keeps every digit of a big integer and the
//! order of an object's keys.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;

use orlog_compiler::syntax::parse_bare_number;
use orlog_runtime::term::Number;
use serde::de::{Deserializer as _, MapAccess, Visitor};
use serde_json::Deserializer;
use serde_json::value::RawValue;

use super::columns::Columns;
use super::store::Value;
use super::{Load, Problem, counted, line_after, shown};

/// Values are converted by recursion.
const DEEPEST: usize = 256;

pub fn read(load: &mut Load, text: &str) -> Result<(), Problem> {
    let source = load.report.source;
    if source.header.is_some() || source.decimal.is_some() {
        return Err(Problem::new("JSON has no header and no decimal mark to set"));
    }
    let rows = rows(load, text)?;
    let Some(&(first_line, first)) = rows.first() else {
        return load.define(Columns::without_rows(source)?).map(drop);
    };
    let are_objects = first.starts_with('{');
    let (mut names, mut places) = (Vec::new(), HashMap::new());
    for &(line, row) in &rows {
        let fault = |message: String| Problem::at(line, message);
        match row.as_bytes()[0] {
            b'{' if are_objects => {
                for (key, _) in members(row).map_err(fault)? {
                    places.entry(key).or_insert_with_key(|key| {
                        names.push(key.clone());
                        names.len() - 1
                    });
                }
            }
            b'[' if !are_objects => {}
            b'{' | b'[' => return Err(fault(format!("objects and arrays are mixed, here and on line {first_line}"))),
            _ => return Err(fault(format!("a row must be an object or an array, not {}", shown(row)))),
        }
    }
    if !are_objects {
        names.resize(elements(first).map_err(|message| Problem::at(first_line, message))?.len(), String::new());
    }
    let columns = Columns::choose(source, names.clone())?;
    let picks = columns.picks();
    let mut relation = load.define(columns)?;
    let mut missing = None;
    for (line, row) in rows {
        let fault = |message: String| Problem::at(line, message);
        let cells = if are_objects {
            let mut cells = vec![None; names.len()];
            for (key, value) in members(row).map_err(fault)? {
                if cells[places[&key]].replace(value).is_some() {
                    return Err(fault(format!("the key {} comes twice", shown(&key))));
                }
            }
            cells
        } else {
            elements(row).map_err(fault)?.into_iter().map(Some).collect()
        };
        if cells.len() != names.len() {
            let found = counted(cells.len(), "element");
            return Err(fault(format!("this array has {found}, but the one on line {first_line} has {}", names.len())));
        }
        let argument = |&(index, is_text): &(usize, bool)| match cells[index] {
            Some(raw) if is_text && !raw.starts_with('"') => Ok(Value::Atom(raw.into())),
            Some(raw) => value(raw, 0),
            None => {
                missing.get_or_insert((line, index));
                Ok(Value::Atom("null".into()))
            }
        };
        load.add(&mut relation, line, &picks.iter().map(argument).collect::<Result<Vec<_>, _>>().map_err(fault)?)?;
    }
    if let Some((line, index)) = missing {
        let message = format!("the key {} is missing; every missing key is read as null", shown(&names[index]));
        load.report.warnings.push(Problem::at(line, message));
    }
    Ok(())
}

/// Each row's line and text. A file that is one array of rows counts as its elements.
fn rows<'a>(load: &mut Load, text: &'a str) -> Result<Vec<(usize, &'a str)>, Problem> {
    let values = Deserializer::from_str(text).into_iter::<&RawValue>().map(|raw| raw.map(RawValue::get));
    let mut rows = values.collect::<Result<Vec<_>, _>>().map_err(|error| {
        Problem::at(error.line(), format_args!("this is not JSON at column {}: {}", error.column(), cause(error)))
    })?;
    let is_document = load.report.source.has_extension(&["json"]);
    let is_row = |raw: &&str| raw.starts_with('{') || (is_document && raw.starts_with('['));
    let inner = if let [only] = rows[..] { elements(only).ok() } else { None };
    match inner.filter(|inner| inner.iter().all(is_row)) {
        Some(inner) => {
            load.note("one JSON array");
            rows = inner;
        }
        None => load.note("JSON Lines"),
    }
    let (mut line, mut passed) = (1, 0);
    let locate = |row: &'a str| {
        let offset = row.as_ptr().addr() - text.as_ptr().addr();
        (line, passed) = (line + line_after(&text.as_bytes()[passed..offset]) - 1, offset);
        (line, row)
    };
    Ok(rows.into_iter().map(locate).collect())
}

/// The message without its position.
fn cause(error: serde_json::Error) -> String {
    error.to_string().split(" at line ").next().unwrap_or_default().to_owned()
}

fn elements(raw: &str) -> Result<Vec<&str>, String> {
    Ok(serde_json::from_str::<Vec<&RawValue>>(raw).map_err(cause)?.into_iter().map(RawValue::get).collect())
}

fn members(raw: &str) -> Result<Vec<(String, &str)>, String> {
    struct Members;
    impl<'a> Visitor<'a> for Members {
        type Value = Vec<(String, &'a str)>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Self::Value, A::Error> {
            let mut members = Vec::new();
            while let Some((key, value)) = map.next_entry::<String, &RawValue>()? {
                members.push((key, value.get()));
            }
            Ok(members)
        }
    }
    Deserializer::from_str(raw).deserialize_map(Members).map_err(cause)
}

/// `raw` is one well-formed JSON value.
fn value(raw: &str, depth: usize) -> Result<Value<'_>, String> {
    if depth > DEEPEST {
        return Err(format!("a value is nested more than {DEEPEST} deep"));
    }
    Ok(match raw.as_bytes()[0] {
        b'"' if raw.contains('\\') => Value::Atom(Cow::Owned(serde_json::from_str(raw).map_err(cause)?)),
        b'"' => Value::Atom(raw[1..raw.len() - 1].into()),
        b't' | b'f' | b'n' => Value::Atom(raw.into()),
        b'[' => Value::List(elements(raw)?.into_iter().map(|raw| value(raw, depth + 1)).collect::<Result<_, _>>()?),
        b'{' => {
            let convert = |(key, raw)| value(raw, depth + 1).map(|value| (key, value));
            object(members(raw)?.into_iter().map(convert).collect::<Result<_, _>>()?)
        }
        _ => {
            let number = match raw.contains(['.', 'e', 'E']) {
                true => raw.parse().ok().filter(|x: &f64| x.is_finite()).map(Number::Float),
                false => raw.parse().ok().map(Number::Int).or_else(|| parse_bare_number(raw)),
            };
            Value::Number(number.ok_or_else(|| format!("{} is too large for a float", shown(raw)))?)
        }
    })
}

fn object(mut members: Vec<(String, Value<'_>)>) -> Value<'_> {
    use std::mem::take;
    match &mut members[..] {
        [(key, Value::Atom(name))] if key == "var" && name.starts_with(|c: char| c == '_' || c.is_uppercase()) => {
            return Value::Variable(take(name));
        }
        [(functor, Value::Atom(name)), (args, Value::List(arguments))]
        | [(args, Value::List(arguments)), (functor, Value::Atom(name))]
            if functor == "functor" && args == "args" =>
        {
            return rational(name, arguments).unwrap_or_else(|| Value::Compound(take(name), take(arguments)));
        }
        _ => {}
    }
    let pairs =
        members.into_iter().map(|(key, value)| Value::Compound("=".into(), vec![Value::Atom(key.into()), value]));
    Value::Compound("json".into(), vec![Value::List(pairs.collect())])
}

fn rational(name: &str, arguments: &[Value]) -> Option<Value<'static>> {
    let digits = |value: &Value| match value {
        Value::Number(Number::Int(n)) => Some(n.to_string()),
        Value::Number(Number::Big(n)) => Some(n.to_string()),
        _ => None,
    };
    let ("rdiv", [numerator, denominator]) = (name, arguments) else { return None };
    parse_bare_number(&format!("{}r{}", digits(numerator)?, digits(denominator)?)).map(Value::Number)
}
