//! The place of the core under test.

use crate::Rtl;
use crate::blocks::prelude::*;
use crate::verilog::GIVEN;

/// A stream core's ports, with no logic: the printer connects them to the core's own module.
#[derive(LogicBlock)]
pub struct Socket {
    pub clock: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: Sink,
    pub m_axis: Source,
    pub frame_error: Bus<Out>,
    title: Title,
}

impl Socket {
    /// The socket that fits `core`, if that has a stream core's ports and no others.
    pub fn new(core: &Rtl) -> Option<Self> {
        let bits = |name: &str| core.port(name).map_or(0, |port| port.bits);
        let shape = |stream: &str| Shape {
            keep: bits(&format!("{stream}_tkeep")),
            user: bits(&format!("{stream}_tuser")),
            ..Shape::bits(bits(&format!("{stream}_tdata")))
        };
        let (input, output, frame_error) = (shape("s_axis"), shape("m_axis"), bits("frame_error"));
        // `tvalid`, `tready` and `tlast` are the 3, and `clk` and `rst` the 2.
        let wires = |stream: Shape| stream.data + stream.keep + stream.user + 3;
        let known = wires(input) + wires(output) + frame_error + 2;
        let all: usize = core.ports().iter().map(|port| port.bits).sum();
        (all == known && input.lanes() > 0 && output.data > 0).then(|| Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(input),
            m_axis: Source::new(output),
            frame_error: Bus::new(frame_error),
            title: Title::new(GIVEN, ""),
        })
    }
}

impl Child for Socket {
    __block::child_items!(clock, rst);
}

impl Logic for Socket {
    fn update(&mut self) {}
}
