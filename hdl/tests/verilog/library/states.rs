//! State machines print with their names, and have no trap.

use std::fs;

use orbitgate_hdl::blocks::prelude::*;

use super::{hardware, linted};
use crate::{run, save};

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    Idle,
    WaitAck,
    Done,
}

/// In `Done` it waits for a test that no other code passes, which is how a trap is made.
#[block]
impl Job {
    fn new() -> Self {
        Self {
            start: Input::bit(),
            done: Output::bit(),
            phase: StateRegister::<Phase>::new(),
        }
    }

    fn update() {
        done = phase == Phase::Done;
        match phase {
            Phase::Idle => {
                if start {
                    phase = Phase::WaitAck;
                }
            }
            Phase::WaitAck => phase = Phase::Done,
            Phase::Done => {
                if done {
                    phase = Phase::Idle;
                }
            }
        }
        if rst {
            phase = Phase::Idle;
        }
    }
}

#[test]
fn a_match_on_a_state_is_a_case_of_names() {
    let text = linted(&Job::new());
    for part in ["case (phase)", "PHASE_WAIT_ACK: begin", "fsm_encoding"] {
        assert!(text.contains(part), "{part} is not in {text}");
    }
}

#[test]
fn from_every_code_it_reaches_a_working_state() {
    const BENCH: &str = "
        module bench;
            reg clk = 0;
            wire done;
            integer code;
            top job (.clk(clk), .rst(1'b0), .start(1'b1), .done(done));
            initial for (code = 0; code < 4; code = code + 1) begin
                job.phase_code = code;
                repeat (4) begin #1 $write(\"%b\", done); clk = 1; #1 clk = 0; end
                $write(\" \");
            end
        endmodule";
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let file = save(folder, &hardware(&Job::new()).rtl());
    fs::write(folder.join("bench.v"), BENCH).unwrap();
    run(folder, "iverilog", &["-o", "bench", "bench.v", &file]);
    assert_eq!(run(folder, "vvp", &["bench"]), "0010 0100 1001 0010 ");
}
