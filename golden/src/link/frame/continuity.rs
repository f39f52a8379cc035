//! Losses and repeats, judged by the counts in the headers of TM and AOS frames.

use std::collections::{BTreeMap, VecDeque};

use xxhash_rust::xxh3::xxh3_64;

use super::aos::AosHeader;
use super::counter::{Counter, Level, Step};
use super::tm::TmHeader;
use super::{AosFrame, FECF_BYTES, Frame, HEADER_BYTES};

/// A repeat is known among this many of the latest frames.
const REMEMBERED: usize = 4096;
const TM_MODULUS: u32 = 1 << 8;
const AOS_MODULUS: u32 = 1 << 24;

/// A spacecraft, and whether it sends TM.
type Source = (u16, bool);

/// What identifies a frame.
#[derive(Clone, Copy, Debug)]
pub(super) struct Header {
    spacecraft: u16,
    channel: u8,
    count: u32,
    /// Only TM has one.
    master_count: Option<u8>,
}

impl Header {
    fn read(frame: &[u8]) -> Option<Self> {
        if let Ok(tm) = TmHeader::take(&mut &*frame) {
            return Some(Self {
                spacecraft: tm.spacecraft,
                channel: tm.channel,
                count: tm.count.into(),
                master_count: Some(tm.master_count),
            });
        }
        let aos = AosHeader::take(&mut &*frame).ok()?;
        Some(Self {
            spacecraft: u16::from_be_bytes([aos.id_extension, aos.spacecraft]),
            channel: aos.channel,
            count: aos.count,
            master_count: None,
        })
    }

    pub(super) fn of(frame: &Frame) -> Self {
        Self {
            spacecraft: frame.spacecraft(),
            channel: frame.channel(),
            count: frame.count(),
            master_count: match frame {
                Frame::Tm(frame) => Some(frame.master_count),
                _ => None,
            },
        }
    }

    fn source(&self) -> Source {
        (self.spacecraft, self.master_count.is_some())
    }

    fn channel(&self) -> (Source, u8) {
        (self.source(), self.channel)
    }

    fn modulus(&self) -> u32 {
        self.master_count.map_or(AOS_MODULUS, |_| TM_MODULUS)
    }

    /// AOS does not require the idle channel to count its frames.
    fn is_counted(&self) -> bool {
        self.master_count.is_some() || self.channel != AosFrame::IDLE_CHANNEL
    }
}

/// How a frame stands to the one before it on its virtual channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Arrival {
    /// It is the next.
    Next,
    /// It has come before.
    Repeat,
    /// The count has not moved, and nothing else shows a loss.
    Stuck,
    /// It may not be the next. The count shows this many frames between them.
    Break(u64),
}

/// What the counts of a recording's frames show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gaps {
    /// Frames that the counts pass over, and that did not come as bad frames either.
    pub missing: u64,
    /// The times that a count went back, as after a reset. What was lost there is unknown.
    pub restarts: u64,
}

/// Follows the frame counts of TM and AOS frames, whatever they carry.
///
/// TM is judged by the master channel's count if that is kept, and otherwise, like AOS, by that of
/// each virtual channel.
///
/// ```
/// use orbitgate_golden::link::frame::Continuity;
///
/// let mut continuity = Continuity::default();
/// for count in [0, 1, 1, 2, 5] {
///     continuity.push(&[0x4A, 0x90, 0, 0, count, 0, 0x07, 0xFE, 0x55]);
/// }
/// let gaps = continuity.gaps().unwrap();
/// assert_eq!((gaps.missing, continuity.repeated()), (2, 1));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Continuity {
    /// Only TM has a count here.
    masters: BTreeMap<Source, Option<Counter>>,
    channels: BTreeMap<(Source, u8), Channel>,
    by_master: Level,
    by_channel: Level,
    /// For the channels whose counts say nothing of losses.
    uncounted: Level,
    /// The latest frames: a hash of the contents, and the header.
    recent: VecDeque<(u64, Header)>,
    frames: u64,
    /// Those whose spacecraft had been heard before.
    familiar: u64,
    repeated: u64,
    bad: u64,
    /// The frames known to have gone by since the latest one.
    unread: u64,
    /// All the frames that are known to be lost, on whichever channel.
    lost: u64,
}

#[derive(Clone, Debug)]
struct Channel {
    counter: Counter,
    /// [`Continuity::lost`] at its latest frame.
    lost: u64,
    /// The hash of that frame's contents.
    hash: u64,
    /// Whether two frames in a row have had the same contents, as fill does.
    is_monotonous: bool,
    /// Whether older frames are coming again.
    is_replaying: bool,
    /// Whether its count must go up, or has been seen to.
    is_counted: bool,
}

impl Continuity {
    /// Takes the next good frame, of any kind.
    pub fn push(&mut self, frame: &[u8]) {
        self.frames += 1;
        if let Some(header) = Header::read(frame) {
            // A FECF would differ in a frame that is sent again with a new master count.
            let contents = frame.get(HEADER_BYTES..frame.len() - FECF_BYTES);
            self.arrive(header, contents.unwrap_or_default());
        }
    }

    /// Takes note of a frame that failed its check. It explains one gap in the counts.
    pub fn push_bad(&mut self) {
        self.bad += 1;
        self.skip(1);
    }

    /// Takes note that this many frames went by unseen. That settles how often a count has wrapped.
    pub fn skip(&mut self, frames: u64) {
        self.unread = self.unread.saturating_add(frames);
    }

    /// How many frames came again.
    pub fn repeated(&self) -> u64 {
        self.repeated
    }

