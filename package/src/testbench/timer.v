    // First the strobes run in real time. Each pulse must be within a clock of its place, at the
    // rate in that strobe's row of the stimulus.
    localparam STROBE_CYCLES = CLOCK_HZ / 50 < 300000 ? CLOCK_HZ / 50 + 100 : 300000;
    wire [3:0] strobes = {sample_strobe, q_strobe, chip_strobe, bit_strobe};
    reg scheduling = 0;
    genvar strobe;
    generate for (strobe = 0; strobe < 4; strobe = strobe + 1) begin : pace
        // Each clock adds the rate, and each pulse takes CLOCK_HZ away.
        integer phase = 0;
        reg started = 0;
        wire signed [31:0] rate = stimulus[strobe];
        wire signed [31:0] slack = started ? rate : 4 * rate;
        always @(posedge clk) if (!rst && !scheduling && rate != 0) begin
            if (phase >= CLOCK_HZ + slack || strobes[strobe] === 1'bx)
                fail("a strobe is late");
            else if (strobes[strobe] && started && phase <= CLOCK_HZ - slack)
                fail("a strobe is early");
            phase <= !strobes[strobe] ? phase + rate : started ? phase + rate - CLOCK_HZ : rate;
            started <= started || strobes[strobe];
        end
    end endgenerate

    // After a reset, every clock is a bit time, and each wait must be the golden model's.
    reg [31:0] waited = 0;
    assign active = 1;
    assign fast_forward = scheduling;
    always @(posedge clk) begin
        rst <= cycle == STROBE_CYCLES;
        scheduling <= cycle >= STROBE_CYCLES;
        if (scheduling && !rst) begin
            if (received == EXPECTED_ROWS)
                pass;
            else if (cancelling !== 1'b0)
                fail("cancelling is high");
            else if (burst !== (waited == due_bit_times)) begin
                $display("Burst %0d is due after %0d bit times, and %0d have passed.",
                    received + 1, due_bit_times, waited);
                fail("a burst is out of time");
            end else if (cycle == STROBE_CYCLES + 200000)
                fail("fast_forward is slow");

            waited <= (burst ? 0 : waited) + {31'd0, bit_strobe};
            if (burst) received <= received + 1;
        end
    end
