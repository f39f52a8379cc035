//! What a core may assume of its surroundings.

use orbitgate_hdl::{Port, PortDirection};

/// Verilog that watches the inputs, and an expression that holds while they keep their rules.
pub(crate) fn input_rules(ports: &[Port], empty_last_beats: bool) -> (String, String) {
    let has = |name: &str| ports.iter().any(|port| port.name == name);
    let (mut logic, mut rules) = (String::new(), vec!["1'b1"]);
    if has("s_axis_tvalid") {
        let is_offered = |port: &&Port| {
            port.name.starts_with("s_axis_") && port.direction == PortDirection::Input
        };
        let offered = ports.iter().filter(is_offered);
        let bits: usize = offered.clone().map(|port| port.bits).sum();
        let offer = offered
            .map(|port| port.name.as_str())
            .collect::<Vec<_>>()
            .join(", ");
        logic += &format!(
            "reg waiting = 0; reg [{bits}-1:0] offer = 0;
             always @(posedge clk) begin
                 waiting <= !rst && s_axis_tvalid && !s_axis_tready; offer <= {{{offer}}};
             end
             wire holds = rst || !waiting || offer == {{{offer}}};\n"
        );
        rules.push("holds");
    }
    if empty_last_beats {
        // A beat with no bytes ends a frame that has some, and nothing else follows a part-filled one.
        logic += "reg in_frame = 0, part_filled = 0;
             always @(posedge clk)
                 if (rst) {in_frame, part_filled} <= 0;
                 else if (s_axis_tvalid && s_axis_tready)
                     {in_frame, part_filled} <= {2{!s_axis_tlast}} & {1'b1, !(&s_axis_tkeep)};\n";
        rules.push(
            "(!s_axis_tvalid || (s_axis_tkeep == 0 ? s_axis_tlast && in_frame \
             : !part_filled && (s_axis_tkeep & (s_axis_tkeep + 1)) == 0))",
        );
    } else if has("s_axis_tkeep") {
        rules.push(
            "(!s_axis_tvalid || &s_axis_tkeep || (s_axis_tlast && s_axis_tkeep[0] \
             && (s_axis_tkeep & (s_axis_tkeep + 1)) == 0))",
        );
    }
    if has("mem_ack") {
        logic += "reg [7:0] due = 0;
             always @(posedge clk) due <= rst || !mem_cyc ? 0 : due + (mem_stb && !mem_stall) - mem_ack;\n";
        rules.push("(!mem_ack || due != 0)");
    }
    (logic, rules.join(" && "))
}
