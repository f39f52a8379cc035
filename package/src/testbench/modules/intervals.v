// Checks in the second round that each pulse comes after the right number of units.
module CORE_tb__intervals #(
    parameter [8*128-1:0] NAME = "",
    parameter ROWS = 0,
    parameter MOST_CLOCKS = 0
) (
    input wire clk,
    input wire rst,
    input wire pulse,
    input wire unit,
    input wire [31:0] due
);
    integer row = 0;
    integer clocks = 0;
    reg [31:0] waited = 0;
    wire done = !testbench.second_round || row == ROWS;

    always @(posedge clk) if (!rst && !done) begin
        if (pulse !== (waited == due)) begin
            $display("Pulse %0d is due after %0d units, and %0d have passed.", row + 1, due, waited);
            testbench.fail(NAME, "it is out of time");
        end else if (clocks == MOST_CLOCKS)
            testbench.fail(NAME, "fast forward is slow");

        waited <= (pulse ? 0 : waited) + {31'd0, unit};
        if (pulse) row <= row + 1;
        clocks <= clocks + 1;
    end
endmodule
