//! The writing side of a stream.
//!
//! Bytes that cannot be delivered are always reported, by the write, flush or close that finds out.

use std::fs::File;
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};

use super::error::{io_error, os_message};
use super::screen::Route;
use super::{Encoding, Position};
use crate::term::{Cell, Error, Fault};

const CAPACITY: usize = 1 << 14;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Buffering {
    #[default]
    Full,
    Line,
    None,
}

pub(super) enum Sink {
    File(File),
    /// A standard stream. When its reader has gone, the program ends quietly.
    Console(Box<dyn Write + Send>),
    /// The text stays in the buffer, which may grow to this many bytes.
    Memory(usize),
    Null,
}

pub struct Output {
    pub encoding: Encoding,
    pub buffering: Buffering,
    /// Whether a carriage return goes before each line feed.
    pub dos_newlines: bool,
    /// Whether a character that the encoding lacks is written as an escape, rather than refused.
    pub escapes: bool,
    pub(super) position: Position,
    handle: Cell,
    sink: Sink,
    /// Of a file. A console's writer looks after its own.
    route: Route,
    buffer: Vec<u8>,
}

impl Output {
    pub(super) fn new(handle: Cell, sink: Sink) -> Output {
        Output {
            encoding: Encoding::Utf8,
            buffering: Buffering::Full,
            dos_newlines: false,
            escapes: matches!(sink, Sink::Console(_)),
            position: Position::default(),
            handle,
            route: if let Sink::File(file) = &sink { Route::of(file) } else { Route::Elsewhere },
            sink,
            buffer: Vec::new(),
        }
    }

    pub(super) fn write(&mut self, text: &str) -> Result<(), Error> {
        let (line, before) = (self.position.line, self.buffer.len());
        if self.encoding == Encoding::Utf8 && !self.dos_newlines {
            self.buffer.extend_from_slice(text.as_bytes());
            text.chars().for_each(|c| self.position.advance(c));
        } else {
            text.chars().try_for_each(|c| self.encode(c))?;
        }
        self.position.bytes += (self.buffer.len() - before) as u64;
        if let Sink::Memory(limit) = self.sink {
            return if self.buffer.len() > limit { Err(Error::resource("memory")) } else { Ok(()) };
        }
        let due = match self.buffering {
            Buffering::Full => false,
            Buffering::Line => self.position.line != line,
            Buffering::None => true,
        };
        if due || self.buffer.len() >= CAPACITY { self.flush() } else { Ok(()) }
    }

    fn encode(&mut self, c: char) -> Result<(), Error> {
        if c == '\n' && self.dos_newlines {
            self.encoding.encode('\r', &mut self.buffer);
        }
        if !self.encoding.encode(c, &mut self.buffer) {
            if !self.escapes {
                return Err(io_error("write", self.handle, "Encoding cannot represent character"));
            }
            self.buffer.extend(format!("\\x{:X}\\", u32::from(c)).bytes());
        }
        self.position.advance(c);
        Ok(())
    }

    pub(super) fn write_mark(&mut self) {
        self.buffer.extend(self.encoding.mark());
        self.position.bytes += self.encoding.mark().len() as u64;
    }

    pub(super) fn flush(&mut self) -> Result<(), Error> {
        let result = match &mut self.sink {
            _ if self.buffer.is_empty() => Ok(()),
            Sink::File(file) => self.route.write_all(file, &self.buffer),
            Sink::Console(sink) => sink.write_all(&self.buffer).and_then(|()| sink.flush()),
            Sink::Memory(_) => return Ok(()),
            Sink::Null => Ok(()),
        };
        // A loss is reported once, so that the stream can then be closed.
        self.buffer.clear();
        result.map_err(|error| match self.sink {
            Sink::Console(_) if error.kind() == ErrorKind::BrokenPipe => Fault::Halt(0).into(),
            _ => io_error("write", self.handle, os_message(&error)),
        })
    }

    /// What a memory stream has been given since this was last asked.
    pub(super) fn take_text(&mut self) -> String {
        let Sink::Memory(_) = self.sink else { return String::new() };
        String::from_utf8(std::mem::take(&mut self.buffer))
            .unwrap_or_else(|error| error.into_bytes().into_iter().map(char::from).collect())
    }

    pub(super) fn file(&self) -> Option<&File> {
        if let Sink::File(file) = &self.sink { Some(file) } else { None }
    }

    /// The buffer must have been flushed.
    pub(super) fn seek(&mut self, position: Position) -> io::Result<()> {
        self.file().ok_or(ErrorKind::InvalidInput)?.seek(SeekFrom::Start(position.bytes))?;
        self.position = position;
        Ok(())
    }

    pub(super) fn close(&mut self) -> Result<(), Error> {
        let result = self.flush();
        self.sink = Sink::Null;
        result
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        // Whoever can report a failure has called `Streams::flush_all` by now.
        let _ = self.flush();
    }
}
