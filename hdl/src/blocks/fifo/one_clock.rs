//! A FIFO with one clock.

use super::pointer::{Pointer, Side};
use crate::blocks::prelude::*;

/// Queues `depth` beats in block RAM, and one more at its output.
///
/// A beat takes 3 clocks to pass. With a depth of 4 or more, one passes in every clock.
/// `s_axis.tready` and all of `m_axis` come straight from registers. `rst` empties it.
///
/// ```
/// # use orbitgate_hdl::blocks::prelude::*;
/// #[block]
/// impl Buffered {
///     fn new() -> Self {
///         Self {
///             s_axis: Sink::new(Shape::bytes(1)),
///             m_axis: Source::new(Shape::bytes(1)),
///             queue: Fifo::new(Shape::bytes(1), 512),
///         }
///     }
///
///     fn update() {
///         connect(s_axis, queue, m_axis);
///     }
/// }
/// # orbitgate_hdl::verilog::Hardware::try_new("buffered", "", &Buffered::new()).unwrap();
/// ```
#[block]
impl Fifo {
    /// A FIFO for beats of that shape. `depth` is a power of two, from 2 to 2^24.
    pub fn new(shape: Shape, depth: usize) -> Self {
        let (address_bits, size) = super::address_bits(depth);
        let [last_at, keep_at, user_at, check_at, bits] = super::layout(shape);
        let purpose = format!(
            "Queues {depth} beats, and one at its output. {}",
            latency(3)
        );
        Self {
            /// The stream in.
            s_axis: Sink::new(shape),
            /// The stream out.
            m_axis: Source::new(shape),
            title: Title::new("fifo", purpose),
            size: size as Requirement,
            last_at: Number::new(last_at),
            keep_at: Number::new(keep_at),
            user_at: Number::new(user_at),
            check_at: Number::new(check_at),
            writer: Pointer::new(Side::Write, address_bits, false),
            reader: Pointer::new(Side::Read, address_bits, false),
            ram: Ram::new(1 << address_bits, bits),
            valid: Flop::new(),
        }
    }

    fn update() {
        /// A word is written at least 2 clocks after it was read.
        let push = s_axis.tvalid && writer.allowed;
        s_axis.tready = writer.allowed;
        writer.step = push;
        writer.halt = rst;
        writer.other = reader.position;
        ram.write = push;
        ram.write_address = writer.address;
        ram.write_data = concat(
            s_axis.tcheck,
            s_axis.tuser,
            s_axis.tkeep,
            s_axis.tlast,
            s_axis.tdata,
        );

        /// A word is read at least 2 clocks after it was written. The RAM's register is the output.
        let pop = reader.allowed && (!valid || m_axis.tready);
        reader.step = pop;
        reader.halt = rst;
        reader.other = writer.position;
        ram.read = pop;
        ram.read_address = reader.address;
        valid = !rst && (reader.allowed || (valid && !m_axis.tready));
        m_axis.tvalid = valid;
        m_axis.tdata = ram.read_data.resize(m_axis.tdata.bits());
        m_axis.tlast = ram.read_data.get_bit(last_at);
        m_axis.tkeep = (ram.read_data >> keep_at).resize(m_axis.tkeep.bits());
        m_axis.tuser = (ram.read_data >> user_at).resize(m_axis.tuser.bits());
        m_axis.tcheck = ram.read_data >> check_at;
    }
}
