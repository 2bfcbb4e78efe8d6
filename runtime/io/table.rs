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
use super::screen::Shared;
use super::{Buffering, Encoding, Host, OpenOptions, Stream};
use crate::term::{Atom, Cell, Error, HandleKind};

const STANDARD_ALIASES: [&str; 3] = ["user_input", "user_output", "user_error"];

pub struct Streams {
    pub host: Host,
    standard: [Arc<Stream>; 3],
    next_id: AtomicU64,
    /// Streams with lower numbers are the standard ones, or belong to the origin of this fork.
    first_own: u64,
    table: RwLock<Table>,
}

#[derive(Clone)]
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
        Streams::around(Stream::standard(Box::new(Shared::new(io::stdout())), io::stdout().is_terminal()))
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
        Streams { host: Host::default(), standard, next_id: AtomicU64::new(3), first_own: 3, table: RwLock::new(table) }
    }

    /// The same open files and standard error, an empty input, and an output that keeps `limit` bytes.
    pub fn fork(&self, limit: usize) -> Streams {
        let standard = [Stream::reading(0, Source::Memory, Vec::new()), Stream::writing(1, Sink::Memory(limit))];
        let [input, output] = standard.map(Arc::new);
        let first_own = self.next_id.load(Relaxed);
        let fork =
            Streams { first_own, next_id: first_own.into(), ..Streams::around([input, output, Stream::errors(None)]) };
        fork.rewind(self, limit);
        fork
    }

    /// The same streams, for a world that takes the place of their own.
    pub fn successor(&self) -> Streams {
        let next_id = self.next_id.load(Relaxed).into();
        let streams = Streams { host: self.host.successor(), next_id, ..Streams::around(self.standard.clone()) };
        streams.table.write().clone_from(&self.table.read());
        streams
    }

    /// Closes what a fork has opened, and gives it its origin's aliases and current streams.
    pub fn rewind(&self, origin: &Streams, limit: usize) {
        self.standard[0].renew_input();
        self.standard[1].renew_output(Sink::Memory(limit));
        let own = |stream: &Arc<Stream>| self.standard.get(stream.id() as usize).unwrap_or(stream).clone();
        let (table, theirs) = (&mut *self.table.write(), origin.table.read());
        if !table.open.keys().eq(theirs.open.keys()) {
            table.open = theirs.open.iter().map(|(&id, stream)| (id, own(stream))).collect();
        }
        table.aliases.clear();
        table.aliases.extend(theirs.aliases.iter().map(|(alias, stream)| (*alias, own(stream))));
        (table.input, table.output) = (own(&theirs.input), own(&theirs.output));
        self.host.rewind(&origin.host);
    }

    /// Sends what is written to the standard output somewhere else.
    pub fn send_output(&self, sink: Box<dyn Write + Send>) {
        self.standard[1].renew_output(Sink::Console(sink));
    }

    /// The same, a line at a time, for a host whose own output may come in between.
    pub fn lend_output(&self, sink: Box<dyn Write + Send>) {
        self.send_output(sink);
        self.standard[1].output().iter_mut().for_each(|output| output.buffering = Buffering::Line);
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
        if let Some(files) = self.host.files_read.lock().as_mut().filter(|_| options.mode == super::Mode::Read) {
            files.extend(std::path::absolute(path));
        }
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
        if stream.id() < self.first_own { stream.flush() } else { stream.close() }
    }

    /// Flushes every stream, and reports the first failure.
    pub fn flush_all(&self) -> Result<(), Error> {
        // Files first: a closed pipe on the standard output must not hide a full disk.
        let results: Vec<_> = self.all().iter().rev().map(|stream| stream.flush()).collect();
        results.into_iter().collect()
    }
}
