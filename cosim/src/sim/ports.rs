//! The ports that a bench expects of a core.

use orbitgate_hdl::Port;
use orbitgate_hdl::PortDirection::{self, Input, Output};
use orbitgate_hdl::cores::HostBus;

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

/// The ports of a Wishbone slave of that form. With none they are a pipelined master's: the other
/// way round, without `sel` and `err`.
pub(crate) fn wishbone(
    bus: &str,
    slave: Option<HostBus>,
    address_bits: usize,
    data_bits: usize,
) -> Vec<Port> {
    let (is_slave, is_classic) = (slave.is_some(), slave.is_some_and(HostBus::is_classic));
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
        ("stall", back, (!is_classic).into()),
        ("sel", forward, usize::from(is_slave) * data_bits / 8),
        ("err", back, is_slave.into()),
    ];
    list(signals.map(|(signal, direction, bits)| (format!("{bus}_{signal}"), direction, bits)))
}
