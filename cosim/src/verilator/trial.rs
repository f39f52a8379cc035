//! A check that the tools work together.

use super::Toolchain;
use crate::{Error, PowerUp, Result, Source};

const COUNTER: &str = "module trial(input clk, output reg [1:0] count = 0);
    always @(posedge clk) count <= count + 1;
endmodule";

impl Toolchain {
    /// Builds and runs a small model. Unlike [`build`](Self::build), it always calls both tools.
    #[doc(hidden)]
    pub fn try_out(&self) -> Result<()> {
        let blame = |problem: &str| {
            self.verilator
                .broke(format!("failed on a trial module, which {problem}"))
        };
        let blame_the_tools = |error| match error {
            Error::Verilog { problem, .. } => blame(&problem),
            error => error,
        };
        // A text that the cache cannot hold.
        let source = Source::new(
            "trial",
            format!("{COUNTER} // {:?}\n", std::time::SystemTime::now()),
        );
        let model = self.build(&source).map_err(blame_the_tools)?;
        let run = |mut simulation: crate::Simulation| {
            simulation.run::<u64>(Some("clk"), 5, &[], &["count"])
        };
        let counts = model.power_up(PowerUp::Ones).and_then(run);
        self.cache.forget(model.folder());
        if counts.map_err(blame_the_tools)? != [[0, 1, 2, 3, 0]] {
            return Err(blame("does not count as it should"));
        }
        Ok(())
    }
}
