//! Reading, setting and creating Prolog flags.

use super::Effect::{Barrier, Pure};
use super::Registry;
use super::syntax_options::{boolean, choice, scan_options};
use crate::machine::Machine;
use crate::program::{Flag, FlagType};
use crate::term::{Atom, Attributes, Cell, Error, Number, Outcome, Store, TermBuf, Terms, atom, walk};

/// Flags whose other values would change a program's results, and are not implemented.
const DEFAULT_ONLY: &[&str] = &[
    "allow_dot_in_atom",
    "allow_variable_name_as_functor",
    "character_escapes_unicode",
    "determinism_error",
    "file_name_variables",
    "fileerrors",
    "float_overflow",
    "float_rounding",
    "float_undefined",
    "float_underflow",
    "float_zero_div",
    "on_error",
    "on_warning",
    "protect_static_code",
    "rational_syntax",
    "var_prefix",
];

pub(super) fn register(r: &mut Registry) {
    r.add("current_prolog_flag(?Flag, ?Value)", Pure, current_prolog_flag, "Flag has Value.");
    r.add("$host_flag(+Flag, ?Value)", Pure, host_flag, "A flag that the host may not have made, even in ISO mode.");
    r.add("set_prolog_flag(+Flag, +Value)", Barrier, set_prolog_flag, "Changes a flag.");
    r.add(
        "create_prolog_flag(+Flag, +Value, +Options)",
        Barrier,
        create_prolog_flag,
        "Makes a flag, with the options `type`, `access` and `keep`.",
    );
}

fn current_prolog_flag(m: &mut Machine) -> Outcome {
    let [name, value] = m.args();
    let (_, name) = m.strip_module(name);
    if name.is_var() {
        let flags = m.world().flags.all();
        let answer = |flag: Flag| {
            let value = flag.value_in(m);
            m.cons(flag.name.into(), value)
        };
        let answers: Vec<_> = flags.into_iter().filter(|flag| !flag.name.text().starts_with('$')).map(answer).collect();
        let template = m.cons(name, value);
        return m.unify_each(template, &answers);
    }
    let Some(flag) = m.world().flags.get(m.atom_of(name)?) else {
        return if m.settings().iso { Err(Error::domain("prolog_flag", name)) } else { Ok(false) };
    };
    let value =
        if flag.kind == FlagType::Boolean { flag.kind.check(flag.name, m, value).unwrap_or(value) } else { value };
    let actual = flag.value_in(m);
    m.unify(value, actual)
}

fn host_flag(m: &mut Machine) -> Outcome {
    Ok(m.world().flags.get(m.atom_of(m.args::<1>()[0])?).is_some() && current_prolog_flag(m)?)
}

fn type_of(m: &Machine, value: Cell) -> FlagType {
    match (value.as_atom().map(Atom::text), m.as_number(value)) {
        (Some("true" | "false" | "on" | "off"), _) => FlagType::Boolean,
        (Some(_), _) if value != Cell::NIL => FlagType::Atom,
        (_, Some(Number::Int(_))) => FlagType::Integer,
        (_, Some(Number::Float(_))) => FlagType::Float,
        _ => FlagType::Term,
    }
}

fn store(m: &mut Machine, name: Atom, kind: FlagType, writable: bool, value: Cell) -> Outcome {
    let value = kind.check(name, m, value)?;
    if !walk::is_ground(m.cells(), value) {
        return Err(Error::instantiation());
    }
    let mut block = TermBuf::default();
    let value = m.copy_out(value, &mut block, Attributes::Drop);
    m.world().flags.put(Flag { name, kind, writable, value, block });
    Ok(true)
}

fn set_prolog_flag(m: &mut Machine) -> Outcome {
    let [name, value] = m.args();
    let (_, name) = m.strip_module(name);
    if value.is_var() {
        return Err(Error::instantiation());
    }
    let (key, iso) = (m.atom_of(name)?, m.settings().iso);
    let Some(flag) = m.world().flags.get(key) else {
        if iso || m.world().flags.atom(atom!("user_flags")) == Some(Atom::ERROR) {
            return Err(Error::domain("prolog_flag", name));
        }
        return store(m, key, type_of(m, value), true, value);
    };
    if iso && flag.kind.check(key, m, value).is_err() {
        return Err(Error::domain("flag_value", m.compound(Atom::PLUS, &[name, value])));
    }
    if !flag.writable {
        return Err(Error::permission("modify", "flag", name));
    }
    if DEFAULT_ONLY.contains(&key.text()) {
        let (wanted, actual) = (flag.kind.check(key, m, value)?, flag.value_in(m));
        if m.compare(wanted, actual).is_ne() {
            return Err(Error::permission("modify", "flag", name).with_message("only its default is supported"));
        }
    }
    store(m, key, flag.kind, true, value)
}

fn create_prolog_flag(m: &mut Machine) -> Outcome {
    let [name, value, options] = m.args();
    let (key, mut kind, mut writable, mut keep) = (m.atom_of(name)?, type_of(m, value), true, false);
    let named_type = |name: &str| match name {
        "boolean" => Some(FlagType::Boolean),
        "atom" => Some(FlagType::Atom),
        "integer" => Some(FlagType::Integer),
        "float" => Some(FlagType::Float),
        "term" => Some(FlagType::Term),
        _ => None,
    };
    let access = |name: &str| matches!(name, "read_write" | "read_only").then(|| name == "read_write");
    scan_options(m, options, "prolog_flag_option", |name, value| {
        match name {
            "type" => kind = choice(m, value, "prolog_flag_type", named_type)?,
            "access" => writable = choice(m, value, "prolog_flag_access", access)?,
            "keep" => keep = boolean(m, value)?,
            _ => return Ok(false),
        }
        Ok(true)
    })?;
    match m.world().flags.get(key) {
        Some(_) if keep => Ok(true),
        Some(flag) if !flag.writable => Err(Error::permission("modify", "flag", name)),
        Some(flag) => store(m, key, flag.kind, writable, value),
        None => store(m, key, kind, writable, value),
    }
}
