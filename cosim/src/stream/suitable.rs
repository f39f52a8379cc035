//! The lengths of frame that suit every stage of a chain.
//!
//! Each is tried on the models, since nothing else says what a stage does to a length.

use fastrand::Rng;

use super::stage::TRIES;
use super::{Lengths, Sent, Stage};
use crate::{Error, Result};

/// A stage before the one that sets the lengths may take this many bytes off a frame.
const MOST_BYTES_STRIPPED: usize = 256;

/// What becomes of frames of one length.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Arrives,
    /// They are dropped or held on the way.
    Vanishes,
    /// The stage of this index gets a length that it does not take.
    Refused(usize),
}

/// Among `own`, which are those of the first stage.
pub(super) fn suitable_lengths(stages: &mut [Stage], own: Lengths) -> Result<Lengths> {
    let lengths = Vec::from_iter(stages.iter().map(|stage| stage.core.lengths()));
    let is_choosy = |x: &Lengths| !x.is_open || x.shortest > 1;
    let Some(last @ 1..) = lengths.iter().rposition(is_choosy) else {
        return Ok(own);
    };
    let longest = lengths[1..].iter().map(|x| x.longest).fold(0, usize::max);
    let limit = match own.is_open {
        true => own.longest.max(longest + MOST_BYTES_STRIPPED),
        false => own.longest,
    };
    let (stages, random) = (&mut stages[..=last], &mut Rng::with_seed(1));
    let tried = (own.shortest..=limit).step_by(own.step);
    let fates = Vec::from_iter(tried.map(|bytes| (bytes, fate(stages, bytes, random))));
    let Some(choosy) = fates.iter().find_map(|&(_, fate)| match fate {
        Fate::Refused(index) => Some(index),
        _ => None,
    }) else {
        return Ok(own);
    };
    let arriving = Vec::from_iter(fates.iter().filter(|x| x.1 == Fate::Arrives).map(|x| x.0));
    let Some(&first) = arriving.first() else {
        return Err(Error::Input(format!(
            "`{}` takes frames of {}, and the parts before it send none such\n\
             help: change a length, or have a filter's `random_frame` make frames that pass",
            stages[choosy].name, lengths[choosy]
        )));
    };
    let step = (arriving
        .iter()
        .fold(0, |step, bytes| gcd(step, bytes - first)))
    .max(1);
    let later = fates
        .iter()
        .filter(|x| x.0 >= first && (x.0 - first).is_multiple_of(step));
    let run = later.take_while(|x| !matches!(x.1, Fate::Refused(_)));
    let last = run.filter(|x| x.1 == Fate::Arrives).last();
    Ok(Lengths::between(first, last.map_or(first, |x| x.0), step))
}

/// On the way into the last stage.
fn fate(stages: &mut [Stage], bytes: usize, random: &mut Rng) -> Fate {
    stages.iter_mut().for_each(|stage| stage.model.reset());
    let last = stages.len() - 1;
    for _ in 0..TRIES {
        let mut frames = vec![Sent::new(stages[0].random_frame_of(bytes, random), false)];
        stages[0].interface.fit(&mut frames[0].bytes);
        for (index, stage) in stages.iter_mut().enumerate() {
            let (lengths, given) = (stage.core.lengths(), std::mem::take(&mut frames));
            if given.iter().any(|sent| !lengths.contains(sent.bytes.len())) {
                return Fate::Refused(index);
            } else if index == last && !given.is_empty() {
                return Fate::Arrives;
            }
            for sent in given {
                stage.answer(&sent.bytes, sent.flag, &mut frames);
            }
        }
    }
    Fate::Vanishes
}

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}