    /// `None` unless most frames are TM or AOS frames of a known spacecraft, with counts that count.
    pub fn gaps(&self) -> Option<Gaps> {
        let is_familiar = self.familiar > 0 && 2 * self.familiar + 1 >= self.frames;
        let level = self.level().filter(|_| is_familiar)?;
        Some(Gaps {
            missing: level.missing,
            restarts: level.restarts,
        })
    }

    /// How many of `frames` have the count after an earlier frame's, if most do, and otherwise 0.
    /// They hardly ever do by chance, or with a wrong randomiser or frame length.
    pub(crate) fn in_step(frames: impl IntoIterator<Item = impl AsRef<[u8]>>) -> u64 {
        let mut all = Self::default();
        frames
            .into_iter()
            .for_each(|frame| all.push(frame.as_ref()));
        let in_step = all.by_master.in_step.max(all.by_channel.in_step);
        let idle = all.recent.iter().filter(|(_, header)| !header.is_counted());
        let counted = all.frames - all.repeated - idle.count() as u64;
        let is_erratic =
            all.masters.values().flatten().any(Counter::has_moved) && !all.by_master.is_credible();
        if 2 * in_step + 1 >= counted && !is_erratic {
            in_step
        } else {
            0
        }
    }

    fn level(&self) -> Option<&Level> {
        let mut levels = [&self.by_master, &self.by_channel].into_iter();
        levels.find(|level| level.steps > 0 && level.is_credible())
    }

    /// `contents` are what a repeat of the frame would have too.
    pub(super) fn arrive(&mut self, header: Header, contents: &[u8]) -> Arrival {
        self.familiar += u64::from(self.masters.contains_key(&header.source()));
        let hash = xxh3_64(contents);
        let original = self.original_of(header, hash);
        self.follow_master(header, original);
        let channel = self.channels.get_mut(&header.channel());
        if original.is_some() {
            self.repeated += 1;
            if let Some(channel) = channel {
                channel.is_replaying = hash != channel.hash;
            }
            return Arrival::Repeat;
        }
        if self.recent.len() == REMEMBERED {
            self.recent.pop_front();
        }
        self.recent.push_back((hash, header));

        let lost = self.lost;
        let Some(channel) = channel else {
            let channel = Channel {
                counter: Counter::new(header.count, header.modulus(), self.bad),
                lost,
                hash,
                is_monotonous: false,
                is_replaying: false,
                is_counted: header.is_counted(),
            };
            self.channels.insert(header.channel(), channel);
            return Arrival::Break(0);
        };
        channel.is_monotonous |= hash == channel.hash;
        (channel.hash, channel.is_replaying) = (hash, false);
        let lost_since = lost - std::mem::replace(&mut channel.lost, lost);
        channel.is_counted |= channel.counter.is_in_step();
        let level = match channel.is_counted {
            true => &mut self.by_channel,
            false => &mut self.uncounted,
        };
        match level.follow(&mut channel.counter, header.count, self.bad, 0) {
            Step::Next if lost_since < header.modulus().into() => Arrival::Next,
            Step::Still if lost_since == 0 => Arrival::Stuck,
            Step::Over(frames) => Arrival::Break(frames),
            _ => Arrival::Break(0),
        }
    }

    /// Adds what the master count shows to [`Self::lost`], or else what the caller has told.
    fn follow_master(&mut self, header: Header, original: Option<Header>) {
        let unread = std::mem::take(&mut self.unread);
        let master = self.masters.entry(header.source()).or_default();
        let is_copy = original.is_some_and(|x| x.master_count == header.master_count);
        let lost = match (master.as_mut(), header.master_count.map(u32::from)) {
            // A frame that the spacecraft sends again has a new master count, and a copy has not.
            (Some(_), Some(_)) if is_copy => 0,
            (Some(counter), Some(count)) => {
                match self.by_master.follow(counter, count, self.bad, unread) {
                    Step::Next => 0,
                    Step::Over(frames) if self.by_master.is_credible() => frames,
                    Step::Still if !counter.has_moved() => unread,
                    _ => unread.max(1),
                }
            }
            (_, count) => {
                *master = count.map(|count| Counter::new(count, TM_MODULUS, self.bad));
                unread
            }
        };
        self.lost = self.lost.saturating_add(lost);
    }

    /// The header of the frame that this one repeats. Equal contents alone do not make a repeat:
    /// they recur in fill, and so do counts.
    fn original_of(&self, header: Header, hash: u64) -> Option<Header> {
        let channel = self.channels.get(&header.channel());
        let channel = channel.filter(|_| header.is_counted())?;
        let ahead = channel.counter.ahead(header.count);
        let goes_on = match channel.is_monotonous {
            true => (1..=header.modulus() / 2).contains(&ahead),
            false => ahead == 1 && !channel.is_replaying,
        };
        if goes_on {
            return None;
        }
        let twins = self.recent.iter().rev().filter(|recent| recent.0 == hash);
        let mut twins = (twins.map(|recent| recent.1))
            .filter(|twin| (twin.channel(), twin.count) == (header.channel(), header.count));
        if channel.counter.has_moved() {
            return twins.next();
        }
        let master = self.masters.get(&header.source()).and_then(Option::as_ref);
        match master.zip(header.master_count) {
            Some((master, count)) if master.ahead(count.into()) == 1 => None,
            Some((master, _)) if master.has_moved() => {
                twins.find(|twin| twin.master_count == header.master_count)
            }
            // With no count that moves, only a frame that comes twice in a row is told.
            _ => twins
                .next()
                .filter(|_| hash == channel.hash && !channel.is_monotonous),
        }
    }
}
