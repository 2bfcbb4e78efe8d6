//! Tests of what the Prolog test files cannot reach: positions, messages, size and encodings.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::grammar::{GrammarError, translate_rule};
use super::*;
use crate::term::{Atom, Cell, Number, Store, TermBuf};

fn read(text: &str, options: &ReadOptions) -> Result<(TermBuf, Cell), SyntaxError> {
    let mut store = TermBuf::default();
    let read = Reader::new(text).next_term(&ReadOptions { optional_full_stop: true, ..*options }, &mut store)?;
    Ok((store, read.expect("the text holds a term").term))
}

fn written(store: &TermBuf, term: Cell, options: WriteOptions) -> String {
    let (mut out, names) = (String::new(), canonical_variable_names(store, term));
    write_term(&mut out, store, term, &WriteOptions { variable_names: &names, ..options });
    out
}

fn rewritten(text: &str) -> String {
    let operators = Operators::swi();
    let (store, term) = read(text, &ReadOptions::new(&operators)).unwrap();
    let mut out = String::new();
    write_term(&mut out, &store, term, &WriteOptions::writeq(&operators));
    out
}

fn error(text: &str) -> SyntaxError {
    read(text, &ReadOptions::new(&Operators::swi())).unwrap_err()
}

#[test]
fn written_text_reads_back_unchanged() {
    for text in ["a:-b,c;d->e", "- 1", "1- -1", "- (-)", "f((a,b),[1,2|c],{x},\"s\",'A b')", "a is 1r3 mod 2.5", "f()"]
    {
        assert_eq!(rewritten(text), text);
    }
}

#[test]
fn every_error_of_a_text_is_reported_and_the_clauses_between_are_read() {
    let (operators, mut store) = (Operators::swi(), TermBuf::default());
    let mut reader = Reader::new("#!/usr/bin/env orlog\na b.\n  ok.\nf('\\q. ').\nf(]. é(ok).\nlast");
    let places: Vec<_> = std::iter::from_fn(|| match reader.next_term(&ReadOptions::new(&operators), &mut store) {
        Ok(read) => read.map(|read| ("ok", read.line, read.column)),
        Err(error) => Some((error.message, error.line, error.column)),
    })
    .collect();
    let expected = [
        ("operator_expected", 2, 3),
        ("ok", 3, 3),
        ("undefined_char_escape", 4, 4),
        ("cannot_start_term", 5, 3),
        ("ok", 5, 6),
        ("end_of_file", 6, 5),
    ];
    assert_eq!(places, expected);
}

#[test]
fn an_error_is_shown_with_its_line_and_a_caret() {
    let source = "a :-\n\tfoo (a, b).\n";
    let expected = "x.pl:2:5: syntax error: no space is allowed between `foo` and its argument list\n    \tfoo (a, b).\n    \t   ^";
    assert_eq!(error(source).render("x.pl", source), expected);
}

#[test]
fn common_slips_are_named() {
    assert!(error("write(“Hello, world”).").explanation.contains("curly quote"));
    assert!(error("a(1).a(2).").explanation.contains("full stop needs a space"));
    assert!(error("Likes(a).").explanation.contains("a variable cannot take arguments"));
    assert!(error("write('don't').\nb.").explanation.contains("never closed"));
}

#[test]
fn variables_are_counted_in_order() {
    let (operators, mut store) = (Operators::swi(), TermBuf::default());
    let many: String = (0..40).map(|i| format!("V{i},V{i},")).collect();
    let text = format!("f(X,_,_Y,{many}Z,X).");
    let read = Reader::new(&text).next_term(&ReadOptions::new(&operators), &mut store).unwrap().unwrap();
    assert_eq!(read.variables.len(), 43);
    assert_eq!(read.singletons().map(|variable| &variable.name).collect::<Vec<_>>(), ["Z"]);
}

#[test]
fn deep_and_long_terms_need_no_stack() {
    let n = 1_000_000;
    for (open, close) in [("f(", ")"), ("[", "]"), ("a,", ""), ("", "+a"), ("{", "}")] {
        let text = format!("{}a{}", open.repeat(n), close.repeat(n));
        assert!(rewritten(&text) == text);
    }
    let list = format!("[{}1]", "1,".repeat(n));
    assert!(rewritten(&list) == list);
}

