//! A testbench in plain Verilog, and its two files of vectors.
//!
//! The `.v` files here drive and judge a protocol. Around them goes what depends on the core: its
//! signals, and the wires between them and the columns of the vectors.

use orbitgate_cosim::vectors::{Protocol, Table, Vectors};
use orbitgate_hdl::{PortDirection, Rtl};

use crate::{CREDIT, instance};

const INDENT: &str = "    ";

/// The ending of each file's name, and its text.
pub fn files(rtl: &Rtl, vectors: &Vectors) -> [(&'static str, String); 3] {
    let top = rtl.top();
    let (stimulus, expected) = (&vectors.stimulus, &vectors.expected);
    [
        ("_tb.v", bench(rtl, vectors)),
        (
            "_stimulus.hex",
            hex(stimulus, &format!("What {top}_tb sends")),
        ),
        ("_expected.hex", hex(expected, "The golden model's answers")),
    ]
}

/// A protocol's bench, its constants, and the signals that it needs of a core that may lack them.
struct Bench {
    body: String,
    constants: Vec<(&'static str, usize)>,
    /// Each with what stands for it then, or with nothing if the bench drives it.
    optional: &'static [(&'static str, &'static str)],
}

impl Bench {
    fn new(rtl: &Rtl, protocol: Protocol) -> Self {
        let bits = |port| rtl.port(port).map_or(0, |port| port.bits);
        match protocol {
            Protocol::Stream {
                endless,
                free_running,
                pulses,
            } => Self {
                body: include_str!("stream.v").into(),
                constants: vec![
                    ("ENDLESS", endless.into()),
                    ("FREE_RUNNING", free_running.into()),
                    ("HAS_FRAME_START", bits("frame_start")),
                    ("ERROR_PULSES", pulses),
                ],
                optional: &[
                    ("s_axis_tvalid", ""),
                    ("s_axis_tready", "1'b0"),
                    ("m_axis_tlast", "1'b0"),
                    ("frame_start", "1'b0"),
                    ("frame_error", "1'b0"),
                    ("packet_error", "1'b0"),
                ],
            },
            Protocol::Edac => Self {
                body: include_str!("edac.v").into(),
                constants: vec![("CODEWORD_BITS", bits("decode_word"))],
                optional: &[],
            },
            Protocol::Memory => Self {
                body: include_str!("memory.v").to_owned()
                    + match rtl.port("mem_stb") {
                        Some(_) => include_str!("mass_memory.v"),
                        None => include_str!("scrubbed_ram.v"),
                    },
                constants: vec![
                    ("ADDRESS_BITS", bits("host_adr")),
                    ("DATA_BITS", bits("host_dat_w")),
                    ("CODEWORD_BITS", bits("mem_dat_w") + bits("inject_bits")),
                ],
                // A classic master learns that its request was taken from the answer.
                optional: match rtl.port("csr_stb") {
                    Some(_) => &[
                        ("host_stall", "!host_ack && !host_err"),
                        ("csr_stall", "!csr_ack && !csr_err"),
                    ],
                    None => &[("host_stall", "!host_ack && !host_err")],
                },
            },
            Protocol::Timer { clock_hz } => Self {
                body: include_str!("timer.v").into(),
                constants: vec![("CLOCK_HZ", clock_hz)],
                optional: &[
                    ("q_strobe", "1'b0"),
                    ("sample_strobe", "1'b0"),
                    ("cancelling", "1'b0"),
                ],
            },
        }
    }
}

fn bench(rtl: &Rtl, vectors: &Vectors) -> String {
    let (top, bench) = (rtl.top(), Bench::new(rtl, vectors.protocol));
    let (stimulus, expected) = (&vectors.stimulus, &vectors.expected);
    let sizes = [
        ("STIMULUS_ROWS", stimulus.rows.len()),
        ("STIMULUS_BITS", row_bits(stimulus)),
        ("EXPECTED_ROWS", expected.rows.len()),
        ("EXPECTED_BITS", row_bits(expected)),
    ];
    let constant = |(name, value): &(_, _)| format!("{INDENT}localparam {name} = {value};\n");
    let constants: String = sizes.iter().chain(&bench.constants).map(constant).collect();

    let mut signals = instance::wires(rtl, INDENT, &["clk", "rst"]);
    for (name, stand_in) in bench.optional.iter().filter(|x| rtl.port(x.0).is_none()) {
        let equals = if stand_in.is_empty() { "" } else { " = " };
        signals +=
            &format!("{INDENT}wire {name}{equals}{stand_in}; // The core has no such port.\n");
    }
    let mut wiring = String::new();
    for (name, bits, range) in fields(stimulus) {
        wiring += &match rtl.port(name) {
            Some(_) => format!("{INDENT}assign {name} = offer{range};\n"),
            None => format!(
                "{INDENT}wire {}{name} = offer{range};\n",
                instance::range(bits)
            ),
        };
    }
    wiring += &match vectors.protocol {
        Protocol::Stream { .. } => beat(rtl, expected),
        _ => String::from_iter(fields(expected).map(|(name, bits, range)| {
            format!(
                "{INDENT}wire {}due_{name} = due{range};\n",
                instance::range(bits)
            )
        })),
    };
    let driven = format!("{wiring}{}", bench.body);
    wiring += &held_inputs(rtl, vectors, &driven);

    format!(
        "// A self-checking testbench for {top}. It ends with PASS, or with FAIL and an error status.\n\
         // {CREDIT}. Run it in this folder, or add +vectors=FOLDER:\n//\n\
         //   iverilog -o {top}.vvp {top}_tb.v {top}.v && vvp {top}.vvp\n\
         //   (or) verilator --binary {top}_tb.v {top}.v && obj_dir/V{top}_tb\n\n\
         // Any timescale suits it.\n\
         /* verilator lint_save */\n/* verilator lint_off TIMESCALEMOD */\n\
         `default_nettype none\n\nmodule {top}_tb;\n\
         {INDENT}localparam CORE = \"{top}\";\n{constants}\n{}\n{signals}\n{}\n{wiring}\n{}\
         endmodule\n\n`default_nettype wire\n/* verilator lint_restore */\n",
        include_str!("common.v"),
        instance::instance(rtl, INDENT),
        bench.body,
    )
}

/// Gives its constant value to each input that the `driven` text does not assign.
fn held_inputs(rtl: &Rtl, vectors: &Vectors, driven: &str) -> String {
    let inputs = rtl.ports().iter().filter(|port| {
        let is_driven = driven.contains(&format!("assign {} =", port.name));
        port.direction == PortDirection::Input
            && !is_driven
            && !["clk", "rst"].contains(&&*port.name)
    });
    let mut text = String::new();
    for port in inputs {
        let held = vectors.held.iter().find(|(name, _)| *name == port.name);
        let bytes = held.map_or(&[0][..], |(_, bytes)| bytes).iter().rev();
        let digits: String = bytes.map(|byte| format!("{byte:02x}")).collect();
        let digits = &digits[digits.len().saturating_sub(port.bits.div_ceil(4))..];
        text += &format!("{INDENT}assign {} = {}'h{digits};\n", port.name, port.bits);
    }
    text
}

/// The beat on offer in the form of a row, with zeros in its empty lanes.
fn beat(rtl: &Rtl, expected: &Table) -> String {
    let mut parts = Vec::new();
    for &(name, bits) in expected.columns.iter().rev() {
        let padding = bits.next_multiple_of(4) - bits;
        parts.extend((padding > 0).then(|| format!("{padding}'d0")));
        match rtl.port("m_axis_tkeep").filter(|_| name == "m_axis_tdata") {
            None => parts.push(name.into()),
            Some(keep) => parts.extend(
                (0..keep.bits)
                    .rev()
                    .map(|lane| format!("m_axis_tkeep[{lane}] ? {name}[{} +: 8] : 8'd0", 8 * lane)),
            ),
        }
    }
    let parts = parts.join(&format!(",\n{INDENT}{INDENT}"));
    format!("{INDENT}wire [EXPECTED_BITS-1:0] beat = {{\n{INDENT}{INDENT}{parts}\n{INDENT}}};\n")
}

/// Each column's name, bits and place in a row. A column starts on a fresh hex digit.
fn fields(table: &Table) -> impl Iterator<Item = (&'static str, usize, String)> {
    table.columns.iter().scan(0, |next, &(name, bits)| {
        let low = std::mem::replace(next, *next + bits.next_multiple_of(4));
        let range = match bits {
            1 => format!("[{low}]"),
            _ => format!("[{}:{low}]", low + bits - 1),
        };
        Some((name, bits, range))
    })
}

fn row_bits(table: &Table) -> usize {
    let bits = table
        .columns
        .iter()
        .map(|(_, bits)| bits.next_multiple_of(4));
    bits.sum::<usize>().max(4)
}

/// For `$readmemh`. The closing row lets the bench tell a whole file from a short or missing one.
fn hex(table: &Table, title: &str) -> String {
    let names = Vec::from_iter(table.columns.iter().rev().map(|&(name, _)| name));
    let mut text = format!("// {title}. {CREDIT}.\n// Columns: {}\n", names.join(", "));
    for row in &table.rows {
        let cell = |(value, (_, bits)): (&u128, &(_, usize))| {
            format!("{value:0digits$x}", digits = bits.div_ceil(4))
        };
        text += &Vec::from_iter(row.iter().zip(&table.columns).rev().map(cell)).join("_");
        text += "\n";
    }
    text + &"f".repeat(row_bits(table) / 4) + " // The end\n"
}
