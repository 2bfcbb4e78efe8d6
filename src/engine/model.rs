//! The least model of a Datalog program, its rounds, or the answers to a query on it, as lines of text.

use orlog_compiler::syntax::{WriteOptions, write_term};
use orlog_runtime::builtins::REGISTRY;
use orlog_runtime::datalog::{Fact, Failure, Host, Model, Query, Request};
use orlog_runtime::session::{self, Answers, Ending};
use orlog_runtime::term::{Atom, Cell, Functor, Store, TermBuf, Terms};

use super::Engine;
use super::text::{Format, bindings_of, is_shown};

/// Lines are written once they have this many bytes.
const BATCH: usize = 1 << 15;

pub struct ModelRequest<'a> {
    /// Only what it needs is derived.
    pub goal: Option<&'a str>,
    pub shows_steps: bool,
    pub most_rounds: Option<u64>,
    /// None if the facts are only counted.
    pub format: Option<Format>,
    pub limit: Option<u64>,
    pub is_interrupted: &'a (dyn Fn() -> bool + Sync),
    /// Is told of each predicate that has no definition.
    pub warn: fn(&str),
}

pub enum ModelFailure<E> {
    Interrupted,
    Refused(String),
    Unwritten(E),
}

impl<E> From<Failure> for ModelFailure<E> {
    fn from(failure: Failure) -> ModelFailure<E> {
        match failure {
            Failure::Interrupted => ModelFailure::Interrupted,
            Failure::Refused(reason) => ModelFailure::Refused(reason),
        }
    }
}

/// Why printing ended before the facts did.
enum Stop<E> {
    Limit,
    Unwritten(E),
    Failed(Failure),
}

impl Engine {
    /// Nothing is written unless the program is Datalog. False if there is a goal, and it has no answer.
    pub(crate) fn model<E>(
        &self,
        request: &ModelRequest,
        write: &mut dyn FnMut(&str) -> Result<(), E>,
    ) -> Result<bool, ModelFailure<E>> {
        let goal = request.goal.map(|text| self.read(text)).transpose()?;
        let variables: Vec<_> = goal.iter().flat_map(|(terms, [_, list])| bindings_of(terms, *list)).collect();
        let query =
            goal.as_ref().map(|(terms, [goal, _])| Query { cells: &terms.0, goal: *goal, variables: &variables });

        let world = self.session().world().clone();
        let space = world.flags.get(Atom::new("table_space")).and_then(|flag| flag.value.as_small());
        let host = Host {
            world: &world,
            is_built_in: &|functor: Functor| REGISTRY.get(functor).is_some(),
            is_interrupted: request.is_interrupted,
            room: space.map_or(usize::MAX, |bytes| bytes as usize),
        };
        let &ModelRequest { shows_steps, most_rounds, format, .. } = request;
        let mut model = Model::new(host, &Request { query, shows_steps, most_rounds })?;
        model.unknown.iter().for_each(|functor| (request.warn)(&format!("{functor:?}")));

        let (operators, settings) = (world.operators.visible(Atom::USER), world.flags.settings());
        let shown = variables.iter().map(|&(name, _)| name).filter(|name| is_shown(name));
        let mut printer = Printer {
            write,
            format,
            options: WriteOptions {
                iso: settings.iso,
                max_bytes: settings.stack_limit,
                ..WriteOptions::writeq(&operators)
            },
            names: (goal.is_some() && !shows_steps).then(|| shown.collect()),
            step: shows_steps.then_some(0),
            columns: model.greatest_arity(),
            left: request.limit.unwrap_or(u64::MAX),
            text: String::new(),
            is_interrupted: request.is_interrupted,
        };
        match (format, &printer.names) {
            (Some(format), Some(names)) => printer.text = format.header(names.iter().copied()),
            _ => printer.head_facts(),
        }
        let holds = match printer.print(&mut model) {
            Ok(()) => goal.is_none() || model.count_results() > 0,
            Err(Stop::Limit) => true,
            Err(Stop::Unwritten(error)) => return Err(ModelFailure::Unwritten(error)),
            Err(Stop::Failed(failure)) => return Err(failure.into()),
        };
        (printer.write)(&printer.text).map(|()| holds).map_err(ModelFailure::Unwritten)
    }

