//! Verilator has no unknown value. In Icarus, one clock of reset must keep X off the outputs.

use orbitgate_hdl::{Core, CoreKind, PortDirection, Rtl};

use crate::{cores, run, save};

/// The bench for a core's ports, and the macros that it needs.
fn bench(core: &Core, rtl: &Rtl) -> (&'static str, String) {
    let bits = |port| rtl.port(port).map_or(0, |port| port.bits);
    let outputs = (rtl.ports().iter()).filter(|port| port.direction == PortDirection::Output);
    let outputs: Vec<_> = outputs.map(|port| port.name.as_str()).collect();
    let outputs = outputs.join(", ");
    // A beacon takes only whole messages, and reaches its parity late.
    let (frame, cycles) = match core.kind() {
        CoreKind::Lfsr(_) | CoreKind::BeaconTimer(_) => {
            let outputs = outputs.replace("m_axis_tdata", "m_axis_tvalid ? m_axis_tdata : 1'b0");
            let macros = format!("`define OUTPUTS {{{outputs}}}\n");
            return (include_str!("four_state_source.v"), macros);
        }
        CoreKind::Edac(_) => {
            let [data, code] = ["encode_data", "decode_word"].map(bits);
            let macros = format!("`define DATA {data}\n`define CODE {code}\n");
            return (include_str!("four_state_edac.v"), macros);
        }
        CoreKind::ScrubbedRam(_) | CoreKind::MassMemory(_) => {
            let [address, data] = ["host_adr", "host_dat_w"].map(bits);
            let code = bits("mem_dat_w") + bits("inject_bits");
            let kind = rtl.port("mem_cyc").map_or("INTERNAL", |_| "EXTERNAL");
            let macros = format!(
                "`define ADDRESS {address}\n`define DATA {data}\n`define CODE {code}\n`define {kind}\n"
            );
            return (include_str!("four_state_memory.v"), macros);
        }
        CoreKind::Framer(_) | CoreKind::Transmitter(_) => {
            let (dest, extra) = (
                bits("s_axis_tdest"),
                bits("secondary_header") + bits("insert_zone"),
            );
            let macros = format!(
                "`define TDEST_BITS {dest}\n`define EXTRA_BITS {}\n",
                extra.max(1)
            );
            return (include_str!("four_state_packets.v"), macros);
        }
        CoreKind::BeaconT018(core) if core.sampling().is_none() => (26, 55_000),
        CoreKind::BeaconT018(_) => (26, 1000),
        CoreKind::BeaconT001(_) => (15, 6000),
        _ => (0, 1000),
    };
    let error = rtl.port("frame_error").map_or("1'b0", |port| &port.name);
    let macros = format!(
        "`define LANES {}\n`define FRAME {frame}\n`define CYCLES {cycles}\n\
         `define BEAT {{{outputs}}}\n`define ERROR {error}\n",
        bits("s_axis_tdata") / 8
    );
    (include_str!("four_state.v"), macros)
}

#[test]
fn no_unknown_bit_leaves_a_core() {
    let folder = tempfile::tempdir().unwrap();
    for core in cores().cores() {
        let rtl = core.rtl();
        let connections: Vec<_> = rtl
            .ports()
            .iter()
            .map(|port| format!(".{0}({0})", port.name))
            .collect();
        let wires: String = (rtl.ports().iter())
            .filter(|port| port.direction == PortDirection::Output)
            .map(|port| format!("wire [{}:0] {};\n", port.bits - 1, port.name))
            .collect();
        // A classic master learns that its request was taken from the answer.
        let is_classic = |bus: &&str| {
            rtl.port(&format!("{bus}_stb")).is_some() && rtl.port(&format!("{bus}_stall")).is_none()
        };
        let stall = |bus| format!("wire {bus}_stall = !{bus}_ack && !{bus}_err;\n");
        let stalls: String = ["host", "csr"]
            .into_iter()
            .filter(is_classic)
            .map(stall)
            .collect();
        let instance = format!(
            "{wires}{stalls}{} core ({});\n",
            rtl.top(),
            connections.join(", ")
        );
        std::fs::write(folder.path().join("core.vh"), instance).unwrap();
        let (bench, macros) = bench(core, &rtl);
        std::fs::write(folder.path().join("bench.v"), macros + bench).unwrap();
        let file = save(folder.path(), &rtl);
        run(folder.path(), "iverilog", &["-g2005", "bench.v", &file]);
        let said = run(folder.path(), "vvp", &["-n", "a.out"]);
        assert_eq!(said.lines().next(), Some("clean"), "{}", core.name());
    }
}
