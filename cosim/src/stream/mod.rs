//! Cores that turn frames into frames: their interface, their traffic, and the bench they share.

mod bench;
mod core;
mod frames;
mod interface;
mod reference;
mod stage;
mod suitable;
mod traffic;

pub(crate) use bench::{Limits, PATIENCE, Progress, StreamBench};
pub(crate) use core::{Packing, StreamCore};
pub(crate) use frames::{Case, Lengths, random_bytes};
pub(crate) use interface::{Flag, Interface};
pub(crate) use reference::Reference;
pub(crate) use stage::{Predictor, Sent, Stage};
pub(crate) use traffic::Traffic;
