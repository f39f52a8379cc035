//! The two generations of beacons.

/// A generation of beacons.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standard {
    /// The first: C/S T.001.
    T001,
    /// The second: C/S T.018.
    T018,
}

impl Standard {
    /// The value of the key `standard`.
    pub fn name(self) -> &'static str {
        match self {
            Self::T001 => "t001",
            Self::T018 => "t018",
        }
    }
}
