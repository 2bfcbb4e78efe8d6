//! A world's random numbers. Only the root draws them, so a seed gives one sequence at any number
//! of workers.

use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use dashu::base::BitTest;
use dashu::integer::{IBig, UBig};

use super::{Context, Value};
use crate::term::Number;

/// SplitMix64: the state is a counter, and each output is a hash of it.
pub struct Generator(AtomicU64);

impl Default for Generator {
    /// Seeded by the operating system.
    fn default() -> Generator {
        Generator(AtomicU64::new(RandomState::new().hash_one(0)))
    }
}

impl Generator {
    pub fn state(&self) -> u64 {
        self.0.load(Relaxed)
    }

    /// Any value is a good seed.
    pub fn set_state(&self, state: u64) {
        self.0.store(state, Relaxed);
    }

    /// Starts one of many unrelated sequences that another generator's state decides.
    pub fn branch_from(&self, other: &Generator, number: u64) {
        self.set_state(other.state() ^ number);
        self.set_state(self.next());
    }

    fn next(&self) -> u64 {
        const STEP: u64 = 0x9e37_79b9_7f4a_7c15;
        let z = self.0.fetch_add(STEP, Relaxed).wrapping_add(STEP);
        let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    /// Draws again rather than reducing, so that every result is equally likely.
    fn below(&self, bound: &UBig) -> UBig {
        let bits = (bound - UBig::ONE).bit_len();
        loop {
            let mut candidate = if bits <= 64 {
                UBig::from(self.next())
            } else {
                let bytes: Vec<u8> = (0..bits.div_ceil(64)).flat_map(|_| self.next().to_le_bytes()).collect();
                UBig::from_le_bytes(&bytes)
            };
            candidate.clear_high_bits(bits);
            if candidate < *bound {
                return candidate;
            }
        }
    }
}

pub fn integer_below(bound: &Number, context: &dyn Context) -> Value {
    let bound = match bound {
        Number::Float(x) if x.fract() == 0.0 => &super::rounding::rational(bound)?,
        _ => bound,
    };
    let bound = super::integer::positive(bound)?;
    context.may_draw()?;
    Ok(IBig::from(context.generator().below(&bound)).into())
}

/// Strictly between 0 and 1.
pub fn fraction(context: &dyn Context) -> Value {
    context.may_draw()?;
    Ok(Number::Float(((context.generator().next() >> 12) as f64 + 0.5) / (1u64 << 52) as f64))
}
