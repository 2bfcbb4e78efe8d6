//! The reading side of a stream.
//!
//! It never asks its source for more than the next character needs, so reading from a terminal or
//! a pipe does not wait for text that nobody has asked for.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::os::fd::{AsFd, BorrowedFd};
use std::sync::Arc;

use orlog_compiler::syntax::CharSource;

use super::error::{io_error, os_message};
use super::screen::Typing;
use super::{Encoding, Patience, Position, Stream};
use crate::term::{Cell, Error};

const CHUNK: usize = 1 << 14;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum EofAction {
    Error,
    #[default]
    EofCode,
    Reset,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum EndOfStream {
    Not,
    At,
    Past,
}

pub(super) enum Source {
    File(File),
    /// The process's standard input, and the output that is flushed before waiting for it.
    Console(Arc<Stream>),
    /// The buffer holds all that there is.
    Memory,
}

pub struct Input {
    pub encoding: Encoding,
    pub eof_action: EofAction,
    /// Whether carriage returns are dropped.
    pub dos_newlines: bool,
    /// Whether the file began with a byte order mark.
    pub marked: bool,
    /// What is written before each line is asked of the standard input.
    pub prompt: String,
    /// Replaces `prompt`, once.
    pub first_prompt: Option<String>,
    /// Whoever reads sets this first. Without it, a read waits for as long as it takes.
    pub patience: Option<Patience>,
    pub(super) position: Position,
    handle: Cell,
    source: Source,
    buffer: Vec<u8>,
    /// The first byte of `buffer` that has not been read.
    at: usize,
    /// The source has reported its end.
    drained: bool,
    /// The program has been told of the end.
    past: bool,
}

impl Input {
    pub(super) fn new(handle: Cell, source: Source, buffer: Vec<u8>) -> Input {
        Input {
            encoding: Encoding::Utf8,
            eof_action: EofAction::EofCode,
            dos_newlines: false,
            marked: false,
            prompt: String::new(),
            first_prompt: None,
            patience: None,
            position: Position::default(),
            handle,
            source,
            buffer,
            at: 0,
            drained: false,
            past: false,
        }
    }

    pub fn position(&self) -> Position {
        self.position
    }

    #[inline]
    pub fn next_char(&mut self) -> Result<Option<char>, Error> {
        let Some((c, width)) = self.upcoming()? else {
            self.past = true;
            return Ok(None);
        };
        self.consume(c, width);
        Ok(Some(c))
    }

    #[inline]
    pub fn peek_char(&mut self) -> Result<Option<char>, Error> {
        Ok(self.upcoming()?.map(|(c, _)| c))
    }

    pub fn next_byte(&mut self) -> Result<Option<u8>, Error> {
        let byte = self.peek_byte()?;
        match byte {
            Some(byte) => self.consume(byte.into(), 1),
            None => self.past = true,
        }
        Ok(byte)
    }

    pub fn peek_byte(&mut self) -> Result<Option<u8>, Error> {
        self.check_not_past()?;
        self.want(1)?;
        Ok(self.buffer.get(self.at).copied())
    }

    /// Up to `count` characters, which stay unread.
    pub fn peek_text(&mut self, count: usize) -> Result<String, Error> {
        let (mut text, mut offset) = (String::new(), 0);
        for _ in 0..count {
            let Some((c, width)) = self.char_at(offset)? else { break };
            text.push(c);
            offset += width;
        }
        Ok(text)
    }

    pub fn read_to_end(&mut self) -> Result<String, Error> {
        let mut text = String::new();
        while let Some(c) = self.next_char()? {
            text.push(c);
        }
        Ok(text)
    }

    /// Whether nothing is left. It waits for the source to say.
    pub fn at_end(&mut self) -> Result<bool, Error> {
        Ok(self.past || !self.want(1)?)
    }

    /// Whether the end has been read, and reading on would be an error.
    pub fn is_past_for_good(&self) -> bool {
        self.past && self.eof_action == EofAction::Error
    }

    /// Like `at_end`, but it never waits for a terminal or a pipe.
    pub fn end_of_stream(&mut self) -> Result<EndOfStream, Error> {
        let known = self.drained || self.can_reposition();
        Ok(match (self.past, known && self.at_end()?) {
            (true, _) => EndOfStream::Past,
            (false, true) => EndOfStream::At,
            (false, false) => EndOfStream::Not,
        })
    }

    pub fn can_reposition(&self) -> bool {
        match &self.source {
            Source::File(file) => file.metadata().is_ok_and(|metadata| metadata.is_file()),
            Source::Console(_) => false,
            Source::Memory => true,
        }
    }

    pub(super) fn file(&self) -> Option<&File> {
        if let Source::File(file) = &self.source { Some(file) } else { None }
    }

    pub(super) fn size(&self) -> io::Result<u64> {
        self.file().map_or(Ok(self.buffer.len() as u64), |file| Ok(file.metadata()?.len()))
    }

    pub(super) fn seek(&mut self, position: Position) -> io::Result<()> {
        match &mut self.source {
            Source::File(file) => {
                file.seek(SeekFrom::Start(position.bytes))?;
                self.buffer.clear();
                self.at = 0;
            }
            Source::Memory if position.bytes <= self.buffer.len() as u64 => self.at = position.bytes as usize,
            _ => return Err(ErrorKind::InvalidInput.into()),
        }
        (self.position, self.drained, self.past) = (position, false, false);
        Ok(())
    }

    /// Skips a byte order mark and takes the encoding that it names.
    pub(super) fn honour_mark(&mut self) -> Result<(), Error> {
        self.want(3)?;
        let encodings = [Encoding::Utf8, Encoding::Utf16Be, Encoding::Utf16Le];
        if let Some(encoding) = encodings.into_iter().find(|encoding| self.buffer.starts_with(encoding.mark())) {
            (self.encoding, self.marked, self.at) = (encoding, true, encoding.mark().len());
            self.position.bytes = self.at as u64;
        }
        Ok(())
    }

    pub(super) fn close(&mut self) {
        *self = Input::new(self.handle, Source::Memory, Vec::new());
    }

    #[inline]
    fn consume(&mut self, c: char, width: usize) {
        self.at += width;
        self.position.bytes += width as u64;
        self.position.advance(c);
    }

    #[inline]
    fn upcoming(&mut self) -> Result<Option<(char, usize)>, Error> {
        match self.buffer.get(self.at) {
            Some(&byte)
                if byte.is_ascii()
                    && byte != b'\r'
                    && !matches!(self.encoding, Encoding::Utf16Be | Encoding::Utf16Le) =>
            {
                Ok(Some((byte.into(), 1)))
            }
            _ => self.upcoming_slowly(),
        }
    }

    fn upcoming_slowly(&mut self) -> Result<Option<(char, usize)>, Error> {
        self.check_not_past()?;
        loop {
            match self.char_at(0)? {
                Some(('\r', width)) if self.dos_newlines => self.consume('\r', width),
                other => return Ok(other),
            }
        }
    }

    fn char_at(&mut self, offset: usize) -> Result<Option<(char, usize)>, Error> {
        if !self.want(offset + 1)? {
            return Ok(None);
        }
        // In little-endian UTF-16 it takes two bytes to tell that four are needed.
        for _ in 0..2 {
            self.want(offset + self.encoding.width(&self.buffer[self.at + offset..]))?;
        }
        Ok(Some(self.encoding.decode(&self.buffer[self.at + offset..])))
    }

    fn check_not_past(&mut self) -> Result<(), Error> {
        match self.eof_action {
            EofAction::Error if self.past => return Err(Error::permission("input", "past_end_of_stream", self.handle)),
            EofAction::Reset if self.past => (self.past, self.drained) = (false, false),
            _ => {}
        }
        Ok(())
    }

    /// Reads until `count` bytes are buffered, and says whether the source had that many.
    fn want(&mut self, count: usize) -> Result<bool, Error> {
        while self.buffer.len() - self.at < count {
            if self.drained {
                return Ok(false);
            }
            self.drained = self.fill()? == 0;
        }
        Ok(true)
    }

    fn fill(&mut self) -> Result<usize, Error> {
        let mut typing = None;
        let mut await_input = |source: BorrowedFd| {
            typing = Typing::at(source);
            self.patience.as_ref().map_or(Ok(()), |patience| patience.await_input(source))
        };
        let mut console = io::stdin();
        let source: &mut dyn Read = match &mut self.source {
            Source::Memory => return Ok(0),
            Source::File(file) => {
                await_input(file.as_fd())?;
                file
            }
            Source::Console(output) => {
                let first = self.first_prompt.take();
                if self.buffer.last().is_none_or(|&byte| byte == b'\n') {
                    output.prompt(first.as_ref().unwrap_or(&self.prompt))?;
                }
                output.flush()?;
                // Reading a whole chunk bypasses the buffer of `Stdin`, which a poll could not see into.
                await_input(console.as_fd())?;
                &mut console
            }
        };
        self.buffer.drain(..std::mem::take(&mut self.at));
        let kept = self.buffer.len();
        self.buffer.resize(kept + CHUNK, 0);
        let result = loop {
            match source.read(&mut self.buffer[kept..]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => break result,
            }
        };
        self.buffer.truncate(kept + result.as_ref().map_or(0, |&count| count));
        if let Some(typing) = typing {
            typing.end(&self.buffer[kept..]);
        }
        result.map_err(|error| io_error("read", self.handle, os_message(&error)))
    }
}

impl CharSource for Input {
    type Error = Error;

    #[inline]
    fn next_char(&mut self) -> Result<Option<char>, Error> {
        Input::next_char(self)
    }

    #[inline]
    fn peek_char(&mut self) -> Result<Option<char>, Error> {
        Input::peek_char(self)
    }
}
