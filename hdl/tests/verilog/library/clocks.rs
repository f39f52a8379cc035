//! The clocks and resets of the domains `s` and `m`.

use fastrand::Rng;
use orbitgate_hdl::verilog::Simulator;

/// The periods of `s_clk` and `m_clk`: equal, drifting past each other, and far apart.
pub const PERIODS: [[usize; 2]; 9] = [
    [10, 10],
    [10, 11],
    [11, 10],
    [10, 15],
    [15, 10],
    [7, 20],
    [20, 7],
    [3, 31],
    [31, 3],
];

pub struct Clocks {
    pub now: usize,
    periods: [usize; 2],
    edges: [usize; 2],
    /// The edges of each clock for which its reset stays high.
    resets: [usize; 2],
}

impl Clocks {
    /// Both sides start in the shortest reset that is allowed.
    pub fn new(periods: [usize; 2], random: &mut Rng) -> Self {
        let mut clocks = Self {
            now: 0,
            periods,
            edges: periods.map(|period| random.usize(..period)),
            resets: [0; 2],
        };
        (0..2).for_each(|side| clocks.reset(side));
        clocks
    }

    pub fn slowest(&self) -> usize {
        self.periods[0].max(self.periods[1])
    }

    /// Call it just after an edge of that side's clock.
    pub fn reset(&mut self, side: usize) {
        self.resets[side] = (4 * self.slowest()).div_ceil(self.periods[side]);
    }

    pub fn in_reset(&self) -> [bool; 2] {
        self.resets.map(|left| left > 0)
    }

    /// Settles the logic before the next edge, and tells which clocks rise in it.
    pub fn approach(&mut self, simulator: &mut Simulator) -> [bool; 2] {
        self.now = self.edges[0].min(self.edges[1]);
        simulator.set("s_rst", self.resets[0] > 0);
        simulator.set("m_rst", self.resets[1] > 0);
        simulator.settle();
        self.edges.map(|edge| edge == self.now)
    }

    pub fn tick(&mut self, simulator: &mut Simulator) {
        let mut rising = Vec::new();
        for (side, name) in ["s_clk", "m_clk"].into_iter().enumerate() {
            if self.edges[side] == self.now {
                rising.push(name);
                self.edges[side] += self.periods[side];
                self.resets[side] = self.resets[side].saturating_sub(1);
            }
        }
        simulator.tick_clocks(&rising);
    }

    /// Now and then resets a side whose clock has just risen. Returns whether it did.
    pub fn disturb(&mut self, rose: [bool; 2], random: &mut Rng) -> bool {
        let side = random.usize(..2);
        let strikes = rose[side] && random.usize(..20 * self.slowest()) < self.periods[side];
        if strikes {
            self.reset(side);
        }
        strikes
    }
}
