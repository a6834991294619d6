//! `random()`. The generator is spelt out here because golden files depend on its sequence never changing.

use crate::Fault;
use crate::stop::{Step, fault};

/// Steele, Lea and Flood's SplitMix64.
pub(crate) struct Random(pub u64);

impl Random {
    /// A number from 0 to `bound - 1`, or to the largest integer if `bound` is 0.
    pub fn below(&mut self, bound: i32) -> Step<i32> {
        let choices = match bound {
            ..0 => return Err(fault(Fault::RandomBound(bound))),
            0 => 1 << 31,
            1.. => bound as u64,
        };
        Ok((self.next() % choices) as i32)
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let bits = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        bits ^ (bits >> 31)
    }
}
