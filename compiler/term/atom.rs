//! The atom table, which every engine in the process shares.
//!
//! An atom is either pinned, and lives as long as the process, or held by the [`AtomOwner`]s that
//! interned it. An owner gives up only atoms that it has shown to be unreachable, so the text of an
//! atom that anyone can still name is never freed. Reading an atom's text takes no lock.

use std::cmp::Ordering as Order;
use std::fmt;
use std::hash::BuildHasher;
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicU32, AtomicU64, AtomicUsize, Ordering::*};
use std::sync::{LazyLock, OnceLock};

use hashbrown::{DefaultHashBuilder, HashTable};
use parking_lot::Mutex;

/// An interned name. Equal names are equal numbers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Atom(u32);

/// The pinned atom with this literal name, looked up once for each place that names it.
#[macro_export]
macro_rules! atom {
    ($text:literal) => {{
        static ATOM: ::std::sync::OnceLock<$crate::term::Atom> = ::std::sync::OnceLock::new();
        *ATOM.get_or_init(|| $crate::term::Atom::new($text))
    }};
}

/// The 128 one-character ASCII atoms come first, then these, so their numbers are constants.
macro_rules! known_atoms {
    ($($name:ident $text:literal)*; $($char_name:ident $char:literal)*) => {
        const KNOWN: &[&str] = &[$($text),*];
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Known { $($name),* }
        impl Atom {
            $(pub const $name: Atom = Atom(128 + Known::$name as u32);)*
            $(pub const $char_name: Atom = Atom($char as u32);)*
        }
    };
}

known_atoms! {
    NIL "[]" CONS "[|]" CURLY "{}" EMPTY "" TRUE "true" FALSE "false" FAIL "fail" NECK ":-"
    ARROW "->" SOFT_ARROW "*->" NOT "\\+" RULE "=>" GRAMMAR "-->" CALL "call" ERROR "error"
    CONTEXT "context" USER "user" SYSTEM "system" VAR "$VAR" END_OF_FILE "end_of_file";
    COMMA ',' SEMICOLON ';' BAR '|' CUT '!' COLON ':' DOT '.' MINUS '-' PLUS '+' STAR '*' SLASH '/'
    CARET '^' EQUALS '=' LESS '<' GREATER '>'
}

#[derive(Default)]
struct Entry {
    text: AtomicPtr<u8>,
    bytes: AtomicUsize,
    /// How many times owners have recorded the atom. Changed under its shard's lock.
    holds: AtomicU32,
    pinned: AtomicBool,
    ascii: AtomicBool,
    /// An owner that is known to hold the atom, which then need not record it again.
    last_owner: AtomicU64,
}

const SHARDS: usize = 32;
const FIRST_SEGMENT_BITS: u32 = 10;

struct Table {
    hasher: DefaultHashBuilder,
    shards: [Mutex<HashTable<u32>>; SHARDS],
    /// Segment `k` holds twice the entries of segment `k - 1`. None is ever moved.
    segments: [OnceLock<Box<[Entry]>>; 24],
    unused: Mutex<(u32, Vec<u32>)>,
}

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let table = Table {
        hasher: DefaultHashBuilder::default(),
        shards: std::array::from_fn(|_| Mutex::default()),
        segments: Default::default(),
        unused: Mutex::default(),
    };
    for byte in 0..128u8 {
        table.intern(char::from(byte).encode_utf8(&mut [0; 4]), None);
    }
    for text in KNOWN {
        table.intern(text, None);
    }
    table
});

impl Table {
    #[inline]
    fn entry(&self, id: u32) -> &Entry {
        let place = id as usize + (1 << FIRST_SEGMENT_BITS);
        let bits = place.ilog2();
        let segment = self.segments[(bits - FIRST_SEGMENT_BITS) as usize]
            .get_or_init(|| (0..1usize << bits).map(|_| Entry::default()).collect());
        &segment[place - (1 << bits)]
    }

