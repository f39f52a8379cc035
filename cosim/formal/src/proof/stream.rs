//! The rules of an AXI4-Stream output.

use orbitgate_hdl::description::{Qualifier, Stream};
use orbitgate_hdl::{Description, Port};

use super::{Claim, Form};
use crate::surroundings::{joined, keeps_low_lanes};

/// Enough for a short frame to pass through the deepest pipeline, and for another to follow it.
const BOUND: usize = 20;

pub(super) fn claims(core: &Description, stream: &Stream, settings: &[Port]) -> Vec<Claim> {
    let name = &stream.name;
    let (beat, bits) = joined(stream.beat().into_iter().map(|signal| signal.port));
    // A flush drops the beat on offer, as a reset does.
    let flushes = core.qualified(Qualifier::Flush(name.clone()));
    let unflushed = String::from_iter(flushes.map(|port| format!(" && !{}", port.name)));
    let place = match core.outputs().count() {
        1 => String::new(),
        _ => format!("on {name}, "),
    };
    let clocks = match core.clocks.len() {
        1 => "",
        _ => ", if all the clocks are one",
    };
    let (steady, assumption) = match joined(settings.iter().cloned()) {
        (_, 0) => Default::default(),
        (inputs, bits) => (
            ", while the settings do not change",
            format!(
                "reg [{bits}-1:0] settings__; always @(posedge clk__) settings__ <= {inputs};
                 always @* assume (rst__ || settings__ == {inputs});\n"
            ),
        ),
    };
    let asserting = |words: &str, verilog: String| Claim {
        words: format!("{place}{words}{steady}{clocks}"),
        form: Form::Assertions {
            verilog: format!("{assumption}{verilog}"),
            bound: BOUND,
        },
    };

    let ready = stream.port("tready");
    let ports = stream.signals().into_iter().map(|signal| signal.port.name);
    let mut claims = vec![
        asserting(
            "a beat holds still until it is taken",
            format!(
                "reg stalled__ = 0; reg [{bits}-1:0] shown__;
                 always @(posedge clk__) begin
                     stalled__ <= !rst__{unflushed} && {name}_tvalid && !{ready}; shown__ <= {beat};
                 end
                 always @* if (stalled__ && !rst__) assert ({name}_tvalid && shown__ == {beat});"
            ),
        ),
        Claim {
            words: format!("no output of the stream follows {ready} in the same clock"),
            form: Form::NoPath {
                outputs: ports.filter(|port| *port != ready).collect(),
                input: ready,
            },
        },
    ];
    if stream.keep_bits > 0 {
        claims.push(asserting(
            "only the top lanes of a last beat are empty",
            format!(
                "always @* if (!rst__ && {name}_tvalid) assert ({});",
                keeps_low_lanes(stream)
            ),
        ));
    }
    claims
}