    /// A goal and its bindings.
    fn read(&self, text: &str) -> Result<(TermBuf, [Cell; 2]), Failure> {
        let mut terms = TermBuf::default();
        let arguments = [terms.string(text), terms.fresh_var(), terms.fresh_var()];
        let goal = terms.compound(Atom::new("$read_goal"), &arguments);
        match self.session().run(session::Query { terms, goal, answers: Answers::default(), timeout: None }).ending {
            Ending::Succeeded(terms, read) => {
                let parts = [1, 2].map(|i| terms.deref(terms.arguments(read)[i]));
                Ok((terms, parts))
            }
            Ending::Stopped(_) => Err(Failure::Interrupted),
            _ => Err(Failure::Refused(format!("cannot read the goal {text}"))),
        }
    }
}

struct Printer<'a, E> {
    write: &'a mut dyn FnMut(&str) -> Result<(), E>,
    /// None if the facts are only counted.
    format: Option<Format>,
    options: WriteOptions<'a>,
    /// The names of the columns, if the facts are answers.
    names: Option<Vec<&'a str>>,
    step: Option<i64>,
    columns: usize,
    /// How many more lines are wanted.
    left: u64,
    text: String,
    is_interrupted: &'a dyn Fn() -> bool,
}

impl<E> Printer<'_, E> {
    fn head_facts(&mut self) {
        if self.format == Some(Format::Csv) {
            self.text.push_str(if self.step.is_some() { "step,predicate" } else { "predicate" });
            self.text.extend((1..=self.columns).map(|column| format!(",arg{column}")));
            self.text.push('\n');
        }
    }

    fn print(&mut self, model: &mut Model) -> Result<(), Stop<E>> {
        while let Some(done) = self.step {
            if !model.round().map_err(Stop::Failed)? {
                return model.finish().map_err(Stop::Failed);
            }
            self.step = Some(done + 1);
            if self.format == Some(Format::Text) {
                self.text += &format!("% step {}\n", done + 1);
            }
            model.each_new(|fact| self.line(fact))?;
            self.flush()?;
        }
        model.finish().map_err(Stop::Failed)?;
        if self.format.is_none() {
            self.text = format!("{}\n", self.left.min(model.count_results() as u64));
            return Ok(());
        }
        model.each_result(|fact| self.line(fact))
    }

    fn flush(&mut self) -> Result<(), Stop<E>> {
        (self.write)(&self.text).map_err(Stop::Unwritten)?;
        self.text.clear();
        if (self.is_interrupted)() { Err(Stop::Failed(Failure::Interrupted)) } else { Ok(()) }
    }

    fn line(&mut self, Fact { module, name, arguments, terms }: Fact) -> Result<(), Stop<E>> {
        let (format, start) = (self.format.unwrap_or(Format::Text), self.text.len());
        if let Some(names) = &self.names {
            let answer: Vec<_> = names.iter().copied().zip(arguments.iter().copied()).collect();
            format.write_values(&mut self.text, &terms.0, &answer, None, self.options);
        } else {
            let term = terms.goal(name, if format == Format::Csv { &[] } else { arguments });
            let term = if module == Atom::USER { term } else { terms.compound(Atom::COLON, &[module.into(), term]) };
            let mut fields: Vec<_> = self.step.map(|step| ("step", Cell::small(step))).into_iter().collect();
            fields.push(("fact", term));
            match format {
                Format::Text => {
                    let options = WriteOptions { spacing: true, fullstop: true, nl: true, ..self.options };
                    write_term(&mut self.text, &*terms, term, &options);
                    self.text.truncate(self.text.trim_end().len());
                }
                Format::Jsonl => format.write_values(&mut self.text, &terms.0, &fields, None, self.options),
                Format::Csv => {
                    fields.extend(arguments.iter().map(|&argument| ("", argument)));
                    format.write_values(&mut self.text, &terms.0, &fields, None, self.options);
                    self.text.extend(std::iter::repeat_n(',', self.columns - arguments.len()));
                }
            }
        }
        if self.text.len() - start >= self.options.max_bytes {
            return Err(Stop::Failed(Failure::Refused("a fact is longer than the stack limit".into())));
        }
        self.text.push('\n');
        self.left -= 1;
        match self.left {
            0 => Err(Stop::Limit),
            _ if self.text.len() >= BATCH => self.flush(),
            _ => Ok(()),
        }
    }
}
