//! Strobes at exact average rates, from any clock.

use crate::blocks::prelude::*;
use crate::cores::BeaconTimer;

fn common_factor(a: usize, b: usize) -> usize {
    if b == 0 { a } else { common_factor(b, a % b) }
}

/// A fractional divider makes the fastest strobe, and counters make the others from it.
#[block]
impl Strobes {
    pub fn new(core: &BeaconTimer) -> Self {
        let (half_rate, has_q) = (
            core.beacon().half_rate(),
            core.beacon().is_second_generation(),
        );
        let (rate, has_samples) = (
            core.sample_rate().unwrap_or(half_rate),
            core.sample_rate().is_some(),
        );
        let factor = common_factor(core.clock_hz(), rate);
        let (ticks, clocks) = (rate / factor, core.clock_hz() / factor);
        let sign = bits_for(clocks - 1);
        let purpose = format!(
            "Makes {ticks} of every {clocks} clocks a tick, for {rate} a second, and divides those \
             into chips and bits. With fast_forward, every clock is a bit."
        );
        Self {
            fast_forward: Input::bit(),
            sample_strobe: Output::new(has_samples.into()),
            chip_strobe: Output::bit(),
            q_strobe: Output::new(has_q.into()),
            bit_strobe: Output::bit(),
            title: Title::new("strobes", purpose),
            has_q: Flag::new(has_q),
            has_samples: Flag::new(has_samples),
            sign: Number::new(sign),
            refill: Literal::new(Word::new(sign + 1, clocks - ticks)),
            spend: Literal::new(Word::new(sign + 1, 0u8) - ticks),
            credit: Register::new(sign + 1),
            in_half: Countdown::new(rate / half_rate),
            halves: Register::new(if has_q { 9 } else { 1 }),
            sample_due: Register::new(has_samples.into()),
            chip_due: Flop::new(),
            q_due: Register::new(has_q.into()),
            bit_due: Flop::new(),
        }
    }

    fn update() {
        /// Each clock spends some credit. A clock in debt is a tick, and refills it.
        let tick = credit.get_bit(sign);
        let change = if tick { refill } else { spend };
        credit = if rst { 0 } else { credit + change };

        /// A bit is 512 half chips in T.018, and two halves in T.001.
        in_half.step = tick;
        let half = tick && (!has_samples || in_half.last);
        if rst {
            halves = 0;
            sample_due = 0;
            chip_due = false;
            q_due = 0;
            bit_due = false;
        } else {
            if half {
                halves += 1;
            }
            sample_due = tick;
            chip_due = half && !(has_q && halves.get_bit(0));
            q_due = half && halves.get_bit(0);
            bit_due = (half && !halves.any()) || fast_forward;
        }
        sample_strobe = sample_due;
        chip_strobe = chip_due;
        q_strobe = q_due;
        bit_strobe = bit_due;
    }
}
