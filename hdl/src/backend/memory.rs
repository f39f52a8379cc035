//! The body of a RAM's or a ROM's module, in the form from which synthesis infers block RAM.

use super::syntax::{expr, number, range};
use crate::ir::module::{Memory, Module};

pub fn memory(module: &Module, memory: &Memory) -> String {
    let data = module.nets.iter().find(|net| net.name == Memory::OUTPUT);
    let (bits, last) = (data.map_or(1, |net| net.bits), memory.words - 1);
    let (range, read_clock) = (range(bits), expr(&memory.read_clock));
    let kind = memory.write_clock.as_ref().map_or("rom", |_| "ram");
    let declarations = format!(
        "    reg {range}{kind}__words [0:{last}];
    reg {range}{kind}__output;

    assign read_data = {kind}__output;
"
    );
    let when = |enable: &str, action: &str| {
        format!("        if ({enable}) begin\n            {action};\n        end\n")
    };
    let at_edge =
        |clock: &str, body: &str| format!("    always @(posedge {clock}) begin\n{body}    end\n");
    let read = format!("{kind}__output <= {kind}__words[read_address]");
    let read = when("read", &read);
    let Some(write_clock) = memory.write_clock.as_ref().map(expr) else {
        // A statement each: Yosys takes quadratic time over one long block.
        let contents = memory.contents.iter().enumerate().map(|(address, word)| {
            let word = number(bits, word.value());
            format!("    initial rom__words[{address}] = {word};\n")
        });
        return declarations + &at_edge(&read_clock, &read) + "\n" + &String::from_iter(contents);
    };
    let write = when("write", "ram__words[write_address] <= write_data");
    let ports = match write_clock == read_clock {
        true => at_edge(&read_clock, &(write + &read)),
        false => at_edge(&write_clock, &write) + &at_edge(&read_clock, &read),
    };
    // `no_rw_check` spares it the logic that would define a read of the word being written.
    format!("    (* ram_style = \"block\", no_rw_check *)\n{declarations}{ports}")
}
