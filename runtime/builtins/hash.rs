//! Hashes of terms. They are the same in every run, but not the same as SWI-Prolog's.

use crate::machine::Effect::Pure;
use crate::machine::{Machine, Registry};
use crate::term::{Cell, Error, Outcome, Store, Terms, hash};

/// Hashes have 24 bits, as programs written for SWI-Prolog expect.
const DEFAULT_RANGE: u64 = 1 << 24;

pub(super) fn register(r: &mut Registry) {
    r.add("term_hash(+Term, -Hash)", Pure, term_hash, "A hash of Term; unbound unless Term is ground.");
    r.add(
        "term_hash(+Term, +Depth, +Range, -Hash)",
        Pure,
        term_hash_to_depth,
        "A hash below Range of the top Depth levels of Term; unbound unless they are ground.",
    );
    r.add("variant_hash(+Term, -Hash)", Pure, variant_hash, "A hash that is the same for variants of Term.");
    r.add("variant_sha1(+Term, -Digest)", Pure, variant_sha1, "An atom of 40 hex digits that only variants share.");
}

fn unify_hash(m: &mut Machine, result: Cell, hash: Option<u64>, range: u64) -> Outcome {
    let Some(hash) = hash else { return Ok(true) };
    let hash = m.integer((hash % range) as i64);
    m.unify(result, hash)
}

fn term_hash(m: &mut Machine) -> Outcome {
    let [term, result] = m.args();
    unify_hash(m, result, hash::term_hash(m.cells(), term), DEFAULT_RANGE)
}

fn term_hash_to_depth(m: &mut Machine) -> Outcome {
    let [term, depth, range, result] = m.args();
    let depth = m.integer_of(depth)?;
    let Ok(range @ 1..) = u64::try_from(m.integer_of(range)?) else {
        return Err(Error::domain("not_less_than_one", range));
    };
    let hash = match usize::try_from(depth) {
        Ok(depth) => hash::term_hash_to_depth(m.cells(), term, depth),
        Err(_) => hash::term_hash(m.cells(), term),
    };
    unify_hash(m, result, hash, range)
}

fn variant_hash(m: &mut Machine) -> Outcome {
    let [term, result] = m.args();
    let hash = hash::variant_hash(m.cells(), term).ok_or_else(|| Error::type_error("acyclic_term", term))?;
    unify_hash(m, result, Some(hash), DEFAULT_RANGE)
}

fn variant_sha1(m: &mut Machine) -> Outcome {
    let [term, result] = m.args();
    let digest = hash::variant_digest(m.cells(), term).ok_or_else(|| Error::type_error("acyclic_term", term))?;
    let digits = m.intern(&digest.map(|byte| format!("{byte:02x}")).concat());
    m.unify(result, digits.into())
}
