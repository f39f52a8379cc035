//! What each port means, and the rules of the buses that they form.

use orbitgate_hdl::{Core, CoreKind, Port, PortDirection, Rtl};

use super::table;

const STREAM_RULES: &str = "
Streams are AXI4-Stream. A beat moves at an edge where `tvalid` and `tready` are both high, and holds
still until then. `m_axis_tvalid` never waits for `m_axis_tready`. The first byte is `tdata[7:0]`, and
its top bit is sent first. A frame starts on a fresh beat, and only the top lanes of its last beat may
be empty. Coded frames that do not end on a byte are packed with no gaps, and `m_axis_tlast` then
marks the beat that holds a frame's last symbol.
";

const TAKES_EMPTY_BEATS: &str = "
A frame's bytes may be followed by one more beat, with `s_axis_tlast` high and `s_axis_tkeep` = 0. The
core never sends such a beat.
";

const REFUSES_EMPTY_BEATS: &str = "
**Every beat must hold a byte.** This core does not take a last beat with `s_axis_tkeep` = 0, though
AXI4-Stream allows one, and would code what its lanes hold.
";

const BUS_RULES: &str = "
Buses are Wishbone B4, addressed by words. Requests are answered in order, each with `ack` or
`err`. `host_err` answers a read of an uncorrectable word, a partial write to one, and an address
beyond the end. A word that was never written is not valid: write it whole, or have the core zero it.
";

const PIPELINED: &str = "
**This core needs a pipelined master,** which lowers `stb` or moves on in the clock after each one in
which `stall` is low. A classic master, such as LiteX's, holds `stb` until `ack`: the core would take
its request several times, and later reads would give wrong words with no error. For such a master,
generate the core with `bus: wishbone_classic`.
";

const CLASSIC: &str = "
This core needs a classic master, which holds `cyc`, `stb` and its request until `ack` or `err`. A
request that is withdrawn before then is not answered, and happens whole or not at all.
";

const MEMORY_MASTER: &str = "
`mem_*` is a pipelined master. For a classic memory, drive `mem_stall` with the inverse of `mem_ack`.
";

pub fn section(core: &Core, rtl: &Rtl) -> String {
    let row = |port: &Port| {
        let direction = match port.direction {
            PortDirection::Input => "in",
            PortDirection::Output => "out",
        };
        let meaning = payload(core.kind(), &port.name).unwrap_or_else(|| meaning(&port.name));
        let name = format!("`{}`", port.name);
        [
            name,
            direction.into(),
            port.bits.to_string(),
            meaning.into(),
        ]
    };
    let empty_beats = match core
        .description()
        .inputs()
        .any(|x| x.takes_empty_last_beats)
    {
        true => TAKES_EMPTY_BEATS,
        false => REFUSES_EMPTY_BEATS,
    };
    let master = rtl.port("host_stall").map_or(CLASSIC, |_| PIPELINED);
    let rules = [
        ("m_axis_tlast", STREAM_RULES),
        ("s_axis_tkeep", empty_beats),
        ("host_cyc", BUS_RULES),
        ("host_cyc", master),
        ("mem_cyc", MEMORY_MASTER),
    ];
    let rules = rules.iter().filter(|(port, _)| rtl.port(port).is_some());
    let heads = ["Port", "Direction", "Bits", "Meaning"];
    table(heads, rtl.ports().iter().map(row)) + &String::from_iter(rules.map(|(_, text)| *text))
}

/// What a stream carries, where that is not simply frames.
fn payload(kind: &CoreKind, port: &str) -> Option<&'static str> {
    use CoreKind::*;
    const SAMPLE: &str = "A sample in two's complement: I in the low half, and Q in the high";
    Some(match (port, kind) {
        ("s_axis_tdata", Framer(_) | Transmitter(_)) => "Space packets, each with its header",
        ("s_axis_tlast", Framer(_) | Transmitter(_)) => "The last byte of a packet",
        ("s_axis_tdata", BeaconT018(_)) => "A message of 26 bytes: bits 1 to 202, and then zeros",
        ("s_axis_tdata", BeaconT001(core)) if !core.bch2() => {
            "A message from bit 25 on, in 11 or 15 bytes. The core overwrites bits 86 to 106 with BCH-1."
        }
        ("s_axis_tdata", BeaconT001(_)) => {
            "A message from bit 25 on, in 11 or 15 bytes. The core overwrites its BCH fields, \
             even where an orbitography message has data in place of BCH-2."
        }
        ("s_axis_tdata", Downlink(core)) if core.fecf() => "Transfer frames without their FECF",
        ("s_axis_tdata", Downlink(_)) => "Transfer frames of `frame_bytes`",
        ("m_axis_tdata", Downlink(_)) => "CADUs, or their symbols after a convolutional code",
        ("m_axis_tdata", BeaconT018(core)) if core.sampling().is_some() => SAMPLE,
        ("m_axis_tdata", BeaconT001(core)) if core.sampling().is_some() => SAMPLE,
        ("m_axis_tdata", BeaconT018(_)) => "The I chip in bit 0, and the Q chip in bit 1",
        ("m_axis_tdata", BeaconT001(_)) => {
            "Half a bit: 0 for plain carrier, 1 for +1.1 rad and 2 for -1.1 rad"
        }
        ("m_axis_tlast", BeaconT018(_) | BeaconT001(_)) => "The last beat of a burst",
        ("m_axis_tdata", Serialiser(_) | Transmitter(_)) => "A symbol, with the earlier bit on top",
        ("m_axis_tdata", Lfsr(_)) => "Chips. In each byte, the earliest is the top bit.",
        ("m_axis_tlast", Lfsr(_)) => "Always low",
        _ => return None,
    })
}

