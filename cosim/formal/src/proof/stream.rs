//! The rules of an AXI4-Stream output.

use super::{Claim, Form, Subject};

/// Enough for a short frame to pass through the deepest pipeline, and for another to follow it.
const BOUND: usize = 20;

pub(super) fn claims(core: &Subject<'_>) -> Vec<Claim> {
    if core.bits("m_axis_tvalid").is_none() {
        return Vec::new();
    }
    let beat = [
        "m_axis_tdata",
        "m_axis_tkeep",
        "m_axis_tlast",
        "m_axis_tuser",
    ];
    let present = beat
        .into_iter()
        .filter_map(|port| Some((port, core.bits(port)?)));
    let (names, widths): (Vec<_>, Vec<_>) = present.unzip();
    let (beat, bits) = (names.join(", "), widths.iter().sum::<usize>());
    // An `lfsr` drops its beat at a restart, as at a reset.
    let restart = core.bits("restart").map_or("", |_| " && !restart");
    let asserting = |words: &str, verilog: String| Claim {
        words: words.into(),
        form: Form::Assertions {
            verilog,
            bound: BOUND,
        },
    };

    let mut claims = vec![
        asserting(
            "a beat holds still until it is taken",
            format!(
                "reg stalled = 0; reg [{bits}-1:0] shown;
                 always @(posedge clk) begin
                     stalled <= !rst{restart} && m_axis_tvalid && !m_axis_tready; shown <= {{{beat}}};
                 end
                 always @* if (stalled && !rst) assert (m_axis_tvalid && shown == {{{beat}}});"
            ),
        ),
        Claim {
            words: "no output of the stream follows m_axis_tready in the same clock".into(),
            form: Form::NoPath {
                input: "m_axis_tready",
                outputs: "m_axis_*",
            },
        },
    ];
    if core.bits("m_axis_tkeep").is_some() {
        claims.push(asserting(
            "only the top lanes of a last beat are empty",
            "always @* if (started && !rst && m_axis_tvalid) assert (&m_axis_tkeep
                 || (m_axis_tlast && m_axis_tkeep[0] && (m_axis_tkeep & (m_axis_tkeep + 1)) == 0));"
                .into(),
        ));
    }
    claims
}
