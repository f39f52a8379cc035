//! Stimulus for a core and the golden model's answers to it, for a testbench that stands alone.
//! No simulation has a part in them, and they hold for any latency.

mod stream;

pub(crate) use stream::vectors as of_stream;

/// A core's vectors. The same core always gives the same ones.
pub struct Vectors {
    /// How they are played.
    pub protocol: Protocol,
    /// What goes in, in order. A column with the name of an input drives it.
    pub stimulus: Table,
    /// What must come out, in order. A column with the name of an output is compared with it.
    pub expected: Table,
    /// Inputs that keep one value, with its bytes from the lowest. Those named nowhere are zero.
    pub held: Vec<(&'static str, Vec<u8>)>,
}

/// What a row of the tables stands for.
#[derive(Clone, Copy)]
pub enum Protocol {
    /// A beat.
    Stream {
        /// The output goes on after the expected beats.
        endless: bool,
        /// The core sends without input too, so the beats hold only if the source never pauses.
        free_running: bool,
        /// The pulses of `frame_error` or `packet_error`.
        pulses: usize,
    },
    /// A word for the encoder and one for the decoder.
    Edac,
    /// A request and its answer.
    Memory,
    /// A strobe's rate in the stimulus, and the bit times before a burst in the answers.
    Timer {
        /// The rate of `clk`.
        clock_hz: usize,
    },
}

/// Rows of numbers.
#[derive(Default)]
pub struct Table {
    /// Each column's name and bits.
    pub columns: Vec<(&'static str, usize)>,
    /// A value for each column.
    pub rows: Vec<Vec<u128>>,
}

impl Table {
    /// A column of no bits is left out.
    pub(crate) fn new<const N: usize>(
        columns: [(&'static str, usize); N],
        rows: impl IntoIterator<Item = [u128; N]>,
    ) -> Self {
        let present = Vec::from_iter((0..N).filter(|&column| columns[column].1 > 0));
        let row = |row: [u128; N]| present.iter().map(|&column| row[column]).collect();
        Self {
            columns: present.iter().map(|&column| columns[column]).collect(),
            rows: rows.into_iter().map(row).collect(),
        }
    }

    /// Each column's name and its value in that row. There are none past the last row.
    pub fn row(&self, index: usize) -> impl Iterator<Item = (&'static str, u128)> {
        let values = self.rows.get(index).into_iter().flatten().copied();
        self.columns.iter().map(|&(name, _)| name).zip(values)
    }
}
