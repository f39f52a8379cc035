//! What `#[block]` makes of the forms that no built-in core uses.

use crate::blocks::prelude::*;

const STEP: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    Idle,
    Adding,
    Done,
}

/// Adds until the timer runs out.
///
/// Then it "waits".
#[block]
impl Job {
    fn new() -> Self {
        Self {
            /// Starts it.
            start: Input::bit(),
            sum: Output::new(8),
            code: Output::new(4),
            phase: StateRegister::<Phase>::new(),
            total: Register::new(8),
            timer: Countdown::new(4),
        }
    }

    fn update() {
        /// A "quoted" comment
        /// of two lines.
        let adding = phase == Phase::Adding;
        timer.rst = !adding;
        timer.step = true;
        match phase {
            Phase::Idle | Phase::Done => {
                if start {
                    phase = Phase::Adding;
                }
            }
            Phase::Adding => {
                total += STEP;
                if timer.last {
                    phase = Phase::Done;
                }
            }
        }
        if rst {
            phase = Phase::Idle;
            total = 0;
        }
        sum = total;
        code = match total {
            0 => 1,
            0x3 | 6 => 2,
            _ => 9,
        };
    }
}

#[block]
impl Sums {
    fn new() -> Self {
        Self {
            terms: Input::array(3, 4),
            total: Output::new(8),
        }
    }

    fn update() {
        let mut sum = terms[0].resize(6);
        for i in 1..=2 {
            let doubled = terms[i].resize(5) << 1;
            sum += doubled;
        }
        total = sum;
    }
}

#[block]
impl Toggles {
    fn new() -> Self {
        Self {
            #[clock(fast)]
            quick: Output::bit(),
            #[clock(slow)]
            tick: Output::bit(),
            #[clock(fast)]
            toggle: Flop::new(),
            #[clock(slow)]
            timer: Countdown::new(2),
        }
    }

    fn update() {
        toggle = !toggle && !fast_rst;
        quick = toggle;
        timer.step = true;
        tick = timer.last;
    }
}

#[block]
impl Inverter {
    fn new() -> Self {
        Self {
            s_axis: Sink::new(Shape::bits(4)),
            m_axis: Source::new(Shape::bits(4)),
        }
    }

    fn update() {
        connect(s_axis, m_axis);
        m_axis.tdata = !s_axis.tdata;
    }
}

fn settle(block: &mut impl Block) {
    assert!(simulate(block, 100), "it does not settle");
}

fn edge<B: Block>(block: &mut B, clock: fn(&mut B) -> &mut Signal<In, Clock>) {
    for level in [false, true] {
        clock(block).next = level.into();
        settle(block);
    }
}

fn verilog(block: &dyn Block) -> String {
    let hardware = crate::verilog::Hardware::try_new("top", "", block);
    hardware.unwrap().rtl().verilog().into()
}

#[test]
fn a_state_machine_runs_and_its_registers_hold() {
    let mut job = Job::new();
    job.connect_all();
    let mut seen = Vec::new();
    for clock in 0..8 {
        (job.rst.next, job.start.next) = (clock == 0, clock == 1);
        edge(&mut job, |job| &mut job.clock);
        seen.push((job.sum.val().index(), job.code.val().index()));
    }
    let adding = [(0, 1), (0, 1), (3, 2), (6, 2), (9, 9)];
    assert_eq!(seen, [&adding[..], &[(12, 9); 3]].concat());
}

#[test]
fn states_wires_and_comments_keep_their_names_in_the_verilog() {
    let text = verilog(&Job::new());
    let comment = r#"// A "quoted" comment of two lines."#;
    for line in [comment, "wire adding = phase == PHASE_ADDING;"] {
        assert!(text.contains(line), "{line} is not in {text}");
    }
    assert!(!text.contains("initial"), "{text}");
}

#[test]
fn a_let_is_as_wide_as_its_value() {
    let mut sums = Sums::new();
    sums.terms.iter_mut().for_each(|term| term.next = 15.into());
    settle(&mut sums);
    assert_eq!(sums.total.val().index(), (15 + 30 + 30) % 64);
    let text = verilog(&sums);
    assert!(text.contains("wire [4:0] doubled_2"), "{text}");
    assert!(!text.contains("clk"), "{text}");
}

#[test]
fn each_domain_follows_its_own_clock_and_reset() {
    let mut both = Toggles::new();
    both.slow_rst.next = true;
    edge(&mut both, |both| &mut both.slow_clock);
    both.slow_rst.next = false;
    let outputs = |both: &Toggles| (both.quick.val(), both.tick.val());
    assert_eq!(outputs(&both), (false, false));
    edge(&mut both, |both| &mut both.fast_clock);
    assert_eq!(outputs(&both), (true, false));
    edge(&mut both, |both| &mut both.slow_clock);
    assert_eq!(outputs(&both), (true, true));
}

#[test]
fn a_stream_passes_straight_through() {
    let mut inverter = Inverter::new();
    let ports = inverter.ports();
    ports.s_axis.tdata.next = 5.into();
    (ports.s_axis.tvalid.next, ports.m_axis.tready.next) = (true, true);
    settle(&mut inverter);
    assert_eq!(inverter.m_axis.tdata.val(), 10);
    assert!(inverter.m_axis.tvalid.val() && inverter.s_axis.tready.val());
    let text = verilog(&inverter);
    assert!(text.contains("s_axis_tready = m_axis_tready;"), "{text}");
    assert!(text.contains("m_axis_tlast = s_axis_tlast;"), "{text}");
}

#[test]
fn doc_comments_and_domains_are_recorded() {
    let job = Job::new();
    let doc = "Adds until the timer runs out.\n\nThen it \"waits\".";
    assert_eq!(job.doc(), doc);
    let start = job.port_docs()[2];
    assert_eq!((start.name, start.doc), ("start", "Starts it."));
    let ports = Toggles::new().port_docs();
    let ports = Vec::from_iter(ports.iter().map(|port| (port.name, port.clock.unwrap())));
    let clocks = [("fast_clock", "fast"), ("fast_rst", "fast")];
    let more = [("slow_clock", "slow"), ("slow_rst", "slow")];
    let own = [("quick", "fast"), ("tick", "slow")];
    assert_eq!(ports, [clocks, more, own].concat());
}
