//! The inner loop of every sequence format: copy the letters in upper case and leave out the white space.
//!
//! Each kernel handles whole blocks, stops at the first byte that is neither, and costs O(1) a block or a line.

use std::mem::MaybeUninit;

/// What a call of [`copy`] did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Copied {
    /// The number of bytes consumed.
    pub read: usize,
    /// The number of letters copied. That many bytes of the output are initialised.
    pub written: usize,
    /// False only if no U was copied, which spares DNA a second pass.
    pub may_have_u: bool,
}

/// Appends letters to `out` up to the first byte that is not a letter, a space or a line end.
#[inline]
pub(super) fn append(bytes: &[u8], out: &mut Vec<u8>) -> Copied {
    out.reserve(bytes.len());
    let copied = copy(bytes, out.spare_capacity_mut());
    // SAFETY: the kernel has initialised these bytes.
    unsafe { out.set_len(out.len() + copied.written) };
    copied
}

/// Likewise, and stops at a letter for which `out` has no room.
#[inline]
pub(super) fn copy(bytes: &[u8], out: &mut [MaybeUninit<u8>]) -> Copied {
    #[cfg(target_arch = "x86_64")]
    {
        if x86::has_avx512() {
            // SAFETY: the processor has the features.
            return finish(unsafe { x86::avx512(bytes, out) }, bytes, out);
        }
        if is_x86_feature_detected!("avx2") {
            // SAFETY: as above.
            return finish(unsafe { x86::avx2(bytes, out) }, bytes, out);
        }
    }
    finish(portable(bytes, out), bytes, out)
}

/// Goes on byte by byte from where a kernel stopped.
#[inline]
fn finish(mut copied: Copied, bytes: &[u8], out: &mut [MaybeUninit<u8>]) -> Copied {
    for &byte in &bytes[copied.read..] {
        if byte.is_ascii_alphabetic() && copied.written < out.len() {
            out[copied.written].write(byte.to_ascii_uppercase());
            copied.written += 1;
            copied.may_have_u |= byte.eq_ignore_ascii_case(&b'U');
        } else if !is_blank(byte) {
            break;
        }
        copied.read += 1;
    }
    copied
}

const fn is_blank(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r' | b' ')
}

