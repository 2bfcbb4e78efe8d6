//! What a program may ask about its predicates and clauses.
//!
//! Asking never defines anything. Predicates are listed in the order that their names were first used.

use super::Effect::{Leftmost, Pure};
use super::{REGISTRY, Registry};
use crate::machine::Machine;
use crate::program::{
    Clause, ClauseKind, MAX_ARITY, PredicateRef, Program, Property, library_exports, library_of, strip_module,
};
use crate::term::{Atom, Cell, Error, Functor, Handle, HandleKind, Outcome, Store, Terms, atom};

pub(super) fn register(r: &mut Registry) {
    r.add("current_predicate(:Indicator)", Leftmost, current_predicate, "A predicate with this Name/Arity is defined.");
    r.add("$predicate_properties(+Module, +Head, -List)", Leftmost, properties, "Fails if Head is not defined.");
    r.add("$system_predicates(-Indicators)", Pure, system_predicates, "Every built-in and library predicate.");
    r.add("$nth_clause(+Module, +Head, ?Index, -Reference)", Leftmost, nth_clause, "The clauses of a predicate.");
    r.add("$clause_index(+Reference, -Index)", Leftmost, clause_index, "The place of a clause in its predicate.");
    r.add("$clause_properties(+Reference, -List)", Leftmost, clause_properties, "What is known of a clause.");
    r.add("$predicate_sources(+Module, +Head, -Files)", Leftmost, sources, "The files that hold its clauses.");
}

/// Whether the standard defines a predicate or control construct. Outside ISO mode, these are the
/// built-ins that SWI-Prolog keeps a program from redefining.
pub fn is_standard(functor: Functor, iso: bool) -> bool {
    let arities = match functor.name().text() {
        "!" | "true" | "fail" | "false" | "repeat" => 0..=0,
        "halt" | "nl" | "flush_output" | "at_end_of_stream" => 0..=1,
        "var" | "nonvar" | "atom" | "number" | "atomic" | "compound" | "integer" | "float" | "callable" | "ground"
        | "acyclic_term" | "\\+" | "once" | "throw" | "asserta" | "assertz" | "retract" | "retractall" | "abolish"
        | "current_predicate" | "current_input" | "current_output" | "set_input" | "set_output" => 1..=1,
        "get_char" | "get_code" | "get_byte" | "peek_char" | "peek_code" | "peek_byte" | "put_char" | "put_code"
        | "put_byte" | "close" | "read" | "write" | "writeq" | "write_canonical" => 1..=2,
        ","
        | ";"
        | "->"
        | "="
        | "\\="
        | "=="
        | "\\=="
        | "@<"
        | "@>"
        | "@=<"
        | "@>="
        | "=.."
        | "is"
        | "=:="
        | "=\\="
        | "<"
        | ">"
        | "=<"
        | ">="
        | "unify_with_occurs_check"
        | "subsumes_term"
        | "copy_term"
        | "term_variables"
        | "sort"
        | "keysort"
        | "clause"
        | "atom_length"
        | "atom_chars"
        | "atom_codes"
        | "char_code"
        | "number_chars"
        | "number_codes"
        | "stream_property"
        | "set_stream_position"
        | "char_conversion"
        | "current_char_conversion"
        | "set_prolog_flag"
        | "current_prolog_flag" => 2..=2,
        "read_term" | "write_term" => 2..=3,
        "catch" | "compare" | "functor" | "arg" | "findall" | "bagof" | "setof" | "atom_concat" | "op"
        | "current_op" => 3..=3,
        "open" => 3..=4,
        "sub_atom" => 5..=5,
        "call" => 1..=8,
        _ if iso => return false,
        "dynamic" | "discontiguous" | "multifile" | "initialization" => 1..=1,
        "length" | "predicate_property" | "*->" => 2..=2,
        "phrase" => 2..=3,
        "numbervars" => 3..=3,
        _ => return false,
    };
    arities.contains(&functor.arity())
}

pub(super) fn is_built_in(functor: Functor) -> bool {
    is_standard(functor, false)
        || REGISTRY.get(functor).is_some()
        || library_of(functor).is_some_and(|file| file.starts_with("system/"))
}

