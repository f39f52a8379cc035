//! One virtual channel's packets, waiting for frames.

use std::collections::VecDeque;

use crate::link::frame::Pointer;
use crate::link::packet;

/// Packets end to end. The first byte is the first of a frame's data.
#[derive(Debug, Default)]
pub(super) struct Channel {
    bytes: VecDeque<u8>,
    /// Where packets start, counting every byte since the first frame.
    starts: VecDeque<u64>,
    sent: u64,
    /// The frames that have gone out while the part-filled one was all that it had.
    pub passed_over: usize,
}

/// A bench copies a framer for each frame that it tries, so the bytes are copied in blocks.
impl Clone for Channel {
    fn clone(&self) -> Self {
        let (front, back) = self.bytes.as_slices();
        Self {
            bytes: [front, back].concat().into(),
            starts: self.starts.clone(),
            ..*self
        }
    }
}

impl Channel {
    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    pub fn start_packet(&mut self) {
        self.starts.push_back(self.sent + self.len() as u64);
    }

    pub fn push(&mut self, byte: u8, data_bytes: usize) {
        self.bytes.push_back(byte);
        if self.len().is_multiple_of(data_bytes) {
            self.passed_over = 0;
        }
    }

    /// Completes a part-filled frame with an idle packet, which takes the next frame too if it must.
    pub fn close(&mut self, data_bytes: usize) {
        if self.len().is_multiple_of(data_bytes) {
            return;
        }
        let end = (self.len() + packet::SHORTEST).next_multiple_of(data_bytes);
        let idle =
            packet::idle(end - self.len()).expect("two frames are shorter than a packet can be");
        self.start_packet();
        self.bytes.extend(idle);
        self.passed_over = 0;
    }

    /// Removes a frame's data, if there is that much.
    pub fn take(&mut self, data_bytes: usize) -> Option<(Pointer, Vec<u8>)> {
        if self.len() < data_bytes {
            return None;
        }
        let end = self.sent + data_bytes as u64;
        let starting = self.starts.partition_point(|&start| start < end);
        let pointer = match self.starts.drain(..starting).next() {
            Some(start) => Pointer::At((start - self.sent) as usize),
            None => Pointer::NoHeader,
        };
        self.sent = end;
        Some((pointer, self.bytes.drain(..data_bytes).collect()))
    }
}
