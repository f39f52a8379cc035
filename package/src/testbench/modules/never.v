// Fails once something has held for so many clocks in a row.
module CORE_tb__never #(
    parameter [8*128-1:0] NAME = "",
    parameter CLOCKS = 1
) (
    input wire clk,
    input wire rst,
    input wire holds
);
    integer clocks = 0;

    always @(posedge clk) begin
        clocks <= !rst && holds ? clocks + 1 : 0;
        if (!rst && ^holds === 1'bx)
            testbench.fail(NAME, "it is unknown");
        else if (!rst && holds && clocks + 1 == CLOCKS)
            testbench.fail(NAME, "it must not happen");
    end
endmodule
