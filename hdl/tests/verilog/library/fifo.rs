//! Both FIFOs against a queue.

use std::collections::VecDeque;

use fastrand::Rng;
use orbitgate_hdl::blocks::prelude::*;
use orbitgate_hdl::verilog::{Hardware, Simulator};

use super::clocks::{Clocks, PERIODS};
use super::{hardware, is_high, linted};

fn shape() -> Shape {
    Shape::bytes(2).with_user(3).with_check(4)
}
const SIGNALS: [&str; 5] = ["tdata", "tlast", "tkeep", "tuser", "tcheck"];

/// Beat `number` has that as its data, so no two are alike.
fn beat(number: u128) -> [u128; 5] {
    let noise = u128::from(Rng::with_seed(number as u64).u16(..));
    let [last, keep, user, check] = [noise & 1, noise >> 1 & 3, noise >> 3 & 7, noise >> 12];
    [number, last, keep, user, check]
}

/// Both ends of the stream, with the beats that are between them.
#[derive(Default)]
struct Bench {
    queue: VecDeque<u128>,
    sent: u128,
    received: usize,
    offering: bool,
    /// The output was valid and not taken at the last edge.
    stalled: Option<u128>,
    /// A reset may have dropped the beats below this one.
    safe_from: u128,
    most_held: usize,
}

impl Bench {
    /// Call it before an edge of the input's clock.
    fn watch_input(&mut self, simulator: &Simulator) {
        if self.offering && is_high(simulator, "s_axis_tready") {
            self.queue.push_back(self.sent);
            (self.sent, self.offering) = (self.sent + 1, false);
            self.most_held = self.most_held.max(self.queue.len());
        }
    }

    fn watch_output(&mut self, simulator: &Simulator, rst: bool) {
        let seen = SIGNALS.map(|name| simulator.get(&format!("m_axis_{name}")));
        let offered = is_high(simulator, "m_axis_tvalid").then_some(seen[0]);
        assert!(self.stalled.is_none() || offered == self.stalled);
        let is_taken = is_high(simulator, "m_axis_tready");
        self.stalled = offered.filter(|_| !is_taken && !rst);
        if let Some(number) = offered.filter(|_| is_taken) {
            let is_dropped = |old: &mut u128| *old < number.min(self.safe_from);
            while self.queue.pop_front_if(is_dropped).is_some() {}
            assert_eq!(Some(seen), self.queue.pop_front().map(beat));
            self.received += 1;
        }
    }

    fn offer(&mut self, simulator: &mut Simulator, wants: bool) {
        self.offering |= wants;
        simulator.set("s_axis_tvalid", self.offering);
        for (name, value) in SIGNALS.into_iter().zip(beat(self.sent)) {
            let value = if self.offering { value } else { !value };
            simulator.set(&format!("s_axis_{name}"), value);
        }
    }
}

/// The chances in 8 that the source offers and the sink takes. They fill it, drain it and mix.
fn loads(step: usize) -> [u8; 2] {
    [[8, 1], [1, 8], [4, 4], [8, 8], [8, 0], [7, 6]][step / 150 % 6]
}

fn one_clock(depth: usize, steps: usize, resets: bool, load: fn(usize) -> [u8; 2]) -> Bench {
    let mut simulator = hardware(&Fifo::new(shape(), depth)).simulator();
    let (mut bench, mut random) = (Bench::default(), Rng::with_seed(depth as u64));
    for step in 0..steps + depth + 8 {
        let [offers, takes] = if step < steps { load(step) } else { [0, 8] };
        let rst = step == 0 || resets && random.u8(..60) == 0;
        simulator.set("rst", rst);
        bench.offer(&mut simulator, random.u8(..8) < offers);
        simulator.set("m_axis_tready", random.u8(..8) < takes);
        simulator.settle();
        bench.watch_output(&simulator, rst);
        bench.watch_input(&simulator);
        if rst {
            bench.queue.clear();
        }
        simulator.tick();
    }
    assert_eq!(bench.queue, [0; 0]);
    bench
}

