// Counts the clocks of a round in which something holds.
module CORE_tb__count #(
    parameter [8*128-1:0] NAME = "",
    parameter LEAST = 0,
    parameter MOST = 0
) (
    input wire clk,
    input wire rst,
    input wire holds
);
    integer count = 0;

    always @(posedge clk)
        if (rst)
            count <= 0;
        else if (^holds === 1'bx)
            testbench.fail(NAME, "it is unknown");
        else if (count > MOST)
            testbench.fail(NAME, "it happens too often");
        else if (testbench.ending && count < LEAST)
            testbench.fail(NAME, "it happens too seldom");
        else if (holds)
            count <= count + 1;
endmodule
