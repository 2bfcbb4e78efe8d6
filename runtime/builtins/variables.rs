//! The variables of a term: listing, renaming and numbering them.

use hashbrown::HashSet;

use super::inspect::check_partial_list;
use crate::machine::Effect::Pure;
use crate::machine::{Machine, Registry};
use crate::term::{Atom, Attributes, Cell, Error, Functor, Outcome, Store, Tag, Terms, atom, rename, walk};

pub(super) fn register(r: &mut Registry) {
    r.add(
        "copy_term(+Term, -Copy)",
        Pure,
        |m| copy_term(m, Attributes::Keep),
        "Copy is Term with fresh variables. Ground subterms are shared.",
    );
    r.add(
        "copy_term_nat(+Term, -Copy)",
        Pure,
        |m| copy_term(m, Attributes::Drop),
        "Like copy_term/2, without attributes.",
    );
    r.add("$copy_closure(+Term, -Copy, ?IsGround)", Pure, copy_closure, "copy_term_nat/2 for each turn of a loop.");
    r.add("duplicate_term(+Term, -Copy)", Pure, duplicate_term, "Like copy_term/2, but nothing is shared.");
    r.add("term_variables(+Term, -Variables)", Pure, term_variables, "The variables of Term, from the left.");
    r.add(
        "term_variables(+Term, -Variables, ?Tail)",
        Pure,
        term_variables_with_tail,
        "Like term_variables/2, as a difference list.",
    );
    r.add("term_singletons(+Term, -Variables)", Pure, term_singletons, "The variables that occur once in Term.");
    r.add("nonground(+Term, -Variable)", Pure, nonground, "Variable is the first variable in Term.");
    r.add("numbervars(+Term)", Pure, numbervars_from_zero, "Like numbervars/3, starting from 0.");
    r.add(
        "numbervars(+Term, +Start, -End)",
        Pure,
        numbervars,
        "Binds the variables of Term to '$VAR'(N), for N from Start to End - 1.",
    );
    r.add(
        "numbervars(+Term, +Start, -End, +Options)",
        Pure,
        numbervars_with_options,
        "Like numbervars/3, with the options singletons(Bool), functor_name(Name) and attvar(Action).",
    );
    r.add("var_number(@Term, -N)", Pure, var_number, "Term is '$VAR'(N).");
}

fn copy_term(m: &mut Machine, attributes: Attributes) -> Outcome {
    let [term, result] = m.args();
    let copy = rename(m, term, attributes);
    m.unify(result, copy)
}

/// A ground term is its own copy. Once that is known, later turns need not walk it again.
fn copy_closure(m: &mut Machine) -> Outcome {
    let [term, result, is_ground] = m.args();
    if !is_ground.is_var() {
        return m.unify(result, term);
    }
    let copy = rename(m, term, Attributes::Drop);
    Ok((copy != term || m.unify(is_ground, Cell::TRUE)?) && m.unify(result, copy)?)
}

fn duplicate_term(m: &mut Machine) -> Outcome {
    let [term, result] = m.args();
    let copy = m.duplicate(term, Attributes::Keep);
    m.unify(result, copy)
}

fn term_variables(m: &mut Machine) -> Outcome {
    let [term, result] = m.args();
    if m.settings().iso {
        check_partial_list(m, result)?;
    }
    let list = m.list(&walk::variables(m.cells(), term));
    m.unify(result, list)
}

fn term_variables_with_tail(m: &mut Machine) -> Outcome {
    let [term, result, tail] = m.args();
    let list = m.list_with_tail(&walk::variables(m.cells(), term), tail);
    m.unify(result, list)
}

fn term_singletons(m: &mut Machine) -> Outcome {
    let [term, result] = m.args();
    let list = m.list(&walk::singletons(m.cells(), term).ok_or_else(|| Error::representation("acyclic_term"))?);
    m.unify(result, list)
}

fn nonground(m: &mut Machine) -> Outcome {
    let [term, result] = m.args();
    walk::find_variable(m.cells(), term, |_| true).map_or(Ok(false), |var| m.unify(result, var))
}

fn var_number(m: &mut Machine) -> Outcome {
    let [term, result] = m.args();
    m.matches(term, Atom::VAR).map_or(Ok(false), |[number]| m.unify(result, number))
}

#[derive(Clone, Copy, PartialEq)]
enum OnAttributed {
    Error,
    Skip,
    Bind,
}

struct Numbering {
    name: Atom,
    singletons: bool,
    on_attributed: OnAttributed,
}

impl Numbering {
    const DEFAULT: Numbering = Numbering { name: Atom::VAR, singletons: false, on_attributed: OnAttributed::Error };

    fn from_options(m: &Machine, options: Cell) -> Result<Numbering, Error> {
        let mut numbering = Numbering::DEFAULT;
        for option in m.list_of(options)? {
            let (name, value) = match (m.matches(option, Atom::EQUALS), m.functor(option)) {
                (Some([name, value]), _) => (m.atom_of(name)?, value),
                (_, Some(functor)) if functor.arity() == 1 => (functor.name(), m.deref(m.arguments(option)[0])),
                _ => return Err(Error::expected("option", option)),
            };
            match (name.text(), value.as_atom().map(Atom::text)) {
                ("functor_name", _) => numbering.name = m.atom_of(value)?,
                ("singletons", Some("true" | "on")) => numbering.singletons = true,
                ("singletons", Some("false" | "off")) => numbering.singletons = false,
                ("singletons", _) => return Err(Error::expected("bool", value)),
                ("attvar", Some("error")) => numbering.on_attributed = OnAttributed::Error,
                ("attvar", Some("skip")) => numbering.on_attributed = OnAttributed::Skip,
                ("attvar", Some("bind")) => numbering.on_attributed = OnAttributed::Bind,
                ("attvar", _) => return Err(Error::domain("numbervar_option", options)),
                _ => {}
            }
        }
        Ok(numbering)
    }

    fn run(&self, m: &mut Machine, term: Cell, start: Cell, end: Cell) -> Outcome {
        let mut next = m.integer_of(start).map_err(|error| error.within(Functor::new(atom!("numbervars"), 4)))?;
        let singletons = self.singletons.then(|| walk::singletons(m.cells(), term)).flatten();
        let singletons: HashSet<Cell> = singletons.into_iter().flatten().collect();
        let small = |n| Cell::try_small(n).ok_or_else(|| Error::representation("tagged_integer"));
        for var in walk::variables(m.cells(), term) {
            match (var.tag(), self.on_attributed) {
                (Tag::Attributed, OnAttributed::Skip) => continue,
                (Tag::Attributed, OnAttributed::Error) => return Err(Error::type_error("free_of_attvar", term)),
                _ => {}
            }
            let single = singletons.contains(&var);
            let label = if single { Atom::from_char('_').into() } else { small(next)? };
            next += i64::from(!single);
            let value = m.compound(self.name, &[label]);
            if !m.unify(var, value)? {
                return Ok(false);
            }
        }
        m.unify(end, small(next)?)
    }
}

fn numbervars_from_zero(m: &mut Machine) -> Outcome {
    let [term] = m.args();
    let end = m.fresh_var();
    Numbering::DEFAULT.run(m, term, Cell::small(0), end)
}

fn numbervars(m: &mut Machine) -> Outcome {
    let [term, start, end] = m.args();
    Numbering::DEFAULT.run(m, term, start, end)
}

fn numbervars_with_options(m: &mut Machine) -> Outcome {
    let [term, start, end, options] = m.args();
    Numbering::from_options(m, options)?.run(m, term, start, end)
}
