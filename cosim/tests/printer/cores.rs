//! Whole cores, cycle by cycle.

use orbitgate_hdl::Design;
use orbitgate_hdl::blocks::prelude::*;

use crate::{assert_same, named, random_word, settle, traces};

const CYCLES: usize = 250;

/// Between them, these use every circuit.
const DESIGN: &str = "cores:
  chain: {type: downlink, frame_bytes: 14, fecf: true, rs: {e: 8, interleave: 2}, width: 16,
          randomiser: tm255, asm: 1ACFFC, nrzm: true, convolutional: {rate: 3/4}}
  crc: {type: crc, preset: x25, mode: check, width: 24}
  fletcher: {type: checksum, algorithm: fletcher16, width: 24}
  sum: {type: checksum, algorithm: sum16, width: 16}
  symbols: {type: serialiser, bits: 2, width: 16}
";

#[test]
fn cores_do_the_same_in_both_simulators() {
    let mut random = fastrand::Rng::with_seed(1);
    for core in Design::parse("design", DESIGN.as_bytes()).unwrap().cores() {
        let Circuit::Stream(mut circuit) = core.circuit() else {
            panic!("{} is not a stream core", core.name())
        };
        circuit.connect_all();
        let (mut inputs, mut outputs, mut beats_out) = (Vec::new(), Vec::new(), 0);
        for cycle in 0..CYCLES {
            let StreamPorts {
                clock,
                rst,
                s_axis,
                m_axis,
            } = circuit.ports();
            clock.next = false.into();
            rst.next = cycle == 0 || cycle == 150;
            s_axis.tdata.next = random_word(s_axis.tdata.bits(), &mut random);
            s_axis.tvalid.next = random.u8(..4) > 0;
            s_axis.tlast.next = random.u8(..5) == 0;
            let lanes = s_axis.shape().lanes();
            let kept = if s_axis.tlast.next {
                random.usize(1..=lanes)
            } else {
                lanes
            };
            s_axis.tkeep.next = s_axis.shape().keeping(kept).val();
            m_axis.tready.next = random.u8(..4) > 0;
            inputs.push(named([
                ("rst", rst.next.into()),
                ("s_axis_tdata", s_axis.tdata.next.clone()),
                ("s_axis_tkeep", s_axis.tkeep.next.clone()),
                ("s_axis_tvalid", s_axis.tvalid.next.into()),
                ("s_axis_tlast", s_axis.tlast.next.into()),
                ("m_axis_tready", m_axis.tready.next.into()),
            ]));
            settle(&mut *circuit);

            let StreamPorts {
                clock,
                s_axis,
                m_axis,
                ..
            } = circuit.ports();
            beats_out += usize::from(m_axis.tvalid.val() && m_axis.tready.val());
            outputs.push(named([
                ("s_axis_tready", s_axis.tready.val().into()),
                ("m_axis_tdata", m_axis.tdata.val()),
                ("m_axis_tkeep", m_axis.tkeep.val()),
                ("m_axis_tvalid", m_axis.tvalid.val().into()),
                ("m_axis_tlast", m_axis.tlast.val().into()),
                ("m_axis_tuser", m_axis.tuser.val()),
            ]));
            clock.next = true.into();
            settle(&mut *circuit);
        }
        assert!(
            beats_out > CYCLES / 4,
            "{} sent {beats_out} beats",
            core.name()
        );
        assert_same(&core.hardware(), &traces(inputs), &traces(outputs));
    }
}
