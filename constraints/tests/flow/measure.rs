use std::num::NonZeroUsize;

use orbitgate_constraints::{CellKind, Flow, Placement, PortAccess};

use crate::fixtures::{Fixture, flow};

const ONE_SEED: NonZeroUsize = NonZeroUsize::MIN;

#[test]
fn area_leaves_out_the_port_registers_and_placement_counts_them() {
    let measured = flow("hx8k")
        .measure(Fixture::running_xor(8).module(), ONE_SEED)
        .unwrap();
    let area = measured.area;
    assert_eq!(
        (area.luts, area.flip_flops, area.rams, area.carry_cells),
        (8, 8, 0, 0)
    );
    let placed = measured.placement.unwrap();
    // nextpnr may add a cell for each constant.
    assert!((24..=26).contains(&placed.logic_cells), "{placed:?}");
    assert_eq!(
        (placed.logic_cells_available, placed.port_access),
        (7680, PortAccess::Pins)
    );
}

#[test]
fn kept_copies_are_all_counted_and_placed() {
    // The body closes the top module, and the fixture closes the copy.
    let triple = Fixture::new(
        4,
        12,
        "copy a(clk, d, q[3:0]), b(clk, d, q[7:4]), c(clk, d, q[11:8]);
         endmodule
         (* keep_hierarchy *) module copy(input wire clk, input wire [3:0] d, output reg [3:0] q);
         always @(posedge clk) q <= q ^ d;",
    );
    for device in ["hx8k", "25f"] {
        let measured = flow(device).measure(triple.module(), ONE_SEED).unwrap();
        let area = measured.area;
        assert_eq!((area.luts, area.flip_flops), (12, 12), "{device}");
        assert!(measured.placement.unwrap().logic_cells >= 12, "{device}");
    }
}

#[track_caller]
fn assert_path_is_the_carry_chain(placed: &Placement) {
    let path = &placed.critical_path;
    let total: f64 = path.iter().map(|cell| cell.wire_ns + cell.cell_ns).sum();
    assert!((total - 1e3 / placed.fmax_mhz).abs() < 0.05, "{placed:#?}");
    let (first, last) = (&path[0], &path[path.len() - 1]);
    assert_eq!(
        (first.kind, last.kind),
        (CellKind::Register, CellKind::Register)
    );
    let (from, to) = (
        first.signal.as_deref().unwrap(),
        last.signal.as_deref().unwrap(),
    );
    assert!(
        from.starts_with("total[") || from.starts_with("d["),
        "{path:#?}"
    );
    assert!(to.starts_with("total[1"), "{path:#?}");
    assert!(
        path.iter()
            .filter(|cell| cell.kind == CellKind::Carry)
            .count()
            >= 8,
        "{path:#?}"
    );
}

#[test]
fn fmax_is_the_median_seed_and_the_path_is_that_seeds() {
    let measured = flow("hx8k")
        .measure(Fixture::adder().module(), Flow::DEFAULT_SEEDS)
        .unwrap();
    assert_eq!(measured.area.carry_cells, 15);
    let placed = measured.placement.unwrap();
    let mut seeds = placed.seed_fmax_mhz.clone();
    seeds.sort_by(f64::total_cmp);
    assert_eq!((seeds.len(), seeds[1]), (3, placed.fmax_mhz));
    assert_path_is_the_carry_chain(&placed);
}

#[test]
fn the_ecp5_counts_carry_cells_apart_from_luts() {
    let measured = flow("25f")
        .measure(Fixture::adder().module(), ONE_SEED)
        .unwrap();
    let area = measured.area;
    assert_eq!((area.luts, area.carry_cells, area.flip_flops), (1, 8, 16));
    assert_path_is_the_carry_chain(&measured.placement.unwrap());
}

#[test]
fn shift_chains_serve_once_the_pins_run_out() {
    let flow = flow("up5k");
    // The package has 39 pins, and the clock takes one.
    for (bits, access, cells) in [(19, PortAccess::Pins, 3), (20, PortAccess::ShiftChain, 5)] {
        let measured = flow
            .measure(Fixture::running_xor(bits).module(), ONE_SEED)
            .unwrap();
        let placed = measured.placement.unwrap();
        assert_eq!((measured.area.luts, placed.port_access), (bits, access));
        assert!(
            placed.logic_cells >= cells * bits,
            "registers were lost: {placed:?}"
        );
    }
}

#[test]
fn a_design_that_does_not_fit_says_by_how_much() {
    let measured = flow("up5k")
        .measure(Fixture::memory(32).module(), ONE_SEED)
        .unwrap();
    assert_eq!(measured.area.rams, 32);
    assert_eq!(
        measured.placement.unwrap_err().to_string(),
        "it needs 32 block RAMs and the device has 30: 2 too many"
    );
}
