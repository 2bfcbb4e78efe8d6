//! Breaking text into fields, and tidying its white space.

use super::char_type::is_space;
use super::value::*;
use crate::builtins::Effect::{Logged, Pure};
use crate::builtins::Registry;
use crate::builtins::streams::Target;
use crate::machine::Machine;
use crate::term::{Cell, Outcome, Store};

pub(super) fn register(r: &mut Registry) {
    r.add(
        "split_string(+String, +Separators, +Pad, -Fields)",
        Pure,
        split_string,
        "Breaks String at each of the characters in Separators, and trims those in Pad from each field.",
    );
    r.add("normalize_space(+Output, +Text)", Logged, normalize_space, "Writes Text with single spaces between words.");
}

fn fields<'a>(text: &'a str, separators: &str, pad: &str) -> Vec<&'a str> {
    let is_pad = |c| pad.contains(c);
    let (mut fields, mut rest) = (Vec::new(), text.trim_matches(is_pad));
    while let Some((at, separator)) = rest.char_indices().find(|&(_, c)| separators.contains(c)) {
        fields.push(rest[..at].trim_matches(is_pad));
        rest = &rest[at + separator.len_utf8()..];
        // A run of separators that are also padding counts as one.
        if is_pad(separator) {
            rest = rest.trim_start_matches(is_pad);
        }
    }
    fields.push(rest.trim_matches(is_pad));
    fields
}

fn split_string(m: &mut Machine) -> Outcome {
    let [text, separators, pad, result] = m.args();
    let read = |term| text_of(m, term, Accept::Text, "text");
    let text = read(text)?.into_owned();
    let fields = fields(&text, &read(separators)?, &read(pad)?);
    m.admit_cells(4 * fields.len() + text.len() / 8)?;
    let fields: Vec<Cell> = fields.into_iter().map(|field| m.string(field)).collect();
    let list = m.list(&fields);
    m.unify(result, list)
}

fn normalize_space(m: &mut Machine) -> Outcome {
    let [output, text] = m.args();
    let target = Target::of(m, output)?;
    let text = text_of(m, text, Accept::Atomic, "atomic")?;
    let text = text.split(is_space).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    target.deliver(m, &text)
}
