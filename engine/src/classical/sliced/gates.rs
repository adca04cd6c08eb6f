//! Boolean functions of three vectors.
//!
//! AVX-512 has one instruction for any of them. Left to itself the compiler rearranges neighbouring functions until
//! that no longer fits, and takes eight instructions for a cell of the edit table that needs five.

use fearless_simd::prelude::*;

use super::planes::Vector;

macro_rules! gate {
    ($name:ident($a:ident, $b:ident, $c:ident) = $formula:expr) => {
        #[inline(always)]
        pub(super) fn $name<S: Simd>(simd: S, $a: Vector<S>, $b: Vector<S>, $c: Vector<S>) -> Vector<S> {
            #[cfg(target_arch = "x86_64")]
            if let fearless_simd::Level::Avx512(avx512) = simd.level() {
                use fearless_simd::u64x8;
                use std::arch::x86_64::{__m512i, _mm512_ternarylogic_epi64};
                const TRUTH_TABLE: i32 = {
                    let ($a, $b, $c) = (0xf0u8, 0xccu8, 0xaau8);
                    $formula as i32
                };
                fearless_simd::kernel!(
                    #[inline(always)]
                    fn ternary(_avx512: Avx512, a: __m512i, b: __m512i, c: __m512i) -> __m512i {
                        _mm512_ternarylogic_epi64::<TRUTH_TABLE>(a, b, c)
                    }
                );
                let a = u64x8::from_slice(avx512, $a.as_slice()).into();
                let b = u64x8::from_slice(avx512, $b.as_slice()).into();
                let c = u64x8::from_slice(avx512, $c.as_slice()).into();
                let result: u64x8<_> = ternary(avx512, a, b, c).simd_into(avx512);
                return Vector::<S>::from_slice(simd, result.as_slice());
            }
            let _ = simd;
            $formula
        }
    };
}

gate!(or(a, b, c) = a | b | c);
gate!(or_neither(a, b, c) = a | !(b | c));
gate!(parity(a, b, c) = a ^ b ^ c);
gate!(majority(a, b, c) = (b & c) | (a & (b ^ c)));