/// Eight bytes at a time, in a machine word.
fn portable(bytes: &[u8], out: &mut [MaybeUninit<u8>]) -> Copied {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let (mut read, mut written, mut us) = (0, 0, 0);
    while let (Some(block), Some(room)) = (bytes[read..].first_chunk::<8>(), out[written..].first_chunk_mut()) {
        let word = u64::from_le_bytes(*block);
        let upper = word & (ONES * 0x5f);
        // Adding 128 − c to a 7-bit byte sets its top bit exactly when it is at least c.
        let at_least = |letter: u8| upper + ONES * u64::from(128 - letter);
        let others = (word | !at_least(b'A') | at_least(b'Z' + 1)) & (ONES * 0x80);
        us |= at_least(b'U') & !at_least(b'V');
        *room = upper.to_le_bytes().map(MaybeUninit::new);
        let run = others.trailing_zeros() as usize / 8;
        (read, written) = (read + run, written + run);
        if others != 0 {
            if !is_blank(bytes[read]) {
                break;
            }
            read += 1;
        }
    }
    Copied { read, written, may_have_u: us & (ONES * 0x80) != 0 }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;
    use std::mem::MaybeUninit;

    use super::{Copied, is_blank};

    /// For each ASCII byte: the letter in upper case, 0 for a blank, or 128.
    static KINDS: [u8; 128] = {
        let (mut kinds, mut byte) = ([128; 128], 0u8);
        while byte < 128 {
            if byte.is_ascii_alphabetic() || is_blank(byte) {
                kinds[byte as usize] = if is_blank(byte) { 0 } else { byte.to_ascii_uppercase() };
            }
            byte += 1;
        }
        kinds
    };

    pub(super) fn has_avx512() -> bool {
        is_x86_feature_detected!("avx512vbmi2") && is_x86_feature_detected!("avx512vbmi")
    }

    /// Packs each block's letters together, so that line ends cost no branch.
    #[target_feature(enable = "avx512vbmi,avx512vbmi2,popcnt")]
    pub(super) fn avx512(bytes: &[u8], out: &mut [MaybeUninit<u8>]) -> Copied {
        // SAFETY: the block has 64 bytes.
        let load = |block: &[u8; 64]| unsafe { _mm512_loadu_si512(block.as_ptr().cast()) };
        let halves = KINDS.as_chunks().0;
        let (low, high, u) = (load(&halves[0]), load(&halves[1]), _mm512_set1_epi8(b'U' as i8));
        let (mut read, mut written, mut nearest) = (0, 0, u);
        for block in bytes.as_chunks().0 {
            let Some(room) = out.get_mut(written..written + 64) else { break };
            let block = load(block);
            let kinds = _mm512_permutex2var_epi8(low, block, high);
            let letters = _mm512_test_epi8_mask(kinds, kinds);
            // SAFETY: the room has 64 bytes.
            unsafe { _mm512_storeu_si512(room.as_mut_ptr().cast(), _mm512_maskz_compress_epi8(letters, kinds)) };
            let others = _mm512_movepi8_mask(_mm512_or_si512(kinds, block));
            if others != 0 {
                let before = others.wrapping_sub(1) & !others;
                nearest = _mm512_mask_min_epu8(nearest, before, nearest, _mm512_xor_si512(kinds, u));
                read += others.trailing_zeros() as usize;
                written += (letters & before).count_ones() as usize;
                break;
            }
            nearest = _mm512_min_epu8(nearest, _mm512_xor_si512(kinds, u));
            (read, written) = (read + 64, written + letters.count_ones() as usize);
        }
        Copied { read, written, may_have_u: _mm512_testn_epi8_mask(nearest, nearest) != 0 }
    }

    /// Stores each block whole, and starts the next one after the first blank.
    #[target_feature(enable = "avx2")]
    pub(super) fn avx2(bytes: &[u8], out: &mut [MaybeUninit<u8>]) -> Copied {
        let all = |byte: u8| _mm256_set1_epi8(byte as i8);
        let (mut read, mut written, mut us) = (0, 0, all(0));
        while let (Some(block), Some(room)) = (bytes.get(read..read + 32), out.get_mut(written..written + 32)) {
            // SAFETY: the block has 32 bytes.
            let upper = _mm256_and_si256(unsafe { _mm256_loadu_si256(block.as_ptr().cast()) }, all(0xdf));
            let letters =
                _mm256_and_si256(_mm256_cmpgt_epi8(upper, all(b'A' - 1)), _mm256_cmpgt_epi8(all(b'Z' + 1), upper));
            let others = !_mm256_movemask_epi8(letters);
            us = _mm256_or_si256(us, _mm256_cmpeq_epi8(upper, all(b'U')));
            // SAFETY: the room has 32 bytes.
            unsafe { _mm256_storeu_si256(room.as_mut_ptr().cast(), upper) };
            if others == 0 {
                (read, written) = (read + 32, written + 32);
                continue;
            }
            let run = others.trailing_zeros() as usize;
            (read, written) = (read + run, written + run);
            if !is_blank(bytes[read]) {
                break;
            }
            read += 1;
        }
        Copied { read, written, may_have_u: _mm256_movemask_epi8(us) != 0 }
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::testing;

    type Kernel = fn(&[u8], &mut [MaybeUninit<u8>]) -> Copied;

    fn kernels() -> Vec<Kernel> {
        let mut kernels: Vec<Kernel> = vec![portable, copy];
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has AVX2.
            kernels.push(|bytes, out| unsafe { x86::avx2(bytes, out) });
        }
        kernels
    }

    #[test]
    fn every_kernel_agrees_with_the_byte_loop_on_every_stopping_byte() {
        let mut rng = testing::rng(1);
        for stop in (0..=u8::MAX).cycle().take(4096) {
            let length = rng.random_range(1..300);
            let alphabet = if rng.random() { &b"ACGTacgtNZzAACCGGTT\n"[..] } else { b"ACGUu \r\n" };
            let mut bytes = testing::random(&mut rng, alphabet, length);
            bytes[rng.random_range(0..length)] = stop;
            let room = rng.random_range(0..2 * length);
            let run = |kernel: Kernel| {
                let mut out = vec![MaybeUninit::new(0); room];
                let copied = finish(kernel(&bytes, &mut out), &bytes, &mut out);
                // SAFETY: all of `out` was initialised above.
                ((copied.read, unsafe { out[..copied.written].assume_init_ref() }.to_vec()), copied.may_have_u)
            };
            let (expected, has_u) = run(|_, _| Copied::default());
            for (found, may_have_u) in kernels().into_iter().map(run) {
                assert_eq!(found, expected);
                assert!(may_have_u || !has_u);
            }
        }
    }
}
