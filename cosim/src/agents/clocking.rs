//! The periods and phases of a core's clocks.

use orbitgate_hdl::Description;

/// Each clock's period and phase, in any one unit. If a core has more clocks, the list repeats.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clocking(pub &'static [(u64, u64)]);

impl Clocking {
    /// Every clock has the same edges.
    pub const ALIKE: Self = Self(&[(1, 0)]);

    const SEVERAL: [Self; 5] = [
        Self::ALIKE,
        // The edges drift past each other, through every phase.
        Self(&[(97, 0), (100, 31), (103, 70)]),
        Self(&[(16, 0), (10, 3), (23, 8)]),
        // Each rising edge of the slow clock is one of the fast clock too.
        Self(&[(1, 0), (7, 0), (3, 0)]),
        Self(&[(7, 0), (1, 0), (5, 0)]),
    ];

    /// Those that a core must work at, each with what to add to a scenario's name.
    pub fn all(description: &Description) -> Vec<(String, Self)> {
        if description.clocks.len() == 1 {
            return vec![(String::new(), Self::ALIKE)];
        }
        let named = |clocking: Self| {
            let clocks = description.clocks.iter().zip(clocking.periods_and_phases());
            let periods = clocks.map(|(clock, (period, _))| format!("{} {period}", clock.clk()));
            let periods = Vec::from_iter(periods).join(", ");
            (format!("; periods of {periods}"), clocking)
        };
        Self::SEVERAL.map(named).into()
    }

    pub(super) fn periods_and_phases(self) -> impl Iterator<Item = (u64, u64)> {
        self.0.iter().copied().cycle()
    }
}
