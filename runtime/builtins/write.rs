//! Writing terms.
//!
//! A term is turned into text first and then goes to its stream in one piece, so an error writes
//! nothing. Other families get that text from [`term_text`] and [`Format`].

use std::sync::{Arc, LazyLock};

use orlog_compiler::syntax::{Operators, WriteOptions, canonical_variable_names, chars, write_term};

use super::Effect::Pure;
use super::Registry;
use super::syntax_options::{boolean, choice, scan_options};
use crate::machine::Machine;
use crate::term::{Atom, Cell, Error, Outcome, Store, Terms};

pub(super) fn register(r: &mut Registry) {
    r.add("write_length(+Term, -Length, +Options)", Pure, write_length, "The length of what write_term/2 writes.");
    r.add("$canonical_variable_names(+Term, -Names)", Pure, canonical_names, "Names variables `_`, `A`, `B`...");
}

/// The ways of writing that have a predicate of their own.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Style {
    /// `write/1`
    Plain,
    /// `writeq/1`
    Quoted,
    /// `print/1`, without its hook.
    Print,
    /// `write_canonical/1`
    Canonical,
}

/// What a predicate of the `write/1` family writes.
pub fn term_text(m: &Machine, term: Cell, style: Style) -> String {
    // Most of what programs write is plain atoms, which need no operator table.
    if let (Style::Plain, Some(name)) = (style, m.deref(term).as_atom()) {
        return name.text().to_owned();
    }
    let mut format = Format::new(m);
    format.options.quoted = style != Style::Plain;
    format.options.numbervars = style != Style::Canonical;
    format.options.unicode_escapes = style == Style::Print;
    if style == Style::Canonical {
        (format.options.ignore_ops, format.options.brace_terms) = (true, false);
        if !format.options.iso {
            format.names = canonical_variable_names(m, term);
        }
    }
    format.text(m, term)
}

/// The options of `write_term/2`.
pub struct Format {
    /// Its operators and variable names are stand-ins for the two fields below.
    pub options: WriteOptions<'static>,
    module: Atom,
    names: Vec<(Cell, String)>,
    pub hook: Option<Hook>,
    max_length: Option<i64>,
}

/// Prolog code that is offered each subterm before it is written.
#[derive(Clone, Copy)]
pub enum Hook {
    Portray,
    Goal(Cell),
}

impl Format {
    pub fn new(m: &Machine) -> Format {
        static NO_OPERATORS: LazyLock<Operators> = LazyLock::new(Operators::default);
        let options = WriteOptions { iso: m.settings().iso, unicode_escapes: true, ..WriteOptions::new(&NO_OPERATORS) };
        Format { options, module: Atom::USER, names: Vec::new(), hook: None, max_length: None }
    }

    /// Applies a list of options, of which a later one overrides an earlier one.
    pub fn with(mut self, m: &Machine, list: Cell) -> Result<Format, Error> {
        let mut numbervars = None;
        scan_options(m, list, "write_option", |name, value| {
            let options = &mut self.options;
            match name {
                "quoted" => options.quoted = boolean(m, value)?,
                "ignore_ops" => options.ignore_ops = boolean(m, value)?,
                "numbervars" => numbervars = Some(boolean(m, value)?),
                "variable_names" => self.names = variable_names(m, value)?,
                "max_depth" => options.max_depth = m.integer_of(value)?.max(0) as usize,
                "priority" => {
                    let priority = u16::try_from(m.integer_of(value)?).ok().filter(|&n| n <= 1200);
                    options.priority = priority.ok_or_else(|| Error::domain("operator_priority", value))?;
                }
                "spacing" => {
                    let spaced =
                        |word: &str| (word == "next_argument" || word == "standard").then(|| word != "standard");
                    options.spacing = choice(m, value, "spacing", spaced)?;
                }
                "no_lists" => options.no_lists = boolean(m, value)?,
                "dotlists" => options.dotlists = boolean(m, value)?,
                "brace_terms" => options.brace_terms = boolean(m, value)?,
                "character_escapes" => options.character_escapes = boolean(m, value)?,
                "character_escapes_unicode" => options.unicode_escapes = boolean(m, value)?,
                "fullstop" => options.fullstop = boolean(m, value)?,
                "nl" => options.nl = boolean(m, value)?,
                "cycles" => _ = boolean(m, value)?,
                "module" => self.module = m.atom_of(value)?,
                "portray" | "portrayed" => self.hook = boolean(m, value)?.then_some(Hook::Portray),
                "portray_goal" => self.hook = Some(Hook::Goal(value)),
                "max_length" => self.max_length = Some(m.integer_of(value)?),
                _ => return Ok(false),
            }
            Ok(true)
        })?;
        self.options.numbervars = numbervars.unwrap_or(self.options.numbervars || self.hook.is_some());
        Ok(self)
    }

    /// The text of a term. A portray hook is not called.
    pub fn text(&self, m: &Machine, term: Cell) -> String {
        let operators: Arc<Operators> = m.world().operators.visible(self.module);
        let mut text = String::new();
        write_term(
            &mut text,
            m,
            term,
            &WriteOptions { operators: &operators, variable_names: &self.names, ..self.options },
        );
        text
    }
}

/// The variables in a list of `Name = Variable`, with their names. The rest are passed over.
fn named_variables(m: &Machine, list: Cell) -> Result<Vec<(Cell, Cell)>, Error> {
    let pair = |item: Cell| match m.matches(item, Atom::EQUALS) {
        Some([name, variable]) => m.atom_of(name).map(|_| (variable, name)),
        None => Err(Error::expected("variable_assignment", item)),
    };
    m.list_of(list)?.into_iter().map(pair).collect()
}

fn variable_names(m: &Machine, list: Cell) -> Result<Vec<(Cell, String)>, Error> {
    let checked = |(variable, name): (Cell, Cell)| match m.atom_of(name)?.text() {
        text if m.settings().iso || chars::is_variable_name(text) => Ok((variable, text.to_owned())),
        _ => Err(Error::domain("variable_name", name)),
    };
    named_variables(m, list)?.into_iter().map(checked).collect()
}

fn write_length(m: &mut Machine) -> Outcome {
    let [term, length, options] = m.args();
    let format = Format::new(m).with(m, options)?;
    let count = format.text(m, term).chars().count() as i64;
    Ok(format.max_length.is_none_or(|limit| count <= limit) && m.unify(length, Cell::small(count))?)
}

fn canonical_names(m: &mut Machine) -> Outcome {
    let [term, names] = m.args();
    let pairs: Vec<_> = canonical_variable_names(m, term)
        .into_iter()
        .map(|(variable, name)| m.compound(Atom::EQUALS, &[m.intern(&name).into(), variable]))
        .collect();
    let list = m.list(&pairs);
    m.unify(names, list)
}
