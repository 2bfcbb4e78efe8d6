//! Opening and closing streams, and choosing the current ones.

use std::sync::Arc;

use super::resolve::is_stream_handle;
use crate::builtins::Effect::{Barrier, Leftmost, Pure};
use crate::builtins::Registry;
use crate::builtins::syntax_options::{boolean, choice, scan_options};
use crate::builtins::text::{Accept, text_of};
use crate::io::{Buffering, Encoding, EofAction, Mode, OpenOptions, Stream, file_error, os_message};
use crate::machine::Machine;
use crate::term::{Cell, Error, Outcome, Store, atom};

pub(super) fn register(r: &mut Registry) {
    r.add("open(+File, +Mode, -Stream)", Leftmost, |m| open(m, Cell::NIL), "Like open/4, with no options.");
    r.add(
        "open(+File, +Mode, -Stream, +Options)",
        Leftmost,
        |m| open(m, m.args::<4>()[3]),
        "Opens File to `read`, `write`, `append` or `update`.",
    );
    r.add("open_string(+Text, -Stream)", Leftmost, open_string, "A stream that reads Text.");
    r.add("open_null_stream(-Stream)", Leftmost, open_null_stream, "A stream that counts and drops what is written.");
    r.add("close(+Stream)", Barrier, |m| close(m, Cell::NIL), "Closes Stream.");
    r.add("close(+Stream, +Options)", Barrier, |m| close(m, m.args::<2>()[1]), "`force(true)` ignores a failed write.");
    r.add("current_input(?Stream)", Pure, |m| current(m, m.world().streams.current_input()), "The current input.");
    r.add("current_output(?Stream)", Pure, |m| current(m, m.world().streams.current_output()), "The current output.");
    r.add("set_input(+Stream)", Barrier, set_input, "Makes Stream the current input.");
    r.add("set_output(+Stream)", Barrier, set_output, "Makes Stream the current output.");
    r.add("is_stream(@Term)", Pure, is_stream, "Term is the handle or an alias of an open stream.");
}

pub(super) const MODES: [(&str, Mode); 4] =
    [("read", Mode::Read), ("write", Mode::Write), ("append", Mode::Append), ("update", Mode::Update)];
pub(super) const TYPES: [(&str, bool); 2] = [("text", false), ("binary", true)];
pub(super) const NEWLINES: [(&str, bool); 3] = [("posix", false), ("dos", true), ("detect", true)];
pub(super) const EOF_ACTIONS: [(&str, EofAction); 3] =
    [("error", EofAction::Error), ("eof_code", EofAction::EofCode), ("reset", EofAction::Reset)];
pub(super) const BUFFERINGS: [(&str, Buffering); 3] =
    [("full", Buffering::Full), ("line", Buffering::Line), ("false", Buffering::None)];

pub(super) fn one_of<T: Copy>(m: &Machine, value: Cell, domain: &'static str, table: &[(&str, T)]) -> Result<T, Error> {
    choice(m, value, domain, |word| table.iter().find(|(name, _)| *name == word).map(|&(_, meaning)| meaning))
}

/// The options that a file is opened with when the program names none.
pub(super) fn default_options(m: &Machine, mode: Mode) -> OpenOptions {
    OpenOptions {
        mode,
        eof_action: if m.settings().iso { EofAction::Error } else { EofAction::EofCode },
        ..OpenOptions::default()
    }
}

pub(super) fn open_file(m: &Machine, file: Cell, mut options: OpenOptions) -> Result<Arc<Stream>, Error> {
    let iso = m.settings().iso;
    if iso && !file.is_var() && file.as_atom().is_none() {
        return Err(Error::domain("source_sink", file));
    }
    if options.encoding.is_none() && !options.binary {
        options.encoding = m.world().flags.atom(atom!("encoding")).and_then(|name| Encoding::from_name(name.text()));
    }
    let path = text_of(m, file, Accept::Text, "text")?;
    m.world().streams.open_file((*path).as_ref(), &options).map_err(|error| match error.kind() {
        std::io::ErrorKind::IsADirectory if iso => {
            Error::permission("open", "source_sink", file).with_message(os_message(&error))
        }
        _ => file_error(&error, "open", "source_sink", file),
    })
}

