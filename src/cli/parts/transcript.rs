//! What running a part gave, in order: records `TAG LENGTH TEXT`, each followed by a line feed.
//!
//! The first record names the part and the last is a checksum, so a transcript that was cut short,
//! changed or copied from elsewhere is never taken for a result.

use std::fmt::Write as _;
use std::io::{self, BufRead, BufWriter, ErrorKind, Read, Write};

use crc32fast::Hasher;

use crate::engine::tools::Format;

#[derive(Clone, Default)]
pub struct Summary {
    pub answers: u64,
    /// An answer had residual goals.
    pub residue: bool,
    /// The output depends on the column at which it starts.
    pub columns: bool,
    pub end: End,
}

#[derive(Clone, Default)]
pub enum End {
    /// The part has no more answers, or has given as many as were wanted.
    #[default]
    Exhausted,
    Threw(String),
    Halted(i32),
    Refused(String),
    /// The part was not run. These stand for it.
    Split(Vec<String>),
}

impl Summary {
    /// Whether Prolog's run never gets beyond this part.
    pub fn is_final(&self, limit: Option<u64>) -> bool {
        !matches!(self.end, End::Exhausted | End::Split(_)) || limit.is_some_and(|limit| self.answers >= limit)
    }
}

/// The tags of an answer in a format, and of the error that showing it raised.
pub fn tags(format: Format) -> (&'static str, &'static str) {
    match format {
        Format::Text => ("text", "text-error"),
        Format::Jsonl => ("jsonl", "jsonl-error"),
        Format::Csv => ("csv", "csv-error"),
    }
}

pub fn add_record(out: &mut String, tag: &str, text: &str) {
    let _ = writeln!(out, "{tag} {} {text}", text.len());
}

/// Sums bytes a buffer at a time, which is much faster than a record at a time.
struct Summed(Box<dyn Write + Send>, Hasher);

impl Write for Summed {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes).inspect(|&count| self.1.update(&bytes[..count]))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

pub struct Writer {
    /// After a failure, nothing more is written.
    out: io::Result<BufWriter<Summed>>,
    answers: u64,
    /// How many of them are in `answers` records.
    counted: u64,
}

impl Writer {
    pub fn new(out: Box<dyn Write + Send>, stamp: &str) -> Writer {
        let out = Ok(BufWriter::with_capacity(1 << 16, Summed(out, Hasher::new())));
        let mut writer = Writer { out, answers: 0, counted: 0 };
        writer.record("part", stamp.as_bytes());
        writer
    }

    fn attempt(&mut self, action: impl FnOnce(&mut BufWriter<Summed>) -> io::Result<()>) -> bool {
        if let Ok(Err(error)) = self.out.as_mut().map(action) {
            self.out = Err(error);
        }
        self.out.is_ok()
    }

    fn record(&mut self, tag: &str, text: &[u8]) -> bool {
        self.attempt(|out| {
            write!(out, "{tag} {} ", text.len())?;
            out.write_all(text)?;
            out.write_all(b"\n")
        })
    }

    fn count(&mut self) {
        let new = self.answers - std::mem::replace(&mut self.counted, self.answers);
        if new > 0 {
            self.record("answers", new.to_string().as_bytes());
        }
    }

    /// False once writing has failed.
    pub fn output(&mut self, text: &[u8]) -> bool {
        self.count();
        self.record("output", text)
    }

    /// Adds one answer, given as its records. False once writing has failed.
    pub fn answer(&mut self, records: &str) -> bool {
        self.answers += 1;
        self.attempt(|out| out.write_all(records.as_bytes()))
    }

    /// Lets go of the destination.
    pub fn abandon(&mut self) {
        self.out = Err(ErrorKind::Interrupted.into());
    }

    pub fn finish(&mut self, summary: &Summary) -> io::Result<()> {
        self.answers = summary.answers;
        self.count();
        for (tag, _) in [("residue", summary.residue), ("columns", summary.columns)].iter().filter(|flag| flag.1) {
            self.record(tag, b"");
        }
        match &summary.end {
            End::Exhausted => true,
            End::Threw(ball) => self.record("error", ball.as_bytes()),
            End::Halted(status) => self.record("halt", status.to_string().as_bytes()),
            End::Refused(reason) => self.record("refused", reason.as_bytes()),
            End::Split(parts) => parts.iter().all(|part| self.record("split", part.as_bytes())),
        };
        let mut out = std::mem::replace(&mut self.out, Err(ErrorKind::Interrupted.into()))?;
        out.flush()?;
        let sum = out.get_ref().1.clone().finalize();
        writeln!(out, "end 8 {sum:08x}")?;
        out.flush()
    }
}

