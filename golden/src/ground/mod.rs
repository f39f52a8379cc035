//! The radio channel, a ground station's receiver, and the merge of several stations' recordings.

#[doc(hidden)]
pub mod assessment;
pub mod channel;
pub mod merge;
pub mod receiver;
