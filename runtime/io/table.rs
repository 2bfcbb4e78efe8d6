//! A world's open streams, aliases and current input and output.
//!
//! Every alias and both current streams name open streams, and the three standard aliases always exist.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use parking_lot::RwLock;

use super::input::Source;
use super::output::Sink;
use super::{Encoding, Host, OpenOptions, Stream};
use crate::term::{Atom, Cell, Error, HandleKind};

const STANDARD_ALIASES: [&str; 3] = ["user_input", "user_output", "user_error"];

pub struct Streams {
    pub host: Host,
    standard: [Arc<Stream>; 3],
    next_id: AtomicU64,
    table: RwLock<Table>,
}

struct Table {
    open: BTreeMap<u64, Arc<Stream>>,
    /// The standard aliases come first, in order.
    aliases: Vec<(Atom, Arc<Stream>)>,
    input: Arc<Stream>,
    output: Arc<Stream>,
}

impl Streams {
    /// The process's standard streams.
    pub fn standard() -> Streams {
        Streams::around(Stream::standard(Box::new(io::stdout()), io::stdout().is_terminal()))
    }

    /// Like `standard`, but `user_output` goes to `sink`.
    pub fn with_output(sink: Box<dyn Write + Send>) -> Streams {
        Streams::around(Stream::standard(sink, false))
    }

    fn around(standard: [Arc<Stream>; 3]) -> Streams {
        let table = Table {
            open: standard.iter().map(|stream| (stream.id(), stream.clone())).collect(),
            aliases: STANDARD_ALIASES.map(Atom::new).into_iter().zip(standard.clone()).collect(),
            input: standard[0].clone(),
            output: standard[1].clone(),
        };
        Streams { host: Host::default(), standard, next_id: AtomicU64::new(3), table: RwLock::new(table) }
    }

    /// The process's standard input, whatever the program has redirected.
    pub fn standard_input(&self) -> Arc<Stream> {
        self.standard[0].clone()
    }

    /// The process's standard output, or the sink, whatever the program has redirected.
    pub fn standard_output(&self) -> Arc<Stream> {
        self.standard[1].clone()
    }

    pub fn user_input(&self) -> Arc<Stream> {
        self.table.read().aliases[0].1.clone()
    }

    pub fn user_output(&self) -> Arc<Stream> {
        self.table.read().aliases[1].1.clone()
    }

    pub fn user_error(&self) -> Arc<Stream> {
        self.table.read().aliases[2].1.clone()
    }

    pub fn current_input(&self) -> Arc<Stream> {
        self.table.read().input.clone()
    }

    pub fn current_output(&self) -> Arc<Stream> {
        self.table.read().output.clone()
    }

    pub fn set_input(&self, stream: Arc<Stream>) {
        self.table.write().input = stream;
    }

    pub fn set_output(&self, stream: Arc<Stream>) {
        self.table.write().output = stream;
    }

    /// The open stream that a dereferenced handle or alias names.
    pub fn find(&self, name: Cell) -> Option<Arc<Stream>> {
        let table = self.table.read();
        if let Some(handle) = name.as_handle() {
            return table.open.get(&handle.id).filter(|_| handle.kind == HandleKind::Stream).cloned();
        }
        let name = name.as_atom()?;
        match table.aliases.iter().find(|(alias, _)| *alias == name) {
            Some((_, stream)) => Some(stream.clone()),
            None if name.text() == "current_input" => Some(table.input.clone()),
            None if name.text() == "current_output" => Some(table.output.clone()),
            None => None,
        }
    }

    /// Every open stream, oldest first.
    pub fn all(&self) -> Vec<Arc<Stream>> {
        self.table.read().open.values().cloned().collect()
    }

    pub fn aliases_of(&self, stream: &Stream) -> Vec<Atom> {
        let table = self.table.read();
        table.aliases.iter().filter(|(_, named)| named.id() == stream.id()).map(|(alias, _)| *alias).collect()
    }

    /// Takes the alias from any stream that has it.
    pub fn set_alias(&self, alias: Atom, stream: Arc<Stream>) {
        let mut table = self.table.write();
        match table.aliases.iter_mut().find(|(name, _)| *name == alias) {
            Some(entry) => entry.1 = stream,
            None => table.aliases.push((alias.pin(), stream)),
        }
    }

    pub fn open_file(&self, path: &Path, options: &OpenOptions) -> io::Result<Arc<Stream>> {
        Ok(self.add(Stream::open(self.new_id(), path, options)?))
    }

    /// A stream that reads `text`.
    pub fn open_text(&self, text: String) -> Arc<Stream> {
        // Text that fits in bytes can be read as bytes too.
        let narrow: Option<Vec<u8>> = text.chars().map(|c| c.try_into().ok()).collect();
        let encoding = if narrow.is_some() { Encoding::Latin1 } else { Encoding::Utf8 };
        let stream = Stream::reading(self.new_id(), Source::Memory, narrow.unwrap_or(text.into_bytes()));
        stream.set_encoding(encoding);
        self.add(stream)
    }

    /// A stream that keeps up to `limit` bytes for [`Stream::take_text`].
    pub fn open_memory(&self, limit: usize) -> Arc<Stream> {
        self.add(Stream::writing(self.new_id(), Sink::Memory(limit)))
    }

    pub fn open_null(&self) -> Arc<Stream> {
        self.add(Stream::writing(self.new_id(), Sink::Null))
    }

    fn new_id(&self) -> u64 {
        self.next_id.fetch_add(1, Relaxed)
    }

    fn add(&self, stream: Stream) -> Arc<Stream> {
        let stream = Arc::new(stream);
        self.table.write().open.insert(stream.id(), stream.clone());
        stream
    }

    /// The stream is closed even if its last bytes cannot be written. A standard one is only flushed.
    pub fn close(&self, stream: &Stream) -> Result<(), Error> {
        if stream.is_standard() {
            return stream.flush();
        }
        let mut table = self.table.write();
        table.open.remove(&stream.id());
        for ((_, named), standard) in table.aliases.iter_mut().zip(&self.standard) {
            if named.id() == stream.id() {
                *named = standard.clone();
            }
        }
        table.aliases.retain(|(_, named)| named.id() != stream.id());
        if table.input.id() == stream.id() {
            table.input = table.aliases[0].1.clone();
        }
        if table.output.id() == stream.id() {
            table.output = table.aliases[1].1.clone();
        }
        drop(table);
        stream.close()
    }

    /// Flushes every stream, and reports the first failure.
    pub fn flush_all(&self) -> Result<(), Error> {
        // Files first: a closed pipe on the standard output must not hide a full disk.
        let results: Vec<_> = self.all().iter().rev().map(|stream| stream.flush()).collect();
        results.into_iter().collect()
    }
}
