//! The library's FIFOs, under the scenarios that every stream core gets.

use orbitgate_kit::prelude::*;

use crate::blocks::Each;
use crate::{checks, passes};

const UNCHANGED: Each = Each(|frame, out| out.send(frame), 1..=600);

#[test]
fn the_fifo_of_one_clock_passes_with_all_the_evidence() {
    let fifo = Core::block("fifo", || Fifo::new(Shape::bytes(2), 16)).unwrap();
    let report = passes(
        &fifo.with_frame_model(UNCHANGED).unwrap(),
        &Checks::with_evidence(20),
    );
    assert_eq!(report.notes, [""; 0]);
}

#[test]
fn the_fifo_of_two_clocks_passes_at_every_ratio() {
    let fifo = Core::block("fifo", || DualClockFifo::new(Shape::bytes(1), 16)).unwrap();
    let fifo = fifo.with_frame_model(UNCHANGED).unwrap();
    let clocks = Vec::from_iter(fifo.description().clocks.iter().map(|x| x.clk()));
    assert_eq!(clocks, ["s_clk", "m_clk"]);
    let all = |x: &mut Checks| (x.netlist, x.coverage, x.prove) = (true, true, true);
    let report = passes(&fifo, &checks(all));
    assert!(
        report.to_string().contains("if all the clocks are one"),
        "{report}"
    );
    assert!(fifo.synth("hx8k").unwrap().area.rams > 0);
}
