    // The vectors are played at full rate. After a reset they are played again, with both sides
    // stalling at random. A free-running core would fill a pause with idle frames, so gets none.
    localparam PATIENCE = 20000;
    localparam SILENCE = 128;
    reg stalling = 0;
    reg source_waits = 0;
    reg sink_waits = 0;
    reg held = 0;
    integer idle = 0;
    integer pulses = 0;
    reg just_started = 0;
    integer frames_open = 0;
    integer first_input = 0;
    wire all_received = received == EXPECTED_ROWS;
    wire frame_ends = m_axis_tvalid && m_axis_tready && m_axis_tlast;
    assign s_axis_tvalid = !rst && !source_waits && sent != STIMULUS_ROWS;
    assign m_axis_tready = !rst && !sink_waits && !all_received;

    always @(posedge clk) begin
        if (!s_axis_tvalid || s_axis_tready)
            source_waits <= stalling && FREE_RUNNING == 0 && noise[0];
        sink_waits <= stalling && noise[1];
        if (rst) begin
            rst <= 0;
            held <= 0;
            sent <= 0;
            received <= 0;
            idle <= 0;
            pulses <= 0;
            just_started <= 0;
            frames_open <= 0;
        end else begin
            if (^{s_axis_tready, m_axis_tvalid, frame_start, frame_error, packet_error} === 1'bx)
                fail("an output is unknown");
            else if (held && !m_axis_tvalid)
                fail("m_axis_tvalid fell before its beat was taken");
            else if (frame_start && just_started)
                fail("frame_start is high for two clocks");
            else if (m_axis_tvalid && frames_open == 0 && HAS_FRAME_START != 0)
                fail("a frame without frame_start");
            else if (m_axis_tvalid && all_received && ENDLESS == 0)
                fail("a beat too many");
            else if (m_axis_tvalid && !all_received && beat !== due) begin
                $display("Row %0d should be %h, and is %h.", received, due, beat);
                fail("a wrong beat");
            end else if (idle == PATIENCE)
                fail("the core hangs");

            held <= m_axis_tvalid && !m_axis_tready;
            idle <= idle + 1;
            just_started <= frame_start;
            if (frame_start != frame_ends) frames_open <= frames_open + (frame_start ? 1 : -1);
            if (frame_error || packet_error) pulses <= pulses + 1;
            if (s_axis_tvalid && s_axis_tready) begin
                if (sent == 0) first_input <= cycle;
                sent <= sent + 1;
                idle <= 0;
            end
            if (m_axis_tvalid && m_axis_tready) begin
                if (received == 0 && !stalling && FREE_RUNNING == 0)
                    $display("Latency: %0d", cycle - first_input);
                received <= received + 1;
                idle <= 0;
            end

            if (all_received && sent == STIMULUS_ROWS && idle == SILENCE) begin
                if (pulses != ERROR_PULSES) fail("a wrong number of error pulses");
                else if (stalling) pass;
                stalling <= 1;
                rst <= 1;
            end
        end
    end
