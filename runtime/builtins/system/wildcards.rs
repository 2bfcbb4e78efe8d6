//! Patterns for file names: `*`, `?`, `[a-z]` and `{a,b}`.

use std::path::Path;

use super::files::entries;
use super::name_of;
use crate::builtins::Effect::{Leftmost, Pure};
use crate::builtins::Registry;
use crate::machine::Machine;
use crate::term::{Cell, Error, Outcome, Store};

pub(super) fn register(r: &mut Registry) {
    r.add("wildcard_match(+Pattern, +Name)", Pure, wildcard_match, "Name matches a pattern for file names.");
    r.add(
        "expand_file_name(+Pattern, -Files)",
        Leftmost,
        expand_file_name,
        "The files that match Pattern, after `~` and `$NAME` are replaced.",
    );
}

/// Follows every way of matching at once, so that no pattern takes long.
fn matches(pattern: &str, name: &str) -> bool {
    let name: Vec<char> = name.chars().collect();
    // Whether the pattern so far can match each prefix of the name.
    let mut reached: Vec<bool> = (0..=name.len()).map(|length| length == 0).collect();
    // For each open brace: what was reached before it, and what its finished alternatives reach.
    let mut braces: Vec<(Vec<bool>, Vec<bool>)> = Vec::new();
    let step = |reached: &[bool], accepts: &dyn Fn(char) -> bool| {
        [false].into_iter().chain(reached.iter().zip(&name).map(|(&here, &c)| here && accepts(c))).collect()
    };
    let mut rest = pattern.chars();
    while let Some(c) = rest.next() {
        match (c, braces.last_mut()) {
            ('*', _) => (1..reached.len()).for_each(|i| reached[i] |= reached[i - 1]),
            ('?', _) => reached = step(&reached, &|_| true),
            ('[', _) if rest.as_str().contains(']') => {
                let set: Vec<char> = rest.by_ref().take_while(|&c| c != ']').collect();
                let in_range = |c| set.windows(3).any(|range| range[1] == '-' && (range[0]..=range[2]).contains(&c));
                let listed = |c| set.contains(&c) && (c != '-' || set.starts_with(&['-']) || set.ends_with(&['-']));
                reached = step(&reached, &|c| listed(c) || in_range(c));
            }
            ('{', _) => braces.push((reached.clone(), vec![false; reached.len()])),
            (',' | '}', Some((before, done))) => {
                done.iter_mut().zip(&reached).for_each(|(done, &now)| *done |= now);
                reached.clone_from(if c == ',' { before } else { done });
                braces.pop_if(|_| c == '}');
            }
            _ => {
                let literal = if c == '\\' { rest.next().unwrap_or(c) } else { c };
                reached = step(&reached, &|c| c == literal);
            }
        }
    }
    reached[name.len()]
}

fn wildcard_match(m: &mut Machine) -> Outcome {
    let [pattern, name] = m.args();
    Ok(matches(&name_of(m, pattern)?, &name_of(m, name)?))
}

fn with_variables(m: &Machine, pattern: &str) -> Result<String, Error> {
    let pattern = match pattern.strip_prefix('~') {
        Some(rest) if rest.is_empty() || rest.starts_with('/') => format!("$HOME{rest}"),
        _ => pattern.to_owned(),
    };
    let mut pieces = pattern.split('$');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let end = piece.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(piece.len());
        let (name, rest) = piece.split_at(end);
        let value = if name.is_empty() { Some("$".to_owned()) } else { m.world().streams.host.variable(name) };
        text += &(value.ok_or_else(|| Error::existence("variable", m.intern(name)))? + rest);
    }
    Ok(text)
}

fn expand_file_name(m: &mut Machine) -> Outcome {
    let [pattern, result] = m.args();
    let pattern = with_variables(m, &name_of(m, pattern)?)?;
    let is_wild = |text: &str| text.contains(['*', '?', '[', '{']);
    let mut paths = vec![String::new()];
    for (i, part) in pattern.split('/').enumerate() {
        let extend = |path: String| {
            let directory = if i == 0 { path } else { path + "/" };
            if !is_wild(part) {
                return vec![directory + part];
            }
            let names = entries(Path::new(".").join(&directory)).unwrap_or_default().into_iter();
            let visible = names.filter(|name| part.starts_with('.') || !name.starts_with('.'));
            visible.filter(|name| matches(part, name)).map(|name| directory.clone() + &name).collect()
        };
        paths = paths.into_iter().flat_map(extend).collect();
    }
    let found = paths.iter().filter(|path| !is_wild(&pattern) || Path::new(path).exists());
    let found: Vec<Cell> = found.map(|path| m.intern(path).into()).collect();
    let list = m.list(&found);
    m.unify(result, list)
}
