    reg clk = 0;
    reg rst = 1;
    integer cycle = 0;
    reg [22:0] noise = 23'h5a5a5a;
    always #5 clk = !clk;
    always @(posedge clk) begin
        cycle <= cycle + 1;
        noise <= {noise[18:0], noise[22:19] ^ noise[17:14]};
    end

    task fail(input [8*64-1:0] reason);
        begin
            $display("FAIL %0s: %0s, in cycle %0d", CORE, reason, cycle);
            $fatal(1);
        end
    endtask

    task pass;
        begin
            $display("PASS %0s: %0d cycles", CORE, cycle);
            $finish;
        end
    endtask

    // Each file closes with a row of ones.
    reg [STIMULUS_BITS-1:0] stimulus [0:STIMULUS_ROWS];
    reg [EXPECTED_BITS-1:0] expected [0:EXPECTED_ROWS];
    reg [8*200-1:0] folder;
    reg [8*256-1:0] path;
    initial begin
        if (!$value$plusargs("vectors=%s", folder)) folder = ".";
        $sformat(path, "%0s/%0s_stimulus.hex", folder, CORE);
        $readmemh(path, stimulus);
        $sformat(path, "%0s/%0s_expected.hex", folder, CORE);
        $readmemh(path, expected);
        if ((&stimulus[STIMULUS_ROWS] && &expected[EXPECTED_ROWS]) !== 1'b1)
            fail("a file of vectors is missing or cut short");
    end

    // The row that goes in next, and the one that is due out next.
    integer sent = 0;
    integer received = 0;
    wire [STIMULUS_BITS-1:0] offer = stimulus[sent];
    wire [EXPECTED_BITS-1:0] due = expected[received];
