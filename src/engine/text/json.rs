//! Answers as JSON objects. What remains to be written is a stack, so depth costs only memory.

use std::collections::HashMap;

use orlog_compiler::syntax::{WriteOptions, write_number, write_term};
use orlog_runtime::term::{Atom, Cell, ListEnd, Number, Terms, View};

use super::Binding;

enum Task<'a> {
    Term(Cell),
    /// What follows a written element of a proper list.
    Elements(Cell),
    /// What follows the written head of a list cell, in a list that is known to be improper.
    ImproperTail(Cell),
    /// The arguments that follow a written one.
    Arguments(&'a [Cell]),
}

struct Writer<'a> {
    out: &'a mut String,
    cells: &'a [Cell],
    options: &'a WriteOptions<'a>,
    names: HashMap<Cell, &'a str>,
    tasks: Vec<Task<'a>>,
}

/// The values must be acyclic. Writing stops soon after `max_bytes`.
pub(super) fn write_answer(out: &mut String, cells: &[Cell], bindings: &[Binding], options: &WriteOptions) {
    let limit = out.len().saturating_add(options.max_bytes);
    let names = options.variable_names.iter().map(|(variable, name)| (*variable, name.as_str())).collect();
    let mut writer = Writer { out, cells, options, names, tasks: Vec::new() };
    writer.out.push('{');
    for (index, &(name, value)) in bindings.iter().enumerate() {
        if index > 0 {
            writer.out.push(',');
        }
        write_string(writer.out, name);
        writer.out.push(':');
        writer.tasks.push(Task::Term(value));
        while let Some(task) = writer.tasks.pop() {
            writer.perform(task);
            if writer.out.len() > limit {
                return;
            }
        }
    }
    writer.out.push('}');
}

impl<'a> Writer<'a> {
    fn perform(&mut self, task: Task<'a>) {
        match task {
            Task::Term(term) => self.term(term),
            Task::Elements(rest) => match *self.cells.arguments(rest) {
                [head, tail] => self.then(',', head, Task::Elements(tail)),
                _ => self.out.push(']'),
            },
            Task::ImproperTail(tail) => {
                self.out.push(',');
                self.tasks.push(Task::Arguments(&[]));
                match self.cells.view(tail) {
                    View::Cons(head, tail) => self.improper_list(head, tail),
                    _ => self.term(tail),
                }
            }
            Task::Arguments([next, rest @ ..]) => self.then(',', *next, Task::Arguments(rest)),
            Task::Arguments([]) => self.out.push_str("]}"),
        }
    }

    fn then(&mut self, punctuation: char, term: Cell, afterwards: Task<'a>) {
        self.out.push(punctuation);
        self.tasks.extend([afterwards, Task::Term(term)]);
    }

    fn term(&mut self, term: Cell) {
        match self.cells.view(term) {
            View::Var(variable) => {
                self.out.push_str("{\"var\":");
                write_string(self.out, self.names.get(&variable).unwrap_or(&"_"));
                self.out.push('}');
            }
            View::Atom(Atom::NIL) => self.out.push_str("[]"),
            View::Atom(name) => write_string(self.out, name.text()),
            View::String(text) => write_string(self.out, text),
            View::Number(number) => self.number(&number),
            View::Handle(_) => {
                let mut text = String::new();
                write_term(&mut text, self.cells, term, self.options);
                write_string(self.out, &text);
            }
            View::Cons(head, tail) => match self.cells.skip_list(tail).1 {
                ListEnd::Nil => self.then('[', head, Task::Elements(tail)),
                _ => self.improper_list(head, tail),
            },
            View::Compound(name, arguments) => {
                self.functor(name.text());
                match arguments {
                    [first, rest @ ..] => self.then('[', *first, Task::Arguments(rest)),
                    [] => self.out.push_str("[]}"),
                }
            }
        }
    }

    fn improper_list(&mut self, head: Cell, tail: Cell) {
        self.functor(Atom::CONS.text());
        self.then('[', head, Task::ImproperTail(tail));
    }

    fn functor(&mut self, name: &str) {
        self.out.push_str("{\"functor\":");
        write_string(self.out, name);
        self.out.push_str(",\"args\":");
    }

    fn number(&mut self, number: &Number) {
        match number {
            Number::Rational(ratio) => {
                self.functor("rdiv");
                self.out.push_str(&format!("[{},{}]}}", ratio.numerator(), ratio.denominator()));
            }
            // JSON has no such numbers.
            Number::Float(x) if x.is_nan() => write_string(self.out, "nan"),
            Number::Float(x) if x.is_infinite() => write_string(self.out, if *x > 0.0 { "inf" } else { "-inf" }),
            _ => write_number(self.out, number),
        }
    }
}

pub fn write_string(out: &mut String, text: &str) {
    out.push('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            // Some readers of lines also break at the last three.
            ..' ' | '\u{85}' | '\u{2028}' | '\u{2029}' => out.push_str(&format!("\\u{:04x}", u32::from(c))),
            _ => out.push(c),
        }
    }
    out.push('"');
}
