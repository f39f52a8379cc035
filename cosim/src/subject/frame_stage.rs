//! A user's [`FrameModel`], as a stage of the stream bench.

use fastrand::Rng;
use orbitgate_golden::{Model, Verdict};
use orbitgate_hdl::description::{Framing, Stream};
use orbitgate_hdl::{Core, PortDirection};

use super::{FrameModel, Frames, mistake};
use crate::stream::{Case, Lengths, Predictor, Reference, Sent, Stage, StreamCore};
use crate::{Error, Result};

/// Stands in for the longest frame, and is beyond the usual 1,115 bytes.
const LONG_FRAME: usize = 1200;
/// A limit beyond this counts as none.
const LONGEST_FRAME: usize = 1 << 17;
/// The agents carry no more.
const MOST_DATA_BITS: usize = 128;
/// So many frames show whether a model gives one for each.
const TRIAL_FRAMES: usize = 300;

pub(super) struct FrameStage {
    model: Box<dyn AnyModel>,
    lengths: Lengths,
    output: Stream,
    held: Vec<(String, u128)>,
    reframes: bool,
}

impl FrameStage {
    pub fn new(core: &Core, model: impl FrameModel) -> Result<Self> {
        let [input, output] = streams(core)?;
        let mut stage = Self {
            lengths: lengths(&model, &input).map_err(|cause| mistake(core.name(), cause))?,
            held: settings(core, &model)?,
            model: Box::new(model),
            output,
            reframes: false,
        };
        stage.reframes = stage.try_out(core)?;
        Ok(stage)
    }

    pub fn reference<'a>(&'a self, core: &'a Core) -> Reference<'a> {
        let (description, running) = (core.description(), self.model.start(&self.output));
        let mut stage = Stage::new(core.name(), &description, self, running);
        (stage.interface.is_own, stage.interface.reframes) = (true, self.reframes);
        let mut reference = Reference::of(description, stage);
        reference.held.clone_from(&self.held);
        reference
    }

    /// Whether it ever gives other than one frame for one.
    fn try_out(&self, core: &Core) -> Result<bool> {
        let (mut reference, random) = (self.reference(core), &mut Rng::with_seed(1));
        let lengths = (1..TRIAL_FRAMES).chain([self.lengths.longest]);
        let lengths = lengths.map(|bytes| self.lengths.near(bytes));
        let mut frames = Vec::from_iter(lengths.map(|bytes| self.random_frame(bytes, random)));
        frames.extend(self.model.corner_frames());
        frames.extend([0, 0xFF].map(|byte| vec![byte; self.lengths.shortest]));
        let mut reframes = false;
        for (index, mut frame) in frames.into_iter().enumerate() {
            reference.interface.fit(&mut frame);
            reframes |= reference.frame(&frame, index % 3 == 1).frames.len() != 1;
        }
        reference.check().map(|()| reframes)
    }
}

fn streams(core: &Core) -> Result<[Stream; 2]> {
    let description = core.description();
    let refusal = |cause: String| {
        let name = core.name();
        Error::Input(format!(
            "a `FrameModel` does not suit `{name}`: {cause}\nhelp: give it a `CycleModel`"
        ))
    };
    let (inputs, outputs) = (description.inputs(), description.outputs());
    let (inputs, outputs) = (Vec::from_iter(inputs), Vec::from_iter(outputs));
    let (&[input], &[output]) = (&inputs[..], &outputs[..]) else {
        let (ins, outs) = (inputs.len(), outputs.len());
        return Err(refusal(format!(
            "it has {ins} streams in and {outs} out, and not one of each"
        )));
    };
    for stream in [input, output] {
        let Stream {
            name,
            data_bits,
            keep_bits,
            user_bits,
            ..
        } = stream;
        if !(1..=MOST_DATA_BITS).contains(data_bits) {
            return Err(refusal(format!(
                "`{name}.tdata` has {data_bits} bits, and not 1 to {MOST_DATA_BITS}"
            )));
        } else if *keep_bits > 0 && 8 * keep_bits != *data_bits {
            return Err(refusal(format!(
                "`{name}.tkeep` does not have a bit for each byte"
            )));
        } else if *keep_bits > 0 && stream.framing == Framing::Endless {
            return Err(refusal(format!(
                "`{name}` has a `tkeep`, and its `tlast` never rises"
            )));
        } else if *user_bits > 1 {
            return Err(refusal(format!(
                "`{name}.tuser` has more than the one bit that marks a bad frame"
            )));
        }
    }
    Ok([input.clone(), output.clone()])
}

