//! From letters to bit planes.
//!
//! Everything here must inline into the dispatched kernel to be compiled with its instructions, so it keeps
//! to plain loops.

use fearless_simd::prelude::*;

use super::Class;

pub(super) type Vector<S> = <S as Simd>::u64s;

/// The four low bits of some letters, one vector for each.
pub(super) type Planes<S> = [Vector<S>; 4];

#[inline(always)]
pub(super) fn splat<S: Simd>(simd: S, byte: u8) -> Vector<S> {
    S::u8s::splat(simd, byte).bitcast()
}

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, bytes: &[u8], at: usize) -> Vector<S> {
    S::u8s::from_slice(simd, &bytes[at..][..S::u8s::LEN]).bitcast()
}

#[inline(always)]
pub(super) fn is_zero<S: Simd>(vector: Vector<S>) -> bool {
    vector.simd_eq(0).all_true()
}

/// Bit j of byte t of plane b is bit b of byte t of `streams[j]`: half of an 8 × 8 bit transposition.
#[inline(always)]
pub(super) fn slice<S: Simd>(simd: S, streams: &[Vector<S>; 8]) -> Planes<S> {
    let mut nibbles = [streams[0]; 4];
    for j in 0..4 {
        nibbles[j] = exchange(simd, streams[j], streams[j + 4], 4, 0x0f).0;
    }
    let (low_even, high_even) = exchange(simd, nibbles[0], nibbles[2], 2, 0x33);
    let (low_odd, high_odd) = exchange(simd, nibbles[1], nibbles[3], 2, 0x33);
    let (first, second) = exchange(simd, low_even, low_odd, 1, 0x55);
    let (third, fourth) = exchange(simd, high_even, high_odd, 1, 0x55);
    [first, second, third, fourth]
}

/// Swaps the bits of `a` outside the mask with the bits of `b` inside it.
#[inline(always)]
fn exchange<S: Simd>(simd: S, a: Vector<S>, b: Vector<S>, shift: u32, mask: u8) -> (Vector<S>, Vector<S>) {
    let (mask, up, down) = (splat(simd, mask), b << shift, a >> shift);
    (((a ^ up) & mask) ^ up, ((down ^ b) & mask) ^ b)
}

/// Transposes the square of bytes whose rows are every `step`-th of `rows`. Each perfect shuffle turns the bits of a
/// byte's address by one.
#[inline(always)]
pub(super) fn transpose<S: Simd>(rows: &[Vector<S>], step: usize, square: &mut [Vector<S>], spare: &mut [Vector<S>]) {
    shuffle::<S, 8>(rows, step, spare);
    match S::u8s::LEN {
        16 => shuffle::<S, 2>(spare, 1, square),
        32 => shuffle::<S, 4>(spare, 1, square),
        _ => shuffle::<S, 8>(spare, 1, square),
    }
}

/// log₂ `N` perfect shuffles of all the bytes, `N` rows at a time so that they stay in registers.
#[inline(always)]
fn shuffle<S: Simd, const N: usize>(from: &[Vector<S>], step: usize, to: &mut [Vector<S>]) {
    let (to, groups) = (&mut to[..S::u8s::LEN], S::u8s::LEN / N);
    for group in 0..groups {
        let mut rows: [S::u8s; N] = std::array::from_fn(
            #[inline(always)]
            |j| from[(group + j * groups) * step].bitcast(),
        );
        for _ in 0..N.ilog2() {
            let before = rows;
            for j in 0..N / 2 {
                (rows[2 * j], rows[2 * j + 1]) = before[j].interleave(before[j + N / 2]);
            }
        }
        for j in 0..N {
            to[N * group + j] = rows[j].bitcast();
        }
    }
}

/// Tests sliced letters against one value of their four bits.
#[derive(Clone, Copy)]
pub(super) struct LetterTest<S: Simd> {
    /// The index of the class that accepts the value.
    pub class: usize,
    /// Whether this is the first of the class's tests, which come together.
    pub first: bool,
    flips: Planes<S>,
}

impl<S: Simd> LetterTest<S> {
    #[inline(always)]
    pub(super) fn all(simd: S, classes: &[(usize, Class)]) -> Vec<Self> {
        let mut tests = Vec::new();
        for &(class, values) in classes {
            for (count, value) in super::ones(values.into()).enumerate() {
                let mut flips = [splat(simd, 0); 4];
                for bit in super::ones(!value as u64 & 15) {
                    flips[bit] = splat(simd, 0xff);
                }
                tests.push(Self { class, first: count == 0, flips });
            }
        }
        tests
    }

    #[inline(always)]
    pub(super) fn passes(&self, planes: Planes<S>) -> Vector<S> {
        let flips = &self.flips;
        (planes[0] ^ flips[0]) & (planes[1] ^ flips[1]) & (planes[2] ^ flips[2]) & (planes[3] ^ flips[3])
    }
}