    #[inline]
    fn text(&self, id: u32) -> &str {
        let entry = self.entry(id);
        // SAFETY: the two fields describe a leaked `Box<str>`, which is freed only once no owner
        // can reach the atom. Whoever passed us the atom also published these stores.
        unsafe {
            let bytes = std::slice::from_raw_parts(entry.text.load(Relaxed), entry.bytes.load(Relaxed));
            std::str::from_utf8_unchecked(bytes)
        }
    }

    fn shard(&self, hash: u64) -> &Mutex<HashTable<u32>> {
        &self.shards[(hash >> 40) as usize % SHARDS]
    }

    fn intern(&self, text: &str, owner: Option<&AtomOwner>) -> Atom {
        let hash = self.hasher.hash_one(text);
        let mut shard = self.shard(hash).lock();
        let id = match shard.find(hash, |&id| self.text(id) == text) {
            Some(&id) => id,
            None => {
                let id = self.create(text);
                shard.insert_unique(hash, id, |&id| self.hasher.hash_one(self.text(id)));
                id
            }
        };
        let entry = self.entry(id);
        match owner {
            None => entry.pinned.store(true, Relaxed),
            Some(owner) if !entry.pinned.load(Relaxed) && entry.last_owner.load(Relaxed) != owner.id => {
                entry.last_owner.store(owner.id, Relaxed);
                entry.holds.fetch_add(1, Relaxed);
                owner.held.lock().push(Atom(id));
                owner.bytes.fetch_add(Atom::footprint(text), Relaxed);
            }
            Some(_) => {}
        }
        Atom(id)
    }

    fn create(&self, text: &str) -> u32 {
        let id = {
            let (next, freed) = &mut *self.unused.lock();
            freed.pop().unwrap_or_else(|| std::mem::replace(next, *next + 1))
        };
        let entry = self.entry(id);
        entry.text.store(Box::into_raw(Box::<str>::from(text)).cast(), Relaxed);
        entry.bytes.store(text.len(), Relaxed);
        entry.ascii.store(text.is_ascii(), Relaxed);
        entry.last_owner.store(0, Relaxed);
        id
    }

    fn release(&self, Atom(id): Atom) {
        let hash = self.hasher.hash_one(self.text(id));
        let mut shard = self.shard(hash).lock();
        let entry = self.entry(id);
        if entry.holds.fetch_sub(1, Relaxed) > 1 || entry.pinned.load(Relaxed) {
            return;
        }
        if let Ok(found) = shard.find_entry(hash, |&other| other == id) {
            found.remove();
        }
        let text = std::ptr::slice_from_raw_parts_mut(entry.text.load(Relaxed), entry.bytes.load(Relaxed));
        // SAFETY: `create` leaked this box, and the last owner has just given the atom up.
        drop(unsafe { Box::from_raw(text) });
        self.unused.lock().1.push(id);
    }
}

impl Atom {
    /// Interns a name for the life of the process. Text that a running program computes goes
    /// through [`AtomOwner::intern`] instead.
    pub fn new(text: &str) -> Atom {
        Atom::single(text).unwrap_or_else(|| TABLE.intern(text, None))
    }

    fn single(text: &str) -> Option<Atom> {
        match text.as_bytes() {
            &[byte] => Some(Atom(byte.into())),
            _ => None,
        }
    }

    /// The one-character atom. There are few enough of these to pin them all.
    pub fn from_char(c: char) -> Atom {
        if c.is_ascii() { Atom(c as u32) } else { Atom::new(c.encode_utf8(&mut [0; 4])) }
    }

    /// The character, if the name is exactly one.
    pub fn as_char(self) -> Option<char> {
        if self.0 < 128 {
            return Some(char::from(self.0 as u8));
        }
        let mut chars = self.text().chars();
        chars.next().filter(|_| chars.next().is_none())
    }

