//! `format/1,2,3`.
//!
//! The text is made first and written in one piece, so a task that must wait for the stream's
//! column has had no effect yet. A directive that runs Prolog (`~@`, and `~p` or `~W` with a hook)
//! hands the page to `library/system/output.pl`, which comes back through `'$format_resume'/3`.

mod directives;
mod numbers;
mod page;

pub use directives::{Host, Pause, run};
pub use page::Page;

use super::Effect::Logged;
use super::Registry;
use super::streams::Target;
use super::text::{Accept, char_of, code_cell, text_of};
use super::write::{Format, Hook, Style, bounded_term_text};
use crate::machine::Machine;
use crate::term::{Atom, Cell, Error, Fault, Functor, ListEnd, Number, Outcome, Store, Terms, atom};

pub(super) fn register(r: &mut Registry) {
    r.add("format(+Format)", Logged, format1, "Like format/2, with no arguments.");
    r.add("format(+Format, :Arguments)", Logged, format2, "Writes Format, applying its `~` directives to Arguments.");
    r.add(
        "format(+Output, +Format, :Arguments)",
        Logged,
        format3,
        "Like format/2, to a stream or a sink as `atom(A)`.",
    );
    r.add("$format_resume(+Output, +State, +Text)", Logged, resume, "Goes on after a directive that wrote Text.");
}

/// Whether `user:portray/1` may be defined. In a speculative task it could be by now.
fn may_portray(m: &Machine) -> bool {
    let program = &m.world().program;
    let portray = program.find(Atom::USER, Functor::new(atom!("portray"), 1));
    !m.is_root() || portray.and_then(|name| program.definition(name)).is_some()
}

struct Context<'a> {
    m: &'a Machine,
    target: &'a Target,
}

impl Terms for Context<'_> {
    fn cells(&self) -> &[Cell] {
        self.m.cells()
    }
}

impl Host for Context<'_> {
    fn value(&self, expression: Cell) -> Result<Number, Error> {
        self.as_number(expression).map_or_else(|| self.m.evaluate(expression), Ok)
    }

    fn write(&self, out: &mut String, directive: char, term: Cell, options: Cell) -> Result<bool, Error> {
        let m = self.m;
        out.push_str(&match directive {
            'w' => bounded_term_text(m, term, Style::Plain)?,
            'q' => bounded_term_text(m, term, Style::Quoted)?,
            'k' => bounded_term_text(m, term, Style::Canonical)?,
            'p' if may_portray(m) => return Ok(false),
            'p' => bounded_term_text(m, term, Style::Print)?,
            _ => match Format::new(m).with(m, options)? {
                Format { hook: Some(Hook::Goal(_)), .. } => return Ok(false),
                Format { hook: Some(Hook::Portray), .. } if may_portray(m) => return Ok(false),
                format => format.bounded_text(m, term)?,
            },
        });
        Ok(true)
    }

    fn start_column(&self) -> Result<u64, Error> {
        let Target::Stream(stream) = self.target else { return Ok(0) };
        self.m.require_leftmost()?;
        self.m.world().fence.note_column(stream);
        Ok(stream.position().column)
    }

    fn room_for(&self, bytes: usize) -> Result<(), Error> {
        self.m.admit_cells(bytes / 8)
    }
}

fn format1(m: &mut Machine) -> Outcome {
    let [format] = m.args();
    print(m, Target::Stream(m.text_output(None)?), Page::default(), format, Cell::NIL)
}

fn format2(m: &mut Machine) -> Outcome {
    let [format, arguments] = m.args();
    print(m, Target::Stream(m.text_output(None)?), Page::default(), format, arguments)
}

fn format3(m: &mut Machine) -> Outcome {
    let [output, format, arguments] = m.args();
    print(m, Target::of(m, output)?, Page::default(), format, arguments)
}

fn print(m: &mut Machine, target: Target, mut page: Page, format: Cell, arguments: Cell) -> Outcome {
    let format = text_of(m, format, Accept::Text, "text")?.into_owned();
    let (module, plain) = m.strip_module(arguments);
    let items = match m.elements(plain) {
        (items, ListEnd::Nil) => items,
        _ => vec![plain],
    };
    match run(&Context { m, target: &target }, &mut page, &format, &items) {
        Ok(None) => target.deliver(m, &page.text),
        Ok(Some(pause)) => suspend(m, &target, page, module, &pause),
        Err(error) => {
            if let (Target::Stream(stream), Fault::Standard { .. } | Fault::Ball(_)) = (&target, &*error.0) {
                // A speculative task may be refused room that the root would get, and run this again.
                m.require_leftmost()?;
                m.output(stream, page.settled())?;
            }
            Err(error)
        }
    }
}

fn suspend(m: &mut Machine, target: &Target, mut page: Page, module: Atom, pause: &Pause) -> Outcome {
    let goal = match pause.directive {
        'p' => m.compound(atom!("print"), &[pause.term]),
        'W' => m.compound(atom!("write_term"), &[pause.term, pause.options]),
        _ => pause.term,
    };
    // With no fill pending the goal can write to the stream itself. Otherwise its text is captured.
    let column = match target {
        Target::Stream(stream) if page.fills.is_empty() => {
            m.output(stream, &std::mem::take(&mut page.text))?;
            atom!("direct").into()
        }
        _ => Cell::small(page.column(|| Context { m, target }.start_column())? as i64),
    };
    let fills: Vec<_> = page.fills.iter().map(|&(at, c)| m.cons(Cell::small(at as i64), code_cell(c))).collect();
    let arguments = m.list(pause.arguments);
    let [goal, arguments] = [goal, arguments].map(|term| m.compound(Atom::COLON, &[module.into(), term]));
    let state =
        [m.string(&page.text), m.list(&fills), Cell::small(page.stop as i64), m.string(pause.format), arguments];
    let (state, output) = (m.compound(atom!("page"), &state), target.term());
    let call = m.compound(atom!("$format_call"), &[column, goal, output, state]);
    m.tail_call(Atom::SYSTEM, call)
}

fn resume(m: &mut Machine) -> Outcome {
    let [output, state, written] = m.args();
    let malformed = || Error::type_error("format_state", state);
    let [text, fills, stop, format, arguments] = m.matches(state, atom!("page")).ok_or_else(malformed)?;
    let text = [m.as_string(text).ok_or_else(malformed)?, m.as_string(written).ok_or_else(malformed)?].concat();
    let fill = |item| {
        let [at, c] = m.matches(item, Atom::CONS)?;
        Some((at.as_small()? as usize, char_of(m, c).ok()?)).filter(|&(at, _)| text.is_char_boundary(at))
    };
    let fills = m.list_of(fills)?.into_iter().map(fill).collect::<Option<Vec<_>>>();
    let fills = fills.filter(|fills| fills.is_sorted_by_key(|&(at, _)| at)).ok_or_else(malformed)?;
    let stop = stop.as_small().and_then(|n| n.try_into().ok()).ok_or_else(malformed)?;
    print(m, Target::of(m, output)?, Page::resumed(text, fills, stop), format, arguments)
}
