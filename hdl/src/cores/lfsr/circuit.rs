//! Linear recurring sequences, as C/S T.018, 2.2.3 draws their registers.

use crate::blocks::prelude::*;
use crate::cores;

/// The bits of `known`, and the `more` that follow them in the sequence of `polynomial`.
pub fn extend(polynomial: u128, known: &Word, more: usize) -> Word {
    let degree = polynomial.ilog2() as usize;
    let mut chips: Vec<bool> = known.iter().collect();
    for _ in 0..more {
        let window = chips[chips.len() - degree..].iter().enumerate();
        let taps = window.filter(|&(tap, &chip)| chip && polynomial >> tap & 1 == 1);
        chips.push(taps.count() % 2 == 1);
    }
    Word::from_bits(chips)
}

/// Moves a window of `bits` chips, the earliest in bit 0, on by `steps`.
pub fn stepper(polynomial: u128, bits: usize, steps: usize) -> LinearMap {
    let moved = |window: Word| bit_cast_to(extend(polynomial, &window, steps) >> steps, bits);
    LinearMap::from_function(bits, moved).sharing()
}

/// Sends the sequence without end.
#[block]
impl Lfsr {
    pub fn new(core: &cores::Lfsr) -> Self {
        let (polynomial, width) = (core.polynomial(), core.width());
        let degree = polynomial.ilog2() as usize;
        let bits = degree.max(width);
        let lanes = width.div_ceil(8);
        let shape = Shape {
            data: width,
            ..Shape::bytes(if width % 8 == 0 { lanes } else { 1 })
        };
        // Each lane, whole or not, has its earliest chip at the top.
        let chip_of = |bit: usize| {
            let lane = bit / 8 * 8;
            lane + (width.min(lane + 8) - 1 - bit)
        };
        let purpose = format!(
            "Sends the sequence of {} without end. After an edge with restart high, the first \
             beat is on offer again.",
            cores::spelt(polynomial)
        );
        Self {
            restart: Input::bit(),
            m_axis: Source::new(shape),
            title: Title::new("lfsr", purpose),
            keep: shape.keeping(lanes) as Literal,
            start: Literal::new(extend(
                polynomial,
                &Word::new(degree, core.seed()),
                bits - degree,
            )),
            valid: Flop::new(),
            loading: Flop::new(),
            moving: Flop::new(),
            chips: Register::new(bits),
            following: stepper(polynomial, bits, width) as LinearMap,
            in_lanes: LinearMap::wiring(bits, (0..width).map(chip_of)),
        }
    }

    fn update() {
        /// The register follows the output by a clock, so that its controls are flip-flops.
        valid = !rst;
        if rst || restart {
            loading = true;
            moving = true;
        } else {
            loading = false;
            moving = valid && m_axis.tready;
        }

        /// These are the next chips, the earliest in bit 0.
        following.operand = chips;
        let moved = if loading { start } else { following.result };
        if moving {
            chips = moved;
            in_lanes.operand = moved;
        } else {
            in_lanes.operand = chips;
        }

        /// In each byte of a beat, the earliest chip is the top bit.
        m_axis.tdata = in_lanes.result;
        m_axis.tkeep = keep;
        m_axis.tvalid = valid;
        m_axis.tlast = false;
    }
}
