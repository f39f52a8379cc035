//! What a stream core must send: the answer of its model, or of its parts' models in turn.

use std::rc::Rc;

use fastrand::Rng;
use orbitgate_hdl::Description;

use super::stage::TRIES;
use super::suitable::suitable_lengths;
use super::{Case, Interface, Lengths, Sent, Stage, random_bytes};
use crate::{Error, Result};

pub(crate) struct Reference<'a> {
    pub description: Rc<Description>,
    pub interface: Interface,
    /// Those for which every stage gets legal frames.
    pub lengths: Lengths,
    /// Inputs that keep one value. The others stay low.
    pub held: Vec<(String, u128)>,
    stages: Vec<Stage<'a>>,
    /// The first frame that was wrong between the models, and so is no fault of the hardware.
    mistake: Option<String>,
}

/// What follows from one frame in.
#[derive(Default)]
pub(crate) struct Answer {
    pub frames: Vec<Sent>,
    /// Those of the busiest stage.
    pub clocks: usize,
    /// The pulses of the first stage that has a `frame_error`.
    pub frame_errors: usize,
}

impl<'a> Reference<'a> {
    /// For a core of one stage.
    pub fn of(description: Description, stage: Stage<'a>) -> Self {
        Self {
            description: description.into(),
            interface: stage.interface,
            lengths: stage.core.lengths(),
            held: Vec::new(),
            stages: vec![stage],
            mistake: None,
        }
    }

    /// For a chain of at least one part, each with the name that its other ports start with.
    pub fn chain(description: Description, parts: Vec<(&str, Self)>) -> Result<Self> {
        let (first, last) = (&parts[0].1, parts[parts.len() - 1].1.interface);
        let interfaces = || parts.iter().map(|(_, part)| part.interface);
        let mut chain = Self {
            description: description.into(),
            interface: Interface {
                output_bits: last.output_bits,
                packing: last.packing,
                is_endless: last.is_endless,
                frame_clocks: interfaces().filter_map(|x| x.frame_clocks).max(),
                is_beacon: interfaces().any(|x| x.is_beacon),
                reframes: interfaces().any(|x| x.reframes),
                is_own: true,
                ..first.interface
            },
            lengths: first.lengths,
            held: Vec::new(),
            stages: Vec::new(),
            mistake: None,
        };
        for (name, part) in parts {
            let held = part.held.into_iter();
            (chain.held).extend(held.map(|(port, value)| (format!("{name}_{port}"), value)));
            chain.stages.extend(part.stages);
        }
        chain.lengths = suitable_lengths(&mut chain.stages, chain.lengths)?;
        Ok(chain)
    }

    pub fn reset(&mut self) {
        self.stages.iter_mut().for_each(|x| x.model.reset());
    }

    /// Takes the next frame, with the mode of a beacon or the mark of a bad frame.
    pub fn frame(&mut self, frame: &[u8], flag: bool) -> Answer {
        let (mut answer, mut is_reported) = (Answer::default(), false);
        answer.frames.push(Sent::new(frame.into(), flag));
        for (index, stage) in self.stages.iter_mut().enumerate() {
            let (given, mut clocks) = (std::mem::take(&mut answer.frames), 0);
            // A beacon answers a wrong message with nothing.
            for sent in given.iter().filter(|sent| !sent.bytes.is_empty()) {
                let bytes = sent.bytes.len();
                if self.interface.is_own && !stage.takes(bytes) {
                    let (name, legal) = (stage.name, stage.core.lengths());
                    self.mistake.get_or_insert(format!(
                        "`{name}` is given a frame of {bytes} bytes, and takes {legal}\n\
                         help: correct the `lengths` of the {}model",
                        if index > 0 { "first part's " } else { "" }
                    ));
                    continue;
                }
                let (taken, is_wrong) = stage.answer(&sent.bytes, sent.flag, &mut answer.frames);
                answer.frame_errors += usize::from(is_wrong && !is_reported);
                clocks += taken;
            }
            is_reported |= stage.reports_lengths();
            answer.clocks = answer.clocks.max(clocks);
            if let Some(mistake) = stage.model.take_mistake() {
                self.mistake
                    .get_or_insert(format!("the model of `{}` {mistake}", stage.name));
            }
        }
        answer
    }

    /// Fails if any answer so far could not be used.
    pub fn check(&self) -> Result<()> {
        self.mistake
            .clone()
            .map_or(Ok(()), |x| Err(Error::Input(x)))
    }

    /// The corner cases of every stage, without the frames for which some stage has no answer.
    pub fn cases(&mut self, random: &mut Rng) -> Vec<Case> {
        let first = self.stages[0].core;
        let mut cases = first.cases(random);
        for mut case in self.stages[1..].iter().flat_map(|x| x.core.cases(random)) {
            case.frames.iter_mut().for_each(|frame| first.shape(frame));
            cases.push(case);
        }
        for case in &mut cases {
            case.frames.retain(|frame| self.admits(frame));
        }
        cases
    }

    /// A built-in core alone has an answer to everything, if only that it is undefined.
    pub fn admits(&mut self, frame: &[u8]) -> bool {
        if !self.interface.is_own {
            return true;
        }
        let earlier = self.mistake.take();
        self.clocks(frame);
        std::mem::replace(&mut self.mistake, earlier).is_none() && !frame.is_empty()
    }

    /// What a frame takes just after a reset.
    pub fn clocks(&mut self, frame: &[u8]) -> usize {
        self.alone(frame).clocks
    }

    /// A frame of about `bytes`, of any kind that the first stage tells apart.
    pub fn random_frame(&self, bytes: usize, random: &mut Rng) -> Vec<u8> {
        let first = &self.stages[0];
        match self.interface.is_own && !first.reports_lengths() {
            true => first.random_frame_of(bytes, random),
            false => first.core.random_frame(bytes, random),
        }
    }

    /// A frame of exactly `bytes`. If frames may be dropped, it is one that is not.
    pub fn ordinary_frame(&mut self, bytes: usize, random: &mut Rng) -> Vec<u8> {
        if !self.interface.is_own {
            return random_bytes(bytes, random);
        }
        let mut frame = self.stages[0].random_frame_of(bytes, random);
        for _ in 1..TRIES {
            if !self.interface.reframes || !self.alone(&frame).frames.is_empty() {
                break;
            }
            frame = self.stages[0].random_frame_of(bytes, random);
        }
        frame
    }

    fn alone(&mut self, frame: &[u8]) -> Answer {
        let mut frame = frame.to_vec();
        self.interface.fit(&mut frame);
        self.reset();
        self.frame(&frame, false)
    }
}
