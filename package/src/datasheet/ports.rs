//! The clocks, what each port means, and the rules of the streams and buses that they form.

use orbitgate_constraints::Constraints;
use orbitgate_hdl::description::{Bus, BusRole, Framing, Stream};
use orbitgate_hdl::{Description, Port, Rtl};

use crate::instance;
use crate::markdown::{table, text};

pub fn clocks(description: &Description, constraints: &Constraints) -> String {
    let rows = description.clocks.iter().zip(constraints.clocks());
    let rows = rows.map(|(domain, (clk, clock))| {
        let rate = match domain.hertz {
            Some(hertz) => format!("{hertz} Hz. The core works at no other."),
            None => format!("Any. The constraint is {clock} MHz."),
        };
        [format!("`{clk}`"), format!("`{}`", domain.rst()), rate]
    });
    let crossings = match description.clocks.len() {
        1 => "",
        _ => "\nThe clocks need not be related. Each port belongs to the one that its row names.\n",
    };
    table(["Clock", "Reset", "Rate"], rows) + crossings
}

pub fn section(rtl: &Rtl) -> String {
    let description = rtl.description();
    let row = |port: &Port| {
        let signal = description.signal(&port.name);
        let clock = description.domain(signal.as_ref().map_or("", |x| &x.clock));
        [
            format!("`{}`", port.name),
            instance::direction(port).into(),
            port.bits.to_string(),
            format!("`{}`", clock.clk()),
            text(signal.as_ref().map_or("", |x| &x.meaning)),
        ]
    };
    let rows = rtl.ports().iter().map(row);
    let ports = match description.clocks.len() {
        1 => table(
            ["Port", "Direction", "Bits", "Meaning"],
            rows.map(|[port, direction, bits, _, meaning]| [port, direction, bits, meaning]),
        ),
        _ => table(["Port", "Direction", "Bits", "Clock", "Meaning"], rows),
    };
    let paragraphs = stream_rules(description)
        .into_iter()
        .chain(description.inputs().filter_map(empty_beats))
        .chain(description.buses.first().map(|_| BUS_RULES.into()))
        .chain(description.buses.chunk_by(is_alike).map(bus_rules))
        .chain(description.notes.iter().map(|note| text(note)));
    ports + &String::from_iter(paragraphs.map(|paragraph| format!("\n{paragraph}\n")))
}

fn stream_rules(description: &Description) -> Option<String> {
    description.streams.first()?;
    let packed = description.streams.iter();
    let packed = packed.filter(|x| x.framing == Framing::Packed).map(|stream| {
        let (name, last) = (&stream.name, stream.port("tlast"));
        format!(
            "\n\nOn `{name}`, frames that do not end on a byte are packed with no gaps. Every beat is \
             full, and\n`{last}` marks the beat that holds a frame's last symbol."
        )
    });
    Some(format!(
        "Streams are AXI4-Stream. A beat moves at an edge where `tvalid` and `tready` are both high, and \
         holds\nstill until then. `tvalid` never waits for `tready`. The first byte is `tdata[7:0]`, and \
         its top bit is\nsent first. A frame starts on a fresh beat, and only the top lanes of its last \
         beat may be empty.{}",
        String::from_iter(packed)
    ))
}

fn empty_beats(stream: &Stream) -> Option<String> {
    let (keep, last) = (stream.port("tkeep"), stream.port("tlast"));
    (stream.keep_bits > 0).then(|| match stream.takes_empty_last_beats {
        true => format!(
            "A frame's bytes may be followed by one more beat, with `{last}` high and `{keep}` = 0. \
             The\ncore never sends such a beat."
        ),
        false => format!(
            "**Every beat must hold a byte.** This core does not take a last beat with `{keep}` = 0, \
             though\nAXI4-Stream allows one, and would code what its lanes hold."
        ),
    })
}

const BUS_RULES: &str = "Buses are Wishbone B4, addressed by words. Requests are answered in order, \
    each with `ack` or `err`.";

/// Whether one paragraph serves both.
fn is_alike(a: &Bus, b: &Bus) -> bool {
    [a.role, b.role] == [BusRole::Slave; 2] && a.protocol == b.protocol
}

fn bus_rules(alike: &[Bus]) -> String {
    let name = Vec::from_iter(alike.iter().map(|bus| &*bus.name)).join("_*` and `");
    let bus = &alike[0];
    let (stall, ack) = (bus.port("stall"), bus.port("ack"));
    match (bus.role, bus.is_classic()) {
        (BusRole::Slave, false) => format!(
            "**The master of `{name}_*` must be pipelined.** It lowers `stb` or moves on in the clock after \
             each one in\nwhich `stall` is low. A classic master, such as LiteX's, holds `stb` until \
             `ack`: the core would take\nits request several times, and later reads would give wrong \
             words with no error."
        ),
        (BusRole::Slave, true) => format!(
            "The master of `{name}_*` must be classic. It holds `cyc`, `stb` and its request until `ack` or \
             `err`."
        ),
        (BusRole::Master, false) => format!(
            "`{name}_*` is a pipelined master. For a classic memory, drive `{stall}` with the inverse of \
             `{ack}`."
        ),
        (BusRole::Master, true) => {
            format!("`{name}_*` is a classic master, which holds each request until `{ack}`.")
        }
    }
}
