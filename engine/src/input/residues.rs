//! The inner loop of every sequence format: copy the letters in upper case and leave out the white space.
//!
//! Each kernel handles whole blocks, stops at the first byte that is neither, and costs O(1) a block or a line.

/// What a call of [`copy`] did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Copied {
    /// The number of bytes consumed.
    pub read: usize,
    /// False only if no U was copied, which spares DNA a second pass.
    pub may_have_u: bool,
}

/// Appends letters to `out` up to the first byte that is not a letter, a space or a line end.
#[inline]
pub(super) fn copy(bytes: &[u8], out: &mut Vec<u8>) -> Copied {
    out.reserve(bytes.len());
    #[cfg(target_arch = "x86_64")]
    {
        if x86::has_avx512() {
            // SAFETY: the processor has the features, and the room was reserved above.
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
fn finish(mut copied: Copied, bytes: &[u8], out: &mut Vec<u8>) -> Copied {
    for &byte in &bytes[copied.read..] {
        if byte.is_ascii_alphabetic() {
            out.push(byte.to_ascii_uppercase());
            copied.may_have_u |= byte.eq_ignore_ascii_case(&b'U');
        } else if !is_blank(byte) {
            break;
        }
        copied.read += 1;
    }
    copied
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b'\n' | b' ')
}

/// Eight bytes at a time, in a machine word.
fn portable(bytes: &[u8], out: &mut Vec<u8>) -> Copied {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let (mut read, before) = (0, out.len());
    while let Some(block) = bytes[read..].first_chunk::<8>() {
        let word = u64::from_le_bytes(*block);
        let upper = word & (ONES * 0x5f);
        // Adding 128 − c to a 7-bit byte sets its top bit exactly when it is at least c.
        let at_least = |letter: u8| upper + ONES * u64::from(128 - letter);
        let others = (word | !at_least(b'A') | at_least(b'Z' + 1)) & (ONES * 0x80);
        out.extend_from_slice(&upper.to_le_bytes());
        if others == 0 {
            read += 8;
            continue;
        }
        let run = others.trailing_zeros() as usize / 8;
        out.truncate(out.len() - 8 + run);
        read += run;
        if !is_blank(bytes[read]) {
            break;
        }
        read += 1;
    }
    Copied { read, may_have_u: memchr::memchr(b'U', &out[before..]).is_some() }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::{Copied, is_blank};

    pub(super) fn has_avx512() -> bool {
        is_x86_feature_detected!("avx512vbmi2") && is_x86_feature_detected!("avx512bw")
    }

    /// Packs each block's letters together, so that line ends cost no branch.
    ///
    /// # Safety
    /// `out` must have room for `bytes.len()` more bytes.
    #[target_feature(enable = "avx512bw,avx512vbmi2,popcnt")]
    pub(super) unsafe fn avx512(bytes: &[u8], out: &mut Vec<u8>) -> Copied {
        let all = |byte: u8| _mm512_set1_epi8(byte as i8);
        let (mut read, mut length, mut us) = (0, out.len(), 0);
        for block in bytes.as_chunks::<64>().0 {
            // SAFETY: the block has 64 bytes.
            let block = unsafe { _mm512_loadu_si512(block.as_ptr().cast()) };
            let upper = _mm512_and_si512(block, all(0xdf));
            let letters = _mm512_cmplt_epu8_mask(_mm512_sub_epi8(upper, all(b'A')), all(26));
            let others =
                !(letters | _mm512_cmpeq_epi8_mask(block, all(b'\n')) | _mm512_cmpeq_epi8_mask(block, all(b' ')));
            let kept = letters & others.wrapping_sub(1) & !others;
            us |= _mm512_mask_cmpeq_epi8_mask(kept, upper, all(b'U'));
            // SAFETY: no more has been written than read, and 64 bytes are still to be read, so they fit.
            unsafe {
                _mm512_storeu_si512(out.as_mut_ptr().add(length).cast(), _mm512_maskz_compress_epi8(kept, upper))
            };
            length += kept.count_ones() as usize;
            if others != 0 {
                read += others.trailing_zeros() as usize;
                break;
            }
            read += 64;
        }
        // SAFETY: every byte up to `length` was stored above.
        unsafe { out.set_len(length) };
        Copied { read, may_have_u: us != 0 }
    }

    /// Stores each block whole, and starts the next one after the first blank.
    ///
    /// # Safety
    /// `out` must have room for `bytes.len()` more bytes.
    #[target_feature(enable = "avx2")]
    pub(super) unsafe fn avx2(bytes: &[u8], out: &mut Vec<u8>) -> Copied {
        let all = |byte: u8| _mm256_set1_epi8(byte as i8);
        let (mut read, mut length, mut us) = (0, out.len(), all(0));
        while let Some(block) = bytes[read..].first_chunk::<32>() {
            // SAFETY: the block has 32 bytes.
            let upper = _mm256_and_si256(unsafe { _mm256_loadu_si256(block.as_ptr().cast()) }, all(0xdf));
            let letters =
                _mm256_and_si256(_mm256_cmpgt_epi8(upper, all(b'A' - 1)), _mm256_cmpgt_epi8(all(b'Z' + 1), upper));
            let others = !_mm256_movemask_epi8(letters);
            us = _mm256_or_si256(us, _mm256_cmpeq_epi8(upper, all(b'U')));
            // SAFETY: no more has been written than read, and 32 bytes are still to be read, so they fit.
            unsafe { _mm256_storeu_si256(out.as_mut_ptr().add(length).cast(), upper) };
            if others == 0 {
                (read, length) = (read + 32, length + 32);
                continue;
            }
            let run = others.trailing_zeros() as usize;
            (read, length) = (read + run, length + run);
            if !is_blank(bytes[read]) {
                break;
            }
            read += 1;
        }
        // SAFETY: every byte up to `length` was stored above.
        unsafe { out.set_len(length) };
        Copied { read, may_have_u: _mm256_movemask_epi8(us) != 0 }
    }
}

/// Whether upper-case letters are nucleotides: all of them IUPAC codes or gaps, or nine in ten plain bases.
pub(super) fn are_nucleotides(letters: &[u8]) -> bool {
    let plain = letters.iter().filter(|letter| matches!(letter, b'A' | b'C' | b'G' | b'T' | b'U' | b'N')).count();
    plain >= letters.len() - letters.len() / 10 || letters.iter().all(|letter| b"ACGTUNRYSWKMBDHVX-.".contains(letter))
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::testing;

    type Kernel = fn(&[u8], &mut Vec<u8>) -> Copied;

    fn kernels() -> Vec<Kernel> {
        let mut kernels: Vec<Kernel> = vec![portable, copy];
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has AVX2, and the test reserves the room.
            kernels.push(|bytes, out| unsafe { x86::avx2(bytes, out) });
        }
        kernels
    }

    #[test]
    fn every_kernel_agrees_with_the_byte_loop_on_every_stopping_byte() {
        let mut rng = testing::rng(1);
        for stop in (0..=u8::MAX).cycle().take(4096) {
            let length = rng.random_range(1..300);
            let alphabet = if rng.random() { &b"ACGTacgtNZzAACCGGTT\n"[..] } else { b"ACGUu \n" };
            let mut bytes = testing::random(&mut rng, alphabet, length);
            bytes[rng.random_range(0..length)] = stop;
            let mut expected = b"GG".to_vec();
            let truth = finish(Copied::default(), &bytes, &mut expected);
            for kernel in kernels() {
                let mut out = b"GG".to_vec();
                out.reserve(length);
                let copied = finish(kernel(&bytes, &mut out), &bytes, &mut out);
                assert_eq!((copied.read, &out), (truth.read, &expected));
                assert!(copied.may_have_u || !truth.may_have_u);
            }
        }
    }
}
