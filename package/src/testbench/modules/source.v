// Offers an AXI4-Stream's beats: at full rate, and in the second round with random pauses.
module CORE_tb__source #(
    parameter [8*128-1:0] NAME = "",
    parameter ROWS = 0,
    parameter PAUSES = 1,
    parameter NOISE_BIT = 0
) (
    input wire clk,
    input wire rst,
    output wire tvalid,
    input wire tready
);
    integer row = 0;
    // The clocks since the first beat was taken.
    integer age = 0;
    reg pausing = 0;
    wire done = row == ROWS;
    assign tvalid = !rst && testbench.configured && !pausing && !done;

    always @(posedge clk) begin
        if (!tvalid || tready)
            pausing <= PAUSES != 0 && testbench.second_round && testbench.noise[NOISE_BIT];
        if (rst) begin
            row <= 0;
            age <= 0;
        end else begin
            if (^tready === 1'bx) testbench.fail(NAME, "tready is unknown");
            if (tvalid && tready) row <= row + 1;
            if (row != 0 || (tvalid && tready)) age <= age + 1;
        end
    end
endmodule
