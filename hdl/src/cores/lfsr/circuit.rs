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
#[derive(LogicBlock)]
pub struct Lfsr {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub restart: Signal<In, Bit>,
    pub m_axis: Source,
    title: Title,
    keep: Literal,
    start: Literal,
    moved: Bus<Local>,
    valid: Flop,
    loading: Flop,
    moving: Flop,
    chips: Register,
    following: LinearMap,
    in_lanes: LinearMap,
}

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
            clock: Signal::default(),
            rst: Signal::default(),
            restart: Signal::default(),
            m_axis: Source::new(shape),
            title: Title::new("lfsr", purpose),
            keep: shape.keeping(lanes),
            start: Literal::new(extend(
                polynomial,
                &Word::new(degree, core.seed()),
                bits - degree,
            )),
            moved: Bus::new(bits),
            valid: Flop::default(),
            loading: Flop::default(),
            moving: Flop::default(),
            chips: Register::new(bits),
            following: stepper(polynomial, bits, width),
            in_lanes: LinearMap::wiring(bits, (0..width).map(chip_of)),
        }
    }
}

impl Logic for Lfsr {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, valid, loading, moving, chips);
        comment!(
            "The register follows the output by a clock, so that its controls are flip-flops."
        );
        self.valid.d.next = !self.rst.val();
        if self.rst.val() || self.restart.val() {
            self.loading.d.next = true;
            self.moving.d.next = true;
        } else {
            self.loading.d.next = false;
            self.moving.d.next = self.valid.q.val() && self.m_axis.tready.val();
        }

        comment!("These are the next chips, the earliest in bit 0.");
        self.following.operand.next = self.chips.q.val();
        if self.loading.q.val() {
            self.moved.next = self.start.val();
        } else {
            self.moved.next = self.following.result.val();
        }
        if self.moving.q.val() {
            self.chips.d.next = self.moved.val();
            self.in_lanes.operand.next = self.moved.val();
        } else {
            self.in_lanes.operand.next = self.chips.q.val();
        }

        comment!("In each byte of a beat, the earliest chip is the top bit.");
        self.m_axis.tdata.next = self.in_lanes.result.val();
        self.m_axis.tkeep.next = self.keep.val();
        self.m_axis.tvalid.next = self.valid.q.val();
        self.m_axis.tlast.next = false;
    }
}
