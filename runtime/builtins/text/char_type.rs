//! Classes of characters: `char_type/2` and `code_type/2`.
//!
//! The classes are those of the C library in a UTF-8 locale, whatever the locale is. When the
//! character or the class is unbound, `library/system/text.pl` enumerates it.

use orlog_compiler::syntax::chars::{self, Class};
use unicode_general_category::{GeneralCategory as Category, get_general_category as category};

use super::value::*;
use crate::builtins::Effect::Pure;
use crate::builtins::Registry;
use crate::machine::Machine;
use crate::term::{Atom, Cell, Error, Outcome, Store, Terms, View, atom};

pub(super) fn register(r: &mut Registry) {
    r.add("char_type(?Char, ?Type)", Pure, |m| classify(m, Kind::Chars), "Char is of Type, as `alpha` or `digit(W)`.");
    r.add("code_type(?Code, ?Type)", Pure, |m| classify(m, Kind::Codes), "Like char_type/2, but it gives codes.");
    r.add("$next_code_of_type(+From, +Type, -Code)", Pure, next_of_type, "The first code of Type from From on.");
}

/// A character whose other case is several characters, as with `ß`, stays as it is.
pub(super) fn upper_case(c: char) -> char {
    let mut upper = c.to_uppercase();
    if upper.len() == 1 { upper.next().unwrap_or(c) } else { c }
}

pub(super) fn lower_case(c: char) -> char {
    c.to_lowercase().next().unwrap_or(c)
}

/// White space, but for the kinds that forbid a line break.
pub(super) fn is_space(c: char) -> bool {
    c.is_whitespace() && !matches!(c, '\u{85}' | '\u{a0}' | '\u{2007}' | '\u{202f}')
}

fn is_decimal(c: char) -> bool {
    category(c) == Category::DecimalNumber
}

fn is_alpha(c: char) -> bool {
    c.is_alphabetic() || !c.is_ascii() && is_decimal(c)
}

fn is_alnum(c: char) -> bool {
    c.is_ascii_digit() || is_alpha(c)
}

fn is_control(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}')
}

fn is_print(c: char) -> bool {
    !is_control(c) && category(c) != Category::Unassigned
}

fn is_graph(c: char) -> bool {
    is_print(c) && !is_space(c)
}

/// Unicode keeps each script's digits in order, in runs of ten.
fn decimal_weight(c: char) -> Option<u32> {
    is_decimal(c).then(|| ('\0'..c).rev().take_while(|&before| is_decimal(before)).count() as u32 % 10)
}

#[derive(Clone, Copy)]
enum Type {
    Class(fn(char) -> bool),
    EndOfFile,
    /// A digit and its weight.
    Weight(fn(char) -> Option<u32>),
    /// From the character to the argument, and from the argument to the character.
    Pair(fn(char) -> Option<char>, fn(char) -> Option<char>),
}

/// A type, its argument if it has one, and the last character that can be of it.
fn type_of(m: &Machine, term: Cell) -> Result<(Type, Cell, char), Error> {
    let (name, argument) = match m.view(term) {
        View::Atom(name) => (name.text(), None),
        View::Compound(name, &[argument]) => (name.text(), Some(m.deref(argument))),
        _ => return Err(Error::expected("char_type", term)),
    };
    let found = match argument {
        None => class(name),
        Some(_) => relation(name),
    };
    let narrow = matches!(
        name,
        "ascii" | "white" | "digit" | "xdigit" | "end_of_line" | "newline" | "period" | "quote" | "paren"
    );
    let found = found.ok_or_else(|| Error::type_error("char_type", term))?;
    Ok((found, argument.unwrap_or(Cell::NIL), if narrow { '\x7f' } else { char::MAX }))
}

fn class(name: &str) -> Option<Type> {
    Some(Type::Class(match name {
        "alnum" => is_alnum,
        "alpha" => is_alpha,
        "csym" => |c| c == '_' || is_alnum(c),
        "csymf" => |c| c == '_' || is_alpha(c),
        "prolog_var_start" => |c| chars::class(c) == Class::Upper,
        "prolog_atom_start" => |c| chars::class(c) == Class::Lower,
        "prolog_identifier_continue" => chars::is_alphanumeric,
        "prolog_symbol" => chars::is_symbol,
        "decimal" => is_decimal,
        "ascii" => |c| c.is_ascii(),
        "white" => |c| matches!(c, ' ' | '\t'),
        "cntrl" => is_control,
        "digit" => |c| c.is_ascii_digit(),
        "space" => is_space,
        "print" => is_print,
        "graph" => is_graph,
        "lower" => char::is_lowercase,
        "upper" => char::is_uppercase,
        "punct" => |c| is_graph(c) && !is_alnum(c),
        "end_of_line" => |c| matches!(c, '\n'..='\r'),
        "newline" => |c| c == '\n',
        "period" => |c| matches!(c, '.' | '!' | '?'),
        "quote" => |c| matches!(c, '\'' | '"' | '`'),
        "end_of_file" => return Some(Type::EndOfFile),
        _ => return None,
    }))
}

