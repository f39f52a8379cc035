// Checks a pulse that announces each frame of a stream.
module CORE_tb__frame_start #(
    parameter [8*128-1:0] NAME = ""
) (
    input wire clk,
    input wire rst,
    input wire pulse,
    input wire tvalid,
    input wire frame_ends
);
    reg just_pulsed = 0;
    integer frames_open = 0;

    always @(posedge clk) begin
        just_pulsed <= !rst && pulse;
        if (rst)
            frames_open <= 0;
        else if (^pulse === 1'bx)
            testbench.fail(NAME, "it is unknown");
        else if (pulse && just_pulsed)
            testbench.fail(NAME, "it is high for two clocks");
        else if (tvalid && frames_open == 0)
            testbench.fail(NAME, "a frame comes without it");
        else if (pulse != frame_ends)
            frames_open <= frames_open + (pulse ? 1 : -1);
    end
endmodule
