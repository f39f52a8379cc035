//! Blocks that are held to a model of their frames.

use orbitgate_kit::prelude::*;

use crate::blocks::{Each, Mask, addressed, cutter, mask};
use crate::{checks, fails, passes, run_testbench};

#[test]
fn every_shape_of_stream_passes_with_its_setting() {
    for shape in [Shape::bits(1), Shape::bits(12), Shape::bytes(16)] {
        let report = passes(&mask("mask", shape, 1), &checks(|x| x.coverage = true));
        assert_eq!(
            report.notes,
            ["`key` stays at 1", "`waiting` is not checked"]
        );
    }
}

#[test]
fn a_wrong_block_fails_with_its_place_and_a_waveform() {
    let wrong = Each(
        |frame, out| out.send(frame.iter().map(|&x| x.min(0xFE))),
        1..=300,
    );
    let block = Core::block("clipped", || Mask::new(Shape::bytes(1))).unwrap();
    let report = fails(&block.with_frame_model(wrong).unwrap(), &checks(|_| ()));
    let text = report.to_string();
    assert!(
        text.starts_with("FAIL  clipped: wrong data at frame 0, byte 255"),
        "{text}"
    );
    let waveform = std::fs::read_to_string(report.waveform.unwrap().unwrap());
    assert!(waveform.unwrap().contains("m_axis_tdata"));
}

#[test]
fn a_model_may_keep_state_and_give_any_number_of_frames() {
    for bytes in [7, 500] {
        let report = passes(&cutter(bytes, bytes), &checks(|x| x.coverage = true));
        assert_eq!(report.notes, [""; 0]);
    }
    let failure = fails(&cutter(7, 8), &checks(|_| ())).failure.unwrap();
    assert_eq!(failure.summary, "wrong tlast");
    let broken = run_testbench(&cutter(7, 7), |x| {
        x.replace("m_axis_tlast = ", "m_axis_tlast = !")
    });
    assert!(broken.contains("FAIL cutter"), "{broken}");
}

/// Drops each frame that starts with an odd byte, but for `leaked`.
#[block]
impl Sieve {
    fn new(leaked: usize) -> Self {
        Self {
            s_axis: Sink::new(Shape::bytes(1).with_user(1)),
            m_axis: Source::new(Shape::bytes(1).with_user(1)),
            leaked: Number::new(leaked),
            in_frame: Flop::new(),
            was_dropping: Flop::new(),
        }
    }

    fn update() {
        let is_odd = s_axis.tdata.get_bit(0) && s_axis.tdata != leaked;
        let dropping = if in_frame { was_dropping } else { is_odd };
        connect(s_axis, m_axis);
        m_axis.tvalid = s_axis.tvalid && !dropping;
        s_axis.tready = m_axis.tready || dropping;
        if rst {
            in_frame = false;
        } else if s_axis.tvalid && s_axis.tready {
            in_frame = !s_axis.tlast;
            was_dropping = dropping;
        }
    }
}

#[derive(Clone)]
struct Sieved;

impl FrameModel for Sieved {
    fn frame(&mut self, frame: &[u8], out: &mut Frames) {
        if frame[0].is_multiple_of(2) {
            out.send(frame);
        }
    }

    fn bad_frame(&mut self, frame: &[u8], out: &mut Frames) {
        if frame[0].is_multiple_of(2) {
            out.send_bad(frame);
        }
    }

    fn corner_frames(&self) -> Vec<Vec<u8>> {
        vec![vec![2], vec![0xA5]]
    }
}

#[test]
fn a_frame_may_be_dropped_or_marked_bad_and_none_may_leak() {
    let sieve = |leaked| Core::block("sieve", move || Sieve::new(leaked))?.with_frame_model(Sieved);
    let good = sieve(0).unwrap();
    passes(&good, &checks(|_| ()));
    let unmarked = |x: String| {
        x.replace(
            "m_axis_tuser = s_axis_tuser",
            "m_axis_tuser = s_axis_tuser && rst",
        )
    };
    assert!(run_testbench(&good, unmarked).contains("FAIL sieve"));
    let failure = fails(&sieve(0xA5).unwrap(), &checks(|_| ()))
        .failure
        .unwrap();
    assert!(failure.actual.starts_with("A5"), "{failure}");
}

