//! The top level's input: edited lines and single keys at a terminal, plain text otherwise.
//!
//! The terminal is in its ordinary mode whenever a query runs.

use std::convert::Infallible;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use nix::sys::termios::{self, LocalFlags, SetArg, SpecialCharacterIndices};
use orlog_compiler::syntax::{ReadOptions, Reader, read_clause_text};
use parking_lot::Mutex;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context, Editor};

use super::Effect::Leftmost;
use super::Registry;
use super::loading::with_syntax;
use super::reflection::{listed, system_functors};
use crate::io::{Input, os_message};
use crate::machine::Machine;
use crate::term::{Atom, Cell, Error, Outcome, Store, TermBuf};

pub(super) fn register(r: &mut Registry) {
    r.add("$at_terminal", Leftmost, |m| Ok(at_terminal(m)), "A person is typing the input.");
    r.add("$read_queries(+Prompt, -Texts)", Leftmost, read_queries, "The next queries as strings, or [] at the end.");
    r.add("get_single_char(-Code)", Leftmost, get_single_char, "Waits for one key, or else reads one line's first.");
}

fn at_terminal(m: &Machine) -> bool {
    let input = m.world().streams.user_input();
    input.is_standard() && io::stdin().is_terminal()
}

fn terminal_error(error: impl Into<io::Error>) -> Error {
    Error::new("io_error", vec!["read".into(), "user_input".into()]).with_message(os_message(&error.into()))
}

