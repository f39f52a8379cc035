// Clocks the top level that memory.py prints, until it is done or has had ample time.
`timescale 1ns / 1ps

module memory_tb;
    reg clk = 0, rst = 1;
    wire done;
    wire [8:0] right;

    memory_test test (.clk(clk), .rst(rst), .done(done), .right(right));

    always #5 clk = !clk;
    initial #20 rst = 0;
    always @(posedge clk) if (done || $time > 200000) begin
        $display("%0d of 256 words read back right", right);
        $finish;
    end
endmodule
