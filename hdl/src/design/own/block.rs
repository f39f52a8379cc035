//! A user's block as a core. Its fields and their comments are its description.

use rust_hdl_core::prelude::Block;

use crate::blocks::{Circuit, Documented, PortDoc};
use crate::description::{Domain, Sideband};
use crate::{BlockError, Core, CoreType, Description, Port};

impl Core {
    /// The core `name`, whose hardware `new` makes. It must make the same each time.
    #[doc(hidden)]
    pub fn of_block<B: Block + Documented + 'static>(
        name: &str,
        new: impl Fn() -> B + Send + Sync + 'static,
    ) -> Result<Self, BlockError> {
        let block = new();
        let mut paragraphs = block.doc().split("\n\n").map(one_line);
        let summary = paragraphs.next().filter(|first| !first.is_empty());
        let summary = summary.unwrap_or_else(|| CoreType::BLOCK.summary().into());
        // Without its path, so that moving the Rust does not change the Verilog.
        let path = std::any::type_name::<B>()
            .split('<')
            .next()
            .unwrap_or_default();
        let origin = format!(
            "the Rust block {}.\n",
            path.rsplit("::").next().unwrap_or(path)
        );
        Self::own(
            name,
            (
                CoreType::BLOCK,
                summary.trim_end_matches('.').into(),
                origin,
            ),
            Vec::new(),
            move || Circuit::Other(Box::new(new())),
            |ports| Description {
                notes: paragraphs.collect(),
                ..describe(&block, ports)
            },
        )
    }
}

fn describe(block: &dyn Documented, ports: &[Port]) -> Description {
    let fields = block.port_docs();
    let mut clocks = Vec::new();
    for name in [""]
        .into_iter()
        .chain(fields.iter().filter_map(|x| x.clock))
    {
        let domain = Domain::named(name);
        if !clocks.contains(&domain) && ports.iter().any(|port| port.name == domain.clk()) {
            clocks.push(domain);
        }
    }
    // A block may make its clocks by hand. It is then refused for having no `clk`.
    if clocks.is_empty() {
        clocks.push(Domain::default());
    }
    let mut description = Description {
        clocks,
        buses: block.buses(),
        ..Description::default()
    };
    for stream in block.streams() {
        description
            .streams
            .push(match field_of(&fields, &stream.name) {
                Some(field) if !field.doc.is_empty() => stream.carrying(&one_line(field.doc)),
                _ => stream,
            });
    }
    for port in ports {
        if description.signal(&port.name).is_none() {
            let field = field_of(&fields, &port.name);
            let clock = field.and_then(|field| field.clock).unwrap_or_default();
            description.sidebands.push(Sideband {
                port: port.clone(),
                clock: description.domain(clock).name.clone(),
                ..Sideband::input("", 0, &one_line(field.map_or("", |field| field.doc)))
            });
        }
    }
    description
}

/// The field that is this port, or the array or bundle that holds it.
fn field_of<'a>(fields: &'a [PortDoc], port: &str) -> Option<&'a PortDoc> {
    let holds = |field: &&PortDoc| format!("{port}_").starts_with(&format!("{}_", field.name));
    fields.iter().filter(holds).max_by_key(|x| x.name.len())
}

fn one_line(text: &str) -> String {
    Vec::from_iter(text.split_whitespace()).join(" ")
}
