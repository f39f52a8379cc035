// Checks in the first round that each pulse of a steady rate is within a clock of its place.
module CORE_tb__strobe #(
    parameter [8*128-1:0] NAME = "",
    parameter CLOCK_HZ = 1,
    parameter HZ = 1
) (
    input wire clk,
    input wire rst,
    input wire pulse
);
    localparam CLOCKS = CLOCK_HZ / 50 < 300000 ? CLOCK_HZ / 50 + 100 : 300000;
    integer clocks = 0;
    // Each clock adds HZ, and each pulse takes CLOCK_HZ away.
    integer phase = 0;
    reg started = 0;
    wire signed [31:0] slack = started ? HZ : 4 * HZ;
    wire done = clocks == CLOCKS;

    always @(posedge clk) if (!rst && !done) begin
        if (phase >= CLOCK_HZ + slack || ^pulse === 1'bx)
            testbench.fail(NAME, "it is late");
        else if (pulse && started && phase <= CLOCK_HZ - slack)
            testbench.fail(NAME, "it is early");
        phase <= !pulse ? phase + HZ : started ? phase + HZ - CLOCK_HZ : HZ;
        started <= started || pulse;
        clocks <= clocks + 1;
    end
endmodule
