//! The parts of frames that their headers do not announce, and the search for them.

use super::{
    AosIssue, AosOptions, Extractor, FECF_BYTES, Format, Frame, Tally, TmFrame, without_fecf,
};
use crate::FormatError;

/// The longest insert zone that a search tries.
const LONGEST_INSERT_ZONE: usize = 255;
const LONGEST_SECONDARY_HEADER: usize = 64;
/// So many agreements do not come by chance.
const CONVINCING: u64 = 3;

/// What must be known of a link's frames, TM or AOS, to find their packets. The default has no
/// optional part.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Layout {
    /// The parts of AOS frames.
    pub aos: AosOptions,
    /// The whole length of a TM frame's secondary header, whatever its first byte says.
    pub secondary_header_bytes: Option<usize>,
    /// Frames end in a FECF.
    pub fecf: bool,
}

/// How well the packets of some frames hang together in a [`Layout`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fit {
    /// The times that packets ended just at a first header pointer, or at the end of a frame.
    pub agreements: u64,
    /// The times that they did not, and the frames that could not be read.
    pub faults: u64,
}

impl Fit {
    /// From an extractor's tally, and the number of frames that could not be given to it.
    pub fn of(tally: &Tally, unreadable: u64) -> Self {
        Self {
            agreements: tally.agreements,
            faults: tally.contradictions + unreadable,
        }
    }

    /// Whether more frames would hardly speak against the layout.
    pub fn is_convincing(&self) -> bool {
        self.agreements >= CONVINCING && self.is_clear()
    }

    fn is_clear(&self) -> bool {
        self.agreements > 4 * self.faults
    }
}

impl Layout {
    /// Reads a whole frame, as TM or as AOS by its version.
    ///
    /// # Errors
    /// As [`Frame::parse`]. A FECF is left out unchecked.
    pub fn parse<'a>(&self, frame: &'a [u8]) -> Result<Frame<'a>, FormatError> {
        let frame = &frame[..frame
            .len()
            .saturating_sub(FECF_BYTES * usize::from(self.fecf))];
        match is_tm(frame) {
            true => TmFrame::parse_with(frame, self.secondary_header_bytes).map(Frame::Tm),
            false => Frame::parse(frame, Format::Aos(self.aos)),
        }
    }

    /// Extracts the packets of `frames`, only to judge them.
    fn fit(&self, frames: &[impl AsRef<[u8]>]) -> Fit {
        let (mut extractor, mut unreadable) = (Extractor::default(), 0);
        for frame in frames {
            match self.parse(frame.as_ref()) {
                Ok(frame) => drop(extractor.push(&frame)),
                Err(_) => unreadable += 1,
            }
        }
        Fit::of(&extractor.tally(), unreadable)
    }

    /// The layout that `frames` clearly have, if they do not fit this one. Of several that fit
    /// equally, it is the nearest.
    pub fn better_for(&self, frames: &[impl AsRef<[u8]>]) -> Option<Self> {
        let own = self.fit(frames);
        if own.faults < own.agreements {
            return None;
        }
        // A wrong layout may show no fault, if it finds only zeros or no pointer. But so does the
        // right one in a few frames, and then chance must not speak against it.
        let least = if own.faults == 0 {
            CONVINCING
        } else {
            own.agreements
        };
        let count = |is: fn(&[u8]) -> bool| frames.iter().filter(|x| is(x.as_ref())).count();
        let mut base = *self;
        base.fecf |= 2 * count(|frame| without_fecf(frame).is_ok()) > frames.len();
        let nearby = match 2 * count(is_tm) > frames.len() {
            true => base.other_secondary_headers(),
            false => base.other_aos_parts(),
        };
        let fits = nearby
            .into_iter()
            .map(|layout| (layout, layout.fit(frames)));
        let clear = fits.filter(|(_, fit)| {
            fit.is_clear() && fit.agreements >= least && fit.faults <= own.faults
        });
        let best = clear.min_by_key(|(_, fit)| std::cmp::Reverse(fit.agreements - fit.faults));
        best.map(|(layout, _)| layout)
    }

    fn other_secondary_headers(self) -> Vec<Self> {
        let lengths = [self.secondary_header_bytes, None].into_iter();
        let lengths = lengths.chain((0..=LONGEST_SECONDARY_HEADER).map(Some));
        let with = |secondary_header_bytes| Self {
            secondary_header_bytes,
            ..self
        };
        lengths.map(with).collect()
    }

    /// Header error control takes the place of two bytes of insert zone, so it is only ever removed.
    fn other_aos_parts(self) -> Vec<Self> {
        let AosOptions {
            header_check,
            insert_zone_bytes,
            ocf,
            issue,
        } = self.aos;
        let zones = [insert_zone_bytes]
            .into_iter()
            .chain(0..=LONGEST_INSERT_ZONE);
        let mut starts: Vec<_> = zones.map(|zone| (header_check, zone)).collect();
        starts.extend([(false, 0), (false, 1)]);
        let other_issue = match issue {
            AosIssue::Four => AosIssue::Five,
            AosIssue::Five => AosIssue::Four,
        };
        let mut layouts = Vec::new();
        for issue in [issue, other_issue] {
            for ocf in [ocf, !ocf] {
                layouts.extend(
                    starts
                        .iter()
                        .map(|&(header_check, insert_zone_bytes)| Self {
                            aos: AosOptions {
                                header_check,
                                insert_zone_bytes,
                                ocf,
                                issue,
                            },
                            ..self
                        }),
                );
            }
        }
        layouts
    }
}

/// Whether `frame` could be a TM or an AOS frame in some layout.
pub(crate) fn has_valid_header(frame: &[u8]) -> bool {
    let is_aos = frame.first().is_some_and(|byte| byte >> 6 == 1);
    is_aos || TmFrame::parse_with(frame, Some(0)).is_ok()
}

fn is_tm(frame: &[u8]) -> bool {
    frame.first().is_some_and(|byte| byte >> 6 == 0)
}