/// Runs for `steps` cycles of the slower clock, of which the last 100 have no reset, and drains.
fn two_clocks(
    fifo: &Hardware,
    periods: [usize; 2],
    steps: usize,
    resets: bool,
    load: fn(usize) -> [u8; 2],
) -> Bench {
    let (mut simulator, mut bench) = (fifo.simulator(), Bench::default());
    let mut random = Rng::with_seed((periods[0] * 100 + periods[1]) as u64);
    let mut clocks = Clocks::new(periods, &mut random);
    let mut unsafe_until = 0;
    while clocks.now < (steps + 50) * clocks.slowest() {
        let rose = clocks.approach(&mut simulator);
        let step = clocks.now / clocks.slowest();
        let [offers, takes] = if step < steps { load(step) } else { [0, 8] };
        if rose[1] {
            bench.watch_output(&simulator, clocks.in_reset()[1]);
        }
        if rose[0] {
            bench.watch_input(&simulator);
        }
        if clocks.now < unsafe_until {
            bench.safe_from = bench.sent;
        }
        clocks.tick(&mut simulator);
        if rose[0] {
            bench.offer(&mut simulator, step >= 4 && random.u8(..8) < offers);
        }
        if rose[1] {
            simulator.set("m_axis_tready", random.u8(..8) < takes);
        }
        if resets && step + 100 < steps && clocks.disturb(rose, &mut random) {
            unsafe_until = clocks.now + 4 * clocks.slowest() + 1;
        }
    }
    bench.queue.retain(|&number| number >= bench.safe_from);
    assert_eq!(bench.queue, [0; 0], "{periods:?}");
    assert!(bench.sent > bench.safe_from, "{periods:?}");
    bench
}

#[test]
fn a_fifo_keeps_order_and_holds_its_depth_and_one_more() {
    for depth in [2, 4, 32] {
        assert_eq!(one_clock(depth, 1800, false, loads).most_held, depth + 1);
        assert!(one_clock(depth, 1800, true, loads).received > 200);
    }
}

#[test]
fn a_fifo_passes_a_beat_in_every_clock() {
    // It is ready 2 clocks after the reset starts.
    assert_eq!(one_clock(4, 200, false, |_| [8, 8]).received, 198);
}

#[test]
fn a_dual_clock_fifo_keeps_order_at_every_ratio() {
    for depth in [2, 16] {
        let fifo = hardware(&DualClockFifo::new(shape(), depth));
        for periods in PERIODS {
            let bench = two_clocks(&fifo, periods, 900, false, loads);
            assert_eq!(bench.most_held, depth + 1, "{periods:?}");
        }
    }
}

#[test]
fn a_dual_clock_fifo_passes_a_beat_in_every_slow_clock() {
    let fifo = hardware(&DualClockFifo::new(shape(), 16));
    for periods in PERIODS {
        let received = two_clocks(&fifo, periods, 300, false, |_| [8, 8]).received;
        assert!(received >= 290, "{periods:?}: {received}");
    }
}

#[test]
fn a_reset_of_one_side_makes_no_false_or_repeated_beat() {
    for depth in [2, 16] {
        let fifo = hardware(&DualClockFifo::new(shape(), depth));
        for periods in PERIODS {
            let bench = two_clocks(&fifo, periods, 1800, true, loads);
            assert!((100..bench.sent as usize).contains(&bench.received));
        }
    }
}

#[test]
fn fifos_of_any_shape_lint_clean() {
    for (shape, depth) in [(shape(), 2), (Shape::bytes(1), 512), (Shape::bits(0), 4)] {
        assert!(linted(&Fifo::new(shape, depth)).contains("module top__ram"));
        assert!(linted(&DualClockFifo::new(shape, depth)).contains("async_reg"));
    }
}

#[test]
fn an_illegal_depth_is_refused() {
    for depth in [0, 1, 3, 500, 1 << 25, usize::MAX] {
        let (one, two) = (
            Fifo::new(shape(), depth),
            DualClockFifo::new(shape(), depth),
        );
        for fifo in [&one as &dyn Block, &two] {
            let error = Hardware::try_new("top", "", fifo).err().unwrap();
            let cause = format!("a FIFO cannot have a depth of {depth}");
            assert_eq!(error.cause(), cause);
        }
    }
}