/// The bus that a port belongs to, and its signal within that bus.
pub fn on_a_bus(port: &str) -> Option<(&'static str, &str)> {
    let signal = |bus| Some((bus, port.strip_prefix(bus)?.strip_prefix('_')?));
    ["s_axis", "m_axis", "host", "csr", "mem"]
        .into_iter()
        .find_map(signal)
}

fn meaning(port: &str) -> &'static str {
    match on_a_bus(port).map_or(port, |(_, signal)| signal) {
        "clk" => "The clock, used on its rising edge",
        "rst" => "A synchronous reset, active high. One clock is enough.",

        "tdata" => "The bytes of a frame",
        "tkeep" => "The byte lanes that hold data",
        "tvalid" => "A beat is on offer.",
        "tready" => "The receiver can take a beat.",
        "tlast" => "The last beat of a frame",
        "tuser" => "High on the last beat of a frame that fails its check",
        "tdest" => "A packet's place in `virtual_channels`, read with its first byte",
        "frame_error" => "High for one clock for each frame of the wrong length",

        "ocf" => "The operational control field, read at `frame_start`",
        "secondary_header" => "The secondary header's data, top byte first, read at `frame_start`",
        "insert_zone" => "The insert zone, top byte first, read at `frame_start`",
        "frame_start" => "High for one clock for each frame",
        "packet_error" => "High for one clock for each packet with a wrong length or channel",

        "restart" => "Returns to the first beat of the sequence",
        "self_test" => "Asks for a self-test burst. It is read with a message's first byte.",
        "active" => "High while the beacon is activated. Low returns the schedule to its start.",
        "cancel" => "Starts the cancellation bursts",
        "seed" => "Different for each beacon. It is read while `rst` is high or `active` is low.",
        "fast_forward" => "Makes every clock a bit time, for simulation. Tie it low in hardware.",
        "sample_strobe" => "High for one clock at `sample_rate`",
        "chip_strobe" => "High for one clock at each chip, or for T.001 at each half bit",
        "q_strobe" => "High for one clock, half a chip after `chip_strobe`",
        "bit_strobe" => "High for one clock at each bit time",
        "burst" => "High for one clock when a burst is due",
        "cancelling" => "High from `cancel` until `active` falls",

        "encode_valid" | "decode_valid" => "A word is given in this clock.",
        "encoded_valid" | "decoded_valid" => "A result is there in this clock.",
        "encode_data" => "The data to encode",
        "encoded_word" => "Its codeword: the data, with the check bits above",
        "decode_word" => "The codeword to decode",
        "decoded_data" => "Its data, corrected",
        "error_single" => "High for one clock for a word with one wrong bit",
        "error_double" => "High for one clock for a word that cannot be corrected",
        "error_address" => "That word, while one of those two is high",
        "scrub_pass" => "High for one clock at the end of each scrub pass",
        "inject_enable" => "For tests: a write is stored with `inject_bits` flipped. Tie it low.",
        "inject_bits" => "The bits of the codeword to flip",
        "irq" => "High while a bit is set in both `EVENTS` and `IRQ_ENABLE`",

        "cyc" => "A bus cycle is under way.",
        "stb" => "A request is on offer.",
        "we" => "The request is a write.",
        "adr" => "The word's address",
        "sel" => "The bytes to write",
        "dat_w" => "The word to write",
        "dat_r" => "The word that was read, with `ack`",
        "ack" => "A request is done.",
        "err" => "A request has failed.",
        "stall" => "The request on offer is not taken.",
        _ => "",
    }
}