/// Takes a beat in every other clock.
#[block]
impl Slow {
    fn new() -> Self {
        Self {
            s_axis: Sink::new(Shape::bytes(1)),
            m_axis: Source::new(Shape::bytes(1)),
            out: Slot::new(Shape::bytes(1)),
        }
    }

    fn update() {
        connect(s_axis, out, m_axis);
        s_axis.tready = !m_axis.tvalid;
        out.s_axis.tvalid = s_axis.tvalid && s_axis.tready;
    }
}

#[test]
fn a_slow_block_passes_with_a_note() {
    let same = Each(|frame, out| out.send(frame), 3..=40);
    let core = Core::block("slow", Slow::new)
        .unwrap()
        .with_frame_model(same);
    let report = passes(&core.unwrap(), &checks(|x| x.coverage = true));
    assert!(
        report.notes[0].starts_with("less than its full rate"),
        "{report}"
    );
}

#[block]
impl Counter {
    fn new() -> Self {
        Self {
            s_axis: Sink::new(Shape::bits(1)),
            m_axis: Source::new(Shape::bits(1)),
            beats: Output::new(4),
            count: Register::new(4),
        }
    }

    fn update() {
        connect(s_axis, m_axis);
        count = if rst {
            0
        } else {
            count + s_axis.tvalid.resize(1)
        };
        beats = count;
    }
}

#[test]
fn faults_in_logic_that_no_model_checks_fail_the_evidence() {
    let same = Each(|frame, out| out.send(frame), 1..=9);
    let core = Core::block("counter", Counter::new)
        .unwrap()
        .with_frame_model(same);
    let report = fails(&core.unwrap(), &checks(|x| x.faults = 3));
    assert_eq!(report.failure, None);
    assert_eq!(report.notes, ["`beats` is not checked"]);
    assert!(
        report.to_string().contains("CAN CHANGE an output"),
        "{report}"
    );
}

#[test]
fn a_filter_gets_long_frames_that_pass_and_its_latency_is_theirs() {
    let failure = fails(&addressed(8, 9), &checks(|_| ())).failure.unwrap();
    assert_eq!(failure.scenario, "the longest frames, no stalls");
    let output = tempfile::tempdir().unwrap();
    let folder = addressed(8, 10).generate(output.path()).unwrap();
    let page = std::fs::read_to_string(folder.join("addressed_datasheet.md")).unwrap();
    assert!(page.contains("| Latency | 1 clock |"), "{page}");
}

#[block]
impl Symbols {
    fn new() -> Self {
        Self {
            s_axis: Sink::new(Shape::bytes(9)),
            m_axis: Source::new(Shape::bits(1)),
            key: Input::new(100),
        }
    }

    fn update() {
        m_axis.tdata = s_axis.tdata.get_bit(0) ^ key.get_bit(99);
        m_axis.tvalid = s_axis.tvalid;
        m_axis.tlast = false;
        s_axis.tready = m_axis.tready;
    }
}

#[derive(Clone)]
struct Inverted;

impl FrameModel for Inverted {
    fn frame(&mut self, frame: &[u8], out: &mut Frames) {
        out.send(frame.chunks(9).map(|beat| !beat[0] & 1));
    }

    fn settings(&self) -> Vec<(&str, u128)> {
        vec![("key", 1 << 99)]
    }
}

#[test]
fn an_output_may_be_endless_and_follow_a_wide_setting() {
    let core = Core::block("symbols", Symbols::new)
        .unwrap()
        .with_frame_model(Inverted);
    let report = passes(
        &core.unwrap(),
        &checks(|x| (x.coverage, x.prove) = (true, true)),
    );
    assert!(
        report
            .to_string()
            .contains("while the settings do not change: proved"),
        "{report}"
    );
}
