    // Requests go back to back. One with a pause, or for another target, first waits for all answers.
    localparam [1:0] HOST = 0, REGISTERS = 1, STORAGE = 2;
    // A RAM may clear itself first, which takes a clock a word.
    localparam PATIENCE = 2000 + (ADDRESS_BITS <= 20 ? 1 << ADDRESS_BITS : 0);
    reg [1:0] last_target = HOST;
    reg [19:0] waited = 0;
    integer idle = 0;
    wire all_answered = received == sent;
    wire offering = !rst && sent != STIMULUS_ROWS && waited >= pause
        && (all_answered || target == last_target);
    wire taken, answered, refused, flags_are_right;
    wire [71:0] answer;

    assign host_cyc = !rst;
    assign host_stb = offering && target == HOST;
    assign host_we = write;
    assign host_adr = address[ADDRESS_BITS-1:0];
    assign host_sel = lanes[DATA_BITS/8-1:0];
    assign host_dat_w = data[DATA_BITS-1:0];
    wire [71:0] host_answer = {{(72 - DATA_BITS){1'b0}}, host_dat_r};

    always @(posedge clk) begin
        rst <= 0;
        if (!rst) begin
            if (^{taken, answered, refused} === 1'bx)
                fail("an output is unknown");
            else if (answered && all_answered && !taken)
                fail("an answer to no request");
            else if (answered && {refused, answer & due_checked} !== {due_refused, due_answer}) begin
                $display("Row %0d should be %h with err %b, and is %h with err %b.",
                    received, due_answer, due_refused, answer & due_checked, refused);
                fail("a wrong answer");
            end else if (idle == PATIENCE)
                fail("the core hangs");
            else if (received == EXPECTED_ROWS && flags_are_right !== 1'b1)
                fail("an error flag is wrong");
            else if (received == EXPECTED_ROWS)
                pass;

            idle <= answered || (all_answered && waited < pause) ? 0 : idle + 1;
            if (answered) received <= received + 1;
            if (all_answered && waited < pause) waited <= waited + 1;
            if (taken) begin
                sent <= sent + 1;
                last_target <= target;
                waited <= 0;
            end
        end
    end