fn relation(name: &str) -> Option<Type> {
    let down = |c: char| c.is_uppercase().then(|| lower_case(c));
    let up = |c: char| c.is_lowercase().then(|| upper_case(c));
    Some(match name {
        "digit" => Type::Weight(|c| c.to_digit(10)),
        "xdigit" => Type::Weight(|c| c.to_digit(16)),
        "decimal" => Type::Weight(decimal_weight),
        "upper" => Type::Pair(down, up),
        "lower" => Type::Pair(up, down),
        "to_lower" => Type::Pair(|c| Some(upper_case(c)), |c| Some(lower_case(c))),
        "to_upper" => Type::Pair(|c| Some(lower_case(c)), |c| Some(upper_case(c))),
        "paren" => Type::Pair(|c| ")]}".chars().nth("([{".find(c)?), |c| "([{".chars().nth(")]}".find(c)?)),
        _ => return None,
    })
}

fn classify(m: &mut Machine, kind: Kind) -> Outcome {
    let [subject, wanted] = m.args();
    let (chars, predicate) = if kind == Kind::Chars { (true, atom!("char_type")) } else { (false, atom!("code_type")) };
    let cell = |c| if chars { Atom::from_char(c).into() } else { code_cell(c) };
    let enumerate = |m: &mut Machine, helper| {
        let goal = m.compound(helper, &[predicate.into(), subject, wanted]);
        m.tail_call(Atom::SYSTEM, goal)
    };
    if wanted.is_var() && !subject.is_var() {
        return enumerate(m, atom!("$each_char_type"));
    }
    let (found, argument, _) = type_of(m, wanted)?;
    if subject.is_var() {
        let answer = match found {
            Type::EndOfFile => Some(if chars { Atom::END_OF_FILE.into() } else { Cell::small(-1) }),
            _ if argument.is_var() => return enumerate(m, atom!("$each_char")),
            Type::Class(_) => return enumerate(m, atom!("$each_char")),
            Type::Weight(weight) => argument
                .as_small()
                .and_then(|n| char::from_digit(n.try_into().ok()?, 16))
                .filter(|&c| weight(c).is_some())
                .map(cell),
            Type::Pair(_, backward) => backward(char_of(m, argument)?).map(cell),
        };
        return answer.map_or(Ok(false), |answer| m.unify(subject, answer));
    }
    if subject == Cell::small(-1) || subject == Atom::END_OF_FILE.into() {
        return Ok(matches!(found, Type::EndOfFile));
    }
    let c = char_of(m, subject)?;
    match found {
        Type::Class(holds) => Ok(holds(c)),
        Type::EndOfFile => Ok(false),
        Type::Weight(weight) => weight(c).map_or(Ok(false), |n| m.unify(argument, Cell::small(n.into()))),
        Type::Pair(forward, _) if argument.is_var() => forward(c).map_or(Ok(false), |c| m.unify(argument, cell(c))),
        Type::Pair(forward, backward) => {
            Ok(char_of(m, argument).is_ok_and(|other| forward(c) == Some(other) || backward(other) == Some(c)))
        }
    }
}

fn next_of_type(m: &mut Machine) -> Outcome {
    let [from, wanted, code] = m.args();
    let (found, _, last) = type_of(m, wanted)?;
    let from = u32::try_from(m.integer_of(from)?).unwrap_or(u32::MAX);
    let next = (from..=last.into()).filter_map(char::from_u32).find(|&c| match found {
        Type::Class(holds) => holds(c),
        Type::EndOfFile => false,
        Type::Weight(weight) => weight(c).is_some(),
        Type::Pair(forward, _) => forward(c).is_some(),
    });
    next.map_or(Ok(false), |c| m.unify(code, code_cell(c)))
}
