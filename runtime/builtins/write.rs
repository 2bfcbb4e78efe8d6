//! Writing terms.
//!
//! A term is turned into text first and then goes to its stream in one piece, so an error writes
//! nothing. Other families get that text from [`term_text`] and [`Format`].

use std::sync::{Arc, LazyLock};

use orlog_compiler::syntax::{Operators, WriteOptions, canonical_variable_names, chars, write_term};

use super::Effect::{Logged, Pure};
use super::Registry;
use super::attributes::attributed_variables;
use super::syntax_options::{boolean, choice, scan_options};
use crate::machine::Machine;
use crate::term::{Atom, Cell, Error, Outcome, Store, Terms, atom};

pub(super) fn register(r: &mut Registry) {
    r.add("write(+Term)", Logged, |m| to_current(m, Style::Plain, ""), "Writes Term with operators and no quotes.");
    r.add("write(+Stream, +Term)", Logged, |m| to_stream(m, Style::Plain, ""), "Like write/1, to Stream.");
    r.add("writeln(+Term)", Logged, |m| to_current(m, Style::Plain, "\n"), "Writes Term and a new line.");
    r.add("writeln(+Stream, +Term)", Logged, |m| to_stream(m, Style::Plain, "\n"), "Like writeln/1, to Stream.");
    r.add("writeq(+Term)", Logged, |m| to_current(m, Style::Quoted, ""), "Writes Term so that it reads back.");
    r.add("writeq(+Stream, +Term)", Logged, |m| to_stream(m, Style::Quoted, ""), "Like writeq/1, to Stream.");
    r.add("write_canonical(+Term)", Logged, |m| to_current(m, Style::Canonical, ""), "Writes Term without operators.");
    r.add("write_canonical(+Stream, +Term)", Logged, |m| to_stream(m, Style::Canonical, ""), "The same, to Stream.");
    r.add("print(+Term)", Logged, print_to_current, "Like writeq/1, but portray/1 may write any subterm.");
    r.add("print(+Stream, +Term)", Logged, print_to_stream, "Like print/1, to Stream.");
    r.add("write_term(+Term, +Options)", Logged, write_term_to_current, "Writes Term as the options say.");
    r.add("write_term(+Stream, +Term, +Options)", Logged, write_term_to_stream, "Like write_term/2, to Stream.");
    r.add("$write_with_texts(+Stream, +Term, +Options, +Texts)", Logged, write_with_texts, "Writes what a hook left.");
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
    Format::styled(m, term, style).text(m, term)
}

/// Like [`term_text`], but an error if the text is larger than the stacks may be.
pub fn bounded_term_text(m: &Machine, term: Cell, style: Style) -> Result<String, Error> {
    let term = m.deref(term);
    if term.is_atomic() { Ok(term_text(m, term, style)) } else { Format::styled(m, term, style).bounded_text(m, term) }
}

/// The options of `write_term/2`.
pub struct Format {
    /// Its operators and variable names are stand-ins for the two fields below.
    pub options: WriteOptions<'static>,
    module: Atom,
    names: Vec<(Cell, String)>,
    pub hook: Option<Hook>,
    max_length: Option<i64>,
    attributes: Option<ShownAttributes>,
}

