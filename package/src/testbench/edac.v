    // Words go to both halves together, with random gaps. Each half has its own latency.
    reg gap = 0;
    integer encoded = 0;
    integer idle = 0;
    wire [EXPECTED_BITS-1:0] due_from_encoder = expected[encoded];
    assign encode_valid = !rst && !gap && sent != STIMULUS_ROWS;
    assign decode_valid = encode_valid;

    always @(posedge clk) begin
        rst <= 0;
        gap <= &noise[1:0];
        if (!rst) begin
            if (^{encoded_valid, decoded_valid, error_single, error_double} === 1'bx)
                fail("an output is unknown");
            else if (encoded_valid && encoded_word !== due_from_encoder[CODEWORD_BITS-1:0])
                fail("a wrong codeword");
            else if (error_single != (decoded_valid && due_error_single))
                fail("a wrong error_single");
            else if (error_double != (decoded_valid && due_error_double))
                fail("a wrong error_double");
            else if (decoded_valid && !error_double && decoded_data !== due_decoded_data)
                fail("wrong decoded_data");
            else if (idle == 16 && (encoded != EXPECTED_ROWS || received != EXPECTED_ROWS))
                fail("a wrong number of words");
            else if (idle == 16)
                pass;

            if (encode_valid) sent <= sent + 1;
            if (encoded_valid) encoded <= encoded + 1;
            if (decoded_valid) received <= received + 1;
            if (sent == STIMULUS_ROWS) idle <= idle + 1;
        end
    end
