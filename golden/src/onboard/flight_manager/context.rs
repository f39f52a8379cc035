//! What must outlive a reset of the processor.

use super::playback::Playback;
use super::ring::{Page, Position, Ring};
use super::{LinkRate, Refusal, Side};
use crate::coding::crc;

const FORMAT: u64 = 1;
/// No mission counts this far, and what is below it can go on growing without overflow.
const MOST_COUNTED: u64 = 1 << 62;

/// The whole state of a [`FlightManager`](super::FlightManager), and its telemetry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Context {
    pub(super) frame_bytes: usize,
    pub(super) in_use: Side,
    pub(super) rate: LinkRate,
    pub(super) dropped: u64,
    /// The latest, whether or not it has ended.
    pub(super) playback: Option<Playback>,
    pub(super) rings: [Ring; 2],
}

impl Context {
    /// The module that takes new frames.
    pub fn in_use(&self) -> Side {
        self.in_use
    }

    /// A module's page table, pointers and counts.
    pub fn module(&self, side: Side) -> &Ring {
        &self.rings[side as usize]
    }

    /// The rate of the downlink.
    pub fn link_rate(&self) -> LinkRate {
        self.rate
    }

    /// The current playback pointer, if a playback is under way.
    pub fn cpp(&self) -> Option<(Side, Position)> {
        let playback = self
            .playback
            .filter(|playback| playback.next < playback.end)?;
        Some((
            playback.side,
            self.module(playback.side).position(playback.next),
        ))
    }

    /// The frames that neither module could take.
    pub fn frames_dropped(&self) -> u64 {
        self.dropped
    }

    /// The context as it is kept in safe memory: 5 bytes a page, a few more, and a CRC-32.
    pub fn to_bytes(&self) -> Vec<u8> {
        let playback = self.playback.unwrap_or_default();
        let mut bytes = numbers([
            FORMAT,
            self.frame_bytes as u64,
            self.in_use as u64,
            self.rate as u64,
            self.dropped,
            self.playback.is_some().into(),
            playback.side as u64,
            playback.bad_pages as u64,
            playback.start,
            playback.next,
            playback.end,
        ]);
        for ring in &self.rings {
            bytes.extend(numbers([
                ring.pages.len() as u64,
                ring.slots_per_page as u64,
                ring.initialised as u64,
                ring.wanted as u64,
                ring.failed.into(),
                ring.write,
                ring.sent,
                ring.spoiled,
                ring.stored,
                ring.singles,
                ring.doubles,
                ring.lost_records,
            ]));
            for page in &ring.pages {
                bytes.push(u8::from(page.bad) | u8::from(page.scrubbed) << 1);
                bytes.extend((page.frames as u32).to_be_bytes());
            }
        }
        crc::append(crc32(), &bytes)
    }

    /// The context that gave these bytes.
    ///
    /// # Errors
    /// If the CRC is wrong, or the numbers are those of no state that a manager can be in.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Refusal> {
        // Writing it again checks the CRC, the length and every spare bit.
        Self::read(bytes)
            .filter(|context| context.to_bytes() == bytes)
            .ok_or(Refusal::DamagedContext)
    }

    fn read(mut bytes: &[u8]) -> Option<Self> {
        let [
            FORMAT,
            frame_bytes,
            in_use,
            rate,
            dropped,
            has_playback,
            side,
            bad_pages,
            start,
            next,
            end,
        ] = read_numbers(&mut bytes)?
        else {
            return None;
        };
        let playback = Playback {
            side: *Side::BOTH.get(side as usize)?,
            bad_pages: *super::BadPages::BOTH.get(bad_pages as usize)?,
            start,
            next,
            end,
        };
        let context = Self {
            frame_bytes: frame_bytes as usize,
            in_use: *Side::BOTH.get(in_use as usize)?,
            rate: *[LinkRate::Low, LinkRate::High].get(rate as usize)?,
            dropped,
            playback: (has_playback == 1).then_some(playback),
            rings: [read_ring(&mut bytes)?, read_ring(&mut bytes)?],
        };
        let pointers = [start, next, end, context.module(playback.side).write];
        (pointers.is_sorted() && dropped < MOST_COUNTED).then_some(context)
    }
}

fn read_ring(bytes: &mut &[u8]) -> Option<Ring> {
    let [
        pages,
        slots,
        initialised,
        wanted,
        failed,
        write,
        sent,
        spoiled,
        stored,
        singles,
        doubles,
        lost_records,
    ] = read_numbers(bytes)?;
    let lap = pages.checked_mul(slots).filter(|&lap| lap > 0)?;
    let table = bytes.split_off(..usize::try_from(pages).ok()?.checked_mul(5)?)?;
    let page = |&[flags, ref frames @ ..]: &[u8; 5]| Page {
        bad: flags & 1 != 0,
        scrubbed: flags & 2 != 0,
        frames: u32::from_be_bytes(*frames) as usize,
    };
    let table: Vec<_> = table.as_chunks().0.iter().map(page).collect();
    let counts = [write, stored, singles, doubles, lost_records];
    let is_sound = initialised.max(wanted) <= pages
        && table.iter().all(|page| page.frames as u64 <= slots)
        && counts.iter().all(|&count| count < MOST_COUNTED)
        && lap <= write
        && (write - lap..=write).contains(&sent)
        && spoiled <= write + 1;
    is_sound.then_some(Ring {
        slots_per_page: slots as usize,
        pages: table,
        initialised: initialised as usize,
        wanted: wanted as usize,
        failed: failed == 1,
        write,
        sent,
        spoiled,
        stored,
        singles,
        doubles,
        lost_records,
    })
}

fn numbers<const N: usize>(numbers: [u64; N]) -> Vec<u8> {
    numbers.into_iter().flat_map(u64::to_be_bytes).collect()
}

fn read_numbers<const N: usize>(bytes: &mut &[u8]) -> Option<[u64; N]> {
    let (numbers, _) = bytes.split_off(..8 * N)?.as_chunks();
    Some(std::array::from_fn(|index| {
        u64::from_be_bytes(numbers[index])
    }))
}

fn crc32() -> crc::Parameters {
    let plain = crc::Reflect {
        input: false,
        output: false,
    };
    crc::Parameters::new(32, 0x04C1_1DB7, u32::MAX, plain, 0).expect("the constants have 32 bits")
}
