    assign csr_cyc = !rst;
    assign csr_stb = offering && target == REGISTERS;
    assign csr_we = write;
    assign csr_adr = address[4:0];
    assign csr_sel = lanes[3:0];
    assign csr_dat_w = data[31:0];

    // The external memory keeps only the words that were written. It stalls at random, and answers
    // in the next clock. A request for STORAGE reads its word 0, and then flips bits of it.
    localparam SLOTS = 64;
    reg [ADDRESS_BITS-1:0] addresses [0:SLOTS-1];
    reg [CODEWORD_BITS-1:0] words [0:SLOTS-1];
    reg [CODEWORD_BITS-1:0] word = 0;
    reg acknowledge = 0;
    integer used = 1;
    integer slot;
    wire upsetting = offering && target == STORAGE;
    initial addresses[0] = 0;
    initial words[0] = 0;
    assign mem_stall = &noise[1:0];
    assign mem_ack = acknowledge;
    assign mem_dat_r = word;
    always @(posedge clk) begin
        acknowledge <= mem_cyc && mem_stb && !mem_stall;
        if (mem_cyc && mem_stb && !mem_stall) begin
            slot = 0;
            while (slot < used && addresses[slot] != mem_adr) slot = slot + 1;
            word <= slot < used ? words[slot] : 0;
            if (mem_we) begin
                addresses[slot] <= mem_adr;
                words[slot] <= mem_dat_w;
                if (slot == used) used <= used + 1;
            end
        end
        if (upsetting) words[0] <= words[0] ^ flips;
    end

    wire [71+CODEWORD_BITS:0] stored = {72'd0, words[0]};
    assign taken = (host_stb && !host_stall) || (csr_stb && !csr_stall) || upsetting;
    assign answered = host_ack || host_err || csr_ack || csr_err || upsetting;
    assign refused = host_err || csr_err;
    assign answer = upsetting ? stored[71:0] : csr_ack ? {40'd0, csr_dat_r} : host_answer;
    // No interrupt is enabled.
    assign flags_are_right = !irq;
