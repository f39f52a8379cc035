//! Cores end to end, as one core.

use super::place;
use crate::blocks::Circuit;
use crate::description::{Domain, Framing, Qualifier, Stream};
use crate::design::indented;
use crate::ir::error::Result;
use crate::{BlockError, Core, CoreType, Description};

impl Core {
    /// The core `name`, in which each of `parts` feeds the next. Their other ports become `PART_PORT`.
    #[doc(hidden)]
    pub fn chain(name: &str, parts: &[Self]) -> Result<Self> {
        let ends = parts.iter().map(|part| ends(name, part));
        let ends = ends.collect::<Result<Vec<_>>>()?;
        let (Some([input, _]), Some([_, output])) = (ends.first(), ends.last()) else {
            return Err(place(name).error("a chain has no parts", "give it two or more"));
        };
        for (index, part) in parts.iter().enumerate().skip(1) {
            if parts[..index].iter().any(|other| other.name == part.name) {
                let origin = place(name).signal(&part.name);
                return Err(origin.error("two parts have this name", "rename one of them"));
            }
            let (from, to) = (&ends[index - 1][1], &ends[index][0]);
            check_joint(name, (&parts[index - 1], from), (part, to))?;
        }
        let mut description = Description::streaming(input.clone(), output.clone());
        for (index, part) in parts.iter().enumerate() {
            add_ports(&mut description, part, index == 0);
        }
        let mut rates = parts.iter().filter_map(|x| x.description().clocks[0].hertz);
        let hertz = rates.next();
        if let Some((one, other)) = hertz.zip(rates.find(|&other| Some(other) != hertz)) {
            let cause = format!("one part needs a clock of {one} Hz, and another of {other} Hz");
            return Err(place(name).error(cause, "build them for the same rate"));
        }
        description.clocks[0].hertz = hertz;

        let names = Vec::from_iter(parts.iter().map(Self::name)).join(", then ");
        let origin = |part: &Self| indented(&format!("{}, from {}", part.name, part.origin()));
        let origin = format!(
            "these cores:\n\n{}",
            String::from_iter(parts.iter().map(origin))
        );
        let warnings = parts.iter().flat_map(|part| part.kind.spec().warnings());
        let (warnings, parts) = (warnings.collect(), parts.to_vec());
        let part = |part: &Self| {
            (
                part.name.clone(),
                format!("{}.", part.summary()),
                part.circuit(),
            )
        };
        Self::own(
            name,
            (CoreType::CHAIN, format!("A chain of {names}"), origin),
            warnings,
            move || Circuit::Parts(parts.iter().map(part).collect()),
            |_| description,
        )
    }
}

/// A part's `s_axis` and `m_axis`.
fn ends(chain: &str, part: &Core) -> Result<[Stream; 2]> {
    let (description, origin) = (part.description(), place(chain).child(&part.name));
    if !matches!(&description.clocks[..], [Domain { name, .. }] if name.is_empty()) {
        return Err(origin.error(
            "a chain has one clock, and this part has named ones",
            "connect the parts in a block of your own",
        ));
    }
    let input = description.inputs().find(|x| x.name == "s_axis");
    let output = description.outputs().find(|x| x.name == "m_axis");
    match (input, output, description.streams.len()) {
        (Some(input), ..) if input.dest_bits > 0 => Err(origin.error(
            "it sorts packets into channels and fills the gaps, so its frames do not follow from its input",
            "package it by itself, and start the chain at the part after it",
        )),
        (Some(input), Some(output), 2) => Ok([input.clone(), output.clone()]),
        _ => Err(origin.error(
            "a part of a chain has the streams `s_axis` and `m_axis`, and no others",
            "give its `Sink` and its `Source` those names, or leave it out",
        )),
    }
}

fn check_joint(chain: &str, from: (&Core, &Stream), to: (&Core, &Stream)) -> Result {
    let error = |port: &str, cause: String, help: &str| -> BlockError {
        let origin = place(chain)
            .child(&to.0.name)
            .signal(&format!("s_axis{port}"));
        origin.error(cause, help)
    };
    let source = &from.0.name;
    if from.1.framing != Framing::Frames {
        let cause = match from.1.framing {
            Framing::Endless => format!("`{source}` never raises `tlast`, so no frame ends here"),
            _ => format!("`{source}` packs its frames across beats, so they have no ends here"),
        };
        return Err(error("", cause, "put that part last"));
    }
    let widths = |x: &Stream| [x.data_bits, x.keep_bits, x.user_bits, x.dest_bits];
    let pairs = widths(from.1).into_iter().zip(widths(to.1));
    let mut signals = ["tdata", "tkeep", "tuser", "tdest"].into_iter().zip(pairs);
    let Some((signal, (given, own))) = signals.find(|(_, (given, own))| given != own) else {
        return Ok(());
    };
    let [given, own] = [given, own].map(crate::ir::error::bits);
    let cause = format!("it has {own}, but `{source}.m_axis.{signal}` has {given}");
    Err(error(
        &format!("${signal}"),
        cause,
        "give both ends the same shape",
    ))
}

/// Adds all that a part says of itself, but for its streams.
fn add_ports(chain: &mut Description, part: &Core, is_first: bool) {
    let (own, outer) = (part.description(), |port: &String| {
        format!("{}_{port}", part.name)
    });
    for mut sideband in own.sidebands {
        let reports_errors = chain
            .sidebands
            .iter()
            .any(|x| x.qualifier == sideband.qualifier);
        sideband.port.name = outer(&sideband.port.name);
        sideband.qualifier = match sideband.qualifier {
            Qualifier::While(ports) => Qualifier::While(ports.iter().map(outer).collect()),
            Qualifier::FrameError(_) if reports_errors => Qualifier::Pulse,
            Qualifier::FirstBeat(_) if !is_first => Qualifier::Level,
            qualifier => qualifier,
        };
        chain.sidebands.push(sideband);
    }
    for mut bus in own.buses {
        bus.name = outer(&bus.name);
        chain.buses.push(bus);
    }
    for standard in own.standards {
        if !chain.standards.contains(&standard) {
            chain.standards.push(standard);
        }
    }
    chain.notes.extend(own.notes);
}
