//! What cores say of themselves, against their Verilog.

use orbitgate_hdl::Port;
use orbitgate_hdl::description::Qualifier;

use super::cores;

#[test]
fn a_core_describes_exactly_its_ports() {
    let sorted = |mut ports: Vec<Port>| {
        ports.sort_by(|a, b| a.name.cmp(&b.name));
        ports
    };
    for core in cores().cores() {
        let (described, printed) = (core.description().ports(), core.rtl().ports().to_vec());
        assert_eq!(sorted(described), sorted(printed), "{}", core.name());
    }
}

#[test]
fn a_description_refers_only_to_what_it_has() {
    for core in cores().cores() {
        let description = core.description();
        for signal in description.signals() {
            let place = format!("{} of {}", signal.port.name, core.name());
            assert!(!signal.meaning.is_empty(), "{place}");
            let clocks = &description.clocks;
            assert!(clocks.iter().any(|x| x.name == signal.clock), "{place}");
            for port in signal.valid_while.iter().flatten() {
                let bits = description.signal(port).map(|x| x.port.bits);
                assert_eq!(bits, Some(1), "{place}");
            }
        }
        for sideband in &description.sidebands {
            use Qualifier::*;
            if let FirstBeat(name) | FrameStart(name) | FrameError(name) | Flush(name) =
                &sideband.qualifier
            {
                assert!(
                    description.streams.iter().any(|x| x.name == *name),
                    "{name}"
                );
            }
        }
    }
}