#[test]
fn a_cyclic_term_is_written_with_its_substitutions() {
    let (operators, mut store) = (Operators::swi(), TermBuf::default());
    let tail = store.fresh_var();
    let ring = store.list_with_tail(&[Cell::small(1), Cell::small(2), Cell::small(3)], tail);
    store.0[tail.index()] = ring;
    let term = store.cons(Cell::small(0), ring);
    assert_eq!(written(&store, term, WriteOptions::writeq(&operators)), "@([0|S_1],[S_1=[1,2,3|S_1]])");
}

#[test]
fn a_stream_gives_up_one_clause_and_no_more() {
    let operators = Operators::swi();
    for clause in ["a.", "'a. b'.", "X = 0'. .", "a /* . */ % . \n .", "X =.. Y.", "1.5 + \"\\\". \".", "0''. "] {
        let text = format!("{} rest.", clause.trim_end());
        let Ok(taken) = read_clause_text(&mut text.chars(), &ReadOptions::new(&operators));
        assert_eq!(taken, clause.trim_end());
    }
}

#[test]
fn character_conversion_spares_quoted_text() {
    let (operators, table) = (Operators::iso(), CharConversion::from([('&', ','), ('é', 'a')]));
    let options = ReadOptions { char_conversion: Some(&table), ..ReadOptions::iso(&operators) };
    let (store, term) = read("f(é&'é&'&0'&).", &options).unwrap();
    assert_eq!(written(&store, term, WriteOptions::writeq(&operators)), "f(a,'é&',38)");
    assert_eq!(read("f(é é).", &options).unwrap_err().column, 5);
}

#[test]
fn a_number_text_may_start_with_layout_but_not_end_with_it() {
    assert_eq!(parse_number(" -0x1F", false), Ok(Number::Int(-31)));
    assert_eq!(parse_number("/**/- 1", true), Ok(Number::Int(-1)));
    assert_eq!(parse_bare_number("+1e3"), Some(Number::Float(1000.0)));
    assert_eq!(parse_bare_number(" 1"), None);
    for (text, iso) in [("1 ", false), ("- 1", false), ("+1", true), ("1e3", true), ("", true), ("0'", true)] {
        assert!(parse_number(text, iso).is_err(), "{text}");
    }
}

#[test]
fn floats_have_the_fewest_digits() {
    let cases = [(1e15, "1.0e+15"), (1e14, "100000000000000.0"), (1e-4, "0.0001"), (1.5e-7, "1.5e-7"), (-0.0, "-0.0")];
    for (x, text) in cases {
        assert_eq!(format_float(x), text);
    }
}

#[test]
fn grammar_rules_translate_steadfastly() {
    let operators = Operators::swi();
    let translate = |rule: &str| {
        let (mut store, rule) = read(rule, &ReadOptions::new(&operators)).unwrap();
        translate_rule(&mut store, rule).map(|clause| written(&store, clause, WriteOptions::writeq(&operators)))
    };
    assert_eq!(translate("a --> [x], !, b").unwrap(), "a(A,B):-A=[x|C],(!,D=C),b(D,B)");
    assert_eq!(translate("a, \"x\" --> m:(\\+ b | {c})").unwrap(), "a(A,B):-(\\+m:b(A,_),C=A;m:c,C=A),B=[120|C]");
    assert_eq!(translate("a --> 1"), Err(GrammarError::NotCallable(Cell::small(1))));
    assert_eq!(translate("_ --> a"), Err(GrammarError::Instantiation));
    assert!(translate(&format!("a --> {}b", "b,".repeat(200_000))).is_ok());
}

