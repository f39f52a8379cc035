//! When a beacon may send: C/S T.018, 2.2.1 and 4.5.7, and C/S T.001, 2.2.1.
//!
//! The standards give windows and leave the random numbers to the maker. So this model is the
//! windows, and the waits that Orbitgate's timer chooses.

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
        match self == PROMPTLY {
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

/// How far the sequence moves in a bit time, and the numbers that a wait draws from it.
const PLACES: u64 = 13;
const DRAWS: u64 = 255;

const PROMPTLY: Window = Window::within(0.0, 5.0);
const FIVE_SECONDS: Window = Window::within(4.8, 5.0);

impl Schedule {
    /// The bits in a second on one channel.
    pub fn bit_rate(self) -> usize {
        match self {
            Self::T018 | Self::T018TwoWay | Self::T018EltDt => 150,
            Self::T001 | Self::T001EltDt => 400,
        }
    }

    /// The chips, or for T.001 the half bits, in a second.
    pub fn chip_rate(self) -> usize {
        match self {
            Self::T018 | Self::T018TwoWay | Self::T018EltDt => 38_400,
            Self::T001 | Self::T001EltDt => 800,
        }
    }

    /// The wait before a burst, counted from 1. That of the first runs from activation.
    pub fn window(self, burst: usize) -> Window {
        match (self, burst) {
            (Self::T001, _) => Window::spread(47.5, 52.5),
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
    /// The sequence s\[n + 31\] = s\[n + 3\] + s\[n\] starts with the seed and a one, and moves 13
    /// places in each bit time. A random wait is the earliest, plus the last number that fits among
    /// those at the front of the sequence in its first 255 bit times.
    ///
    /// # Panics
    /// If `clock_ppm` is so great, at 39,000 or more, that no wait is sure to fall in a window.
    pub fn waits(self, seed: u32, clock_ppm: usize) -> impl Iterator<Item = u64> {
        let mut sequence = u64::from(seed % (1 << 30)) | 1 << 30;
        let mut draw = move || {
            let front = sequence;
            for _ in 0..PLACES {
                sequence = sequence >> 1 | ((sequence ^ sequence >> 3) & 1) << 30;
            }
            front
        };
        (1..).map(move |burst| {
            let window = self.window(burst);
            let early: Vec<_> = (0..DRAWS).map(|_| draw()).collect();
            let wait = if window.random {
                let (least, spread) = self.random_waits(window, clock_ppm);
                let numbers = early.iter().map(|front| front % (2 << spread.ilog2()));
                let extra = numbers.rev().find(|&number| number <= spread);
                least + extra.unwrap_or(0)
            } else {
                self.bit_times(window.chosen())
            };
            (DRAWS..wait).for_each(|_| _ = draw());
            wait
        })
    }

    /// A seed for which the last number of the first random wait is `excess` more than fits.
    #[doc(hidden)]
    pub fn seed_at_the_edge(self, clock_ppm: usize, excess: i64) -> u32 {
        let fixed = (1..)
            .take_while(|&burst| !self.window(burst).random)
            .count();
        let before = self.waits(0, clock_ppm).take(fixed).sum::<u64>() + DRAWS - 1;
        let (_, spread) = self.random_waits(self.window(fixed + 1), clock_ppm);
        let modulus = 2 << spread.ilog2();
        let number = spread.wrapping_add_signed(excess) % modulus;
        let back = |front: u64, _| ((front << 1) % (1 << 31)) | (front >> 30 ^ front >> 2) & 1;
        let fronts = (number..1 << 31).step_by(modulus as usize);
        let mut starts = fronts.map(|front| (0..PLACES * before).fold(front, back));
        let start = starts.find(|start| start >> 30 == 1);
        start.expect("half of all starts have the top bit") as u32 % (1 << 30)
    }

    fn bit_times(self, seconds: f64) -> u64 {
        (seconds * self.bit_rate() as f64).round() as u64
    }

    /// The shortest wait in a window, and the most that may be added to it.
    fn random_waits(self, window: Window, clock_ppm: usize) -> (u64, u64) {
        // Kept clear at each end, for the clock's error over the longest wait.
        let longest = self.bit_times(self.window(usize::MAX).latest);
        let margin = 1 + (longest * clock_ppm as u64).div_ceil(1_000_000);
        let spread = self.bit_times(window.latest - window.earliest) - 2 * margin;
        (self.bit_times(window.earliest) + margin, spread)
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

/// Whether these [shares](Window::share), in the order that they came, could be independent and
/// uniform. A true source fails about once in a million times.
#[doc(hidden)]
pub fn look_uniform(shares: &[f64]) -> bool {
    // Kolmogorov and Smirnov's test. Differences modulo 1 are uniform too, unless each value
    // follows from the one before.
    let passes = |mut values: Vec<f64>| {
        values.sort_by(f64::total_cmp);
        let count = values.len() as f64;
        let strays = values.iter().enumerate();
        let mut strays = strays.map(|(rank, value)| (value - (rank as f64 + 0.5) / count).abs());
        strays.all(|stray| stray * count.sqrt() < 2.7)
    };
    let steps = shares
        .windows(2)
        .map(|pair| (pair[1] - pair[0]).rem_euclid(1.0));
    passes(shares.to_vec()) && passes(steps.collect())
}

#[test]
fn a_seed_at_the_edge_gives_the_longest_wait_and_one_beyond_it_does_not() {
    // 35 s of 150 bit times, less a margin of one.
    let seventh = |excess| {
        let seed = Schedule::T018.seed_at_the_edge(0, excess);
        Schedule::T018.waits(seed, 0).nth(6).unwrap()
    };
    assert_eq!([0, -3].map(seventh), [5249, 5246]);
    assert!(seventh(1) < 5249);
}
