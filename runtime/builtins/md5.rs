//! MD5, as RFC 1321 defines it. Puzzles ask for it; it protects nothing.

use std::sync::LazyLock;

use super::Effect::Pure;
use super::Registry;
use super::text::{Accept, text_of};
use crate::machine::Machine;
use crate::term::{Error, Outcome};

pub(super) fn register(r: &mut Registry) {
    r.add("$md5(+Text, +Encoding, -Hash)", Pure, md5_of_text, "The digest of Text, as an atom of hex digits.");
}

fn md5_of_text(m: &mut Machine) -> Outcome {
    let [text, encoding, hash] = m.args();
    let text = text_of(m, text, Accept::Any, "text")?;
    let digest = match m.atom_of(encoding)?.text() {
        "utf8" => md5(text.as_bytes()),
        "octet" => {
            let bytes: Result<Vec<u8>, _> = text.chars().map(u8::try_from).collect();
            md5(&bytes.map_err(|_| Error::representation("encoding"))?)
        }
        _ => return Err(Error::domain("encoding", encoding)),
    };
    let digits = m.intern(&format!("{digest:032x}"));
    m.unify(hash, digits.into())
}

fn md5(message: &[u8]) -> u128 {
    let mut state = [0x6745_2301, 0xefcd_ab89, 0x98ba_dcfe, 0x1032_5476];
    let (blocks, rest) = message.as_chunks();
    let mut ending = [0; 128];
    let ending = &mut ending[..(rest.len() + 9).next_multiple_of(64)];
    ending[..rest.len()].copy_from_slice(rest);
    ending[rest.len()] = 0x80;
    let length_at = ending.len() - 8;
    ending[length_at..].copy_from_slice(&(message.len() as u64 * 8).to_le_bytes());
    for block in blocks.iter().chain(ending.as_chunks().0) {
        compress(&mut state, block);
    }
    state.iter().fold(0, |digest, word| digest << 32 | u128::from(word.swap_bytes()))
}

fn compress(state: &mut [u32; 4], block: &[u8; 64]) {
    const ROTATIONS: [[u32; 4]; 4] = [[7, 12, 17, 22], [5, 9, 14, 20], [4, 11, 16, 23], [6, 10, 15, 21]];
    static SINES: LazyLock<[u32; 64]> =
        LazyLock::new(|| std::array::from_fn(|i| ((i as f64 + 1.0).sin().abs() * 2f64.powi(32)) as u32));
    let words = block.as_chunks().0;
    let [mut a, mut b, mut c, mut d] = *state;
    for (i, &sine) in SINES.iter().enumerate() {
        let (mixed, word) = match i / 16 {
            0 => (b & c | !b & d, i),
            1 => (d & b | !d & c, 5 * i + 1),
            2 => (b ^ c ^ d, 3 * i + 5),
            _ => (c ^ (b | !d), 7 * i),
        };
        let sum = a.wrapping_add(mixed).wrapping_add(sine).wrapping_add(u32::from_le_bytes(words[word % 16]));
        (a, b, c, d) = (d, b.wrapping_add(sum.rotate_left(ROTATIONS[i / 16][i % 4])), b, c);
    }
    for (word, added) in state.iter_mut().zip([a, b, c, d]) {
        *word = word.wrapping_add(added);
    }
}
