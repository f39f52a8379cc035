//! Scenarios in which the golden model makes every choice: the order, and each timeout.

use orbitgate_golden::Verdict;
use orbitgate_golden::framer::Framer;

use super::packets::Offer;
use super::rig::Rig;
use crate::Fault;
use crate::agents::Checked;
use crate::scenario::Played;

/// Enough clocks for a byte to reach its buffer, and for a timeout to take effect.
const LATENCY: usize = 8;

/// Gives packets only while the sink has stopped the core at the start of a frame.
pub(super) struct Lockstep<'a> {
    rig: Rig<'a>,
    golden: Framer,
    frames: Vec<Vec<u8>>,
    /// The channel of the frame that has started, which still takes half of its buffer.
    sending: Option<usize>,
    packets: u64,
}

impl<'a> Lockstep<'a> {
    /// Lets the first idle frames fill the core.
    pub fn new(mut rig: Rig<'a>) -> Checked<Self> {
        rig.sink.listen(false);
        while !rig.sink.has_begun() {
            rig.wait(64)?;
        }
        rig.wait(4 * rig.link.core.frame_bytes() + 64)?;
        let mut lockstep = Self {
            golden: rig.link.golden(),
            rig,
            frames: Vec::new(),
            sending: None,
            packets: 0,
        };
        lockstep.catch_up()?;
        Ok(lockstep)
    }

    /// Sends a packet. Frames go out when its channel is full, and `pause` frames at its middle.
    pub fn send(&mut self, offer: &Offer, pause: usize) -> Checked {
        let middle = self.rig.random.usize(1..offer.bytes.len());
        self.send_part(offer, 0, middle)?;
        self.pass(pause)?;
        self.send_part(offer, middle, offer.bytes.len())?;
        self.golden.end_packet();
        self.packets += 1;
        Ok(())
    }

    /// Lets so many frames start.
    pub fn pass(&mut self, frames: usize) -> Checked {
        let stride = self.rig.link.beats(1).div_ceil(8);
        for _ in 0..frames {
            self.rig.sink.listen(true);
            while self.rig.starts.len() == self.frames.len() {
                self.rig.wait(stride)?;
            }
            self.rig.sink.listen(false);
            self.catch_up()?;
        }
        Ok(())
    }

    /// Lets frames go until no channel has a whole one.
    pub fn empty(&mut self) -> Checked {
        while self.golden.next_channel().is_some() {
            self.pass(1)?;
        }
        Ok(())
    }

    /// Takes the rest, and compares all that came out.
    pub fn finish(mut self) -> Played {
        self.empty()?;
        let end = self.rig.link.beats(self.frames.len());
        while self.rig.taken.len() < end {
            self.pass(1)?;
        }
        self.rig.compare(&self.frames)?;
        Ok(vec![
            ("packets", self.packets),
            ("frames", self.frames.len() as u64),
        ])
    }

    fn send_part(&mut self, offer: &Offer, mut start: usize, end: usize) -> Checked {
        let (channel, data_bytes) = (offer.channel, self.golden.data_bytes());
        while start < end {
            let halves = if self.sending == Some(channel) { 1 } else { 2 };
            let before = self.golden.waiting_bytes(channel);
            let bytes = (halves * data_bytes)
                .saturating_sub(before)
                .min(end - start);
            if bytes == 0 {
                self.pass(1)?;
                continue;
            }
            self.golden
                .push(channel, &offer.bytes[start..start + bytes]);
            self.rig.offer(offer, start..start + bytes, Verdict::Good);
            self.rig
                .wait(self.golden.waiting_bytes(channel) - before + LATENCY)?;
            if self.rig.source.queued() > 0 {
                // A wrong frame before now would explain it.
                self.rig.compare(&self.frames)?;
                let expected = "a byte every clock, while the channel has room";
                self.rig.fail(
                    Fault::Throughput,
                    "the input waits",
                    expected,
                    "s_axis_tready low",
                )?;
            }
            start += bytes;
        }
        Ok(())
    }

    /// Has the golden model send each frame that has started, and gives the core time for any idle
    /// packets that this causes.
    fn catch_up(&mut self) -> Checked {
        while let Some(status) = self.rig.starts.get(self.frames.len()) {
            let channels = 0..self.rig.link.channels();
            let waiting = |golden: &Framer| {
                channels
                    .clone()
                    .map(|channel| golden.waiting_bytes(channel))
                    .sum::<usize>()
            };
            let before = waiting(&self.golden);
            self.sending = self.golden.next_channel();
            self.frames.push(self.golden.next_frame(status));
            let sent = self.sending.map_or(0, |_| self.golden.data_bytes());
            // The end of an idle packet may also have waited for the last frame's room.
            let busy = self.sending.is_some() || waiting(&self.golden) + sent > before;
            self.rig
                .wait(LATENCY + usize::from(busy) * (self.golden.data_bytes() + LATENCY))?;
        }
        Ok(())
    }
}

/// With a source that never pauses, only the first frame is idle until the packets end.
pub(super) fn saturate(rig: &mut Rig, offers: &[Offer]) -> Played {
    let (mut golden, link) = (rig.link.golden(), rig.link);
    let bytes: usize = offers.iter().map(|offer| offer.bytes.len()).sum();
    let count = 1 + bytes / golden.data_bytes();
    rig.wait(1)?;
    for offer in offers {
        rig.offer(offer, 0..offer.bytes.len(), Verdict::Good);
    }
    while rig.taken.len() <= link.beats(count) {
        rig.wait(64)?;
    }
    let mut frames = vec![golden.next_frame(&rig.starts[0])];
    for offer in offers {
        golden.packet(offer.channel, &offer.bytes);
    }
    frames.extend(
        rig.starts[1..count]
            .iter()
            .map(|status| golden.next_frame(status)),
    );
    rig.compare(&frames)?;
    Ok(vec![
        ("packets", offers.len() as u64),
        ("frames", count as u64),
    ])
}
