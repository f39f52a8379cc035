// Takes and checks an AXI4-Stream's beats: at full rate, and in the second round with random stalls.
module CORE_tb__sink #(
    parameter [8*128-1:0] NAME = "",
    parameter ROWS = 0,
    parameter BITS = 4,
    parameter GOES_ON = 0,
    parameter NOISE_BIT = 0
) (
    input wire clk,
    input wire rst,
    input wire tvalid,
    output wire tready,
    // While this is high, the beat on offer may be dropped.
    input wire flush,
    input wire [BITS-1:0] found,
    input wire [BITS-1:0] due,
    input wire [BITS-1:0] checked
);
    integer row = 0;
    reg stalling = 0;
    reg held = 0;
    wire done = row == ROWS;
    // Beats after the last row are taken unchecked, so that the sources can finish.
    assign tready = !rst && testbench.configured && !stalling && (!done || GOES_ON != 0);

    always @(posedge clk) begin
        stalling <= testbench.second_round && testbench.noise[NOISE_BIT];
        held <= !rst && tvalid && !tready && !flush;
        if (rst)
            row <= 0;
        else if (^tvalid === 1'bx)
            testbench.fail(NAME, "tvalid is unknown");
        else if (held && !tvalid && !flush)
            testbench.fail(NAME, "tvalid fell before its beat was taken");
        else if (tvalid && done && GOES_ON == 0)
            testbench.fail(NAME, "a beat too many");
        else if (tvalid && !done && ((found ^ due) & checked) !== 0) begin
            $display("Row %0d should be %h, and is %h.", row, due, found & checked);
            testbench.fail(NAME, "a wrong beat");
        end else if (tvalid && tready && !done)
            row <= row + 1;
    end
endmodule