fn open(m: &mut Machine, list: Cell) -> Outcome {
    let [file, mode, result] = m.args();
    if file.is_var() || mode.is_var() {
        return Err(Error::instantiation());
    }
    m.atom_of(mode)?;
    let (mut options, mut aliases, mut reposition) = (default_options(m, Mode::Read), Vec::new(), None);
    scan_options(m, list, "stream_option", |name, value| {
        match name {
            "type" => options.binary = one_of(m, value, "type", &TYPES)?,
            "alias" => aliases.push(m.atom_of(value)?),
            "eof_action" => options.eof_action = one_of(m, value, "eof_action", &EOF_ACTIONS)?,
            "reposition" => reposition = Some(boolean(m, value)?),
            "encoding" => options.encoding = Some(choice(m, value, "encoding", Encoding::from_name)?),
            "bom" => options.mark = Some(boolean(m, value)?),
            "buffer" => options.buffering = one_of(m, value, "buffer", &BUFFERINGS)?,
            "newline" => options.dos_newlines = one_of(m, value, "newline", &NEWLINES)?,
            _ => return Ok(false),
        }
        Ok(true)
    })?;
    options.mode = one_of(m, mode, "io_mode", &MODES)?;
    options.fixed = m.settings().iso && (reposition == Some(false) || options.mode == Mode::Append);
    if !result.is_var() {
        return Err(Error::uninstantiation(result).with_message("stream-argument"));
    }
    let refused = |m: &mut Machine, name, value| Error::permission("open", "source_sink", m.compound(name, &[value]));
    if let Some(&taken) = aliases.iter().find(|&&alias| m.world().streams.find(alias.into()).is_some()) {
        return Err(refused(m, atom!("alias"), taken.into()));
    }
    if !aliases.is_empty() {
        m.barrier()?;
    }
    let stream = open_file(m, file, options)?;
    if m.settings().iso && reposition == Some(true) && !stream.can_reposition() {
        m.world().streams.close(&stream)?;
        return Err(refused(m, atom!("reposition"), Cell::TRUE));
    }
    aliases.into_iter().for_each(|alias| m.world().streams.set_alias(alias, stream.clone()));
    m.unify(result, stream.handle())
}

fn open_string(m: &mut Machine) -> Outcome {
    let [text, result] = m.args();
    let stream = m.world().streams.open_text(text_of(m, text, Accept::Text, "text")?.into_owned());
    m.unify(result, stream.handle())
}

fn open_null_stream(m: &mut Machine) -> Outcome {
    let [result] = m.args();
    m.unify(result, m.world().streams.open_null().handle())
}

fn close(m: &mut Machine, list: Cell) -> Outcome {
    let [stream] = m.args();
    if stream.is_var() {
        return Err(Error::instantiation());
    }
    let mut force = false;
    scan_options(m, list, "close_option", |name, value| {
        if name == "force" {
            force = boolean(m, value)?;
        }
        Ok(name == "force")
    })?;
    match m.world().streams.close(&*m.stream_of(stream)?) {
        Err(error) if !force => Err(error),
        _ => Ok(true),
    }
}

/// Where the standard asks for a stream and not an alias, anything but an open one's handle is an error.
pub(super) fn stream_by_handle(m: &Machine, term: Cell) -> Result<Arc<Stream>, Error> {
    if m.settings().iso && !is_stream_handle(term) {
        return Err(Error::domain("stream", term));
    }
    match m.world().streams.find(term) {
        None if m.settings().iso => m.require_leftmost().and(Err(Error::domain("stream", term))),
        _ => m.stream_of(term),
    }
}

fn current(m: &mut Machine, stream: Arc<Stream>) -> Outcome {
    let [term] = m.args();
    if term.is_var() { m.unify(term, stream.handle()) } else { Ok(stream_by_handle(m, term)?.id() == stream.id()) }
}

fn set_input(m: &mut Machine) -> Outcome {
    let [stream] = m.args();
    m.world().streams.set_input(m.input_stream(Some(stream))?);
    Ok(true)
}

fn set_output(m: &mut Machine) -> Outcome {
    let [stream] = m.args();
    m.world().streams.set_output(m.output_stream(Some(stream))?);
    Ok(true)
}

fn is_stream(m: &mut Machine) -> Outcome {
    let [term] = m.args();
    let open = m.world().streams.find(term).is_some();
    if !open && is_stream_handle(term) {
        m.require_leftmost()?;
    }
    Ok(open)
}
