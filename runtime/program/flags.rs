//! A world's Prolog flags.
//!
//! The table holds every flag. [`Settings`] is a copy of the few that hot code reads, and the two
//! always agree. Changing a flag is a barrier, so any task may read them.

use orlog_compiler::syntax::Quotes;
use parking_lot::RwLock;

use crate::term::{Atom, Cell, Error, Functor, Number, Store, TermBuf, Terms, atom};

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum OccursCheck {
    #[default]
    Off,
    On,
    Error,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Unknown {
    #[default]
    Error,
    Warning,
    Fail,
}

/// The flags that hot code reads. Each machine keeps a copy, which it renews after a barrier.
#[derive(Clone, Copy, PartialEq, Debug, Default)]
pub struct Settings {
    pub iso: bool,
    pub prefer_rationals: bool,
    pub occurs_check: OccursCheck,
    pub unknown: Unknown,
    /// In bytes.
    pub stack_limit: usize,
    /// In bytes.
    pub database_limit: usize,
}

/// The values that a flag may take.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum FlagType {
    Boolean,
    Atom,
    OneOf(&'static [&'static str]),
    Integer,
    /// A positive integer.
    Size,
    Float,
    Term,
}

#[derive(Clone, Debug)]
pub struct Flag {
    pub name: Atom,
    pub kind: FlagType,
    pub writable: bool,
    /// A term in `block`, whose atoms are pinned.
    pub value: Cell,
    pub block: TermBuf,
}

impl Flag {
    /// A copy of the value in `store`.
    pub fn value_in(&self, store: &mut impl Store) -> Cell {
        self.value.shifted(store.append(&self.block.0))
    }

    fn pin(&self) {
        self.name.pin();
        let mut cells = std::iter::once(&self.value).chain(&self.block.0);
        while let Some(cell) = cells.next() {
            if let Some(atom) = cell.as_atom().or(cell.as_functor().map(Functor::name)) {
                atom.pin();
            } else if cell.is_header() && cell.payload_cells() > 0 {
                cells.nth(cell.payload_cells() - 1);
            }
        }
    }
}

pub struct Flags(RwLock<Table>);

#[derive(Clone)]
struct Table {
    has_changed: bool,
    settings: Settings,
    /// The reader's flags come first, since they are looked up for every clause.
    flags: Vec<Flag>,
}

impl Flags {
    pub fn new(settings: Settings, argv: &[String]) -> Flags {
        Flags(RwLock::new(Table {
            has_changed: false,
            settings,
            flags: super::flag_defaults::defaults(&settings, argv),
        }))
    }

    pub(super) fn fork(&self) -> Flags {
        Flags(RwLock::new(Table { has_changed: false, ..self.0.read().clone() }))
    }

    pub(super) fn rewind(&self, origin: &Flags) {
        if self.0.read().has_changed {
            *self.0.write() = origin.fork().0.into_inner();
        }
    }

    pub fn settings(&self) -> Settings {
        self.0.read().settings
    }

    pub fn get(&self, name: Atom) -> Option<Flag> {
        self.inspect(name, Flag::clone)
    }

    pub fn all(&self) -> Vec<Flag> {
        self.0.read().flags.clone()
    }

    fn inspect<T>(&self, name: Atom, look: impl FnOnce(&Flag) -> T) -> Option<T> {
        self.0.read().flags.iter().find(|flag| flag.name == name).map(look)
    }

    /// The value of a flag, if it is an atom.
    pub fn atom(&self, name: Atom) -> Option<Atom> {
        self.inspect(name, |flag| flag.value.as_atom())?
    }

    pub fn is_true(&self, name: Atom) -> bool {
        self.atom(name).is_some_and(|value| matches!(value.text(), "true" | "on"))
    }

    pub fn double_quotes(&self) -> Quotes {
        self.quotes(atom!("double_quotes"))
    }

    pub fn back_quotes(&self) -> Quotes {
        self.quotes(atom!("back_quotes"))
    }

    fn quotes(&self, name: Atom) -> Quotes {
        self.atom(name).and_then(|value| Quotes::from_name(value.text())).unwrap_or(Quotes::Codes)
    }

    pub fn character_escapes(&self) -> bool {
        self.is_true(atom!("character_escapes"))
    }

    pub fn char_conversion(&self) -> bool {
        self.is_true(atom!("char_conversion"))
    }

    /// Sets an existing flag to an atom or a small integer that the caller knows it may take.
    pub fn set(&self, name: Atom, value: Cell) {
        if let Some(flag) = self.get(name) {
            self.put(Flag { value, block: TermBuf::default(), ..flag });
        }
    }

    /// Adds or replaces a flag, unchecked.
    pub fn put(&self, flag: Flag) {
        flag.pin();
        let Table { has_changed, settings, flags } = &mut *self.0.write();
        *has_changed = true;
        let size = || flag.block.as_number(flag.value).map_or(0, size_of_number);
        match (flag.name.text(), flag.value.as_atom().map(Atom::text)) {
            ("iso", value) => settings.iso = value == Some("true"),
            ("prefer_rationals", value) => settings.prefer_rationals = value == Some("true"),
            ("occurs_check", Some("true")) => settings.occurs_check = OccursCheck::On,
            ("occurs_check", Some("error")) => settings.occurs_check = OccursCheck::Error,
            ("occurs_check", _) => settings.occurs_check = OccursCheck::Off,
            ("unknown", Some("fail")) => settings.unknown = Unknown::Fail,
            ("unknown", Some("warning")) => settings.unknown = Unknown::Warning,
            ("unknown", _) => settings.unknown = Unknown::Error,
            ("stack_limit", _) => settings.stack_limit = size(),
            ("database_limit", _) => settings.database_limit = size(),
            _ => {}
        }
        match flags.iter_mut().find(|old| old.name == flag.name) {
            Some(old) => *old = flag,
            None => flags.push(flag),
        }
    }
}

fn size_of_number(number: Number) -> usize {
    if let Number::Int(n) = number { n as usize } else { usize::MAX }
}

impl FlagType {
    /// The value as a flag of this type holds it, or SWI-Prolog's error. `value` is dereferenced.
    pub fn check(self, name: Atom, terms: &mut impl Store, value: Cell) -> Result<Cell, Error> {
        let text = value.as_atom().map(Atom::text);
        match (self, text, terms.as_number(value)) {
            (FlagType::Boolean, Some("true" | "on"), _) => Ok(Cell::TRUE),
            (FlagType::Boolean, Some("false" | "off"), _) => Ok(Atom::FALSE.into()),
            (FlagType::Boolean, ..) => Err(Error::expected("bool", value)),
            (FlagType::OneOf(choices), Some(text), _) if !choices.contains(&text) => {
                Err(Error::new("domain_error", vec![name.into(), value.into()]))
            }
            (FlagType::Atom | FlagType::OneOf(_), None, _) => Err(Error::expected("atom", value)),
            (FlagType::Size, _, Some(Number::Int(..=0))) => Err(Error::domain("positive_integer", value)),
            (FlagType::Integer | FlagType::Size, _, Some(Number::Int(_))) => Ok(value),
            (FlagType::Integer | FlagType::Size, ..) => Err(Error::expected("integer", value)),
            (FlagType::Float, _, Some(Number::Float(_))) => Ok(value),
            (FlagType::Float, _, Some(Number::Int(n))) => Ok(terms.float(n as f64)),
            (FlagType::Float, ..) => Err(Error::expected("float", value)),
            _ => Ok(value),
        }
    }
}
