//! Lets the core run freely, and finds a way for the golden model to send the same.

use std::collections::VecDeque;

use orbitgate_golden::framer::{Framer, Status};
use orbitgate_golden::packet;

use super::link::{Coder, Link};
use super::packets::Offer;
use super::rig::Rig;
use crate::Fault;
use crate::agents::Checked;
use crate::scenario::Played;

/// Sends `offers`, and then waits for them all to come out.
pub(super) fn drain(rig: &mut Rig, offers: &[Offer]) -> Played {
    queue(rig, offers);
    finish(rig, offers)
}

/// For each case, leaves a frame open on a channel, and offers that channel a packet so many clocks
/// after the frame that ends its `timeout` has started.
pub(super) fn race(rig: &mut Rig, timeout: usize, cases: &[(usize, usize)]) -> Played {
    let mut offers = Vec::new();
    for &(channel, delay) in cases {
        for frames in [timeout + 3, timeout] {
            let end = rig.starts.len() + frames;
            while rig.starts.len() < end {
                rig.wait(if rig.starts.len() + 1 < end { 4 } else { 1 })?;
            }
            rig.wait(delay)?;
            offers.push(Offer::packet(channel, packet::SHORTEST, &mut rig.random));
            queue(rig, &offers[offers.len() - 1..]);
            // Until the frame has begun, other frames do not count towards its timeout.
            rig.wait(packet::SHORTEST)?;
        }
    }
    finish(rig, &offers)
}

/// Waits for `offers`, which are all queued or taken, to come out.
fn finish(rig: &mut Rig, offers: &[Offer]) -> Played {
    let link = rig.link;
    // Each channel holds two frames, and an idle packet may owe a third.
    let longest = offers
        .iter()
        .map(|offer| offer.declared().saturating_sub(offer.bytes.len()));
    let padding = longest.max().unwrap_or(0).div_ceil(link.core.data_bytes());
    let backlog = 3 * link.channels() + padding + 4;

    let (mut queued, mut since) = (rig.source.queued(), rig.starts.len());
    while rig.source.queued() > 0 {
        rig.wait(16)?;
        if rig.source.queued() < queued {
            (queued, since) = (rig.source.queued(), rig.starts.len());
        } else if rig.starts.len() > since + 2 * backlog {
            let actual = format!("none for {} frames", 2 * backlog);
            rig.fail(
                Fault::Hang,
                "the core takes no input",
                "s_axis_tready",
                &actual,
            )?;
        }
    }
    let timeout = link.affordable_timeout();
    let end = link.beats(rig.starts.len() + backlog + timeout.unwrap_or(0));
    while rig.taken.len() < end {
        rig.wait(end - rig.taken.len())?;
    }

    let follower = follow(rig, offers)?;
    let may_stay = timeout.map_or(link.core.data_bytes() - 1, |_| 0);
    for channel in 0..link.channels() {
        let unsent = follower.pending[channel]
            .iter()
            .map(|offer| offer.declared());
        let unsent = follower.state.framer.waiting_bytes(channel) + unsent.sum::<usize>();
        if unsent > may_stay {
            let actual = format!("{unsent} bytes for s_axis_tdest {channel} were never sent");
            rig.fail(Fault::Hang, "packets are stuck", "every packet", &actual)?;
        }
    }
    Ok(vec![
        ("packets", offers.len() as u64),
        ("frames", follower.frames.len() as u64),
    ])
}

/// Sends `offers` for only so many cycles, and checks what has come out by then.
pub(super) fn interrupt(rig: &mut Rig, offers: &[Offer], cycles: usize) -> Checked {
    queue(rig, offers);
    rig.wait(cycles)?;
    follow(rig, offers).map(drop)
}

fn queue(rig: &mut Rig, offers: &[Offer]) {
    let mut judge = rig.link.golden();
    for offer in offers {
        let verdict = judge.packet(offer.channel, &offer.bytes);
        rig.offer(offer, 0..offer.bytes.len(), verdict);
    }
}