/// Completes the names of predicates.
struct Names(Vec<&'static str>);

impl Completer for Names {
    type Candidate = String;

    fn complete(&self, line: &str, at: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        let start = line[..at].trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len();
        let matching = self.0.iter().filter(|name| start < at && name.starts_with(&line[start..at]));
        Ok((start, matching.map(|&name| name.to_owned()).collect()))
    }
}

impl rustyline::hint::Hinter for Names {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Names {}
impl rustyline::validate::Validator for Names {}
impl rustyline::Helper for Names {}

fn names(m: &Machine, module: Atom) -> Names {
    let own = [module, Atom::USER].into_iter().flat_map(|home| listed(&m.world().program, home, None));
    let mut names: Vec<_> = own.chain(system_functors()).map(|functor| functor.name().text()).collect();
    names.sort_unstable();
    names.dedup();
    Names(names)
}

/// The process has one terminal, and so one history.
static HISTORY: Mutex<Option<FileHistory>> = Mutex::new(None);

fn history_file() -> Option<PathBuf> {
    Some(PathBuf::from(std::env::var_os("HOME")?).join(".orlog_history"))
}

/// Whether a text has nothing but layout and comments.
fn is_blank(text: &str, options: &ReadOptions) -> bool {
    matches!(Reader::new(text).next_term(options, &mut TermBuf::default()), Ok(None))
}

/// The clauses of a text that ends in a newline, unless the last one lacks its full stop.
fn split_queries(text: &str, options: &ReadOptions) -> Option<Vec<String>> {
    let (mut rest, mut queries) = (text.chars(), Vec::new());
    while !is_blank(rest.as_str(), options) {
        let query: Result<String, Infallible> = read_clause_text(&mut rest, options);
        queries.extend(query);
        if rest.as_str().is_empty() {
            return None;
        }
    }
    Some(queries)
}

/// Reads lines until they hold whole queries. The editor lives only this long, since it takes
/// over signals.
fn edit_queries(prompt: &str, names: Names, options: &ReadOptions) -> rustyline::Result<Vec<String>> {
    let config = Config::builder().completion_type(CompletionType::List).max_history_size(1000)?.build();
    let kept = HISTORY.lock().take();
    let is_first = kept.is_none();
    let history = kept.unwrap_or_else(|| FileHistory::with_config(&config));
    let mut editor = Editor::with_history(config, history)?;
    editor.set_helper(Some(names));
    // A history that cannot be read or saved is no reason to stop.
    if let Some(file) = history_file().filter(|_| is_first) {
        _ = editor.load_history(&file);
    }
    let mut text = String::new();
    let queries = loop {
        match editor.readline(if text.is_empty() { prompt } else { "|    " }) {
            Ok(line) => text += &(line + "\n"),
            Err(ReadlineError::Interrupted) => text.clear(),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => text.clear(),
            Err(ReadlineError::Eof) => break Vec::new(),
            Err(error) => return Err(error),
        }
        match split_queries(&text, options) {
            Some(queries) if queries.is_empty() => text.clear(),
            Some(queries) => break queries,
            None => {}
        }
    };
    if !queries.is_empty()
        && editor.add_history_entry(text.trim_end())?
        && let Some(file) = history_file()
    {
        _ = editor.append_history(&file);
    }
    *HISTORY.lock() = Some(std::mem::take(editor.history_mut()));
    Ok(queries)
}

/// Runs `read` on the user's input without the prompt that reading from it would print.
fn unprompted<T>(m: &Machine, read: impl FnOnce(&mut Input) -> Result<T, Error>) -> Result<T, Error> {
    let stream = m.world().streams.user_input();
    let mut input = m.reader(&stream)?;
    let prompt = std::mem::take(&mut input.prompt);
    let result = read(&mut input);
    input.prompt = prompt;
    result
}

fn skip_blanks(input: &mut Input) -> Result<(), Error> {
    while matches!(input.peek_char()?, Some(' ' | '\t' | '\r')) {
        input.next_char()?;
    }
    Ok(())
}

fn next_query(input: &mut Input, options: &ReadOptions) -> Result<Vec<String>, Error> {
    let text = read_clause_text(input, options)?;
    if is_blank(&text, options) {
        return Ok(Vec::new());
    }
    skip_blanks(input)?;
    if input.peek_char()? == Some('\n') {
        input.next_char()?;
    }
    Ok(vec![text])
}

fn read_queries(m: &mut Machine) -> Outcome {
    let [prompt, texts] = m.args();
    let prompt = m.atom_of(prompt)?.text();
    let module = m.world().program.sources.lock().scope.module;
    let output = m.world().streams.user_output();
    m.flush(&output)?;
    let queries = with_syntax(m, module, |m, options| {
        let options = ReadOptions { char_conversion: None, ..options };
        if !at_terminal(m) {
            return unprompted(m, |input| next_query(input, &options));
        }
        edit_queries(prompt, names(m, module), &options).map_err(|error| terminal_error(io::Error::other(error)))
    })?;
    let items: Vec<Cell> = queries.iter().map(|query| m.string(query.trim())).collect();
    let items = m.list(&items);
    m.unify(texts, items)
}

/// Ctrl-C and Ctrl-D come as characters.
fn read_key(input: &mut Input) -> Result<Option<char>, Error> {
    let ordinary = termios::tcgetattr(io::stdin()).map_err(terminal_error)?;
    let mut keyed = ordinary.clone();
    keyed.local_flags.remove(LocalFlags::ICANON | LocalFlags::ECHO | LocalFlags::ISIG);
    keyed.control_chars[SpecialCharacterIndices::VMIN as usize] = 1;
    keyed.control_chars[SpecialCharacterIndices::VTIME as usize] = 0;
    termios::tcsetattr(io::stdin(), SetArg::TCSANOW, &keyed).map_err(terminal_error)?;
    let key = input.next_char();
    termios::tcsetattr(io::stdin(), SetArg::TCSANOW, &ordinary).map_err(terminal_error)?;
    key
}

fn first_of_line(input: &mut Input) -> Result<Option<char>, Error> {
    skip_blanks(input)?;
    let first = input.next_char()?;
    let mut last = first;
    while last.is_some_and(|c| c != '\n') {
        last = input.next_char()?;
    }
    Ok(first)
}

fn get_single_char(m: &mut Machine) -> Outcome {
    let [code] = m.args();
    let output = m.world().streams.user_output();
    m.flush(&output)?;
    let key = unprompted(m, if at_terminal(m) { read_key } else { first_of_line })?;
    m.unify(code, Cell::small(key.map_or(-1, |c| c as i64)))
}

#[cfg(test)]
mod tests {
    use orlog_compiler::syntax::Operators;

    use super::*;

    #[test]
    fn typed_text_is_complete_at_a_full_stop_outside_quotes() {
        let operators = Operators::swi();
        let count = |text| split_queries(text, &ReadOptions::new(&operators)).map(|queries| queries.len());
        assert_eq!(["a. b. % c\n", "% c\n", "a, b\n", "X = 'a.\n"].map(count), [Some(2), Some(0), None, None]);
    }
}
