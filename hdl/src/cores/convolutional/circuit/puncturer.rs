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
#[block]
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
            s_axis: Sink::new(input),
            m_axis: Source::new(output),
            title: Title::new("puncturer", purpose),
            lanes: Number::new(lanes),
            phases: Number::new(phases),
            /// One-hot.
            phase: Register::new(phases),
            sent_in_phase: (0..phases).map(sent).collect::<Vec<LinearMap>>(),
            choice: Wire::array(phases, most),
            sent: Wire::new(most),
            count_to_lane: (1..=lanes).map(count).collect::<Vec<LinearMap>>(),
            phase_after_lane: (1..=lanes).map(turned).collect::<Vec<LinearMap>>(),
            out: Delay::new(output, 1),
        }
    }

    fn update() {
        /// The phase is one-hot: the bytes coded so far, modulo the pattern's period.
        let phase_now = if phases == 1 { 1 } else { phase };
        for i in 0..lanes {
            count_to_lane[i].operand = phase_now;
            phase_after_lane[i].operand = phase_now;
        }
        let mut count = count_to_lane[0].result;
        let mut next_phase = phase_after_lane[0].result;
        for i in 1..lanes {
            if s_axis.tkeep.get_bit(2 * i) {
                count = count_to_lane[i].result;
                next_phase = phase_after_lane[i].result;
            }
        }
        if rst {
            phase = 1;
        } else if s_axis.tvalid && s_axis.tready {
            phase = next_phase;
        }

        /// The symbols that the pattern keeps in each phase.
        sent = 0;
        for i in 0..phases {
            sent_in_phase[i].operand = s_axis.tdata;
            choice[i] = if phase_now.get_bit(i) {
                sent_in_phase[i].result
            } else {
                0
            };
            sent |= choice[i];
        }
        connect(s_axis, out);
        out.s_axis.tkeep = 0;
        out.s_axis.tdata = sent;
        out.s_axis.tuser = count;
        connect(out, m_axis);
    }
}
