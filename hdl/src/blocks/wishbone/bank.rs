//! Control and status registers, made from their map.

use super::cell::{Cell, width};
use super::map_rules::checked;
use crate::blocks::mark::Marks;
use crate::blocks::prelude::*;
use crate::description::registers::{self, Access};

const WHOLE_WORD: usize = u32::MAX as usize;

/// A Wishbone slave that holds the registers of a map. It answers each request in the next clock,
/// and never stalls.
///
/// Its arrays take a register of the map as their index. A word in them ends with the register's
/// highest field. `FIELD.get(word)` and `FIELD.put(value)` read and place a field.
///
/// | Access | The bus | The parent |
/// |---|---|---|
/// | `Read` | A write gets `err`. | Drives `status`. |
/// | `ReadWrite` | Writes the bytes that `sel` chooses. | Reads `value`. |
/// | `WriteOneToClear` | Clears the bits that it writes as ones. | Drives `set`, which wins over a clear, and reads `value`. |
/// | `Command` | Reads zero. Bytes that a write leaves out are zeros. | Acts on `value` when `written` is high. |
///
/// An address with no register gets `err`. Bits in no field read as zero.
///
/// ```
/// # use orbitgate_hdl::blocks::prelude::*;
/// mod map {
///     orbitgate_hdl::blocks::prelude::register_map! {
///         fields {
///             RUN [0, 1] "Counts."
///             STEP [8, 4] = 1 "What each clock adds."
///             TICKS [0, 16] "It wraps."
///             FULL [0, 1] "The count was all ones."
///         }
///         registers {
///             0 CONTROL ReadWrite [RUN STEP] "How to count."
///             1 COUNT Read [TICKS] "The count."
///             2 EVENTS WriteOneToClear [FULL] "What has happened."
///             3 LOAD Command [TICKS] "Sets the count."
///         }
///     }
/// }
///
/// #[block]
/// impl Timer {
///     fn new() -> Self {
///         let shape = WishboneShape::of_registers(map::ALL);
///         Self {
///             csr: WishboneSlave::new(shape),
///             irq: Output::bit(),
///             bank: RegisterBank::new(shape),
///             count: Register::new(16),
///         }
///     }
///
///     fn update() {
///         connect(csr, bank.bus);
///         if rst {
///             count = 0;
///         } else if bank.written[map::LOAD] {
///             count = bank.value[map::LOAD];
///         } else if map::RUN.get(bank.value[map::CONTROL]).any() {
///             count += map::STEP.get(bank.value[map::CONTROL]);
///         }
///         bank.status[map::COUNT] = count;
///         bank.set[map::EVENTS] = map::FULL.put(count.all());
///         irq = bank.value[map::EVENTS].any();
///     }
/// }
/// # orbitgate_hdl::verilog::Hardware::try_new("timer", "", &Timer::new()).unwrap();
/// ```
#[block]
impl RegisterBank {
    /// The bank for a shape from [`WishboneShape::of_registers`], pipelined or classic.
    ///
    /// Addresses are below 1024. Names are in capitals, and differ. Fields lie within 32 bits, do
    /// not overlap, and hold their reset values.
    pub fn new(shape: WishboneShape) -> Self {
        let (map, is_legal) = checked(shape.registers());
        let end = map.iter().map(|register| register.address + 1).max();
        let at = |address| map.iter().find(|register| register.address == address);
        let places = || (0..end.unwrap_or(0)).map(at);
        let inputs = |access| places().map(move |it| Input::new(width(it, Some(access))));
        let flags = |test: fn(&registers::Register) -> bool| {
            Vec::from_iter(places().map(|it| Flag::new(it.is_some_and(test))))
        };
        // Every array takes these names, so each must be one that goes by address.
        let label = |marks: Marks, register: &registers::Register| {
            let (index, name) = (register.address.to_string(), register.name.to_lowercase());
            marks.with(Mark::Label { index, name })
        };
        let address = |address| Literal::new(Word::new(shape.address_bits(), address));
        Self {
            /// The requests.
            bus: WishboneSlave::new(shape),
            /// Each register's fields. Those of a `Command` are what was last written.
            value: Vec::<Output>::from_iter(places().map(|it| Output::new(width(it, None)))),
            /// High in the clock after a write of at least one byte, when `value` shows it.
            written: Output::bit_array(places().len()),
            /// What a `Read` register holds.
            status: inputs(Access::Read).collect::<Vec<Input>>(),
            /// The bits of a `WriteOneToClear` register to set at the next edge.
            set: inputs(Access::WriteOneToClear).collect::<Vec<Input>>(),
            title: Title::new(
                "register_bank",
                format!("Control and status registers on Wishbone. {}", latency(1)),
            ),
            is_legal: is_legal as Requirement,
            labels: map.iter().fold(Marks::default(), label) as Marks,
            is_classic: Flag::new(shape.is_classic()),
            is_mapped: flags(|_| true) as Vec<Flag>,
            has_bits: flags(|it| it.mask() != 0) as Vec<Flag>,
            is_status: flags(|it| it.access == Access::Read) as Vec<Flag>,
            is_events: flags(|it| it.access == Access::WriteOneToClear) as Vec<Flag>,
            is_command: flags(|it| it.access == Access::Command) as Vec<Flag>,
            address: (0..places().len()).map(address).collect::<Vec<Literal>>(),
            csr: places().map(Cell::new).collect::<Vec<Cell>>(),
            chosen: LaneMask::new(shape.lanes()),
            done: Flop::new(),
            failed: Flop::new(),
            answer: Register::new(registers::BITS),
        }
    }

    fn update() {
        /// A request is answered in the next clock, unless the master has given up.
        let request = bus.cyc && bus.stb && !(is_classic && (done || failed));
        let wanted = bus.cyc && (bus.stb || !is_classic);
        let mut allowed = false;
        answer = 0;
        for i in 0..csr.len() {
            if is_mapped[i] {
                allowed |= bus.adr == address[i] && !(is_status[i] && bus.we);
            }
            if has_bits[i] && !is_command[i] && bus.adr == address[i] {
                answer = csr[i].value;
            }
        }
        done = !rst && request && allowed;
        failed = !rst && request && !allowed;
        bus.stall = false;
        bus.ack = done && wanted;
        bus.err = failed && wanted;
        bus.dat_r = answer;

        /// A write reaches the bytes that sel chooses.
        let writing = request && bus.we && bus.sel.any();
        chosen.data = WHOLE_WORD;
        chosen.keep = bus.sel;
        let lanes: Word = chosen.result;
        let ones = bus.dat_w & lanes;
        for i in 0..csr.len() {
            csr[i].write = writing && bus.adr == address[i];
            csr[i].lanes = lanes;
            csr[i].ones = ones;
            if is_mapped[i] {
                written[i] = csr[i].written;
            }
            if has_bits[i] {
                value[i] = csr[i].value;
                if is_status[i] {
                    csr[i].status = status[i];
                } else if is_events[i] {
                    csr[i].set = set[i];
                }
            }
        }
    }
}
