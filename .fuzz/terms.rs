//! Terms as text, chosen by the bytes of an input. Once those run out, every choice is the simplest.
//!
//! No atom here names a predicate that reaches outside the engine, since any term may get called.

use std::sync::LazyLock;

use orlog_runtime::term::{Functor, arith};

const VARIABLES: &[&str] = &["A", "B", "C", "D", "E", "F", "_"];

#[rustfmt::skip]
const NUMBERS: &[&str] = &[
    "0", "1", "2", "3", "-1", "-2", "7", "10", "36", "37", "63", "64", "97", "255", "256", "1025", "55296", "1114112",
    "2147483648", "4294967296", "1152921504606846975", "1152921504606846976", "-1152921504606846976",
    "-1152921504606846977", "9223372036854775807", "9223372036854775808", "-9223372036854775808",
    "18446744073709551616", "-100000000000000000000000000000", "1r3", "-7r2", "1r18446744073709551616",
    "0.0", "-0.0", "0.5", "1.0", "-2.5", "1.0e10", "9007199254740993.0", "1.0e100", "1.7976931348623157e308",
    "5.0e-324", "1.0Inf", "-1.0Inf", "1.5NaN",
];

#[rustfmt::skip]
const TEXTS: &[&str] = &[
    "a", "b", "[]", "'[]'", "''", "{}", "abc", "'A b'", "'é日𝄞'", "'İß'", "'\\0\\'", "' '", "'12'", "'0x'", "'-'", "'1e400'",
    "'f(X,Y,X)'", "'a,b'", "'\\n'", "true", "false", "!", "inf", "p", "q", "r", "d", "user", "end_of_file", "(<)", "(@>=)",
    "(=)", "alpha", "\"\"", "\"a\"", "\"abc\"", "\"é日𝄞\"", "\" 42 \"", "\"a b,c\"", "\"~w~a\"", "\"~*c\"", "\"%Y %j %s %f\"",
    "`ab`", "[a,b]", "[3,1,2]", "[b-1,a-2]", "f()",
];

#[rustfmt::skip]
const FUNCTORS: &[(&str, usize)] = &[
    ("f", 1), ("g", 2), ("h", 3), ("-", 2), ("-", 1), ("+", 2), ("/", 2), ("=", 2), (",", 2), (";", 2), ("->", 2), (":", 2),
    (":-", 2), ("-->", 2), ("^", 2), ("{}", 1), ("$VAR", 1), ("p", 1), ("q", 2), ("d", 1), ("e", 2), ("atom", 1),
    ("string", 1), ("codes", 1), ("codes", 2), ("chars", 1), ("digit", 1), ("to_lower", 1), ("upper", 1), ("quoted", 1),
    ("max_depth", 1), ("priority", 1), ("variable_names", 1), ("cycles", 1), ("date", 9),
];

/// All but those whose value differs from run to run.
static FUNCTIONS: LazyLock<Vec<Functor>> = LazyLock::new(|| {
    let varies = |name: &str| name.starts_with("random") || name.ends_with("time");
    let mut functions: Vec<Functor> = arith::functions().filter(|function| !varies(function.name().text())).collect();
    functions.sort_by_key(|function| (function.name().text(), function.arity()));
    functions
});

pub struct Choices<'a>(pub &'a [u8]);

impl Choices<'_> {
    pub fn below(&mut self, count: usize) -> usize {
        let mut byte = || self.0.split_off_first().map_or(0, |&byte| usize::from(byte));
        (if count > 256 { byte() << 8 | byte() } else { byte() }) % count
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// `count` items with commas between them.
    pub fn several(&mut self, count: usize, mut item: impl FnMut(&mut Self) -> String) -> String {
        (0..count).map(|_| item(self)).collect::<Vec<_>>().join(",")
    }

    pub fn compound(&mut self, name: &str, arity: usize, argument: impl FnMut(&mut Self) -> String) -> String {
        let name = name.replace('\\', "\\\\");
        if arity == 0 { format!("'{name}'") } else { format!("'{name}'({})", self.several(arity, argument)) }
    }

    pub fn variable(&mut self) -> String {
        self.pick(VARIABLES).into()
    }

    pub fn term(&mut self, depth: usize) -> String {
        match self.below(if depth == 0 { 6 } else { 10 }) {
            0 | 1 => self.variable(),
            2 | 3 => self.pick(TEXTS).into(),
            4 => self.below(4).to_string(),
            5 => self.pick(NUMBERS).into(),
            6 => {
                let count = self.below(5);
                format!("[{}]", self.several(count, |choices| choices.term(depth - 1)))
            }
            7 => format!("[{}|{}]", self.term(depth - 1), self.term(depth - 1)),
            _ => {
                let (name, arity) = self.pick(FUNCTORS);
                self.compound(name, arity, |choices| choices.term(depth - 1))
            }
        }
    }

    pub fn expression(&mut self, depth: usize) -> String {
        let (name, arity) = match self.below(if depth == 0 { 4 } else { 8 }) {
            0 => return self.variable(),
            1 | 2 => return self.pick(NUMBERS).into(),
            3 => return self.term(0),
            4 | 5 => (self.pick(&["+", "-", "*", "//", "mod", "/", "<<", ">>"]), 2),
            _ => {
                let function = self.pick(&FUNCTIONS);
                (function.name().text(), function.arity())
            }
        };
        self.compound(name, arity, |choices| choices.expression(depth - 1))
    }
}