/// The definition that a module sees, apart from built-ins and what has yet to be autoloaded.
fn visible(program: &Program, module: Atom, functor: Functor) -> Option<PredicateRef> {
    let modules = [module, Atom::USER, Atom::SYSTEM].into_iter().take(if program.is_library(module) { 1 } else { 3 });
    modules.filter_map(|module| program.find(module, functor)).find_map(|name| program.definition(name))
}

/// The module in the first argument, and the functor of the head in the second.
fn named(m: &Machine) -> Result<(Atom, Functor), Error> {
    let [module, head] = m.args();
    Ok((m.atom_of(module)?, m.callable(head).ok_or_else(|| Error::expected("callable", head))?))
}

fn current_predicate(m: &mut Machine) -> Outcome {
    let [whole] = m.args();
    let (mut module, mut indicator) = {
        let (module, indicator) = m.strip_module(whole);
        (Cell::atom(module), indicator)
    };
    if let Some([any, inner]) = m.matches(indicator, Atom::COLON).filter(|[any, _]| any.is_var()) {
        (module, indicator) = (any, inner);
    }
    if indicator.is_var() {
        let parts = [m.fresh_var(), m.fresh_var()];
        let general = m.compound(Atom::SLASH, &parts);
        if !m.unify(indicator, general)? {
            return Ok(false);
        }
    }
    let malformed = || Error::type_error("predicate_indicator", indicator);
    let ([mut name, arity], hidden) = match (m.matches(indicator, Atom::SLASH), m.matches(indicator, atom!("//"))) {
        (Some(parts), _) => (parts, 0),
        (_, Some(parts)) if !m.settings().iso => (parts, 2),
        _ => return Err(malformed()),
    };
    if let Some(context) = module.as_atom() {
        let (inner_module, inner) = strip_module(m.cells(), context, name);
        (module, name) = (inner_module.into(), inner);
    }
    if let Some([any, inner]) = m.matches(name, Atom::COLON).filter(|[any, _]| any.is_var()) {
        (module, name) = (any, inner);
    }
    let count = if arity.is_var() { None } else { Some(m.integer_of(arity).map_err(|_| malformed())?) };
    if !name.is_var() && name.as_atom().is_none() {
        return Err(malformed());
    }
    match count {
        Some(..0) => return Err(Error::domain("not_less_than_zero", arity)),
        Some(count) if count as usize > MAX_ARITY => return Ok(false),
        _ => {}
    }
    let (world, iso) = (m.world().clone(), m.settings().iso);
    if let (Some(module), Some(name), Some(count)) = (module.as_atom(), name.as_atom(), count) {
        let functor = Functor::new(name, count as usize + hidden);
        return Ok(visible(&world.program, module, functor).is_some() || (!iso && is_built_in(functor)));
    }
    let mut found = module
        .as_atom()
        .map_or_else(|| world.program.module_names(), |only| vec![only])
        .into_iter()
        .filter(|&home| !module.is_var() || !home.text().starts_with('$'))
        .flat_map(|home| listed(&world.program, home, name.as_atom()).into_iter().map(move |functor| (home, functor)))
        .collect::<Vec<_>>();
    if let (Some(home), Some(name), true) = (module.as_atom(), name.as_atom(), found.is_empty() && !iso) {
        let functors = (0..=MOST_BUILT_IN_ARGUMENTS).map(|arity| Functor::new(name, arity));
        found.extend(functors.filter(|&functor| is_built_in(functor)).map(|functor| (home, functor)));
    }
    found.retain(|(_, functor)| {
        functor.arity() >= hidden && count.is_none_or(|n| n as usize + hidden == functor.arity())
    });
    let describe = |(home, functor): (Atom, Functor)| {
        m.compound(Atom::MINUS, &[home.into(), functor.name().into(), Cell::small((functor.arity() - hidden) as i64)])
    };
    let answers: Vec<Cell> = found.into_iter().map(describe).collect();
    let template = m.compound(Atom::MINUS, &[module, name, arity]);
    m.unify_each(template, &answers)
}

const MOST_BUILT_IN_ARGUMENTS: usize = 9;

