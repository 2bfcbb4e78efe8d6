//! One stream, which either reads or writes, and the ways to make one.

use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::os::fd::AsRawFd;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use parking_lot::{Mutex, MutexGuard};

use super::error::{io_error, os_message};
use super::input::Source;
use super::output::Sink;
use super::screen::Shared;
use super::{Buffering, Encoding, EofAction, Input, Output, Position};
use crate::term::{Cell, Error, Handle, HandleKind};

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Mode {
    #[default]
    Read,
    Write,
    Append,
    /// Writes over a file from its start, without emptying it.
    Update,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct OpenOptions {
    pub mode: Mode,
    pub binary: bool,
    pub encoding: Option<Encoding>,
    /// Whether to look for a byte order mark, or to write one. By default text is looked at.
    pub mark: Option<bool>,
    pub eof_action: EofAction,
    pub buffering: Buffering,
    pub dos_newlines: bool,
    /// Whether the program may not move about in the file, though the file would allow it.
    pub fixed: bool,
}

enum Side {
    Input(Mutex<Input>),
    Output(Mutex<Output>),
}

pub struct Stream {
    id: u64,
    mode: Mode,
    side: Side,
    binary: AtomicBool,
    terminal: AtomicBool,
    fixed: bool,
    file_name: Mutex<Option<String>>,
    /// The standard output, which is flushed before the standard error is written.
    follows: Option<Arc<Stream>>,
}

fn handle(id: u64) -> Cell {
    Cell::handle(Handle { kind: HandleKind::Stream, id })
}

impl Stream {
    fn new(id: u64, mode: Mode, side: Side) -> Stream {
        let (binary, terminal, file_name) = Default::default();
        Stream { id, mode, side, binary, terminal, fixed: false, file_name, follows: None }
    }

    pub(super) fn reading(id: u64, source: Source, bytes: Vec<u8>) -> Stream {
        Stream::new(id, Mode::Read, Side::Input(Mutex::new(Input::new(handle(id), source, bytes))))
    }

    pub(super) fn writing(id: u64, sink: Sink) -> Stream {
        Stream::new(id, Mode::Write, Side::Output(Mutex::new(Output::new(handle(id), sink))))
    }

    /// The standard input, output and error, numbered as their file descriptors are.
    pub(super) fn standard(sink: Box<dyn Write + Send>, terminal: bool) -> [Arc<Stream>; 3] {
        let buffering = if terminal { Buffering::Line } else { Buffering::Full };
        let output = Arc::new(Stream::console(1, sink, buffering, terminal));
        let error = Stream::errors(Some(output.clone()));
        let mut input = Input::new(handle(0), Source::Console(output.clone()), Vec::new());
        (input.eof_action, input.prompt) = (EofAction::Reset, "|: ".to_owned());
        let input = Stream::new(0, Mode::Read, Side::Input(Mutex::new(input)));
        input.set_terminal(io::stdin().is_terminal());
        [Arc::new(input), output, error]
    }

    fn console(id: u64, sink: Box<dyn Write + Send>, buffering: Buffering, terminal: bool) -> Stream {
        let mut output = Output::new(handle(id), Sink::Console(sink));
        output.buffering = buffering;
        Stream { terminal: terminal.into(), ..Stream::new(id, Mode::Append, Side::Output(Mutex::new(output))) }
    }

    pub(super) fn errors(follows: Option<Arc<Stream>>) -> Arc<Stream> {
        let errors =
            Stream::console(2, Box::new(Shared::new(io::stderr())), Buffering::None, io::stderr().is_terminal());
        Arc::new(Stream { follows, ..errors })
    }

    /// Makes an input stream an empty one that has not been read.
    pub(super) fn renew_input(&self) {
        self.set_binary(false);
        if let Side::Input(input) = &self.side {
            let input = &mut *input.lock();
            *input = Input::new(handle(self.id), Source::Memory, Vec::new());
            input.eof_action = EofAction::Reset;
        }
    }

    pub(super) fn renew_output(&self, sink: Sink) {
        self.set_binary(false);
        if let Side::Output(output) = &self.side {
            *output.lock() = Output::new(handle(self.id), sink);
        }
    }

    pub(super) fn open(id: u64, path: &Path, options: &OpenOptions) -> io::Result<Stream> {
        let OpenOptions { mode, binary, mark, .. } = *options;
        let file = File::options()
            .read(mode == Mode::Read)
            .write(mode != Mode::Read)
            .create(mode != Mode::Read)
            .append(mode == Mode::Append)
            .truncate(mode == Mode::Write)
            .open(path)?;
        let (metadata, terminal) = (file.metadata()?, file.is_terminal());
        if metadata.is_dir() {
            return Err(io::Error::from_raw_os_error(libc::EISDIR));
        }
        let encoding = options.encoding.unwrap_or(if binary { Encoding::Octet } else { Encoding::Utf8 });
        let side = if mode == Mode::Read {
            let mut input = Input::new(handle(id), Source::File(file), Vec::new());
            (input.encoding, input.eof_action, input.dos_newlines) =
                (encoding, options.eof_action, options.dos_newlines);
            if mark.unwrap_or(metadata.is_file() && encoding == Encoding::Utf8) {
                input.honour_mark().map_err(|_| io::Error::from_raw_os_error(libc::EIO))?;
            }
            Side::Input(Mutex::new(input))
        } else {
            let mut output = Output::new(handle(id), Sink::File(file));
            (output.encoding, output.buffering, output.dos_newlines) =
                (encoding, options.buffering, options.dos_newlines);
            if mode == Mode::Append {
                output.position.bytes = metadata.len();
            }
            if mark == Some(true) && output.position.bytes == 0 {
                output.write_mark();
            }
            Side::Output(Mutex::new(output))
        };
        Ok(Stream {
            binary: binary.into(),
            terminal: terminal.into(),
            fixed: options.fixed || !metadata.is_file(),
            file_name: Mutex::new(Some(path.to_string_lossy().into_owned())),
            ..Stream::new(id, mode, side)
        })
    }

    /// Numbers are never used twice, so the handle of a closed stream names nothing.
    pub fn id(&self) -> u64 {
        self.id
    }

    /// The term that names the stream.
    pub fn handle(&self) -> Cell {
        handle(self.id)
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    pub fn is_input(&self) -> bool {
        self.mode == Mode::Read
    }

    pub fn is_standard(&self) -> bool {
        self.id < 3
    }

    pub fn is_binary(&self) -> bool {
        self.binary.load(Relaxed)
    }

    pub fn set_binary(&self, binary: bool) {
        self.binary.store(binary, Relaxed);
        self.set_encoding(if binary { Encoding::Octet } else { Encoding::Utf8 });
    }

    pub fn is_terminal(&self) -> bool {
        self.terminal.load(Relaxed)
    }

    pub fn set_terminal(&self, terminal: bool) {
        self.terminal.store(terminal, Relaxed);
    }

    pub fn file_name(&self) -> Option<String> {
        self.file_name.lock().clone()
    }

    pub fn set_file_name(&self, name: &str) {
        *self.file_name.lock() = Some(name.to_owned());
    }

    pub fn descriptor(&self) -> Option<i32> {
        match &self.side {
            _ if self.is_standard() => Some(self.id as i32),
            Side::Input(input) => input.lock().file().map(File::as_raw_fd),
            Side::Output(output) => output.lock().file().map(File::as_raw_fd),
        }
    }

    /// The reading side. While it is held, the stream's other methods would wait for ever.
    pub fn input(&self) -> Result<MutexGuard<'_, Input>, Error> {
        match &self.side {
            Side::Input(input) => Ok(input.lock()),
            Side::Output(_) => Err(Error::permission("input", "stream", self.handle())),
        }
    }

    /// The writing side, for its settings.
    pub fn output(&self) -> Result<MutexGuard<'_, Output>, Error> {
        match &self.side {
            Side::Output(output) => Ok(output.lock()),
            Side::Input(_) => Err(Error::permission("output", "stream", self.handle())),
        }
    }

    /// Writes at once. Built-ins go through `Machine::output`, which logs in a speculative task.
    /// A binary stream takes each character as a byte.
    pub fn write_text(&self, text: &str) -> Result<(), Error> {
        if let Some(earlier) = &self.follows {
            earlier.flush()?;
        }
        self.output()?.write(text)
    }

    pub fn flush(&self) -> Result<(), Error> {
        self.output().map_or(Ok(()), |mut output| output.flush())
    }

    /// Asks a person for a line, unless the program has begun a question of its own.
    pub(super) fn prompt(&self, text: &str) -> Result<(), Error> {
        if !self.is_terminal() || !io::stdin().is_terminal() {
            return Ok(());
        }
        let mut output = self.output()?;
        if output.position.column == 0 {
            output.write(text)?;
        }
        // The terminal echoes the line, and its end.
        output.position.column = 0;
        Ok(())
    }

    /// What a memory stream has been given since this was last asked.
    pub fn take_text(&self) -> String {
        self.output().map_or(String::new(), |mut output| output.take_text())
    }

    pub fn encoding(&self) -> Encoding {
        match &self.side {
            Side::Input(input) => input.lock().encoding,
            Side::Output(output) => output.lock().encoding,
        }
    }

    pub fn set_encoding(&self, encoding: Encoding) {
        match &self.side {
            Side::Input(input) => input.lock().encoding = encoding,
            Side::Output(output) => output.lock().encoding = encoding,
        }
    }

    pub fn position(&self) -> Position {
        self.with_position(|position| *position)
    }

    /// Gives access to the counts. Changing them does not move the stream.
    pub fn with_position<T>(&self, action: impl FnOnce(&mut Position) -> T) -> T {
        match &self.side {
            Side::Input(input) => action(&mut input.lock().position),
            Side::Output(output) => action(&mut output.lock().position),
        }
    }

    pub fn can_reposition(&self) -> bool {
        match &self.side {
            _ if self.fixed => false,
            Side::Input(input) => input.lock().can_reposition(),
            Side::Output(output) => output.lock().file().is_some(),
        }
    }

    /// The length in bytes of a stream that can be repositioned.
    pub fn size(&self) -> Result<u64, Error> {
        self.flush()?;
        let size = match &self.side {
            Side::Input(input) => input.lock().size(),
            Side::Output(output) => output.lock().file().map_or(Ok(0), |file| Ok(file.metadata()?.len())),
        };
        size.map_err(|error| io_error("seek", self.handle(), os_message(&error)))
    }

    pub fn seek(&self, position: Position) -> Result<(), Error> {
        self.flush()?;
        let result = match &self.side {
            Side::Input(input) => input.lock().seek(position),
            Side::Output(output) => output.lock().seek(position),
        };
        result.map_err(|error| match error.kind() {
            ErrorKind::InvalidInput => Error::domain("position", Cell::small(position.bytes as i64 & Cell::MAX_SMALL)),
            _ => io_error("seek", self.handle(), os_message(&error)),
        })
    }

    pub(super) fn close(&self) -> Result<(), Error> {
        match &self.side {
            Side::Input(input) => input.lock().close(),
            Side::Output(output) => output.lock().close()?,
        }
        Ok(())
    }
}
