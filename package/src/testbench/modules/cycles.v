// Steps through a row of the vectors in each clock, and checks the outputs at its end.
module CORE_tb__cycles #(
    parameter [8*128-1:0] NAME = "",
    parameter ROWS = 0,
    parameter BITS = 4
) (
    input wire clk,
    input wire rst,
    input wire [BITS-1:0] found,
    input wire [BITS-1:0] due,
    input wire [BITS-1:0] checked
);
    integer row = 0;
    wire done = row == ROWS;
    wire playing = !rst && !done;

    always @(posedge clk)
        if (rst)
            row <= 0;
        else if (playing && ((found ^ due) & checked) !== 0) begin
            $display("Row %0d should be %h, and is %h.", row, due & checked, found & checked);
            testbench.fail(NAME, "a wrong value");
        end else if (playing)
            row <= row + 1;
endmodule