/// The predicates that a module defines or imports, of one name if that is given.
pub(super) fn listed(program: &Program, module: Atom, name: Option<Atom>) -> Vec<Functor> {
    let has_name = |predicate: &&PredicateRef| name.is_none_or(|name| predicate.functor.name() == name);
    let names = program.read_module(module, |it| it.predicates.iter().filter(has_name).copied().collect::<Vec<_>>());
    let is_listed = |predicate: &PredicateRef| match predicate.is(Property::Defined) {
        true => !predicate.is(Property::Auxiliary),
        false => predicate.declarations().import.is_some() && program.definition(predicate).is_some(),
    };
    names.into_iter().flatten().filter(is_listed).map(|predicate| predicate.functor).collect()
}

/// The public predicates that are built in or in the library, in alphabetical order.
pub(super) fn system_functors() -> impl Iterator<Item = Functor> {
    let built_in = REGISTRY.iter().map(|builtin| (builtin.functor.name().text(), builtin.functor.arity()));
    let mut all: Vec<_> = built_in.chain(library_exports().map(|(name, arity, _)| (name, arity))).collect();
    all.retain(|(name, _)| !name.starts_with('$'));
    all.sort_unstable();
    all.into_iter().map(|(name, arity)| Functor::new(Atom::new(name), arity))
}

fn system_predicates(m: &mut Machine) -> Outcome {
    let [list] = m.args();
    let items: Vec<Cell> = system_functors().map(|functor| m.indicator(functor)).collect();
    let items = m.list(&items);
    m.unify(list, items)
}

/// Builds a list of properties.
struct Properties<'a> {
    m: &'a mut Machine,
    items: Vec<Cell>,
}

impl Properties<'_> {
    fn flag(&mut self, name: &str, holds: bool) {
        self.items.extend(holds.then(|| Cell::atom(Atom::new(name))));
    }

    fn value(&mut self, name: &str, value: impl Into<Cell>) {
        self.items.push(self.m.compound(Atom::new(name), &[value.into()]));
    }

    fn count(&mut self, name: &str, count: usize) {
        self.value(name, Cell::small(count as i64));
    }

    fn meta(&mut self, name: Atom, specifiers: &[Cell]) {
        let head = self.m.goal(name, specifiers);
        self.flag("transparent", true);
        self.value("meta_predicate", head);
    }

    fn unify(self, list: Cell) -> Outcome {
        let items = self.m.list(&self.items);
        self.m.unify(list, items)
    }
}

/// The `meta_predicate` head of a control construct or a built-in that calls its arguments.
fn built_in_meta(functor: Functor) -> Option<Vec<Cell>> {
    let specifiers = match (functor.name().text(), functor.arity()) {
        ("call", arity @ 1..) => format!("{}{}", arity - 1, "?".repeat(arity - 1)),
        ("," | ";" | "->" | "*->" | "forall" | "call_cleanup", 2) => "00".into(),
        ("\\+" | "not" | "once" | "ignore", 1) => "0".into(),
        ("catch" | "catch_with_backtrace", 3) => "0?0".into(),
        ("setup_call_cleanup", 3) => "000".into(),
        ("findall", 3) => "?0-".into(),
        ("findall", 4) => "?0-?".into(),
        _ => return None,
    };
    let specifier = |c: char| c.to_digit(10).map_or(Atom::from_char(c).into(), |extra| Cell::small(extra.into()));
    Some(specifiers.chars().map(specifier).collect())
}

fn is_rule(clause: Clause) -> bool {
    matches!(clause.kind(), ClauseKind::Rule | ClauseKind::Matching)
}

fn properties(m: &mut Machine) -> Outcome {
    let ([_, _, list], (module, functor), world) = (m.args(), named(m)?, m.world().clone());
    let program = &world.program;
    let own = visible(program, module, functor);
    let built_in = own.is_none() && is_built_in(functor);
    let definition = own.or_else(|| program.autoload(functor));
    if definition.is_none() && !built_in {
        return Ok(false);
    }
    let is = |property| definition.is_some_and(|predicate| predicate.is(property));
    let home = definition.filter(|_| !built_in).map_or(Atom::SYSTEM, |predicate| predicate.module);
    let mut properties = Properties { m, items: Vec::new() };
    properties.flag("interpreted", definition.is_some());
    properties.flag("visible", true);
    properties.flag("built_in", built_in);
    properties.flag("foreign", definition.is_none());
    properties.flag("exported", program.read_module(module, |it| it.exports.contains(&functor)) == Some(true));
    properties.flag(if is(Property::Dynamic) { "dynamic" } else { "static" }, true);
    if home != module {
        properties.value("imported_from", home);
    }
    let declared = definition.and_then(|predicate| predicate.declarations().meta).map(Vec::from);
    if let Some(specifiers) = declared.or_else(|| built_in_meta(functor).filter(|_| built_in)) {
        properties.meta(functor.name(), &specifiers);
    }
    properties.flag("multifile", is(Property::Multifile));
    properties.flag("tabled", is(Property::Tabled));
    properties.flag("discontiguous", is(Property::Discontiguous));
    properties.flag("ssu", is(Property::Matching));
    if let Some(predicate) = definition {
        if let Some(source) = predicate.clauses.living().next().and_then(Clause::source) {
            properties.value("file", source.file);
            properties.count("line_count", source.line as usize);
        }
        properties.count("number_of_clauses", predicate.clauses.count());
    }
    properties.flag("system", built_in);
    properties.flag("iso", built_in && is_standard(functor, false));
    properties.flag("defined", true);
    properties.unify(list)
}

