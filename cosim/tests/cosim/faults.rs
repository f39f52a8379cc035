//! Each kind of fault is planted in a right core, and must be found and named.

use orbitgate_cosim::{Failure, Fault, Report, Source, verify};
use orbitgate_hdl::Core;

use crate::support::{TOOLS, core, edited, scrambler, tm255};

#[track_caller]
fn find(core: &Core, source: &Source, fault: Fault, summary: &str) -> Failure {
    let report = verify(&TOOLS, core, source, 1).unwrap();
    let failure = report.failure.expect("the fault went unseen");
    assert_eq!(
        (failure.fault, &*failure.summary),
        (fault, summary),
        "{failure}"
    );
    let waveform = report.waveform.unwrap().unwrap();
    if fault != Fault::Stopped {
        assert!(
            waveform.contains(&format!("\n#{}\n", failure.nanoseconds())),
            "{failure}"
        );
    }
    failure
}

mod in_a_randomiser {
    use super::*;

    const END: &str = "endmodule";

    fn report(edits: &[(&str, &str)], seed: u64) -> Report {
        verify(&TOOLS, &tm255(), &scrambler(edits), seed).unwrap()
    }

    #[track_caller]
    fn failure(edits: &[(&str, &str)], fault: Fault, summary: &str) -> Failure {
        find(&tm255(), &scrambler(edits), fault, summary)
    }

    #[test]
    fn none_passes_and_a_seed_fixes_the_run() {
        let [first, again, other] = [1, 1, 2].map(|seed| report(&[], seed));
        assert_eq!((first.failure, first.slow), (None, None));
        assert!(first.frames > 1000 && first.cycles > 100_000);
        assert_eq!(first.cycles, again.cycles);
        assert_ne!(first.cycles, other.cycles);
    }

    #[test]
    fn a_wrong_tap() {
        let failure = failure(&[("next[4] ^", "next[3] ^")], Fault::Mismatch, "wrong data");
        // The first byte is the preset. The second is 01 XOR 48, and leaves 3 cycles after reset.
        assert_eq!(
            (failure.frame, failure.byte, failure.cycle),
            (Some(0), Some(1), 3)
        );
        assert_eq!(failure.expected, "49, tlast 0");
    }

    #[test]
    fn a_beat_dropped_under_back_pressure() {
        let edits = [
            ("!full || m_axis_tready;", "1;"),
            ("if (s_axis_tready)", "if (!full || m_axis_tready)"),
        ];
        let failure = failure(&edits, Fault::Mismatch, "wrong data");
        assert!(failure.scenario.ends_with("random stalls"), "{failure}");
    }

    #[test]
    fn a_dropped_last_beat() {
        let edit = (
            "full <= s_axis_tvalid;",
            "full <= s_axis_tvalid && !s_axis_tlast;",
        );
        let failure = failure(&[edit], Fault::Mismatch, "wrong data");
        assert_eq!((failure.frame, failure.byte), (Some(0), Some(255)));
    }

    #[test]
    fn a_hang() {
        let edit = (
            "!full || m_axis_tready;",
            "(!full || m_axis_tready) && noise != 8'h0E;",
        );
        let drain = (
            "if (rst) full",
            "if (!s_axis_tready && m_axis_tready) full <= 0;\nif (rst) full",
        );
        let failure = failure(&[edit, drain], Fault::Hang, "the core hangs");
        assert_eq!((failure.frame, failure.byte), (Some(0), Some(2)));
    }

    #[test]
    fn a_beat_after_the_last() {
        let edit = (
            "full <= s_axis_tvalid;",
            "full <= s_axis_tvalid || full && m_axis_tlast;",
        );
        failure(&[edit], Fault::ExtraBeat, "an extra beat");
    }

    #[test]
    fn a_lost_tlast() {
        failure(
            &[("<= s_axis_tlast;", "<= 0;")],
            Fault::Mismatch,
            "wrong tlast",
        );
    }

    #[test]
    fn valid_that_waits_for_ready() {
        let edit = ("= full;", "= full && m_axis_tready;");
        failure(
            &[edit],
            Fault::StreamRule,
            "m_axis_tvalid depends on m_axis_tready",
        );
    }

    #[test]
    fn a_beat_that_is_withdrawn() {
        let edit = ("if (rst) full", "if (rst || !s_axis_tready) full");
        failure(
            &[edit],
            Fault::StreamRule,
            "m_axis_tvalid fell before its beat was taken",
        );
    }

    #[test]
    fn a_beat_that_changes_while_it_waits() {
        let edit = (
            "if (rst) full",
            "m_axis_tlast <= s_axis_tlast;\nif (rst) full",
        );
        failure(
            &[edit],
            Fault::StreamRule,
            "a beat changed before it was taken",
        );
    }

    #[test]
    fn a_register_that_only_power_up_sets() {
        let edits = [
            ("if (rst) noise <= 8'hFF;", ""),
            ("noise, next;", "noise = 8'hFF, next;"),
        ];
        let failure = failure(&edits, Fault::Mismatch, "wrong data");
        // The reset at power-up comes with arbitrary inputs, which may already step the register.
        assert_eq!((failure.frame, failure.byte), (Some(0), Some(0)));
    }

