//! The `mode` key of checksums and CRCs.

use crate::keys::*;
use crate::yaml::choices;

choices! {
    /// Whether a core adds check bytes or tests them.
    pub enum Mode ("mode") {
        /// Passes the frame, then its check bytes.
        Append = "append",
        /// Passes the frame unchanged, and raises `m_axis_tuser` on the last beat of a bad one.
        Check = "check",
    }
}

pub(super) const MODE: Key<Mode> = key("mode", &words())
    .or("append")
    .meaning("Whether the core appends the check bytes or tests them");
