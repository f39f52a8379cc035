//! When a beacon may send: C/S T.018, 2.2.1 and 4.5.7, and C/S T.001, 2.2.1, 3.4 and 4.5.6.
//!
//! The standards give windows and leave the random numbers to the maker. So this model is the
//! windows, and the waits that Orbitgate's timer chooses.

#[cfg(test)]
mod proof;
mod spread;
mod strata;
mod waits;

#[doc(hidden)]
pub use spread::SpreadError;

/// A kind of beacon with a schedule of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Schedule {
    /// A second-generation EPIRB, ELT or PLB.
    T018,
    /// A second-generation beacon with two-way messages.
    T018TwoWay,
    /// A second-generation ELT(DT).
    T018EltDt,
    /// A first-generation EPIRB, ELT or PLB.
    T001,
    /// A first-generation ELT(DT).
    T001EltDt,
    /// A first-generation ELT that its G-switch has activated.
    T001Elt,
}

/// The seconds from the start of one burst to that of the next.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Window {
    /// The shortest.
    pub earliest: f64,
    /// The longest.
    pub latest: f64,
    /// Whether intervals must be spread evenly over it.
    pub random: bool,
}

impl Window {
    const fn within(earliest: f64, latest: f64) -> Self {
        Self {
            earliest,
            latest,
            random: false,
        }
    }

    const fn spread(earliest: f64, latest: f64) -> Self {
        Self {
            random: true,
            ..Self::within(earliest, latest)
        }
    }

    /// Whether an interval lies in it.
    pub fn holds(self, seconds: f64) -> bool {
        (self.earliest..=self.latest).contains(&seconds)
    }

    /// The wait that the core takes where it need not be random.
    #[doc(hidden)]
    pub fn chosen(self) -> f64 {
        match self.earliest == 0.0 {
            true => 2.0,
            false => (self.earliest + self.latest) / 2.0,
        }
    }

    /// Where an interval lies in it, from 0 to 1.
    #[doc(hidden)]
    pub fn share(self, seconds: f64) -> f64 {
        (seconds - self.earliest) / (self.latest - self.earliest)
    }
}

/// How near to each limit, in seconds, a run of random intervals must come.
const NEAR_LIMIT: f64 = 0.2;
const PROMPTLY: Window = Window::within(0.0, 5.0);
const FIVE_SECONDS: Window = Window::within(4.8, 5.0);

impl Schedule {
    /// The bits in a second on one channel.
    pub fn bit_rate(self) -> usize {
        match self {
            Self::T018 | Self::T018TwoWay | Self::T018EltDt => 150,
            Self::T001 | Self::T001EltDt | Self::T001Elt => 400,
        }
    }

    /// The chips, or for T.001 the half bits, in a second.
    pub fn chip_rate(self) -> usize {
        match self {
            Self::T018 | Self::T018TwoWay | Self::T018EltDt => 38_400,
            Self::T001 | Self::T001EltDt | Self::T001Elt => 800,
        }
    }

    /// The wait before a burst, counted from 1. That of the first runs from activation.
    pub fn window(self, burst: usize) -> Window {
        match (self, burst) {
            (Self::T001Elt, ..=1) => Window::within(0.0, 15.0),
            (Self::T001 | Self::T001Elt, _) => Window::spread(47.5, 52.5),
            (_, ..=1) => PROMPTLY,
            (Self::T018 | Self::T018TwoWay, ..=6) => FIVE_SECONDS,
            (Self::T018, ..=65) | (Self::T018TwoWay, ..=125) => Window::spread(25.0, 35.0),
            (Self::T018 | Self::T018TwoWay, _) => Window::spread(115.0, 125.0),
            (_, ..=24) => FIVE_SECONDS,
            (_, ..=42) => Window::within(9.8, 10.0),
            _ => Window::spread(27.0, 30.0),
        }
    }

    /// The waits of the `beacon_timer` core in bit times, for the low 30 bits of `seed`.
    ///
    /// Every seed gives the spread that the standard requires of a run of random waits. The numbers
    /// come from the sequence s\[n + 31\] = s\[n + 3\] + s\[n\], which starts with the seed and a one.
    ///
    /// # Panics
    /// If `clock_ppm` is so great, at 39,000 or more, that no wait is sure to fall in a window.
    pub fn waits(self, seed: u32, clock_ppm: usize) -> impl Iterator<Item = u64> {
        waits::Waits::new(self, seed, clock_ppm)
    }

    /// Seeds for which the last number of the first random wait is `excess` more than fits.
    #[doc(hidden)]
    pub fn seeds_at_the_edge(self, clock_ppm: usize, excess: i64) -> Vec<u32> {
        waits::seeds_at_the_edge(self, clock_ppm, excess)
    }

    fn bit_times(self, seconds: f64) -> u64 {
        (seconds * self.bit_rate() as f64).round() as u64
    }

    /// The bit times kept clear at each end of a window, for the clock's error over the longest wait.
    fn margin(self, clock_ppm: usize) -> u64 {
        let longest = self.bit_times(self.window(usize::MAX).latest);
        1 + (longest * clock_ppm as u64).div_ceil(1_000_000)
    }
}

/// The wait before a cancellation burst, counted from 1. None follows the tenth.
pub fn cancellation_window(burst: usize) -> Option<Window> {
    match burst {
        ..=1 => Some(PROMPTLY),
        2..=10 => Some(Window::within(9.5, 10.5)),
        _ => None,
    }
}

/// Whether these [shares](Window::share), in the order that they came, could be uniform, and independent
/// from one block of waits to the next. A true source fails about once in a million times.
#[doc(hidden)]
pub fn look_uniform(shares: &[f64]) -> bool {
    // Kolmogorov and Smirnov's test. Differences modulo 1 are uniform too, unless each value
    // follows from earlier ones. The waits of a block of eight are related on purpose, so the
    // differences are between values that are nine apart.
    let passes = |mut values: Vec<f64>| {
        values.sort_by(f64::total_cmp);
        let count = values.len() as f64;
        let strays = values.iter().enumerate();
        let mut strays = strays.map(|(rank, value)| (value - (rank as f64 + 0.5) / count).abs());
        strays.all(|stray| stray * count.sqrt() < 2.7)
    };
    let steps = shares
        .windows(10)
        .map(|run| (run[9] - run[0]).rem_euclid(1.0));
    passes(shares.to_vec()) && passes(steps.collect())
}