/// The definition of the head in the first two arguments, autoloaded if need be.
fn definition(m: &Machine) -> Result<Option<PredicateRef>, Error> {
    let ((module, functor), program) = (named(m)?, &m.world().program);
    Ok(visible(program, module, functor).or_else(|| program.autoload(functor)))
}

fn sources(m: &mut Machine) -> Outcome {
    let [_, _, list] = m.args();
    let Some(predicate) = definition(m)? else { return Ok(false) };
    let key = (predicate.module, predicate.functor);
    let files: Vec<Cell> = {
        let sources = m.world().program.sources.lock();
        sources.files.iter().filter(|file| file.defined.contains(&key)).map(|file| file.path.into()).collect()
    };
    let files = m.list(&files);
    m.unify(list, files)
}

fn nth_clause(m: &mut Machine) -> Outcome {
    let [_, _, index, reference] = m.args();
    let Some(predicate) = definition(m)? else { return Ok(false) };
    let wanted = if index.is_var() { None } else { Some(m.integer_of(index)?) };
    let numbered = (1..).zip(predicate.clauses.living());
    let chosen: Vec<_> = match wanted {
        Some(wanted) => numbered.into_iter().find(|&(place, _)| place == wanted).into_iter().collect(),
        None => numbered.collect(),
    };
    let describe = |(place, clause)| {
        let id = m.world().program.reference(predicate, clause);
        m.cons(Cell::small(place), Cell::handle(Handle { kind: HandleKind::Clause, id }))
    };
    let answers: Vec<Cell> = chosen.into_iter().map(describe).collect();
    let template = m.cons(index, reference);
    m.unify_each(template, &answers)
}

/// The clause that the first argument refers to, unless it has been erased.
fn referenced(m: &Machine) -> Result<Option<(PredicateRef, Clause)>, Error> {
    let [reference] = m.args();
    match reference.as_handle() {
        Some(Handle { kind: HandleKind::Clause, id }) => Ok(m.world().program.referenced(id)),
        _ => Err(Error::expected("db_reference", reference)),
    }
}

fn clause_index(m: &mut Machine) -> Outcome {
    let [_, index] = m.args();
    let place = referenced(m)?.and_then(|(predicate, clause)| predicate.clauses.living().position(|it| it == clause));
    place.map_or(Ok(false), |place| m.unify(index, Cell::small(place as i64 + 1)))
}

fn clause_properties(m: &mut Machine) -> Outcome {
    let ([_, list], found, world) = (m.args(), referenced(m)?, m.world().clone());
    let mut properties = Properties { m, items: Vec::new() };
    properties.flag("erased", found.is_none());
    if let Some((predicate, clause)) = found {
        if let Some(source) = clause.source() {
            let owner = world.program.sources.lock().files.iter().find(|it| it.holds(source.file)).map(|it| it.path);
            properties.count("line_count", source.line as usize);
            properties.value("file", source.file);
            properties.value("source", owner.unwrap_or(source.file));
        }
        properties.count("size", clause.bytes());
        properties.flag("fact", !is_rule(clause));
        let indicator = properties.m.indicator(predicate.functor);
        let indicator = properties.m.compound(Atom::COLON, &[predicate.module.into(), indicator]);
        properties.value("predicate", indicator);
        properties.value("module", predicate.module);
    }
    properties.unify(list)
}
