//! Reading a source file's clauses into the program.
//!
//! A run of plain clauses is read and stored in one call, off the heap. Anything else, be it a
//! directive, a faulty clause or a term that a hook may expand, goes to `library/system/load.pl`.

use orlog_compiler::syntax::{Position, ReadOptions, ReadTerm, Reader, SyntaxError, Variable, grammar};

use super::Effect::{Barrier, Leftmost, Pure};
use super::Registry;
use super::declarations::check_definable;
use super::grammar::grammar_error;
use super::modules::{indicated, shown_indicator};
use crate::machine::Machine;
use crate::program::{Clause, Draft, End, PredicateRef, Program, Property, Source, SourceFile, Sources};
use crate::term::{Atom, Cell, Error, Functor, Outcome, Store, TermBuf, Terms, atom};

pub(super) fn register(r: &mut Registry) {
    r.add("$load_next(+Mode, -Warnings, -Item)", Barrier, load_next, "Loads up to the next term that needs Prolog.");
    r.add("$load_clause(+Clause, -Warnings)", Barrier, load_clause, "Adds a clause to the file being loaded.");
    r.add("$load_first_clause(+Clause, -Warnings)", Barrier, load_first_clause, "Adds a clause before the others.");
    r.add("$current_definition(-Old, +New)", Barrier, current_definition, "The predicate being defined, or [].");
    r.add("$expansion_hooks(-Terms, -Goals)", Leftmost, expansion_hooks, "The expansion hooks, as Module/Arity.");
    r.add("$read_goal(+Text, -Goal, -Bindings)", Pure, read_goal, "Parses a goal, whose full stop is optional.");
}

/// Calls `action` with the syntax of a module's source text.
pub(super) fn with_syntax<T>(m: &mut Machine, module: Atom, action: impl FnOnce(&mut Machine, ReadOptions) -> T) -> T {
    let world = m.world().clone();
    let (operators, conversion) = (world.operators.visible(module), world.operators.char_conversion());
    let options = ReadOptions {
        iso: m.settings().iso,
        double_quotes: world.flags.double_quotes(),
        back_quotes: world.flags.back_quotes(),
        character_escapes: world.flags.character_escapes(),
        char_conversion: world.flags.char_conversion().then_some(&conversion),
        ..ReadOptions::new(&operators)
    };
    action(m, options)
}

/// The hooks of one name that have clauses and apply in a module, in the order they are tried.
fn hooks(program: &Program, module: Atom, name: Atom) -> impl Iterator<Item = PredicateRef> {
    let own = Some(module).filter(|&module| module != Atom::USER && module != Atom::SYSTEM);
    let modules = own.into_iter().chain([Atom::USER, Atom::SYSTEM]);
    let places = modules.flat_map(move |module| [4, 2].map(|arity| (module, Functor::new(name, arity))));
    places.filter_map(|(module, functor)| program.find(module, functor)).filter(|hook| hook.clauses.count() > 0)
}

fn hook_names() -> [Atom; 2] {
    [atom!("term_expansion"), atom!("goal_expansion")]
}

fn expansion_hooks(m: &mut Machine) -> Outcome {
    let [terms, goals] = m.args();
    let world = m.world().clone();
    let module = world.program.sources.lock().scope.module;
    let [term_hooks, goal_hooks] = hook_names().map(|name| {
        let describe = |hook: PredicateRef| {
            m.compound(Atom::SLASH, &[hook.module.into(), Cell::small(hook.functor.arity() as i64)])
        };
        let items: Vec<Cell> = hooks(&world.program, module, name).map(describe).collect();
        m.list(&items)
    });
    Ok(m.unify(terms, term_hooks)? && m.unify(goals, goal_hooks)?)
}

/// Whether a predicate is one that the system calls and that any file may add to.
fn is_hook(predicate: PredicateRef) -> bool {
    matches!(
        (predicate.module.text(), predicate.functor.name().text(), predicate.functor.arity()),
        ("user" | "system", "term_expansion" | "goal_expansion", 2 | 4)
            | ("user", "message_hook" | "exception", 3)
            | ("user", "file_search_path" | "prolog_file_type", 2)
            | ("user", "portray" | "library_directory", 1)
            | ("prolog", "message" | "error_message" | "message_context", 3)
    )
}

