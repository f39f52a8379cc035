//! A finished Verilog file and the ports of its top module.

/// One self-contained Verilog-2005 file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rtl {
    pub(crate) top: String,
    pub(crate) verilog: String,
    pub(crate) ports: Vec<Port>,
    pub(crate) takes_empty_last_beats: bool,
}

impl Rtl {
    /// The name of the top module.
    pub fn top(&self) -> &str {
        &self.top
    }

    /// The text of the file.
    pub fn verilog(&self) -> &str {
        &self.verilog
    }

    /// The top module's ports, in the order that it declares them.
    pub fn ports(&self) -> &[Port] {
        &self.ports
    }

    /// Whether a frame may end in one more beat, with `tlast` and no bit of `tkeep`.
    #[doc(hidden)]
    pub fn takes_empty_last_beats(&self) -> bool {
        self.takes_empty_last_beats
    }

    /// The top module's port of that name.
    pub fn port(&self, name: &str) -> Option<&Port> {
        self.ports.iter().find(|port| port.name == name)
    }
}

/// A port of a Verilog module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Port {
    /// Its name in the Verilog.
    pub name: String,
    /// Who drives it.
    pub direction: PortDirection,
    /// Its width.
    pub bits: usize,
}

impl Port {
    /// A Verilog mask of the bits that mean something in a cycle, by AXI4-Stream's and Wishbone's
    /// rules. It reads the module's other `ports` through signals named with `prefix`.
    #[doc(hidden)]
    pub fn meaningful_bits(&self, ports: &[Port], prefix: &str) -> String {
        let (group, signal) = ["_dat_r", "_dat_w"]
            .iter()
            .find_map(|data| Some((self.name.strip_suffix(data)?, &data[1..])))
            .or(self.name.rsplit_once('_'))
            .unwrap_or_default();
        let sibling = |signal: &str| {
            let name = format!("{group}_{signal}");
            let found = ports.iter().any(|port| port.name == name);
            found.then(|| format!("{prefix}{name}"))
        };
        let qualifiers: &[&str] = match signal {
            "tdata" | "tkeep" | "tlast" | "tuser" | "tdest" => &["tvalid"],
            "adr" | "we" => &["cyc", "stb"],
            "dat_w" | "sel" => &["cyc", "stb", "we"],
            "dat_r" => &["ack"],
            _ => &[],
        };
        let mut terms: Vec<_> = qualifiers.iter().filter_map(|x| sibling(x)).collect();
        if self.name == "error_address" {
            terms.push(format!("({prefix}error_single | {prefix}error_double)"));
        }
        if terms.is_empty() {
            terms.push("1'b1".into());
        }
        let meant = terms.join(" & ");
        match sibling("tkeep").filter(|_| signal == "tdata") {
            None => format!("{{{}{{{meant}}}}}", self.bits),
            Some(keep) => {
                let lane = |lane| format!("{{8{{{meant} & {keep}[{lane}]}}}}");
                let lanes: Vec<_> = (0..self.bits / 8).rev().map(lane).collect();
                format!("{{{}}}", lanes.join(", "))
            }
        }
    }
}

/// Who drives a port.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PortDirection {
    /// The module's surroundings.
    Input,
    /// The module.
    Output,
}
