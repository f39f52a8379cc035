//! The registers' Wishbone slave, which takes one request at a time.

use crate::blocks::prelude::*;
use crate::cores::HostBus;
use crate::cores::mass_memory::registers::ADDRESS_BITS;

#[block]
impl CsrPort {
    pub fn new(bus: HostBus) -> Self {
        Self {
            bus: WishboneSlave::new(bus.shape(ADDRESS_BITS, 32)),
            /// The request, which holds until it is answered.
            address: Output::new(ADDRESS_BITS),
            writes: Output::bit(),
            data: Output::new(32),
            /// Whether the request is legal. It is read in the request's second clock.
            legal: Input::bit(),
            /// A legal request is being served, until `served`.
            serving: Output::bit(),
            served: Input::bit(),
            result: Input::new(32),
            classic: Flag::new(bus.is_classic()),
            busy: Flop::new(),
            wanted: Flop::new(),
            held_address: Register::new(ADDRESS_BITS),
            held_write: Flop::new(),
            held_data: Register::new(32),
            whole: Flop::new(),
            arrived: Flop::new(),
            judging: Flop::new(),
            accepted: Flop::new(),
            acking: Flop::new(),
            refusing: Flop::new(),
            answer: Register::new(32),
        }
    }

    fn update() {
        /// A request is held, decoded, judged, served and answered: at least a clock each.
        let takes = bus.cyc && bus.stb && !busy;
        bus.stall = busy;
        if !busy {
            held_address = bus.adr;
            held_write = bus.we;
            held_data = bus.dat_w;
            whole = !bus.we || bus.sel.all();
        }
        address = held_address;
        writes = held_write;
        data = held_data;
        serving = accepted;
        if rst {
            busy = false;
            arrived = false;
            judging = false;
            accepted = false;
            acking = false;
            refusing = false;
        } else {
            busy = takes || (busy && !acking && !refusing);
            arrived = takes;
            judging = arrived;
            accepted = (judging && legal && whole) || (accepted && !served);
            acking = accepted && served;
            refusing = judging && !(legal && whole);
        }

        /// If csr_cyc falls, the request finishes unanswered.
        let in_cycle = bus.cyc && (bus.stb || !classic);
        wanted = in_cycle && (wanted || !busy);
        answer = if accepted && served && !rst {
            result
        } else {
            0
        };
        bus.dat_r = answer;
        bus.ack = acking && wanted && in_cycle;
        bus.err = refusing && wanted && in_cycle;
    }
}