/// Explains each whole frame that the sink took.
fn follow<'a>(rig: &Rig, offers: &'a [Offer]) -> Checked<Follower<'a>> {
    let values = rig.taken.iter().map(|taken| taken.beat.low as u8);
    let sent: Vec<u8> = match rig.link.digits_per_beat() {
        1 => values.collect(),
        _ => values.flat_map(|pair| [pair >> 1, pair & 1]).collect(),
    };
    let mut follower = Follower::new(rig.link, offers);
    for (index, status) in rig.starts.iter().enumerate() {
        if rig.link.beats(index + 1) >= rig.taken.len() {
            break;
        }
        if !follower.explain(&sent, status) {
            // The last symbols of a wrong frame may wait for the next, whatever that holds.
            follower
                .frames
                .push(follower.state.framer.frame_from(None, status));
            break;
        }
    }
    rig.compare(&follower.frames).map(|()| follower)
}

#[derive(Clone)]
struct State {
    framer: Framer,
    coder: Coder,
}

/// The golden model, which is given each packet only when a frame has need of it.
struct Follower<'a> {
    state: State,
    pending: Vec<VecDeque<&'a Offer>>,
    frames: Vec<Vec<u8>>,
    explained: usize,
}

/// A frame that the core may send next.
#[derive(Clone, Copy)]
struct Choice {
    channel: Option<usize>,
    /// How many more of the channel's packets go in, before an idle packet takes any room left.
    packets: usize,
}

impl<'a> Follower<'a> {
    fn new(link: Link, offers: &'a [Offer]) -> Self {
        let of = |channel| {
            offers
                .iter()
                .filter(|offer| offer.channel == channel)
                .collect()
        };
        Self {
            state: State {
                framer: link.golden(),
                coder: link.coder(),
            },
            pending: (0..link.channels()).map(of).collect(),
            frames: Vec::new(),
            explained: 0,
        }
    }

    /// Takes the choice that agrees with the next digits of `sent`, or else the one that does so for
    /// longest. Says whether it agreed throughout.
    fn explain(&mut self, sent: &[u8], status: &Status) -> bool {
        let sent = &sent[self.explained..];
        let choices = self.choices();
        let exact = choices.iter().find_map(|&choice| {
            let outcome = self.outcome(choice, status);
            sent.starts_with(&outcome.2).then_some((choice, outcome))
        });
        let agrees = exact.is_some();
        let nearest = || {
            let outcomes = choices
                .iter()
                .map(|&choice| (choice, self.outcome(choice, status)));
            outcomes.max_by_key(|(_, (_, _, digits))| {
                digits.iter().zip(sent).take_while(|(a, b)| a == b).count()
            })
        };
        if let Some((choice, (state, frame, digits))) = exact.or_else(nearest) {
            if let Some(channel) = choice.channel {
                self.pending[channel].drain(..choice.packets);
            }
            self.state = state;
            self.frames.push(frame);
            self.explained += digits.len();
        }
        agrees
    }

    /// The likeliest first: idle, then each channel's full frame, then those that a timeout closed.
    fn choices(&self) -> Vec<Choice> {
        let data_bytes = self.state.framer.data_bytes();
        let (channel, packets) = (None, 0);
        let (mut full, mut closed) = (vec![Choice { channel, packets }], Vec::new());
        for (channel, pending) in self.pending.iter().enumerate() {
            let (mut bytes, channel) = (self.state.framer.waiting_bytes(channel), Some(channel));
            for packets in 0..=pending.len() {
                if bytes >= data_bytes {
                    full.push(Choice { channel, packets });
                    break;
                }
                closed.extend((bytes > 0).then_some(Choice { channel, packets }));
                bytes += pending.get(packets).map_or(0, |offer| offer.declared());
            }
        }
        [full, closed].concat()
    }

    fn outcome(&self, choice: Choice, status: &Status) -> (State, Vec<u8>, Vec<u8>) {
        let mut state = self.state.clone();
        if let Some(channel) = choice.channel {
            for offer in self.pending[channel].range(..choice.packets) {
                state.framer.packet(channel, &offer.bytes);
            }
            if state.framer.waiting_bytes(channel) < state.framer.data_bytes() {
                state.framer.close(channel);
            }
        }
        let frame = state.framer.frame_from(choice.channel, status);
        let digits = state.coder.digits(&frame);
        (state, frame, digits)
    }
}
