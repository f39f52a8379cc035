//! AXI4-Stream ports.

use crate::blocks::prelude::*;

/// The widths of a stream's signals. One of no bits is absent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shape {
    /// Bits of `tdata`.
    pub data: usize,
    /// Bits of `tkeep`.
    pub keep: usize,
    /// Bits of `tuser`.
    pub user: usize,
    /// Bits of `tcheck`.
    pub check: usize,
}

impl Shape {
    /// `lanes` bytes a beat, with `tkeep` if there are several.
    pub fn bytes(lanes: usize) -> Self {
        let keep = if lanes > 1 { lanes } else { 0 };
        Self {
            keep,
            ..Self::bits(8 * lanes)
        }
    }

    /// `data` bits a beat, in no lanes.
    pub fn bits(data: usize) -> Self {
        Self {
            data,
            keep: 0,
            user: 0,
            check: 0,
        }
    }

    /// The same with `user` bits of `tuser`.
    pub fn with_user(self, user: usize) -> Self {
        Self { user, ..self }
    }

    /// The same with `check` bits of `tcheck`.
    pub fn with_check(self, check: usize) -> Self {
        Self { check, ..self }
    }

    /// Whole bytes a beat.
    pub fn lanes(self) -> usize {
        self.data / 8
    }

    /// The bytes in the last beat of a frame of `bytes` bytes.
    pub fn last_lanes(self, bytes: usize) -> usize {
        (bytes - 1) % self.lanes() + 1
    }

    /// `tkeep` for a beat of `lanes` bytes.
    pub fn keeping(self, lanes: usize) -> Literal {
        Literal::new(bit_cast_to(Word::ones(lanes), self.keep))
    }
}

macro_rules! stream_end {
    ($(#[$attribute:meta])* $name:ident, $forward:ty, $backward:ty) => {
        #[derive(LogicInterface)]
        $(#[$attribute])*
        pub struct $name {
            /// The first byte is the lowest, and its top bit is sent first.
            pub tdata: Bus<$forward>,
            /// The lanes that hold data. Only a frame's last beat has empty ones, at the top.
            pub tkeep: Bus<$forward>,
            /// A beat is on offer.
            pub tvalid: Signal<$forward, Bit>,
            /// The beat is taken at the next edge.
            pub tready: Signal<$backward, Bit>,
            /// The beat ends a frame.
            pub tlast: Signal<$forward, Bit>,
            /// What else travels with the beat.
            pub tuser: Bus<$forward>,
            /// Inside a core only: on a frame's last beat, its check bytes.
            pub tcheck: Bus<$forward>,
        }

        impl $name {
            /// Ports of that shape.
            pub fn new(shape: Shape) -> Self {
                Self {
                    tdata: Bus::new(shape.data),
                    tkeep: Bus::new(shape.keep),
                    tvalid: Signal::default(),
                    tready: Signal::default(),
                    tlast: Signal::default(),
                    tuser: Bus::new(shape.user),
                    tcheck: Bus::new(shape.check),
                }
            }

            /// The widths of these ports.
            pub fn shape(&self) -> Shape {
                Shape {
                    data: self.tdata.bits(),
                    keep: self.tkeep.bits(),
                    user: self.tuser.bits(),
                    check: self.tcheck.bits(),
                }
            }
        }
    };
}

stream_end!(
    /// Where a stream enters a block.
    Sink, In, Out
);
stream_end!(
    /// Where a stream leaves a block.
    #[join = "Sink"]
    Source, Out, In
);

/// A block that one stream passes through.
pub trait StreamBlock: Block + Send {
    /// The ports that every such block has.
    fn ports(&mut self) -> StreamPorts<'_>;
}

/// The ports of a [`StreamBlock`], under their field names.
pub struct StreamPorts<'a> {
    /// Rising-edge clock.
    pub clock: &'a mut Signal<In, Clock>,
    /// Synchronous reset.
    pub rst: &'a mut Signal<In, Bit>,
    /// The stream in.
    pub s_axis: &'a mut Sink,
    /// The stream out.
    pub m_axis: &'a mut Source,
}

/// Implements [`StreamBlock`] for a block with the four fields.
macro_rules! stream_block {
    ($block:ty) => {
        impl StreamBlock for $block {
            fn ports(&mut self) -> StreamPorts<'_> {
                StreamPorts {
                    clock: &mut self.clock,
                    rst: &mut self.rst,
                    s_axis: &mut self.s_axis,
                    m_axis: &mut self.m_axis,
                }
            }
        }
    };
}
pub(crate) use stream_block;
