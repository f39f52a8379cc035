//! The ports that a bench expects of a core.

use orbitgate_hdl::Port;
use orbitgate_hdl::PortDirection::{self, Input, Output};

/// The ports of these names, directions and widths. One of no bits is left out.
pub(crate) fn list(
    ports: impl IntoIterator<Item = (impl Into<String>, PortDirection, usize)>,
) -> Vec<Port> {
    let present = ports.into_iter().filter(|&(_, _, bits)| bits > 0);
    present
        .map(|(name, direction, bits)| Port {
            name: name.into(),
            direction,
            bits,
        })
        .collect()
}

/// `clk`, `rst` and a [`list`] of others.
pub(crate) fn clocked<'a>(
    others: impl IntoIterator<Item = (&'a str, PortDirection, usize)>,
) -> Vec<Port> {
    list(
        [("clk", Input, 1), ("rst", Input, 1)]
            .into_iter()
            .chain(others),
    )
}

/// A Wishbone slave's ports. A master has them the other way round, without `sel` and `err`.
pub(crate) fn wishbone(
    bus: &str,
    is_slave: bool,
    address_bits: usize,
    data_bits: usize,
) -> Vec<Port> {
    let (forward, back) = if is_slave {
        (Input, Output)
    } else {
        (Output, Input)
    };
    let signals = [
        ("cyc", forward, 1),
        ("stb", forward, 1),
        ("we", forward, 1),
        ("adr", forward, address_bits),
        ("dat_w", forward, data_bits),
        ("dat_r", back, data_bits),
        ("ack", back, 1),
        ("stall", back, 1),
        ("sel", forward, usize::from(is_slave) * data_bits / 8),
        ("err", back, is_slave.into()),
    ];
    list(signals.map(|(signal, direction, bits)| (format!("{bus}_{signal}"), direction, bits)))
}