/// Makes a predicate the one that the file is defining, with a warning if that is a surprise.
fn turn_to(
    m: &mut Machine,
    file: &mut SourceFile,
    predicate: PredicateRef,
    warn_of_scattering: bool,
    warnings: &mut Vec<Cell>,
) {
    let world = m.world().clone();
    let program = &world.program;
    if is_hook(predicate) && !predicate.is(Property::Multifile) && !m.settings().iso {
        if !predicate.is(Property::Defined) {
            program.declare(predicate, Property::Dynamic);
        }
        program.declare(predicate, Property::Multifile);
    }
    let key = (predicate.module, predicate.functor);
    let (is_new, has_clauses_here) = (file.predicates.insert(key), !file.defined.insert(key));
    let previous = file.current.replace(predicate);
    if predicate.is(Property::Multifile) {
        return;
    }
    let Some(first) = predicate.clauses.living().next() else {
        if let Some(import) = predicate.declarations().import.filter(|_| !predicate.is(Property::Defined)) {
            let indicator = m.indicator(predicate.functor);
            warnings.push(m.compound(atom!("overridden_import"), &[key.0.into(), indicator, import.module.into()]));
        }
        return;
    };
    let is_scattered = has_clauses_here && warn_of_scattering && !predicate.is(Property::Discontiguous);
    if !is_new && !is_scattered {
        return;
    }
    let place = match first.source() {
        Some(Source { file, line }) => m.compound(Atom::COLON, &[file.into(), Cell::small(line.into())]),
        None => Cell::NIL,
    };
    let indicator = shown_indicator(m, predicate);
    if is_new {
        warnings.push(m.compound(atom!("redefined"), &[indicator, place]));
        program.undefine(predicate);
    } else if let Some(previous) = previous {
        let previous = shown_indicator(m, previous);
        warnings.push(m.compound(atom!("discontiguous"), &[indicator, previous, place]));
    }
}

/// Adds a clause, whose cells [`Draft::flatten`] has laid out, to the file being loaded. The
/// result tells whether it is the first of a run. An error comes before any change.
fn add(
    m: &mut Machine,
    sources: &mut Sources,
    draft: &Draft,
    block: &TermBuf,
    source: Source,
    warnings: &mut Vec<Cell>,
) -> Result<bool, Error> {
    let warn_of_scattering = sources.scope.warn_of_scattering;
    let Some(file) = sources.owner() else { return Ok(false) };
    let current = file.current.filter(|current| (current.module, current.functor) == (draft.module, draft.functor));
    if m.world().program.bytes() > m.settings().database_limit {
        return Err(Error::resource("database").with_message("the clauses pass the flag database_limit"));
    }
    let predicate = match current {
        Some(predicate) => predicate,
        None => {
            check_definable(m, draft.module, draft.functor)?;
            let predicate = m.world().program.predicate(draft.module, draft.functor);
            turn_to(m, file, predicate, warn_of_scattering, warnings);
            predicate
        }
    };
    let program = &m.world().program;
    if draft.matching != predicate.is(Property::Matching) {
        if predicate.clauses.count() > 0 {
            let kind = if draft.matching { "rule" } else { "clause" };
            let message = "a predicate cannot mix => rules with other clauses";
            return Err(Error::permission("define", kind, draft.functor).with_message(message));
        }
        if draft.matching {
            program.declare(predicate, Property::Matching);
        }
    }
    program.add_clause(predicate, Clause::new(&block.0, draft.matching, Some(source)), End::Back);
    Ok(current.is_none())
}

fn load_clause(m: &mut Machine) -> Outcome {
    let [mut term, warned] = m.args();
    if m.matches::<2>(term, Atom::GRAMMAR).is_some() {
        term = grammar::translate_rule(m, term).map_err(|error| grammar_error(m, error))?;
    }
    let world = m.world().clone();
    let sources = &mut *world.program.sources.lock();
    let Some(reading) = sources.readings.last() else { return Ok(false) };
    let source = Source { file: reading.path, line: reading.latest.line as u32 };
    let (mut block, mut warnings) = (TermBuf::default(), Vec::new());
    let draft = Draft::new(m, sources.scope.module, term)?;
    draft.flatten(m, &mut block)?;
    add(m, sources, &draft, &block, source, &mut warnings)?;
    let warnings = m.list(&warnings);
    m.unify(warned, warnings)
}

/// The clause belongs to the file, but does not count as the start of its predicate's definition.
fn load_first_clause(m: &mut Machine) -> Outcome {
    let [term, warned] = m.args();
    let world = m.world().clone();
    let sources = &mut *world.program.sources.lock();
    let source = sources.readings.last().map(|reading| Source { file: reading.path, line: reading.latest.line as u32 });
    let (mut block, mut warnings) = (TermBuf::default(), Vec::new());
    let draft = Draft::new(m, sources.scope.module, term)?;
    draft.flatten(m, &mut block)?;
    check_definable(m, draft.module, draft.functor)?;
    let (key, predicate) = ((draft.module, draft.functor), world.program.predicate(draft.module, draft.functor));
    if predicate.is(Property::Matching) {
        return Err(Error::permission("define", "clause", draft.functor));
    }
    let Some(file) = sources.owner() else { return Ok(false) };
    let (current, was_started) = (file.current, file.defined.contains(&key));
    turn_to(m, file, predicate, false, &mut warnings);
    file.current = current;
    if !was_started {
        file.defined.remove(&key);
    }
    world.program.add_clause(predicate, Clause::new(&block.0, false, source), End::Front);
    let warnings = m.list(&warnings);
    m.unify(warned, warnings)
}

