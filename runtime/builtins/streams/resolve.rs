//! From a stream argument to a stream, with the standard's errors.
//!
//! Where the argument is optional, `None` stands for the current input or output.

use std::sync::Arc;

use crate::io::{Encoding, Stream};
use crate::machine::Machine;
use crate::term::{Cell, Error, HandleKind, Terms, atom};

pub(super) fn is_stream_handle(term: Cell) -> bool {
    term.as_handle().is_some_and(|handle| handle.kind == HandleKind::Stream)
}

impl Machine {
    /// The open stream that a handle or an alias names.
    pub fn stream_of(&self, term: Cell) -> Result<Arc<Stream>, Error> {
        let term = self.deref(term);
        if let Some(stream) = self.world().streams.find(term) {
            Ok(stream)
        } else if term.is_var() {
            Err(Error::instantiation())
        } else if term.as_atom().is_some() || is_stream_handle(term) {
            self.require_leftmost()?;
            Err(Error::existence("stream", term))
        } else {
            Err(Error::domain("stream_or_alias", term))
        }
    }

    /// A stream to read from, of either type.
    pub fn input_stream(&self, term: Option<Cell>) -> Result<Arc<Stream>, Error> {
        let streams = &self.world().streams;
        let Some(term) = term else { return Ok(streams.current_input()) };
        let stream = if self.is_user(term) { streams.user_input() } else { self.stream_of(term)? };
        if stream.is_input() { Ok(stream) } else { Err(Error::permission("input", "stream", term)) }
    }

    /// A stream to write to, of either type.
    pub fn output_stream(&self, term: Option<Cell>) -> Result<Arc<Stream>, Error> {
        let streams = &self.world().streams;
        let Some(term) = term else { return Ok(streams.current_output()) };
        let stream = if self.is_user(term) { streams.user_output() } else { self.stream_of(term)? };
        if stream.is_input() { Err(Error::permission("output", "stream", term)) } else { Ok(stream) }
    }

    pub fn text_input(&self, term: Option<Cell>) -> Result<Arc<Stream>, Error> {
        self.of_type(self.input_stream(term)?, term, false)
    }

    pub fn text_output(&self, term: Option<Cell>) -> Result<Arc<Stream>, Error> {
        self.of_type(self.output_stream(term)?, term, false)
    }

    pub fn binary_input(&self, term: Option<Cell>) -> Result<Arc<Stream>, Error> {
        self.of_type(self.input_stream(term)?, term, true)
    }

    pub fn binary_output(&self, term: Option<Cell>) -> Result<Arc<Stream>, Error> {
        self.of_type(self.output_stream(term)?, term, true)
    }

    fn is_user(&self, term: Cell) -> bool {
        self.deref(term) == atom!("user").into() && !self.settings().iso
    }

    fn of_type(&self, stream: Arc<Stream>, term: Option<Cell>, binary: bool) -> Result<Arc<Stream>, Error> {
        if stream.is_binary() == binary {
            return Ok(stream);
        }
        let allowed = match self.world().flags.atom(atom!("stream_type_check")).map(|check| check.text()) {
            Some("false") => true,
            Some("loose") => !binary || matches!(stream.encoding(), Encoding::Octet | Encoding::Latin1),
            _ => false,
        };
        if allowed {
            return Ok(stream);
        }
        let action = if stream.is_input() { "input" } else { "output" };
        let kind = if binary { "text_stream" } else { "binary_stream" };
        let current = if stream.is_input() { atom!("current_input") } else { atom!("current_output") };
        let current = if self.settings().iso { stream.handle() } else { current.into() };
        Err(Error::permission(action, kind, term.unwrap_or(current)))
    }
}
