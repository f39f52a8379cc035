// Reads the vectors, resets the core and gives the verdict. Each round starts with a reset, and ends
// once all the other parts are done and nothing has moved for a while.
module CORE_tb__run #(
    parameter CORE = "",
    parameter STIMULUS_ROWS = 0,
    parameter STIMULUS_BITS = 4,
    parameter EXPECTED_ROWS = 0,
    parameter EXPECTED_BITS = 4,
    parameter ROUNDS = 1,
    parameter RESET_CLOCKS = 1,
    parameter PATIENCE = 0
) (
    input wire clk,
    output wire rst,
    // It changes whenever any part takes a step.
    input wire [31:0] progress,
    // Streams wait for this.
    input wire configured,
    input wire done
);
    localparam SILENCE = 128;
    integer cycle = 0;
    integer resetting = RESET_CLOCKS;
    integer idle = 0;
    reg [31:0] last_progress = 0;
    reg [22:0] noise = 23'h5a5a5a;
    reg second_round = 0;
    // Totals are checked in this clock.
    wire ending = done && idle == SILENCE;
    assign rst = resetting != 0;

    task fail(input [8*128-1:0] subject, input [8*64-1:0] reason);
        begin
            $display("FAIL %0s: %0s: %0s, in cycle %0d", CORE, subject, reason, cycle);
            $fatal(1);
        end
    endtask

    // Each file closes with a row of ones.
    reg [STIMULUS_BITS-1:0] stimulus [0:STIMULUS_ROWS];
    reg [EXPECTED_BITS-1:0] expected [0:EXPECTED_ROWS];
    reg [8*200-1:0] folder;
    reg [8*320-1:0] path;
    initial begin
        if (!$value$plusargs("vectors=%s", folder)) folder = ".";
        $sformat(path, "%0s/%0s_stimulus.hex", folder, CORE);
        $readmemh(path, stimulus);
        $sformat(path, "%0s/%0s_expected.hex", folder, CORE);
        $readmemh(path, expected);
        if ((&stimulus[STIMULUS_ROWS] && &expected[EXPECTED_ROWS]) !== 1'b1)
            fail("the vectors", "a file is missing or cut short");
    end

    always @(posedge clk) begin
        cycle <= cycle + 1;
        noise <= {noise[18:0], noise[22:19] ^ noise[17:14]};
        last_progress <= progress;
        idle <= rst || progress != last_progress ? 0 : idle + 1;
        if (rst)
            resetting <= resetting - 1;
        else if (idle == PATIENCE)
            fail("the core", "it hangs");
        else if (done && idle == SILENCE + 1) begin
            if (second_round || ROUNDS == 1) begin
                $display("PASS %0s: %0d cycles", CORE, cycle);
                $finish;
            end
            second_round <= 1;
            resetting <= RESET_CLOCKS;
        end
    end
endmodule