pub struct Reader<R> {
    input: R,
    sum: Hasher,
    record: Vec<u8>,
}

fn damaged(how: &str) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, how)
}

fn number<T: std::str::FromStr>(text: &str) -> io::Result<T> {
    text.parse().map_err(|_| damaged("a record is malformed"))
}

impl<R: BufRead> Reader<R> {
    pub fn new(input: R, stamp: &str) -> io::Result<Reader<R>> {
        let mut reader = Reader { input, sum: Hasher::new(), record: Vec::new() };
        if reader.next()? != Some(("part", stamp)) {
            return Err(damaged("it is the result of another part or search"));
        }
        Ok(reader)
    }

    /// A tag and its text, or nothing after the checksum has been checked. Damage is `InvalidData`.
    pub fn next(&mut self) -> io::Result<Option<(&str, &str)>> {
        const LONGEST_FIELD: u64 = 24;
        let Reader { input, sum, record } = self;
        record.clear();
        let tag = input.take(LONGEST_FIELD).read_until(b' ', record)?;
        let start = tag + input.take(LONGEST_FIELD).read_until(b' ', record)?;
        if start == tag || !record.ends_with(b" ") {
            return Err(damaged(if input.fill_buf()?.is_empty() {
                "it is cut short"
            } else {
                "a record is malformed"
            }));
        }
        let length: u64 = number(&String::from_utf8_lossy(&record[tag..start - 1]))?;
        if input.take(length.saturating_add(1)).read_to_end(record)? as u64 <= length {
            return Err(damaged("it is cut short"));
        }
        let whole = str::from_utf8(record).ok().and_then(|whole| whole.strip_suffix('\n'));
        let fields = whole.and_then(|whole| whole.get(..tag - 1).zip(whole.get(start..)));
        let (tag, text) = fields.ok_or_else(|| damaged("a record is malformed"))?;
        if tag != "end" {
            sum.update(record);
            return Ok(Some((tag, text)));
        }
        if text != format!("{:08x}", sum.clone().finalize()) || !input.fill_buf()?.is_empty() {
            return Err(damaged("its checksum is wrong"));
        }
        Ok(None)
    }

    /// Reads and checks all that is left.
    pub fn summary(mut self) -> io::Result<Summary> {
        let (mut summary, mut parts) = (Summary::default(), Vec::new());
        while let Some((tag, text)) = self.next()? {
            match tag {
                "answers" => summary.answers = summary.answers.saturating_add(number(text)?),
                "residue" => summary.residue = true,
                "columns" => summary.columns = true,
                "error" => summary.end = End::Threw(text.to_owned()),
                "halt" => summary.end = End::Halted(number(text)?),
                "refused" => summary.end = End::Refused(text.to_owned()),
                "split" => parts.push(text.to_owned()),
                _ => {}
            }
        }
        Ok(if parts.is_empty() { summary } else { Summary { end: End::Split(parts), ..summary } })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_truncated_or_altered_transcript_is_read() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut writer = Writer::new(Box::new(file.reopen().unwrap()), "stamp");
        assert!(writer.answer("text 5 X = 1\n") && writer.output("end 8 é\n".as_bytes()));
        writer.finish(&Summary { answers: 1, end: End::Halted(3), ..Summary::default() }).unwrap();
        let bytes = std::fs::read(file.path()).unwrap();
        let read = |bytes: &[u8]| Reader::new(bytes, "stamp").and_then(Reader::summary);
        assert!(matches!(read(&bytes), Ok(Summary { answers: 1, end: End::Halted(3), .. })));
        for at in 0..bytes.len() {
            assert!(read(&bytes[..at]).is_err(), "cut at {at}");
            for bit in 0..8 {
                let mut altered = bytes.clone();
                altered[at] ^= 1 << bit;
                assert!(read(&altered).is_err(), "bit {bit} of byte {at}");
            }
        }
    }
}
