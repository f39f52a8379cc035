//! Puncturing, CCSDS 131.0-B section 3.4.

use crate::blocks::prelude::*;
use crate::cores::{ConvolutionalCode, Rate};

/// For each input bit of a period, whether its C1 and its C2 are sent.
pub struct Pattern {
    rate: Rate,
    kept: [&'static str; 2],
    g2_first: bool,
}

impl Pattern {
    /// Rate 1/2 has none.
    pub fn of(code: ConvolutionalCode) -> Option<Self> {
        let (rate, g2_first) = (code.rate(), code.g2_first());
        let kept = match rate {
            Rate::Half => return None,
            Rate::TwoThirds => ["10", "11"],
            Rate::ThreeQuarters => ["101", "110"],
            Rate::FiveSixths => ["10101", "11010"],
            Rate::SevenEighths => ["1000101", "1111010"],
        };
        Some(Self {
            rate,
            kept,
            g2_first,
        })
    }

    fn period(&self) -> usize {
        self.kept[0].len()
    }

    /// The columns at which a byte can start. Byte `n` of the stream starts at number `n` of them.
    fn phases(&self) -> usize {
        if self.period() == 2 { 1 } else { self.period() }
    }

    /// The symbols that are sent of `bytes` bytes, counted in order of time.
    fn survivors(&self, phase: usize, bytes: usize) -> Vec<usize> {
        let column = |symbol: usize| (8 * phase + symbol / 2) % self.period();
        let row = |symbol: usize| self.kept[(symbol % 2) ^ usize::from(self.g2_first)];
        let is_kept = |&symbol: &usize| row(symbol).as_bytes()[column(symbol)] == b'1';
        (0..16 * bytes).filter(is_kept).collect()
    }
}

/// Closes up the symbols that are sent, the first in bit 0, and gives their count on `tuser`.
/// It needs zeros in empty lanes, and moves only when `m_axis.tready` is high.
#[derive(LogicBlock)]
pub struct Puncturer {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    title: Title,
    lanes: Number,
    phases: Number,
    /// One-hot.
    phase: Register,
    phase_now: Bus<Local>,
    sent_in_phase: Vec<LinearMap>,
    choice: Vec<Bus<Local>>,
    sent: Bus<Local>,
    count_to_lane: Vec<LinearMap>,
    phase_after_lane: Vec<LinearMap>,
    count: Bus<Local>,
    next_phase: Bus<Local>,
    out: Delay,
}

impl Puncturer {
    /// For the symbols of `lanes` input bytes a beat.
    pub fn new(pattern: &Pattern, lanes: usize) -> Self {
        let (input, phases) = (Shape::bytes(2 * lanes), pattern.phases());
        let most = pattern.survivors(0, lanes).len();
        let output = Shape::bits(most).with_user(bits_for(most));
        let sent = |phase| {
            let survivors = pattern.survivors(phase, lanes).into_iter();
            LinearMap::wiring(input.data, survivors.map(|symbol| symbol ^ 7))
        };
        let count = |bytes| {
            let counts: Vec<_> = (0..phases)
                .map(|phase| pattern.survivors(phase, bytes).len())
                .collect();
            let phases_with = |bit| {
                (0..phases)
                    .filter(|&phase| counts[phase] >> bit & 1 == 1)
                    .collect()
            };
            LinearMap::from_rows(phases, (0..output.user).map(phases_with))
        };
        let turned = |bytes: usize| {
            LinearMap::wiring(
                phases,
                (0..phases).map(|phase| (phase + bytes * (phases - 1)) % phases),
            )
        };
        let purpose = format!(
            "Punctures to rate {}: C1 by {}, C2 by {}. m_axis_tdata is the symbols that are sent, \
             the first in bit 0, and m_axis_tuser their count. Latency: 1 clock.",
            pattern.rate, pattern.kept[0], pattern.kept[1]
        );
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(input),
            m_axis: Source::new(output),
            title: Title::new("puncturer", purpose),
            lanes: Number::new(lanes),
            phases: Number::new(phases),
            phase: Register::new(phases),
            phase_now: Bus::new(phases),
            sent_in_phase: (0..phases).map(sent).collect(),
            choice: Bus::array(phases, most),
            sent: Bus::new(most),
            count_to_lane: (1..=lanes).map(count).collect(),
            phase_after_lane: (1..=lanes).map(turned).collect(),
            count: Bus::new(output.user),
            next_phase: Bus::new(phases),
            out: Delay::new(output, 1),
        }
    }
}

impl Logic for Puncturer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase);
        comment!("The phase is one-hot: the bytes coded so far, modulo the pattern's period.");
        self.phase_now.next = self.phase.q.val();
        if self.phases.val() == 1 {
            self.phase_now.next = 1.into();
        }
        for i in 0..self.lanes.val() {
            self.count_to_lane[i].operand.next = self.phase_now.val();
            self.phase_after_lane[i].operand.next = self.phase_now.val();
        }
        self.count.next = self.count_to_lane[0].result.val();
        self.next_phase.next = self.phase_after_lane[0].result.val();
        for i in 1..self.lanes.val() {
            if self.s_axis.tkeep.val().get_bit(2 * i) {
                self.count.next = self.count_to_lane[i].result.val();
                self.next_phase.next = self.phase_after_lane[i].result.val();
            }
        }
        if self.rst.val() {
            self.phase.d.next = 1.into();
        } else if self.s_axis.tvalid.val() && self.s_axis.tready.val() {
            self.phase.d.next = self.next_phase.val();
        }

        comment!("The symbols that the pattern keeps in each phase.");
        self.sent.next = 0.into();
        for i in 0..self.phases.val() {
            self.sent_in_phase[i].operand.next = self.s_axis.tdata.val();
            self.choice[i].next = 0.into();
            if self.phase_now.val().get_bit(i) {
                self.choice[i].next = self.sent_in_phase[i].result.val();
            }
            self.sent.next = self.sent.val() | self.choice[i].val();
        }
        clock!(self, clock, out);
        self.out.rst.next = self.rst.val();
        Sink::link(&mut self.s_axis, &mut self.out.s_axis);
        self.out.s_axis.tdata.next = self.sent.val();
        self.out.s_axis.tuser.next = self.count.val();
        Source::link(&mut self.m_axis, &mut self.out.m_axis);
    }
}

stream_block!(Puncturer);