/// What stands between braces after an attributed variable.
#[derive(Clone, Copy)]
enum ShownAttributes {
    Dots,
    Chain,
    Modules,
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
        Format { options, module: Atom::USER, names: Vec::new(), hook: None, max_length: None, attributes: None }
    }

    fn styled(m: &Machine, term: Cell, style: Style) -> Format {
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
        format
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
                "attributes" => {
                    self.attributes = match m.atom_of(value)?.text() {
                        "ignore" => None,
                        "dots" => Some(ShownAttributes::Dots),
                        "write" => Some(ShownAttributes::Chain),
                        "portray" => Some(ShownAttributes::Modules),
                        _ => return Err(Error::domain("write_option", list)),
                    }
                }
                "max_length" => self.max_length = Some(m.integer_of(value)?),
                _ => return Ok(false),
            }
            Ok(true)
        })?;
        self.options.numbervars = numbervars.unwrap_or(self.options.numbervars || self.hook.is_some());
        Ok(self)
    }

    /// Like [`Format::text`], but an error if the text is larger than the stacks may be.
    pub fn bounded_text(mut self, m: &Machine, term: Cell) -> Result<String, Error> {
        let limit = m.settings().stack_limit;
        self.options.max_bytes = limit;
        if let Some(shown) = self.attributes {
            let mut names: Vec<_> = attributed_variables(m, term)
                .into_iter()
                .map(|var| (var, self.with_attributes(m, var, shown)))
                .collect();
            names.append(&mut self.names);
            self.names = names;
        }
        Some(self.text(m, term)).filter(|text| text.len() <= limit).ok_or_else(|| Error::resource("memory"))
    }

    /// Variables inside attributes are written plainly, as they often lead back to this one.
    fn with_attributes(&self, m: &Machine, var: Cell, shown: ShownAttributes) -> String {
        let chain = m.cells()[var.index() + 1];
        let inside = match shown {
            ShownAttributes::Dots => "...".to_owned(),
            ShownAttributes::Chain => self.text(m, chain),
            ShownAttributes::Modules => {
                let links = std::iter::successors(m.matches(chain, atom!("att")), |&[_, _, rest]| {
                    m.matches(rest, atom!("att"))
                });
                let modules = links.take(m.cells().len() / 4).map(|[module, _, _]| self.text(m, module) + " = ...");
                modules.collect::<Vec<_>>().join(", ")
            }
        };
        format!("{}{{{inside}}}", self.text(m, var))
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

/// Takes apart a list of `Name = Variable`.
fn named_variables(m: &Machine, list: Cell) -> Result<Vec<(Cell, Atom)>, Error> {
    let pair = |item: Cell| match m.matches(item, Atom::EQUALS) {
        Some([name, variable]) => Ok((variable, m.atom_of(name)?)),
        None => Err(Error::expected("variable_assignment", item)),
    };
    m.list_of(list)?.into_iter().map(pair).collect()
}

fn variable_names(m: &Machine, list: Cell) -> Result<Vec<(Cell, String)>, Error> {
    let checked = |(variable, name): (Cell, Atom)| match name.text() {
        text if m.settings().iso || chars::is_variable_name(text) => Ok((variable, text.to_owned())),
        _ => Err(Error::domain("variable_name", name)),
    };
    named_variables(m, list)?.into_iter().map(checked).collect()
}

fn to_current(m: &mut Machine, style: Style, ending: &str) -> Outcome {
    let [term] = m.args();
    write_styled(m, None, term, style, ending)
}

fn to_stream(m: &mut Machine, style: Style, ending: &str) -> Outcome {
    let [stream, term] = m.args();
    write_styled(m, Some(stream), term, style, ending)
}

fn write_styled(m: &mut Machine, stream: Option<Cell>, term: Cell, style: Style, ending: &str) -> Outcome {
    let stream = m.text_output(stream)?;
    let text = bounded_term_text(m, term, style)?;
    m.output(&stream, &(text + ending))?;
    Ok(true)
}

fn print_to_current(m: &mut Machine) -> Outcome {
    let [term] = m.args();
    print(m, None, term)
}

fn print_to_stream(m: &mut Machine) -> Outcome {
    let [stream, term] = m.args();
    print(m, Some(stream), term)
}

fn print(m: &mut Machine, stream: Option<Cell>, term: Cell) -> Outcome {
    let flag = m.world().flags.get(atom!("print_write_options"));
    let options = flag.map_or(Cell::NIL, |flag| flag.value_in(m));
    write_with_options(m, stream, term, options)
}

fn write_term_to_current(m: &mut Machine) -> Outcome {
    let [term, options] = m.args();
    write_with_options(m, None, term, options)
}

fn write_term_to_stream(m: &mut Machine) -> Outcome {
    let [stream, term, options] = m.args();
    write_with_options(m, Some(stream), term, options)
}

fn write_with_options(m: &mut Machine, stream: Option<Cell>, term: Cell, options: Cell) -> Outcome {
    if stream.is_some_and(Cell::is_var) {
        return Err(Error::instantiation());
    }
    let format = Format::new(m).with(m, options)?;
    let stream = m.text_output(stream)?;
    let hook = match format.hook {
        None => return m.output(&stream, &format.bounded_text(m, term)?).map(|()| true),
        Some(Hook::Portray) => atom!("portray").into(),
        Some(Hook::Goal(goal)) => {
            let qualified = m.compound(Atom::COLON, &[m.caller_module().into(), goal]);
            m.compound(atom!("goal"), &[qualified])
        }
    };
    let goal = m.compound(atom!("$write_portrayed"), &[stream.handle(), term, hook, options]);
    m.tail_call(Atom::SYSTEM, goal)
}

/// `Texts` is a list of `Text = Variable`, where the variable stands for a subterm that a hook wrote.
fn write_with_texts(m: &mut Machine) -> Outcome {
    let [stream, term, options, texts] = m.args();
    let mut format = Format::new(m).with(m, options)?;
    format.names.extend(named_variables(m, texts)?.into_iter().map(|(variable, text)| (variable, text.text().into())));
    let stream = m.text_output(Some(stream))?;
    m.output(&stream, &format.bounded_text(m, term)?).map(|()| true)
}

fn write_length(m: &mut Machine) -> Outcome {
    let [term, length, options] = m.args();
    let mut format = Format::new(m).with(m, options)?;
    let limit = format.max_length.unwrap_or(i64::MAX);
    let text = match usize::try_from(limit).unwrap_or(0).saturating_mul(char::MAX.len_utf8()) {
        bytes if bytes < m.settings().stack_limit => {
            format.options.max_bytes = bytes;
            format.text(m, term)
        }
        _ => format.bounded_text(m, term)?,
    };
    let count = text.chars().count() as i64;
    Ok(count <= limit && m.unify(length, Cell::small(count))?)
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
