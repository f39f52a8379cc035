//! The downlink's rates.

/// The two rates of the downlink, which carries one frame in each CADU of 256 bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LinkRate {
    /// 4096 bit/s, in real time only.
    Low,
    /// 1.5625 Mbit/s.
    High,
}

impl LinkRate {
    /// The CADUs in a second.
    pub fn cadus(self) -> usize {
        match self {
            Self::Low => 2,
            Self::High => 762,
        }
    }

    /// The most real-time frames in a second.
    pub fn real_time_frames(self) -> usize {
        match self {
            Self::Low => 2,
            Self::High => 4,
        }
    }
}
