//! Compiles random clauses and runs random goals. Any answer or error will do, but no panic or hang.

#![no_main]

use libfuzzer_sys::fuzz_target;
use orlog_fuzz::{Choices, Mode, program, prove};

fuzz_target!(|bytes: &[u8]| {
    let mut choices = Choices(bytes);
    let mode = choices.below(32);
    prove(Mode { iso: mode >= 28, eager: mode == 27 }, &program(&mut choices));
});
