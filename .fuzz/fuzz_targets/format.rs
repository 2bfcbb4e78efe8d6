//! Calls `format/2,3`. The input's first line is the format text, and the rest chooses the arguments.

#![no_main]

use libfuzzer_sys::fuzz_target;
use orlog_fuzz::{Choices, Mode, prove};

fuzz_target!(|bytes: &[u8]| {
    let (line, rest) = bytes.split_at(bytes.iter().position(|&byte| byte == b'\n').unwrap_or(bytes.len()));
    let text: String = String::from_utf8_lossy(line).chars().map(|c| format!("\\x{:x}\\", u32::from(c))).collect();
    let mut choices = Choices(rest.get(1..).unwrap_or_default());
    let sink = choices.pick(&["", "atom(_), ", "codes(_, _), "]);
    let quote = choices.pick(&['"', '\'', '`']);
    let arguments = match choices.below(8) {
        7 => choices.term(3),
        count => format!("[{}]", choices.several(count, |choices| choices.term(3))),
    };
    let mode = Mode { iso: choices.below(4) == 3, eager: false };
    prove(mode, &format!("attempt(format({sink}{quote}{text}{quote}, {arguments}))"));
});
