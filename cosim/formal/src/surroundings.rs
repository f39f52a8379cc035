//! What a core may assume of its surroundings, as Verilog.
//!
//! One clock, `clk__`, drives all of the core's, and `rst__` all of its resets. The names here hold
//! two underscores in a row, which keeps them apart from the core's ports.

use orbitgate_hdl::description::{Bus, BusRole, Stream};
use orbitgate_hdl::{Description, Port, PortDirection};

/// A module's first lines.
pub(crate) struct Surroundings {
    /// Its inputs: `clk__`, `any__rst`, and those of the core's that are free.
    pub inputs: String,
    /// Declares the core's clocks and resets. `started__` rises when the first reset is over, and
    /// `legal__` is high while the inputs keep their rules.
    pub logic: String,
}

impl Surroundings {
    /// Around a core with these `ports`, which may be more than it describes.
    pub fn new(core: &Description, ports: &[Port]) -> Self {
        let (mut inputs, mut logic) = ("input clk__, input any__rst".to_owned(), first_reset(core));
        let is_timing = |name| {
            core.clocks
                .iter()
                .any(|x| [x.clk(), x.rst()].contains(name))
        };
        for port in ports {
            if port.direction == PortDirection::Input && !is_timing(&port.name) {
                inputs += &format!(", input [{}:0] {}", port.bits - 1, port.name);
            }
        }
        for clock in &core.clocks {
            logic += &format!("wire {} = clk__, {} = rst__;\n", clock.clk(), clock.rst());
        }
        let masters = core.buses.iter().filter(|bus| bus.role == BusRole::Master);
        let rules = core.inputs().flat_map(|x| [holds_still(x), fills_lanes(x)]);
        let rules = rules.chain(masters.map(answers_requests));
        let (watchers, rules): (String, Vec<_>) = rules.unzip();
        let rules = String::from_iter(rules.iter().map(|rule| format!(" && ({rule})")));
        logic += &format!("{watchers}wire legal__ = 1'b1{rules};\n");
        Self { inputs, logic }
    }
}

/// Verilog that watches some inputs, and what must hold of them.
type Rule = (String, String);

/// A reset that must last several cycles comes only at the start.
fn first_reset(core: &Description) -> String {
    let cycles = core.reset_clocks();
    format!(
        "reg [{cycles}-1:0] age__ = 0;
         always @(posedge clk__) age__ <= {{age__, 1'b1}};
         wire started__ = &age__, rst__ = !started__ || ({cycles} == 1 && any__rst);\n"
    )
}

/// The concatenation of some ports, and its width.
pub(crate) fn joined(ports: impl IntoIterator<Item = Port>) -> (String, usize) {
    let ports = ports.into_iter().map(|port| (port.name, port.bits));
    let (names, widths): (Vec<_>, Vec<_>) = ports.unzip();
    (format!("{{{}}}", names.join(", ")), widths.iter().sum())
}

/// Only the top lanes of a last beat are empty, and never all.
pub(crate) fn keeps_low_lanes(stream: &Stream) -> String {
    let name = &stream.name;
    format!(
        "(&{name}_tkeep || ({name}_tlast && {name}_tkeep[0] && ({name}_tkeep & ({name}_tkeep + 1)) == 0))"
    )
}

fn holds_still(stream: &Stream) -> Rule {
    let ports = stream.signals().into_iter().map(|signal| signal.port);
    let (offer, bits) = joined(ports.filter(|port| port.direction == stream.direction));
    let name = &stream.name;
    let watcher = format!(
        "reg {name}__waiting = 0; reg [{bits}-1:0] {name}__offer = 0;
         always @(posedge clk__) begin
             {name}__waiting <= !rst__ && {name}_tvalid && !{name}_tready; {name}__offer <= {offer};
         end\n"
    );
    let rule = format!("rst__ || !{name}__waiting || {name}__offer == {offer}");
    (watcher, rule)
}

fn fills_lanes(stream: &Stream) -> Rule {
    let name = &stream.name;
    if stream.keep_bits == 0 {
        return (String::new(), "1'b1".into());
    }
    if !stream.takes_empty_last_beats {
        let rule = format!("!{name}_tvalid || {}", keeps_low_lanes(stream));
        return (String::new(), rule);
    }
    // A beat with no bytes ends a frame that has some, and nothing else follows a part-filled one.
    let watcher = format!(
        "reg {name}__in_frame = 0, {name}__part_filled = 0;
         always @(posedge clk__)
             if (rst__) {{{name}__in_frame, {name}__part_filled}} <= 0;
             else if ({name}_tvalid && {name}_tready)
                 {{{name}__in_frame, {name}__part_filled}} <= {{2{{!{name}_tlast}}}} & {{1'b1, !(&{name}_tkeep)}};\n"
    );
    let rule = format!(
        "!{name}_tvalid || ({name}_tkeep == 0 ? {name}_tlast && {name}__in_frame \
         : !{name}__part_filled && ({name}_tkeep & ({name}_tkeep + 1)) == 0)"
    );
    (watcher, rule)
}

/// The slave answers only what the core has asked.
fn answers_requests(bus: &Bus) -> Rule {
    let name = &bus.name;
    let answer = match bus.has_error {
        true => format!("({name}_ack || {name}_err)"),
        false => format!("{name}_ack"),
    };
    if bus.is_classic() {
        let rule = format!("!{answer} || ({name}_cyc && {name}_stb)");
        return (String::new(), rule);
    }
    let watcher = format!(
        "reg [7:0] {name}__due = 0;
         always @(posedge clk__) {name}__due <= rst__ || !{name}_cyc ? 0
             : {name}__due + ({name}_stb && !{name}_stall) - {answer};\n"
    );
    (watcher, format!("!{answer} || {name}__due != 0"))
}