fn current_definition(m: &mut Machine) -> Outcome {
    let [old, new] = m.args();
    let new = if new == Cell::NIL { None } else { Some(indicated(m, Atom::USER, new)?) };
    let program = &m.world().program;
    let new = new.and_then(|(module, functor)| program.find(module, functor));
    let previous = program.sources.lock().owner().and_then(|file| std::mem::replace(&mut file.current, new));
    let previous = previous.map_or(Cell::NIL, |predicate| shown_indicator(m, predicate));
    m.unify(old, previous)
}

/// The clause that a term stands for, laid out in `block`, unless Prolog must look at the term.
fn plain_clause(terms: &mut TermBuf, module: Atom, mut term: Cell, block: &mut TermBuf) -> Option<Draft> {
    let functor = terms.callable(term)?;
    match (functor.name(), functor.arity()) {
        (Atom::NECK, 1) | (Atom::END_OF_FILE | Atom::NIL, 0) | (Atom::CONS, 2) => return None,
        (name, 1) if name == atom!("?-") => return None,
        (Atom::GRAMMAR, 2) => term = grammar::translate_rule(terms, term).ok()?,
        _ => {}
    }
    let draft = Draft::new(terms, module, term).ok()?;
    draft.flatten(terms, block).ok().map(|()| draft)
}

/// `_a` is an ordinary name, `_A` and `__a` promise to occur once, and `_1` says nothing.
fn warn_of_variables(m: &mut Machine, variables: &[Variable], warnings: &mut Vec<Cell>) {
    let after_underscore = |variable: &Variable| variable.name.strip_prefix('_')?.chars().next();
    let is_lonely = |v: &Variable| v.occurrences == 1 && after_underscore(v).is_none_or(char::is_lowercase);
    let is_repeated =
        |v: &Variable| v.occurrences > 1 && after_underscore(v).is_some_and(|c| c == '_' || c.is_uppercase());
    let mut warn = |kind: Atom, is_wrong: &dyn Fn(&Variable) -> bool| {
        let names: Vec<Cell> = variables.iter().filter(|v| is_wrong(v)).map(|v| m.intern(&v.name).into()).collect();
        if !names.is_empty() {
            let names = m.list(&names);
            warnings.push(m.compound(kind, &[names]));
        }
    };
    warn(atom!("singletons"), &is_lonely);
    warn(atom!("multitons"), &is_repeated);
}

/// The list of `Name = Variable`, for variables whose block now starts `shift` cells into the heap.
fn bindings(m: &mut Machine, variables: &[Variable], shift: usize) -> Cell {
    let bind = |variable: &Variable| {
        let name = m.intern(&variable.name);
        m.compound(Atom::EQUALS, &[name.into(), variable.cell.shifted(shift)])
    };
    let pairs: Vec<Cell> = variables.iter().map(bind).collect();
    m.list(&pairs)
}

/// Where a place in the part of a text that starts at `base` is in the whole.
fn within(base: Position, offset: usize, line: usize, column: usize) -> Position {
    let column = if line == 1 { base.column + column - 1 } else { column };
    Position { offset: base.offset + offset, line: base.line + line - 1, column }
}

/// The position of a later offset.
fn advance(from: Position, text: &str, offset: usize) -> Position {
    let passed = &text[from.offset..offset];
    let last_line = passed.rsplit('\n').next().unwrap_or_default();
    within(from, passed.len(), passed.matches('\n').count() + 1, last_line.chars().count() + 1)
}

/// `syntax_error(Error, Report)`: the term for a hook, and the text for a person.
fn syntax_item(m: &mut Machine, error: &SyntaxError, path: Atom, text: &str) -> Cell {
    let [line, column, offset] = [error.line, error.column - 1, error.offset].map(|n| Cell::small(n as i64));
    let parts = [error.formal(m), m.compound(atom!("file"), &[path.into(), line, column, offset])];
    let parts = [m.compound(Atom::ERROR, &parts), m.string(&error.render(path.text(), text))];
    m.compound(atom!("syntax_error"), &parts)
}

/// How many clauses are stored in one call, so that a time limit or an interrupt is noticed.
const RUN_LENGTH: usize = 1 << 16;

