//! Reads any bytes in both dialects. A term that is read must be read again from its quoted text.

#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use orlog_compiler::syntax::{
    Operators, ReadOptions, Reader, WriteOptions, canonical_variable_names, decode, write_term,
};
use orlog_compiler::term::{Atom, Cell, Functor, TermBuf};

static OPERATORS: LazyLock<[Operators; 2]> = LazyLock::new(|| [Operators::swi(), Operators::iso()]);

fuzz_target!(|bytes: &[u8]| {
    if let Ok(text) = decode(bytes) {
        read_all(&text, &ReadOptions::new(&OPERATORS[0]));
        read_all(&text, &ReadOptions::iso(&OPERATORS[1]));
    }
});

fn read_all(text: &str, options: &ReadOptions) {
    let mut reader = Reader::new(text);
    loop {
        let (before, mut store) = (reader.rest().len(), TermBuf::default());
        match reader.next_term(options, &mut store) {
            Ok(Some(read)) => read_back(&mut store, read.term, options),
            Ok(None) => return,
            Err(error) => assert!(error.render("input", text).starts_with("input:")),
        }
        assert!(reader.rest().len() < before, "the reader makes progress");
    }
}

fn read_back(store: &mut TermBuf, term: Cell, options: &ReadOptions) {
    // SWI-Prolog writes `'.'(1,2)` as `1.2`, and so do we.
    if store.0.contains(&Functor::new(Atom::DOT, 2).cell()) {
        return;
    }
    // As `writeq/1`, except that `'$VAR'(1)` stays a compound term.
    let quoted =
        WriteOptions { iso: options.iso, quoted: true, fullstop: true, ..WriteOptions::new(options.operators) };
    let text = written(store, term, quoted);
    let copy = match Reader::new(&text).next_term(options, store) {
        Ok(Some(read)) => read.term,
        other => panic!("iso = {}: {text} reads as {other:?}", options.iso),
    };
    let canonical = WriteOptions::canonical(options.operators);
    assert_eq!(written(store, copy, canonical), written(store, term, canonical), "iso = {}: {text}", options.iso);
}

fn written(store: &TermBuf, term: Cell, options: WriteOptions) -> String {
    let (mut text, names) = (String::new(), canonical_variable_names(store, term));
    write_term(&mut text, store, term, &WriteOptions { variable_names: &names, ..options });
    text
}
