// Makes those Wishbone requests that are for one bus, and checks their answers. They go back to back,
// but one with a pause, or after one on another bus, first waits for all answers.
module CORE_tb__master #(
    parameter [8*128-1:0] NAME = "",
    parameter ROWS = 0,
    parameter BITS = 8
) (
    input wire clk,
    input wire rst,
    // The requests and answers of all buses so far.
    input wire [31:0] all_sent,
    input wire [31:0] all_received,
    // The next request is for this bus.
    input wire chosen,
    input wire [31:0] pause,
    output wire stb,
    input wire stall,
    input wire ack,
    input wire err,
    input wire due_err,
    input wire [BITS-1:0] found,
    input wire [BITS-1:0] due,
    input wire [BITS-1:0] checked
);
    integer sent = 0;
    integer received = 0;
    reg [31:0] waited = 0;
    wire is_next = !rst && chosen && all_sent != ROWS;
    wire taken = stb && !stall;
    wire answered = ack || err;
    assign stb = is_next && waited >= pause && all_sent - all_received == sent - received;

    always @(posedge clk)
        if (rst) begin
            sent <= 0;
            received <= 0;
            waited <= 0;
        end else begin
            if (^{taken, ack, err} === 1'bx)
                testbench.fail(NAME, "an output is unknown");
            else if (answered && received == sent && !taken)
                testbench.fail(NAME, "an answer to no request");
            else if (answered && {err ^ due_err, (found ^ due) & checked} !== 0) begin
                $display("Row %0d should be %h with err %b, and is %h with err %b.",
                    all_received, due, due_err, found & checked, err);
                testbench.fail(NAME, "a wrong answer");
            end

            if (answered) received <= received + 1;
            if (is_next && all_received == all_sent && waited < pause) waited <= waited + 1;
            if (taken) begin
                sent <= sent + 1;
                waited <= 0;
            end
        end
endmodule