/// Mode is `load`, or `skip` in a branch of conditional compilation that is not taken. Item is
/// `end`, `stored`, `term(Term, Bindings)` or `syntax_error(Error, Report)`.
fn load_next(m: &mut Machine) -> Outcome {
    let [mode, warned, next] = m.args();
    let world = m.world().clone();
    let sources = &mut *world.program.sources.lock();
    let Some(reading) = sources.readings.last_mut() else { return Ok(false) };
    let text = std::mem::take(&mut reading.text);
    let mut run = Run { path: reading.path, base: reading.next, latest: reading.next, warnings: Vec::new() };
    let mut reader = Reader::new(&text[run.base.offset..]);
    let is_loading = mode == atom!("load").into();
    let item = with_syntax(m, sources.scope.module, |m, options| {
        run.load(m, sources, &mut reader, &options, is_loading).unwrap_or_else(|error| {
            let Position { offset, line, column } = run.latest;
            syntax_item(m, &SyntaxError { offset, line, column, ..error }, run.path, &text)
        })
    });
    let end = advance(run.latest, &text, (text.len() - reader.rest().len()).max(run.latest.offset));
    if let Some(reading) = sources.readings.last_mut() {
        (reading.text, reading.latest, reading.next) = (text, run.latest, end);
    }
    let warnings = m.list(&run.warnings);
    Ok(m.unify(warned, warnings)? && m.unify(next, item)?)
}

/// The progress of one call of `'$load_next'/3`.
struct Run {
    path: Atom,
    /// Where the reader started.
    base: Position,
    latest: Position,
    warnings: Vec<Cell>,
}

impl Run {
    fn load(
        &mut self,
        m: &mut Machine,
        sources: &mut Sources,
        reader: &mut Reader,
        options: &ReadOptions,
        is_loading: bool,
    ) -> Result<Cell, SyntaxError> {
        let scope = sources.scope;
        let is_expanding =
            hook_names().into_iter().any(|name| hooks(&m.world().program, scope.module, name).count() > 0);
        let (mut terms, mut block) = (TermBuf::default(), TermBuf::default());
        for _ in 0..RUN_LENGTH {
            terms.0.clear();
            let read = reader.next_term(options, &mut terms);
            let read =
                read.inspect_err(|error| self.latest = within(self.base, error.offset, error.line, error.column))?;
            let Some(ReadTerm { term, variables, offset, line, column }) = read else { return Ok(atom!("end").into()) };
            self.latest = within(self.base, offset, line, column);
            if is_loading && scope.warn_of_singletons && !variables.is_empty() {
                warn_of_variables(m, &variables, &mut self.warnings);
            }
            let source = Source { file: self.path, line: self.latest.line as u32 };
            if is_loading
                && !is_expanding
                && let Some(draft) = plain_clause(&mut terms, scope.module, term, &mut block)
                && let Ok(is_first) = add(m, sources, &draft, &block, source, &mut self.warnings)
            {
                if self.warnings.is_empty() && !(is_first && hook_names().contains(&draft.functor.name())) {
                    continue;
                }
                break;
            }
            let shift = m.append(&terms.0);
            let parts = [term.shifted(shift), bindings(m, &variables, shift)];
            return Ok(m.compound(atom!("term"), &parts));
        }
        Ok(atom!("stored").into())
    }
}

fn read_goal(m: &mut Machine) -> Outcome {
    let [source, goal, names] = m.args();
    let text = source.as_atom().map(Atom::text).or_else(|| m.as_string(source));
    let text = text.ok_or_else(|| Error::expected("string", source))?.to_owned();
    let module = m.world().program.sources.lock().scope.module;
    let read = with_syntax(m, module, |m, options| {
        let options = ReadOptions { optional_full_stop: true, ..options };
        let mut reader = Reader::new(&text);
        let read = reader.next_term(&options, m)?;
        let fault = |message, explanation: &'static str, (offset, line, column)| {
            Err(SyntaxError { message, culprit: None, explanation: explanation.into(), offset, line, column })
        };
        match (read, reader.next_term(&options, m)?) {
            (Some(read), None) => Ok(read),
            (None, _) => fault("end_of_file", "there is no goal", (0, 1, 1)),
            (_, Some(extra)) => fault(
                "end_of_clause_expected",
                "text follows the goal's full stop; join goals with a comma",
                (extra.offset, extra.line, extra.column),
            ),
        }
    });
    let read = read.map_err(|error| {
        let report = m.string(&format!("syntax error: {}\n{}", error.explanation, error.excerpt(&text)));
        let parts = [error.formal(m), m.compound(atom!("report"), &[report])];
        Error::ball(m.compound(Atom::ERROR, &parts))
    })?;
    let pairs = bindings(m, &read.variables, 0);
    Ok(m.unify(goal, read.term)? && m.unify(names, pairs)?)
}
