//! SHA-1, as FIPS 180-4 defines it. It names terms here and protects nothing.

pub fn sha1(message: &[u8]) -> [u8; 20] {
    let mut state = [0x6745_2301, 0xefcd_ab89, 0x98ba_dcfe, 0x1032_5476, 0xc3d2_e1f0];
    let (blocks, rest) = message.as_chunks();
    let mut ending = [0; 128];
    let ending = &mut ending[..(rest.len() + 9).next_multiple_of(64)];
    ending[..rest.len()].copy_from_slice(rest);
    ending[rest.len()] = 0x80;
    let length_at = ending.len() - 8;
    ending[length_at..].copy_from_slice(&(message.len() as u64 * 8).to_be_bytes());
    for block in blocks.iter().chain(ending.as_chunks().0) {
        compress(&mut state, block);
    }
    std::array::from_fn(|i| state[i / 4].to_be_bytes()[i % 4])
}

fn compress(state: &mut [u32; 5], block: &[u8; 64]) {
    let mut schedule = [0; 80];
    let [mut a, mut b, mut c, mut d, mut e] = *state;
    for t in 0..80 {
        schedule[t] = match block.as_chunks().0.get(t) {
            Some(&bytes) => u32::from_be_bytes(bytes),
            None => u32::rotate_left(schedule[t - 3] ^ schedule[t - 8] ^ schedule[t - 14] ^ schedule[t - 16], 1),
        };
        let (function, constant) = match t / 20 {
            0 => ((b & c) | (!b & d), 0x5a82_7999),
            1 => (b ^ c ^ d, 0x6ed9_eba1),
            2 => ((b & c) | (b & d) | (c & d), 0x8f1b_bcdc),
            _ => (b ^ c ^ d, 0xca62_c1d6),
        };
        let next = [function, e, constant, schedule[t]].into_iter().fold(a.rotate_left(5), u32::wrapping_add);
        [a, b, c, d, e] = [next, a, b.rotate_left(30), c, d];
    }
    for (word, change) in state.iter_mut().zip([a, b, c, d, e]) {
        *word = word.wrapping_add(change);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digests_match_the_standard() {
        let hex = |message: &[u8]| sha1(message).map(|byte| format!("{byte:02x}")).concat();
        assert_eq!(hex(b"abc"), "a9993e364706816aba3e25717850c26c9cd0d89d");
        let two_blocks = b"abcdbcdecdefdefgefghfghighijhijkijkljklmklmnlmnomnopnopq";
        assert_eq!(hex(two_blocks), "84983e441c3bd26ebaae4aa1f95129e5e54670f1");
    }
}