/// Those of the model's that fill whole beats, unless there is a `tkeep`.
fn lengths(model: &impl FrameModel, input: &Stream) -> Result<Lengths, String> {
    let (range, step) = (model.lengths(), model.length_step());
    let beat = if input.keep_bits == 0 {
        input.lanes()
    } else {
        1
    };
    let legal = *range.start()..=LONGEST_FRAME.min(*range.end());
    let mut legal = legal
        .step_by(step.max(1))
        .filter(|&x| x > 0 && x.is_multiple_of(beat));
    let Some(shortest) = legal.next().filter(|_| step > 0) else {
        return Err(format!(
            "allows no frame of whole beats: its lengths are {range:?}, in steps of {step}\n\
             help: correct its `lengths` or its `length_step`"
        ));
    };
    let Some(second) = legal.next() else {
        return Ok(Lengths::exactly(shortest));
    };
    let (step, is_open) = (second - shortest, *range.end() > LONGEST_FRAME);
    let limit = match is_open {
        true => LONG_FRAME.max(shortest + 2 * step),
        false => *range.end(),
    };
    Ok(Lengths {
        is_open,
        ..Lengths::between(shortest, limit, step)
    })
}

fn settings(core: &Core, model: &impl FrameModel) -> Result<Vec<(String, u128)>> {
    let sidebands = core.description().sidebands.into_iter().map(|x| x.port);
    let inputs = Vec::from_iter(sidebands.filter(|x| x.direction == PortDirection::Input));
    let check = |(name, value): (&str, u128)| match inputs.iter().find(|x| x.name == name) {
        Some(port) if port.bits <= MOST_DATA_BITS && value.unbounded_shr(port.bits as u32) == 0 => {
            Ok((name.into(), value))
        }
        Some(port) => Err(format!(
            "sets `{name}`, of {} bits, to {value}\nhelp: a setting fits its input, of up to {MOST_DATA_BITS} bits",
            port.bits
        )),
        None => Err(super::cycle_model::no_such("sets", "input", name, &inputs)),
    };
    let held = model.settings().into_iter().map(check);
    held.collect::<Result<_, _>>()
        .map_err(|cause| mistake(core.name(), cause))
}

impl StreamCore for FrameStage {
    fn lengths(&self) -> Lengths {
        self.lengths
    }

    fn golden(&self) -> Option<Box<dyn Model>> {
        None
    }

    fn cases(&self, _random: &mut Rng) -> Vec<Case> {
        vec![Case::new(
            "the model's corner frames",
            self.model.corner_frames(),
        )]
    }

    fn shape(&self, frame: &mut [u8]) {
        self.model.random_frame(frame);
    }
}

/// A [`FrameModel`] of any type.
trait AnyModel: Send + Sync {
    fn start<'a>(&'a self, output: &'a Stream) -> Box<dyn Predictor + 'a>;
    fn random_frame(&self, frame: &mut [u8]);
    fn corner_frames(&self) -> Vec<Vec<u8>>;
}

impl<M: FrameModel> AnyModel for M {
    fn start<'a>(&'a self, output: &'a Stream) -> Box<dyn Predictor + 'a> {
        Box::new(Running {
            after_reset: self,
            model: self.clone(),
            output,
            mistake: None,
        })
    }

    fn random_frame(&self, frame: &mut [u8]) {
        FrameModel::random_frame(self, frame);
    }

    fn corner_frames(&self) -> Vec<Vec<u8>> {
        FrameModel::corner_frames(self)
    }
}

struct Running<'a, M> {
    after_reset: &'a M,
    model: M,
    output: &'a Stream,
    mistake: Option<String>,
}

impl<M: FrameModel> Predictor for Running<'_, M> {
    fn reset(&mut self) {
        self.model = self.after_reset.clone();
    }

    fn frame(&mut self, frame: &[u8], is_bad: bool, out: &mut Vec<Sent>) -> Verdict {
        let mut answer = Frames::default();
        match is_bad {
            true => self.model.bad_frame(frame, &mut answer),
            false => self.model.frame(frame, &mut answer),
        }
        if let Some(cause) = answer
            .0
            .iter()
            .find_map(|sent| objection(sent, self.output))
        {
            self.mistake = Some(format!(
                "answers a frame of {} bytes with {cause}",
                frame.len()
            ));
        }
        out.extend(answer.0);
        Verdict::Good
    }

    fn take_mistake(&mut self) -> Option<String> {
        self.mistake.take()
    }
}

/// Why no block could send this frame on that stream.
fn objection(Sent { bytes, flag, .. }: &Sent, stream: &Stream) -> Option<String> {
    let (name, lanes, bits) = (&stream.name, stream.lanes(), stream.data_bits);
    let mut top_lanes = bytes.iter().skip(lanes - 1).step_by(lanes);
    Some(if bytes.is_empty() {
        "an empty one, which no stream can carry\nhelp: send nothing in its place".into()
    } else if stream.keep_bits == 0 && !bytes.len().is_multiple_of(lanes) {
        format!(
            "one of {}, and `{name}` has {lanes} bytes in every beat\n\
             help: fill the last beat, or use `Shape::bytes`, which has a `tkeep`",
            bytes.len()
        )
    } else if *flag && stream.user_bits == 0 {
        format!("a bad one, and `{name}` has no `tuser`\nhelp: give its shape `with_user(1)`")
    } else {
        let byte = top_lanes.find(|&&byte| byte > 0xFF >> (8 * lanes - bits))?;
        format!(
            "the byte {byte:#04X}, which does not fit the {bits} bits of `{name}.tdata`\n\
             help: a beat is the low bits of its bytes"
        )
    })
}