#[test]
fn source_files_decode_however_they_were_saved() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let files = [
        "café.\n".into(),
        "\u{feff}café.\r\n".into(),
        b"caf\xe9.\r\x1a".into(),
        utf16("\u{feff}café.\r\n", u16::to_le_bytes),
        utf16("\u{feff}café.\n", u16::to_be_bytes),
        utf16("café.\n", u16::to_le_bytes),
        utf16("café.\n", u16::to_be_bytes),
    ];
    for file in files {
        assert_eq!(decode(&file).as_deref(), Ok("café.\n"));
    }
    assert_eq!(decode(b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0"), Err(DecodeError::Binary));
    assert_eq!(decode(b"\xff\xfea"), Err(DecodeError::Malformed("UTF-16LE")));
}

#[derive(Clone, Debug)]
enum Tree {
    Variable(usize),
    Number(Number),
    Atom(String),
    Compound(String, Vec<Tree>),
}

fn trees() -> impl Strategy<Value = Tree> {
    let names: Vec<_> =
        r"a - + * ^ ** = :- , | ; \+ \ mod dynamic [] {} [|] ! A /* é fy yf xf xfy".split(' ').collect();
    let name = prop_oneof![8 => prop::sample::select(names).prop_map(String::from), 1 => "(?s).{0,3}"]
        .prop_filter("a dot with two arguments is a list in one dialect", |name| name != ".");
    let leaf = prop_oneof![
        1 => (0..3usize).prop_map(Tree::Variable),
        2 => (-2..3i64).prop_map(|n| Tree::Number(Number::Int(n))),
        1 => any::<i64>().prop_map(|n| Tree::Number(Number::Int(n))),
        1 => any::<f64>().prop_map(|x| Tree::Number(Number::Float(x))),
        4 => name.clone().prop_map(Tree::Atom),
    ];
    leaf.prop_recursive(5, 24, 2, move |tree| {
        (name.clone(), prop::collection::vec(tree, 1..3)).prop_map(|(name, arguments)| Tree::Compound(name, arguments))
    })
}

fn build(tree: &Tree, variables: &[Cell], store: &mut TermBuf) -> Cell {
    match tree {
        Tree::Variable(i) => variables[*i],
        Tree::Number(number) => store.number(number),
        Tree::Atom(name) => Atom::new(name).into(),
        Tree::Compound(name, arguments) => {
            let arguments: Vec<_> = arguments.iter().map(|argument| build(argument, variables, store)).collect();
            store.compound(Atom::new(name), &arguments)
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 5000, rng_seed: RngSeed::Fixed(13211), failure_persistence: None, ..Default::default() })]

    #[test]
    fn writeq_then_read_gives_the_same_term(tree in trees(), iso: bool) {
        let mut operators = if iso { Operators::iso() } else { Operators::swi() };
        for kind in [OperatorType::Fy, OperatorType::Yf, OperatorType::Xf, OperatorType::Xfy] {
            // SWI-Prolog's own writeq is ambiguous when these share a priority.
            operators.define(if iso { 200 } else { 150 + kind as u16 }, kind, Atom::new(kind.name()));
        }
        let mut store = TermBuf::default();
        let variables = [store.fresh_var(), store.fresh_var(), store.fresh_var()];
        let term = build(&tree, &variables, &mut store);
        let text = written(&store, term, WriteOptions { iso, ..WriteOptions::writeq(&operators) });
        let back = read(&text, &ReadOptions { iso, ..ReadOptions::new(&operators) });
        let (copy_store, copy) = back.map_err(|error| TestCaseError::fail(format!("{text}: {error}")))?;
        let canonical = WriteOptions::canonical(&operators);
        prop_assert_eq!(written(&copy_store, copy, canonical), written(&store, term, canonical), "{}", text);
    }

    #[test]
    fn any_text_is_read_to_its_end_as_a_stream_would_split_it(text in r#"[a0X1'"`\\.. \n(),|\[\]{}%/*_ex-]{0,24}"#, iso: bool) {
        let (operators, mut store) = (Operators::swi(), TermBuf::default());
        let options = ReadOptions { iso, ..ReadOptions::new(&operators) };
        let (mut reader, mut stream) = (Reader::new(&text), text.chars());
        while !reader.rest().is_empty() {
            if let Err(error) = reader.next_term(&options, &mut store) {
                prop_assert!(error.excerpt(&text).ends_with('^'));
            }
            let Ok(_) = read_clause_text(&mut stream, &options);
            prop_assert_eq!(stream.as_str(), reader.rest());
        }
    }
}
