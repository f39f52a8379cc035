// A Wishbone memory that keeps only the words that were written. It stalls at random, and answers in
// the next clock.
module CORE_tb__memory #(
    parameter [8*128-1:0] NAME = "",
    parameter ADDRESS_BITS = 1,
    parameter BITS = 8,
    parameter CLASSIC = 0
) (
    input wire clk,
    input wire rst,
    input wire cyc,
    input wire stb,
    input wire we,
    input wire [ADDRESS_BITS-1:0] adr,
    input wire [BITS-1:0] selected,
    input wire [BITS-1:0] dat_w,
    output reg [BITS-1:0] dat_r = 0,
    output reg ack = 0,
    output wire stall,
    // The bits of word 0 to flip in this clock.
    input wire [BITS-1:0] flips
);
    localparam SLOTS = 4096;
    reg [ADDRESS_BITS-1:0] addresses [0:SLOTS-1];
    reg [BITS-1:0] words [0:SLOTS-1];
    reg [BITS-1:0] word;
    integer used = 1;
    integer slot;
    wire [BITS-1:0] word_0 = words[0];
    wire taken = !rst && cyc && stb && !stall;
    assign stall = &testbench.noise[1:0] || (CLASSIC != 0 && ack);

    always @(posedge clk) begin
        ack <= taken;
        if (taken) begin
            slot = 0;
            while (slot < used && addresses[slot] != adr) slot = slot + 1;
            word = slot < used ? words[slot] : 0;
            dat_r <= word;
            if (we) begin
                if (slot == SLOTS) testbench.fail(NAME, "the testbench's memory is full");
                addresses[slot] <= adr;
                words[slot] <= (word & ~selected) | (dat_w & selected);
                if (slot == used) used <= used + 1;
            end
        end
        if (flips != 0) words[0] <= word_0 ^ flips;
        if (rst) begin
            used <= 1;
            addresses[0] <= 0;
            words[0] <= 0;
        end
    end
endmodule
