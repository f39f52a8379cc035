//! A FIFO between two clock domains.

use super::pointer::{Pointer, Side};
use crate::blocks::prelude::*;

/// Carries a stream from `s_clock` to `m_clock`, at any ratio of the two. It queues `depth` beats
/// in block RAM, and one more at its output.
///
/// With a depth of 16 or more, a beat passes in every cycle of the slower clock. `s_axis.tready`
/// and all of `m_axis` come straight from registers.
///
/// Reset both sides at power-up. Each reset lasts at least four cycles of the slower clock. Either
/// one empties the FIFO, and drops the beats that enter before it has reached the other side, so
/// it may cut a frame short. It never makes or repeats a beat. Only `m_rst` withdraws a beat that
/// is already on offer at `m_axis`.
///
/// ```
/// # use orbitgate_hdl::blocks::prelude::*;
/// #[block]
/// impl Bridge {
///     fn new() -> Self {
///         Self {
///             #[clock(cpu)]
///             s_axis: Sink::new(Shape::bytes(1)),
///             #[clock(dac)]
///             m_axis: Source::new(Shape::bytes(1)),
///             queue: DualClockFifo::new(Shape::bytes(1), 512),
///         }
///     }
///
///     fn update() {
///         queue.s_clock = cpu_clock;
///         queue.s_rst = cpu_rst;
///         queue.m_clock = dac_clock;
///         queue.m_rst = dac_rst;
///         connect(s_axis, queue, m_axis);
///     }
/// }
/// # orbitgate_hdl::verilog::Hardware::try_new("bridge", "", &Bridge::new()).unwrap();
/// ```
#[block]
impl DualClockFifo {
    /// A FIFO for beats of that shape. `depth` is a power of two, from 2 to 2^24.
    pub fn new(shape: Shape, depth: usize) -> Self {
        let (address_bits, size) = super::address_bits(depth);
        let [last_at, keep_at, user_at, check_at, bits] = super::layout(shape);
        let purpose = format!(
            "Queues {depth} beats from s_clk to m_clk, and one at its output. Either reset empties \
             it, and lasts at least 4 cycles of the slower clock."
        );
        Self {
            /// The stream in.
            #[clock(s)]
            s_axis: Sink::new(shape),
            /// The stream out.
            #[clock(m)]
            m_axis: Source::new(shape),
            title: Title::new("dual_clock_fifo", purpose),
            size: size as Requirement,
            last_at: Number::new(last_at),
            keep_at: Number::new(keep_at),
            user_at: Number::new(user_at),
            check_at: Number::new(check_at),
            #[clock(s)]
            s_resetting: Flop::new(),
            #[clock(s)]
            s_clear: Flop::new(),
            #[clock(s)]
            reader_reset: Synchroniser::new(1),
            #[clock(s)]
            read_position: Synchroniser::new(address_bits + 1),
            #[clock(s)]
            writer: Pointer::new(Side::Write, address_bits, true),
            #[clock(m)]
            m_resetting: Flop::new(),
            #[clock(m)]
            m_clear: Flop::new(),
            #[clock(m)]
            writer_reset: Synchroniser::new(1),
            #[clock(m)]
            write_position: Synchroniser::new(address_bits + 1),
            #[clock(m)]
            reader: Pointer::new(Side::Read, address_bits, true),
            ram: DualClockRam::new(1 << address_bits, bits),
            #[clock(m)]
            valid: Flop::new(),
        }
    }

    fn update() {
        /// A reset makes a pointer jump. The news leaves a clock before the jump, so the far side
        /// halts before it can act on it. The far pointer is cleared within 4 of its own clocks,
        /// while this side still ignores it.
        s_resetting = s_rst;
        m_resetting = m_rst;
        reader_reset.source = m_resetting;
        reader_reset.rst = false;
        writer_reset.source = s_resetting;
        writer_reset.rst = false;
        let s_halt = s_rst || reader_reset.result.any();
        let m_halt = m_rst || writer_reset.result.any();
        s_clear = s_halt;
        m_clear = m_halt;

        /// A word is written only after the news that it was read has crossed.
        let push = s_axis.tvalid && writer.allowed;
        s_axis.tready = writer.allowed;
        read_position.source = reader.position;
        read_position.rst = s_clear;
        writer.step = push;
        writer.halt = s_halt;
        writer.rst = s_clear;
        writer.other = read_position.result;
        ram.write_clock = s_clock;
        ram.write = push;
        ram.write_address = writer.address;
        ram.write_data = concat(
            s_axis.tcheck,
            s_axis.tuser,
            s_axis.tkeep,
            s_axis.tlast,
            s_axis.tdata,
        );

        /// A word is read only after the news that it was written has crossed. The RAM's register
        /// is the output.
        let pop = reader.allowed && (!valid || m_axis.tready);
        write_position.source = writer.position;
        write_position.rst = m_clear;
        reader.step = pop;
        reader.halt = m_halt;
        reader.rst = m_clear;
        reader.other = write_position.result;
        ram.read_clock = m_clock;
        ram.read = pop;
        ram.read_address = reader.address;
        valid = !m_rst && (reader.allowed || (valid && !m_axis.tready));
        m_axis.tvalid = valid;
        m_axis.tdata = ram.read_data.resize(m_axis.tdata.bits());
        m_axis.tlast = ram.read_data.get_bit(last_at);
        m_axis.tkeep = (ram.read_data >> keep_at).resize(m_axis.tkeep.bits());
        m_axis.tuser = (ram.read_data >> user_at).resize(m_axis.tuser.bits());
        m_axis.tcheck = ram.read_data >> check_at;
    }
}
