//! Stream blocks and models that several tests use.

use std::ops::RangeInclusive;

use orbitgate_kit::prelude::*;

/// XORs each beat with a key.
#[block]
impl Mask {
    pub fn new(shape: Shape) -> Self {
        Self {
            s_axis: Sink::new(shape),
            m_axis: Source::new(shape),
            /// What each beat is XORed with.
            key: Input::new(shape.data.min(8)),
            /// A beat waits.
            waiting: Output::bit(),
            out: Slot::new(shape),
        }
    }

    fn update() {
        connect(s_axis, out, m_axis);
        out.s_axis.tdata = s_axis.tdata ^ key;
        waiting = m_axis.tvalid;
    }
}

#[derive(Clone)]
pub struct Masked {
    pub key: u8,
    pub lanes: usize,
}

impl FrameModel for Masked {
    fn frame(&mut self, frame: &[u8], out: &mut Frames) {
        let key = |index: usize| self.key * u8::from(index.is_multiple_of(self.lanes));
        out.send(frame.iter().enumerate().map(|(at, byte)| byte ^ key(at)));
    }

    fn settings(&self) -> Vec<(&str, u128)> {
        vec![("key", self.key.into())]
    }
}

pub fn mask(name: &str, shape: Shape, key: u8) -> Core {
    let (block, lanes) = (
        Core::block(name, move || Mask::new(shape)),
        shape.data.div_ceil(8),
    );
    block
        .unwrap()
        .with_frame_model(Masked { key, lanes })
        .unwrap()
}

/// Cuts a stream into frames of one length, wherever its own end.
#[block]
impl Cutter {
    pub fn new(bytes: usize) -> Self {
        Self {
            s_axis: Sink::new(Shape::bytes(1)),
            m_axis: Source::new(Shape::bytes(1)),
            left: Countdown::new(bytes),
            out: Slot::new(Shape::bytes(1)),
        }
    }

    fn update() {
        connect(s_axis, out, m_axis);
        left.step = s_axis.tvalid && s_axis.tready;
        out.s_axis.tlast = left.last;
    }
}

#[derive(Clone)]
pub struct Cut {
    pub bytes: usize,
    pub waiting: Vec<u8>,
}

impl FrameModel for Cut {
    fn frame(&mut self, frame: &[u8], out: &mut Frames) {
        self.waiting.extend(frame);
        while self.waiting.len() >= self.bytes {
            out.send(self.waiting.drain(..self.bytes));
        }
    }
}

/// Hardware that cuts at `bytes`, with a model that cuts at `modelled`.
pub fn cutter(bytes: usize, modelled: usize) -> Core {
    let model = Cut {
        bytes: modelled,
        waiting: Vec::new(),
    };
    let block = Core::block("cutter", move || Cutter::new(bytes));
    block.unwrap().with_frame_model(model).unwrap()
}

/// A model that is any function of one frame.
#[derive(Clone)]
pub struct Each(pub fn(&[u8], &mut Frames), pub RangeInclusive<usize>);

impl FrameModel for Each {
    fn frame(&mut self, frame: &[u8], out: &mut Frames) {
        self.0(frame, out);
    }

    fn lengths(&self) -> RangeInclusive<usize> {
        self.1.clone()
    }
}

/// Passes the frames that start with 0x5A, without that byte, and counts them into their next.
#[block]
impl Addressed {
    pub fn new(count_bits: usize, position_bits: usize) -> Self {
        Self {
            s_axis: Sink::new(Shape::bytes(1)),
            m_axis: Source::new(Shape::bytes(1)),
            /// With too few bits it wraps, and takes a later byte for an address.
            position: Register::new(position_bits),
            count: Register::new(count_bits),
            passing: Flop::new(),
        }
    }

    fn update() {
        let sending = passing && position != 0;
        connect(s_axis, m_axis);
        m_axis.tvalid = s_axis.tvalid && sending;
        s_axis.tready = m_axis.tready || !sending;
        if position == 1 {
            m_axis.tdata = count;
        }
        if rst {
            position = 0;
            count = 0;
        } else if s_axis.tvalid && s_axis.tready {
            position = if s_axis.tlast { 0 } else { position + 1 };
            count += (sending && position == 1).resize(1);
            if position == 0 {
                passing = s_axis.tdata == 0x5A;
            }
        }
    }
}

#[derive(Clone)]
pub struct Address(pub u8);

impl FrameModel for Address {
    fn frame(&mut self, frame: &[u8], out: &mut Frames) {
        if let [0x5A, _, rest @ ..] = frame {
            out.send([&[self.0], rest].concat());
            self.0 = self.0.wrapping_add(1);
        }
    }

    fn lengths(&self) -> RangeInclusive<usize> {
        1..=1000
    }

    fn random_frame(&self, frame: &mut [u8]) {
        if frame[0] > 60 {
            frame[0] = 0x5A;
        }
    }
}

/// It is right with 8 and 10.
pub fn addressed(count_bits: usize, position_bits: usize) -> Core {
    let block = Core::block("addressed", move || {
        Addressed::new(count_bits, position_bits)
    });
    block.unwrap().with_frame_model(Address(0)).unwrap()
}
