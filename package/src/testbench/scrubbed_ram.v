    assign inject_enable = |flips;
    assign inject_bits = flips;
    assign taken = host_stb && !host_stall;
    assign answered = host_ack || host_err;
    assign refused = host_err;
    assign answer = host_answer;

    // All injected errors are in word 0. The scrubber also reports words that were never written.
    reg saw_single = 0;
    reg saw_double = 0;
    assign flags_are_right = saw_single && saw_double;
    reg passed = 0;
    always @(posedge clk) if (!rst) begin
        if (error_single && error_double) fail("both error flags are high");
        if (scrub_pass && passed) fail("scrub_pass stays high");
        passed <= scrub_pass;
        if (error_single && error_address == 0) saw_single <= 1;
        if (error_double && error_address == 0) saw_double <= 1;
    end
