//! Linear feedback shift registers in Fibonacci form, as C/S T.018, 2.2.3 draws them.

use crate::Error;

/// An endless sequence of chips. Register 0 is the output, and the feedback enters at the top.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lfsr {
    degree: u32,
    taps: u64,
    registers: u64,
}

impl Lfsr {
    /// The I channel of a normal T.018 burst (Table 2.2).
    pub const T018_NORMAL_I: Self = Self::t018(0b000_0000_0000_0000_0000_0001);
    /// The Q channel of a normal burst.
    pub const T018_NORMAL_Q: Self = Self::t018(0b001_1010_1100_0001_1111_1100);
    /// The I channel of a self-test burst.
    pub const T018_SELF_TEST_I: Self = Self::t018(0b101_0010_1100_1001_1111_0000);
    /// The Q channel of a self-test burst.
    pub const T018_SELF_TEST_Q: Self = Self::t018(0b011_1100_1110_1001_0010_1000);

    const fn t018(registers: u64) -> Self {
        Self {
            degree: 23,
            taps: 1 << 18 | 1,
            registers,
        }
    }

    /// The sequence of `polynomial`, whose bit `n` is the term x^n, top term included.
    /// Its first chips are those of `seed`, from bit 0 up.
    pub fn new(polynomial: u128, seed: u64) -> Result<Self, Error> {
        let degree = polynomial.checked_ilog2().unwrap_or(0);
        if !(1..=64).contains(&degree) {
            return Err(Error::Parameter {
                name: "the degree",
                value: degree as usize,
                legal: "1 to 64",
            });
        }
        if seed == 0 || seed.ilog2() >= degree {
            return Err(Error::Parameter {
                name: "the seed",
                value: seed as usize,
                legal: "a number above 0 with no more bits than the degree",
            });
        }
        Ok(Self {
            degree,
            taps: (polynomial ^ 1 << degree) as u64,
            registers: seed,
        })
    }
}

impl Iterator for Lfsr {
    type Item = bool;

    fn next(&mut self) -> Option<bool> {
        let chip = self.registers & 1 == 1;
        let feedback = u64::from((self.registers & self.taps).count_ones() % 2);
        self.registers = self.registers >> 1 | feedback << (self.degree - 1);
        Some(chip)
    }
}