    /// The name. It stays valid while the atom is pinned or reachable from a term.
    #[inline]
    pub fn text(self) -> &'static str {
        TABLE.text(self.0)
    }

    /// Whether character positions are byte positions, in constant time.
    pub fn is_ascii(self) -> bool {
        TABLE.entry(self.0).ascii.load(Relaxed)
    }

    /// Keeps the atom for good. Call it before storing an atom anywhere but in a term.
    pub fn pin(self) -> Atom {
        let pinned = &TABLE.entry(self.0).pinned;
        if !pinned.load(Relaxed) {
            pinned.store(true, Relaxed);
        }
        self
    }

    /// Alphabetical order, by code point.
    pub fn compare(self, other: Atom) -> Order {
        if self == other { Order::Equal } else { self.text().cmp(other.text()) }
    }

    /// Every atom's number is below this.
    pub fn table_size() -> usize {
        TABLE.unused.lock().0 as usize
    }

    #[inline(always)]
    pub const fn number(self) -> u32 {
        self.0
    }

    #[inline(always)]
    pub(super) const fn from_number(number: u32) -> Atom {
        Atom(number)
    }

    fn footprint(text: &str) -> usize {
        text.len() + 2 * size_of::<Entry>()
    }
}

impl fmt::Debug for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text())
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text())
    }
}

/// Holds the atoms that one engine has made, until it sweeps them or is dropped.
pub struct AtomOwner {
    id: u64,
    held: Mutex<Vec<Atom>>,
    bytes: AtomicUsize,
}

impl Default for AtomOwner {
    fn default() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        AtomOwner { id: NEXT.fetch_add(1, Relaxed), held: Mutex::default(), bytes: AtomicUsize::new(0) }
    }
}

impl AtomOwner {
    pub fn intern(&self, text: &str) -> Atom {
        Atom::single(text).unwrap_or_else(|| TABLE.intern(text, Some(self)))
    }

    /// Another owner of the same atoms.
    pub fn duplicate(&self) -> AtomOwner {
        let (copy, held) = (AtomOwner::default(), self.held.lock().clone());
        held.into_iter().for_each(|atom| _ = copy.intern(atom.text()));
        copy
    }

    /// Roughly the memory that this owner's atoms take.
    pub fn bytes(&self) -> usize {
        self.bytes.load(Relaxed)
    }

    /// Gives up every held atom that is not `reachable`. They are freed when the result is dropped.
    pub fn sweep(&self, reachable: impl Fn(Atom) -> bool) -> ReleasedAtoms {
        let held = std::mem::take(&mut *self.held.lock());
        let (kept, released): (Vec<_>, Vec<_>) = held.into_iter().partition(|&atom| reachable(atom));
        self.held.lock().extend(kept);
        for atom in &released {
            let _ = TABLE.entry(atom.0).last_owner.compare_exchange(self.id, 0, Relaxed, Relaxed);
        }
        self.bytes.fetch_sub(released.iter().map(|atom| Atom::footprint(atom.text())).sum(), Relaxed);
        ReleasedAtoms(released)
    }
}

impl Drop for AtomOwner {
    fn drop(&mut self) {
        drop(self.sweep(|_| false));
    }
}

/// Atoms that an owner has given up, kept alive for threads that may still be reading them.
pub struct ReleasedAtoms(Vec<Atom>);

impl Drop for ReleasedAtoms {
    fn drop(&mut self) {
        self.0.iter().for_each(|&atom| TABLE.release(atom));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn known_atoms_have_their_names() {
        assert_eq!(Atom::new("[]"), Atom::NIL);
        assert_eq!(Atom::END_OF_FILE.text(), "end_of_file");
        assert_eq!(Atom::COMMA.text(), ",");
    }

    #[test]
    fn an_atom_outlives_one_of_its_two_owners() {
        let (first, second) = (AtomOwner::default(), AtomOwner::default());
        let atom = first.intern("held twice");
        assert_eq!(second.intern("held twice"), atom);
        drop(first);
        second.intern("would reuse a freed entry");
        assert_eq!(atom.text(), "held twice");
    }

    #[test]
    fn a_sweep_keeps_only_what_is_reachable() {
        let owner = AtomOwner::default();
        let kept = owner.intern("swept and kept");
        let before = owner.bytes();
        owner.intern("swept and dropped");
        drop(owner.sweep(|atom| atom == kept));
        assert_eq!((owner.bytes(), kept.text()), (before, "swept and kept"));
    }
}
