//! Strobes at exact average rates, from any clock.

use crate::blocks::prelude::*;
use crate::cores::BeaconTimer;

/// A fractional divider makes the fastest strobe, and counters make the others from it.
#[derive(LogicBlock)]
pub struct Strobes {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub fast_forward: Signal<In, Bit>,
    pub sample_strobe: Bus<Out>,
    pub chip_strobe: Signal<Out, Bit>,
    pub q_strobe: Bus<Out>,
    pub bit_strobe: Signal<Out, Bit>,
    title: Title,
    has_q: Flag,
    has_samples: Flag,
    sign: Number,
    refill: Literal,
    spend: Literal,
    tick: Signal<Local, Bit>,
    half: Signal<Local, Bit>,
    change: Bus<Local>,
    credit: Register,
    in_half: Countdown,
    halves: Register,
    sample_due: Register,
    chip_due: Flop,
    q_due: Register,
    bit_due: Flop,
}

fn common_factor(a: usize, b: usize) -> usize {
    if b == 0 { a } else { common_factor(b, a % b) }
}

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
            clock: Signal::default(),
            rst: Signal::default(),
            fast_forward: Signal::default(),
            sample_strobe: Bus::new(has_samples.into()),
            chip_strobe: Signal::default(),
            q_strobe: Bus::new(has_q.into()),
            bit_strobe: Signal::default(),
            title: Title::new("strobes", purpose),
            has_q: Flag::new(has_q),
            has_samples: Flag::new(has_samples),
            sign: Number::new(sign),
            refill: Literal::new(Word::new(sign + 1, clocks - ticks)),
            spend: Literal::new(Word::new(sign + 1, 0u8) - ticks),
            tick: Signal::default(),
            half: Signal::default(),
            change: Bus::new(sign + 1),
            credit: Register::new(sign + 1),
            in_half: Countdown::new(rate / half_rate),
            halves: Register::new(if has_q { 9 } else { 1 }),
            sample_due: Register::new(has_samples.into()),
            chip_due: Flop::default(),
            q_due: Register::new(has_q.into()),
            bit_due: Flop::default(),
        }
    }
}

impl Logic for Strobes {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, credit, halves, sample_due, chip_due, q_due, bit_due
        );
        clock!(self, clock, in_half);
        comment!("Each clock spends some credit. A clock in debt is a tick, and refills it.");
        self.tick.next = self.credit.q.val().get_bit(self.sign.val());
        if self.tick.val() {
            self.change.next = self.refill.val();
        } else {
            self.change.next = self.spend.val();
        }
        if self.rst.val() {
            self.credit.d.next = false.into();
        } else {
            self.credit.d.next = self.credit.q.val() + self.change.val();
        }

        comment!("A bit is 512 half chips in T.018, and two halves in T.001.");
        self.in_half.rst.next = self.rst.val();
        self.in_half.step.next = self.tick.val();
        self.half.next = self.tick.val() && (!self.has_samples.val() || self.in_half.last.val());
        if self.rst.val() {
            self.halves.d.next = false.into();
            self.sample_due.d.next = false.into();
            self.chip_due.d.next = false;
            self.q_due.d.next = false.into();
            self.bit_due.d.next = false;
        } else {
            if self.half.val() {
                self.halves.d.next = self.halves.q.val() + 1;
            }
            self.sample_due.d.next = self.tick.val().into();
            self.chip_due.d.next =
                self.half.val() && !(self.has_q.val() && self.halves.q.val().get_bit(0));
            self.q_due.d.next = (self.half.val() && self.halves.q.val().get_bit(0)).into();
            self.bit_due.d.next =
                (self.half.val() && !self.halves.q.val().any()) || self.fast_forward.val();
        }
        self.sample_strobe.next = self.sample_due.q.val();
        self.chip_strobe.next = self.chip_due.q.val();
        self.q_strobe.next = self.q_due.q.val();
        self.bit_strobe.next = self.bit_due.q.val();
    }
}
