//! The shortest reset leaves no unknown value in a block with two clocks.

use std::fs;

use orbitgate_hdl::PortDirection;
use orbitgate_hdl::blocks::prelude::*;

use super::clocks::PERIODS;
use super::hardware;
use crate::{run, save};

/// Every other input is high. Prints whether each domain's `flags` were ever unknown after its
/// reset, and whether the output's ever rose.
fn bench(block: &dyn Block, flags: [&str; 2], periods: [usize; 2]) -> String {
    let rtl = hardware(block).rtl();
    let connections = Vec::from_iter(rtl.ports().iter().map(|port| {
        let name = &port.name;
        match port.direction {
            _ if name.ends_with("_clk") || name.ends_with("_rst") => format!(".{name}({name})"),
            PortDirection::Input => format!(".{name}({{{}{{1'b1}}}})", port.bits),
            PortDirection::Output => format!(".{name}()"),
        }
    }));
    let slowest = periods[0].max(periods[1]);
    let domains = ["s", "m"].into_iter().zip(flags).zip(periods);
    let domains = String::from_iter(domains.map(|((side, flag), period)| {
        let edges = (4 * slowest).div_ceil(period);
        format!(
            "reg {side}_clk = 0, {side}_rst = 1;
            always #{period} {side}_clk = !{side}_clk;
            initial begin repeat ({edges}) @(posedge {side}_clk); {side}_rst <= 0; end
            always @(posedge {side}_clk) if (!{side}_rst && block.{flag} === 1'bx) unknown = 1;\n"
        )
    }));
    let text = format!(
        "module bench;
            reg unknown = 0, rose = 0;
            {domains}
            top block ({});
            always @(posedge m_clk) if (!m_rst && block.{}) rose = 1;
            initial begin #{} $write(\"%b%b\", unknown, rose); $finish(0); end
        endmodule",
        connections.join(", "),
        flags[1],
        60 * slowest
    );
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("bench.v"), text).unwrap();
    run(
        folder,
        "iverilog",
        &["-o", "bench", "bench.v", &save(folder, &rtl)],
    );
    run(folder, "vvp", &["bench"])
}

#[test]
fn the_handshakes_are_known_from_the_end_of_the_reset() {
    let fifo = DualClockFifo::new(Shape::bytes(1), 16);
    let cases: [(&dyn Block, _); 3] = [
        (&fifo, ["s_axis_tready", "m_axis_tvalid"]),
        (&PulseSynchroniser::new(), ["s_ready", "m_pulse"]),
        (&WordSynchroniser::new(8), ["s_ready", "m_valid"]),
    ];
    for (block, flags) in cases {
        for periods in PERIODS {
            assert_eq!(bench(block, flags, periods), "01", "{flags:?} {periods:?}");
        }
    }
}
