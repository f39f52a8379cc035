//! What the memory cores promise: SECDED, and that scrubbing never undoes a write.

use orbitgate_hdl::cores::{Edac, HostBus};
use orbitgate_hdl::{Core, CoreKind, Design};

use super::{Claim, Form};

/// Long enough for the scrubber to find an error and write it back, and for the host to read it.
const BOUND: usize = 18;

/// A bounded proof reaches a write-back only in a tiny memory, so one stands in for the core. Both
/// types of memory have the same scrub engine, at every size.
pub(super) fn stand_in(core: &Core) -> Option<Core> {
    let bus = match core.kind() {
        CoreKind::ScrubbedRam(core) => core.bus(),
        CoreKind::MassMemory(core) => core.bus(),
        _ => return None,
    };
    let text =
        format!("cores: {{dut: {{type: scrubbed_ram, words: 2, data_bits: 8, bus: {bus}}}}}");
    Some(Design::parse("stand-in", text.as_bytes()).ok()?.cores()[0].clone())
}

pub(super) fn claims(core: &Core) -> Option<Claim> {
    match core.kind() {
        CoreKind::Edac(core) => Some(secded(core)),
        CoreKind::ScrubbedRam(core) => Some(write_survives(core.bus())),
        _ => None,
    }
}

/// The decoder is given each word of the encoder with any two, one or no bits flipped.
fn secded(core: &Edac) -> Claim {
    let (data, word) = (core.word().data_bits(), core.word().codeword_bits());
    let (encoder, decoder) = (core.pipeline().min(1), core.pipeline());
    let delayed = |name: &str, bits: usize, value: &str, clocks: usize| {
        let mut text = format!("wire [{bits}-1:0] {name}_0 = {value};\n");
        for clock in 1..=clocks {
            text += &format!(
                "reg [{bits}-1:0] {name}_{clock}; always @(posedge clk) {name}_{clock} <= {name}_{};\n",
                clock - 1
            );
        }
        text + &format!("wire [{bits}-1:0] {name} = {name}_{clocks};\n")
    };
    let both = encoder + decoder;
    let verilog = format!(
        "wire [{word}-1:0] flips = decode_word ^ encoded_word;
         wire [{word}-1:0] but_one = flips & (flips - 1), but_two = but_one & (but_one - 1);
         reg [2:0] age = 0;
         always @(posedge clk) age <= rst ? 0 : age + (age < 7);
         {}{}
         always @* assume (but_two == 0 && encode_valid && decode_valid);
         always @* if (!rst && age >= {both}) begin
             assert (decoded_valid && error_single == (errors == 1) && error_double == (errors == 2));
             assert (errors == 2 || decoded_data == sent);
         end",
        delayed("sent", data, "encode_data", both),
        delayed("errors", 2, "(flips != 0) + (but_one != 0)", decoder),
    );
    Claim {
        words: "every single error is corrected and every double one detected, in every word"
            .into(),
        form: Form::Assertions { verilog, bound: 8 },
    }
}

/// The RAM starts as anything, and the host does anything.
/// One of its reads of word 0, after a write to it, is followed to its answer.
fn write_survives(bus: HostBus) -> Claim {
    // A classic request counts from its first clock, and is held until its answer.
    let stall = match bus.is_classic() {
        true => {
            "reg host_stall = 0; reg [11:0] held;
             wire [11:0] shown = {host_stb, host_we, host_sel, host_adr, host_dat_w};
             always @(posedge clk) {host_stall, held} <= {started__ && host_stb && !host_ack && !host_err, shown};
             always @* assume (!host_stall || shown == held);"
        }
        false => "",
    };
    let verilog = format!(
        "{stall}
         (* anyseq *) wire pick;
         reg written = 0, following = 0;
         reg [7:0] latest, expected;
         reg [4:0] owed = 0, ahead;
         wire taken = started__ && host_stb && !host_stall, answered = started__ && (host_ack || host_err);
         always @(posedge clk) begin
             owed <= owed + taken - answered;
             if (taken && host_we && host_sel && host_adr == 0) {{written, latest}} <= {{1'b1, host_dat_w}};
             if (following && answered) {{following, ahead}} <= {{ahead != 0, ahead - 5'd1}};
             if (!following && pick && written && taken && !host_we && host_adr == 0)
                 {{following, expected, ahead}} <= {{1'b1, latest, owed - answered}};
         end
         always @* assume (host_cyc && !inject_enable && rst == !started__);
         always @* if (following && answered && ahead == 0) assert (host_ack && host_dat_r == expected);"
    );
    Claim {
        words:
            "a scrub write-back never replaces newer data, in the same engine on a RAM of two bytes"
                .into(),
        form: Form::Bounded {
            verilog,
            bound: BOUND,
        },
    }
}