    #[test]
    fn a_reset_that_is_ignored_in_mid_frame() {
        let edit = (
            "if (rst) noise",
            "started <= 1;\nif (rst && (!started || noise != 8'h9A)) noise",
        );
        let failure = failure(
            &[edit, ("reg full;", "reg full, started = 0;")],
            Fault::Mismatch,
            "wrong data",
        );
        assert!(
            failure.scenario.starts_with("reset in mid-frame"),
            "{failure}"
        );
    }

    #[test]
    fn a_register_that_needs_zeros_at_power_up() {
        let edits = [
            (
                "reg full;",
                "reg full, stuck;\nalways @(posedge clk) stuck <= stuck;",
            ),
            ("^ noise;", "^ noise ^ stuck;"),
        ];
        failure(&edits, Fault::Mismatch, "wrong data");
    }

    #[test]
    fn a_call_of_finish() {
        let edit = (
            END,
            "always @(posedge clk) if (noise == 8'h9A) $finish;\nendmodule",
        );
        let failure = failure(&[edit], Fault::Stopped, "the simulation stopped");
        assert!(
            failure
                .actual
                .contains("dut.v:36: the design called $finish"),
            "{failure}"
        );
    }

    #[test]
    fn logic_that_never_settles() {
        let edits = [
            ("= full;", "= full ^ ring;"),
            (
                "reg full;",
                "reg full;\nwire ring = noise == 8'h9A && !ring;",
            ),
        ];
        let failure = failure(&edits, Fault::Stopped, "the simulation stopped");
        assert!(failure.actual.contains("never settles"), "{failure}");
    }

    #[test]
    fn half_the_rate_is_only_noted_in_a_users_verilog() {
        let drain = (
            "if (rst) full",
            "if (full && m_axis_tready) full <= 0;\nif (rst) full",
        );
        let report = report(&[("!full || m_axis_tready;", "!full;"), drain], 1);
        assert_eq!(report.failure, None);
        assert_eq!(report.slow.unwrap().fault, Fault::Throughput);
    }
}

mod in_a_wide_checker {
    use super::*;

    fn checker(edits: &[(&str, &str)]) -> (Core, Source) {
        let keys = "type: checksum, algorithm: xor8, mode: check, width: 16";
        (
            core(keys),
            edited(include_str!("fixtures/xor_check.v"), edits),
        )
    }

    #[test]
    fn none_passes() {
        let (core, source) = checker(&[]);
        assert_eq!(verify(&TOOLS, &core, &source, 1).unwrap().failure, None);
    }

    #[test]
    fn an_empty_last_beat_that_is_passed_on_fails_only_a_generated_core() {
        let (core, source) = checker(&[]);
        let noted = verify(&TOOLS, &core, &source, 1).unwrap().empty_beat;
        let rule = "m_axis_tkeep leaves lanes empty other than the top ones of a last beat";
        assert_eq!(noted.unwrap().summary, rule);
        let held_to_all = Source::netlist_of(&core.rtl(), include_str!("fixtures/xor_check.v"));
        let failure = find(&core, &held_to_all, Fault::StreamRule, rule);
        assert!(failure.scenario.contains("empty beat"), "{failure}");
    }

    #[test]
    fn an_empty_lane_that_is_summed() {
        let (core, source) = checker(&[("(s_axis_tkeep[1] ?", "(1 ?")]);
        find(&core, &source, Fault::Mismatch, "wrong tuser");
    }

    #[test]
    fn a_check_that_misses_one_bit() {
        let (core, source) = checker(&[("next != 0", "(next & 8'hDF) != 0")]);
        find(&core, &source, Fault::Mismatch, "wrong tuser");
    }

    #[test]
    fn an_empty_lane_that_is_kept() {
        let (core, source) = checker(&[("= s_axis_tkeep;", "= 2'b11;")]);
        find(&core, &source, Fault::Mismatch, "wrong tkeep");
    }
}

mod in_a_downlink {
    use super::*;

    /// The generated core inside a wrapper that gives `frame_error` this value.
    fn with_frame_error(value: &str) -> (Core, Source) {
        let core = core("type: downlink, frame_bytes: 9, randomiser: none");
        let wrapper = format!(
            "module wrapper(input clk, rst, s_axis_tvalid, s_axis_tlast, m_axis_tready,
                            input [7:0] s_axis_tdata, output [7:0] m_axis_tdata,
                            output s_axis_tready, m_axis_tvalid, m_axis_tlast, frame_error);
                 wire pulse;
                 reg late;
                 dut inner(.frame_error(pulse), .*);
                 always @(posedge clk) late <= pulse && !rst;
                 assign frame_error = {value};
             endmodule"
        );
        let source = Source::new("wrapper", [core.rtl().verilog(), &wrapper].concat());
        (core, source)
    }

    #[test]
    fn a_later_frame_error_passes() {
        let (core, source) = with_frame_error("late");
        assert_eq!(verify(&TOOLS, &core, &source, 1).unwrap().failure, None);
    }

    #[test]
    fn a_missing_frame_error() {
        let (core, source) = with_frame_error("0");
        find(&core, &source, Fault::FrameError, "no frame_error");
    }

    #[test]
    fn a_frame_error_of_two_cycles() {
        let (core, source) = with_frame_error("pulse || late");
        find(
            &core,
            &source,
            Fault::FrameError,
            "an unexpected frame_error",
        );
    }
}
