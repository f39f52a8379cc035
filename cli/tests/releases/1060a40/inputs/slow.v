// Takes a beat on every other clock, and its data is unknown to a simulator with four states.
module scrambler(input clk, rst, input [7:0] s_axis_tdata, input s_axis_tvalid, s_axis_tlast, m_axis_tready,
    output s_axis_tready, m_axis_tvalid, m_axis_tlast, output [7:0] m_axis_tdata);
    reg turn, junk;
    wire ready;
    wire [7:0] data;
    always @(posedge clk) turn <= !rst && !turn;
    assign s_axis_tready = ready && turn;
    assign m_axis_tdata = data ^ junk ^ junk;
    inner inner(clk, rst, s_axis_tdata, s_axis_tvalid && turn, ready, s_axis_tlast,
        data, m_axis_tvalid, m_axis_tready, m_axis_tlast);
endmodule
