//! The register bank against its map, read plainly.

use fastrand::Rng;
use orbitgate_hdl::blocks::prelude::*;
use orbitgate_hdl::description::registers::{self, Access, Field};
use orbitgate_hdl::verilog::Hardware;

use super::{hardware, is_high, linted};

mod map {
    orbitgate_hdl::blocks::prelude::register_map! {
        fields {
            ENABLE [0, 1] = 1 "Runs."
            DIVIDER [6, 12] = 868 "Clocks in a bit."
            TOP [31, 1] "The highest bit."
            WHOLE [0, 32] = 0x8000_0001 "Every bit."
        }
        registers {
            0 CONTROL ReadWrite [ENABLE DIVIDER] "Settings."
            1 STATUS Read [DIVIDER TOP] "Readings."
            2 EVENTS WriteOneToClear [ENABLE DIVIDER TOP] "Events."
            9 SEND Command [DIVIDER] "A command."
            4 SCRATCH ReadWrite [WHOLE] "A word."
            5 START Command [] "A command with no value."
        }
    }
}

fn shapes() -> [WishboneShape; 2] {
    let shape = WishboneShape::of_registers(map::ALL);
    [shape, shape.classic()]
}

#[test]
fn every_access_does_what_the_map_says() {
    for shape in shapes() {
        let mut simulator = hardware(&RegisterBank::new(shape)).simulator();
        let (mut random, mut values) = (Rng::with_seed(1), [0u32; 16]);
        // Whether the last clock's request succeeded and what it read, and the address it wrote.
        let (mut answer, mut written) = (None::<(bool, Option<u32>)>, None);
        let mut counts = [0; 2];
        for clock in 0..4000 {
            let rst = clock == 0 || random.u8(..100) == 0;
            let (cyc, stb, we) = (random.u8(..8) > 0, random.u8(..4) > 0, random.bool());
            let (adr, sel, data) = (random.usize(..16), random.u32(..16), random.u32(..));
            let (status, set) = (random.u32(..), random.u32(..) & random.u32(..));
            for (port, value) in [
                ("rst", rst),
                ("bus_cyc", cyc),
                ("bus_stb", stb),
                ("bus_we", we),
            ] {
                simulator.set(port, value);
            }
            simulator.set("bus_adr", adr as u32);
            simulator.set("bus_sel", sel);
            simulator.set("bus_dat_w", data);
            simulator.set("status_status", status);
            simulator.set("set_events", set);
            simulator.settle();
            values[map::STATUS.address] = status & map::STATUS.mask();

            let shown = answer.filter(|_| cyc && (stb || !shape.is_classic()));
            let seen = ["bus_ack", "bus_err"].map(|port| is_high(&simulator, port));
            assert_eq!(
                seen,
                [true, false].map(|ok| shown.is_some_and(|x| x.0 == ok))
            );
            assert!(!is_high(&simulator, "bus_stall"));
            if let Some((is_ok, word)) = shown {
                counts[usize::from(is_ok)] += 1;
                assert!(word.is_none_or(|word| simulator.get("bus_dat_r") == word.into()));
            }
            for register in map::ALL.iter().filter(|_| clock > 0) {
                let port =
                    |kind| simulator.get(&format!("{kind}_{}", register.name.to_lowercase()));
                assert_eq!(
                    port("value"),
                    values[register.address].into(),
                    "{register:?}"
                );
                assert_eq!(port("written") == 1, written == Some(register.address));
            }
            simulator.tick();

            let is_request = !rst && cyc && stb && !(shape.is_classic() && answer.is_some());
            let target = map::ALL.iter().find(|register| register.address == adr);
            let target = target.filter(|x| is_request && !(we && x.access == Access::Read));
            let read =
                |x: &registers::Register| values[adr] * u32::from(x.access != Access::Command);
            answer = is_request.then_some((target.is_some(), target.filter(|_| !we).map(read)));
            written = target.filter(|_| we && sel != 0).map(|register| {
                let lanes = u32::from_le_bytes([0, 1, 2, 3].map(|i| 0xFF * (sel >> i & 1) as u8));
                values[adr] = register.mask()
                    & match register.access {
                        Access::WriteOneToClear => values[adr] & !(data & lanes),
                        Access::Command => data & lanes,
                        _ => values[adr] & !lanes | data & lanes,
                    };
                adr
            });
            values[map::EVENTS.address] |= set & map::EVENTS.mask();
            for register in map::ALL.iter().filter(|_| rst) {
                values[register.address] = register.reset();
            }
        }
        assert!(counts.iter().all(|&count| count > 200), "{counts:?}");
    }
}

/// Shows its divider, plus one, as its status.
#[block]
impl Peripheral {
    fn new(shape: WishboneShape) -> Self {
        Self {
            bus: WishboneSlave::new(shape),
            bank: RegisterBank::new(shape),
        }
    }

    fn update() {
        connect(bus, bank.bus);
        let divider = map::DIVIDER.get(bank.value[map::CONTROL]);
        bank.status[map::STATUS] = map::DIVIDER.put(divider + 1) | map::TOP.put(true);
        bank.set[map::EVENTS] = map::TOP.put(bank.written[map::START]);
    }
}

/// Passes a master's requests to a peripheral.
#[block]
impl Forwarder {
    fn new(shape: WishboneShape) -> Self {
        Self {
            host: WishboneSlave::new(shape),
            device: WishboneMaster::new(shape),
        }
    }

    fn update() {
        device.cyc = host.cyc;
        device.stb = host.stb;
        device.we = host.we;
        device.adr = host.adr;
        device.sel = host.sel;
        device.dat_w = host.dat_w;
        host.dat_r = device.dat_r;
        host.ack = device.ack;
        host.err = device.err;
        host.stall = device.stall;
    }
}

#[block]
impl System {
    fn new(shape: WishboneShape) -> Self {
        Self {
            bus: WishboneSlave::new(shape),
            master: Forwarder::new(shape),
            slave: Peripheral::new(shape),
        }
    }

    fn update() {
        connect(bus, master.host);
        WishboneMaster::join(master.device, slave.bus);
    }
}

#[test]
fn a_parent_uses_the_maps_names_behind_a_master() {
    for shape in shapes() {
        let mut simulator = hardware(&System::new(shape)).simulator();
        simulator.set("rst", true);
        simulator.settle();
        simulator.tick();
        simulator.set("rst", false);
        let mut access = |register: registers::Register, data: Option<u32>| {
            for (port, value) in [
                ("cyc", 1u32),
                ("stb", 1),
                ("sel", 15),
                ("we", data.is_some().into()),
            ] {
                simulator.set(&format!("bus_{port}"), value);
            }
            simulator.set("bus_adr", register.address as u32);
            simulator.set("bus_dat_w", data.unwrap_or(0));
            simulator.settle();
            simulator.tick();
            simulator.set("bus_stb", shape.is_classic());
            simulator.settle();
            assert!(is_high(&simulator, "bus_ack"));
            let word = simulator.get("bus_dat_r") as u32;
            simulator.tick();
            word
        };
        assert_eq!(access(map::STATUS, None), map::DIVIDER.put(869) | 1 << 31);
        access(map::CONTROL, Some(map::DIVIDER.put(7)));
        assert_eq!(access(map::STATUS, None), map::DIVIDER.put(8) | 1 << 31);
        access(map::START, Some(0));
        assert_eq!(access(map::EVENTS, None), map::EVENTS.reset() | 1 << 31);
    }
}

#[test]
fn the_verilog_has_the_maps_names() {
    for shape in shapes() {
        let text = linted(&System::new(shape));
        for part in ["ADDRESS_SEND = 4'h9;", "reg [17:0] csr_control_stored;"] {
            assert!(text.contains(part), "{part} is not in {text}");
        }
        assert_eq!(text.contains(" bus_stall"), !shape.is_classic());
    }
}

fn bank(map: &[(&'static str, usize, &[Field])]) -> RegisterBank {
    let register = |&(name, address, fields): &(_, _, &[Field])| {
        registers::Register::new(name, address, Access::ReadWrite, "", fields.to_vec().leak())
    };
    let map = Vec::from_iter(map.iter().map(register)).leak();
    RegisterBank::new(WishboneShape::of_registers(map))
}

#[test]
fn a_register_may_be_at_the_last_address() {
    assert!(linted(&bank(&[("A", 1023, &[map::TOP])])).contains("ADDRESS_A = 10'd1023;"));
}

#[test]
fn an_illegal_map_is_refused() {
    let field = |low, bits| Field::new("F", low, bits, "");
    let fields = |fields: &[Field]| bank(&[("A", 0, fields)]);
    let cases = [
        (RegisterBank::new(WishboneShape::new(4, 32)), "no registers"),
        (bank(&[]), "no registers"),
        (bank(&[("A", 3, &[]), ("B", 3, &[])]), "both at address 3"),
        (bank(&[("A", 0, &[]), ("A", 1, &[])]), "two registers are"),
        (bank(&[("A", 1024, &[])]), "beyond 1023"),
        (bank(&[("A", usize::MAX, &[])]), "beyond 1023"),
        (bank(&[("a b", 0, &[])]), "a register's name"),
        (fields(&[Field::new("", 0, 1, "")]), "a field's name"),
        (fields(&[field(0, 1), field(1, 1)]), "two fields are"),
        (fields(&[map::DIVIDER, field(17, 2)]), "and `F` overlap"),
        (fields(&[field(0, 0)]), "`F` has no bits"),
        (fields(&[field(30, 3)]), "in `A`, `F` goes past bit 31"),
        (fields(&[field(usize::MAX, 3)]), "past bit 31"),
        (fields(&[field(4, 2).resetting_to(4)]), "4 does not fit"),
    ];
    for (bank, cause) in cases {
        let error = Hardware::try_new("top", "", &bank).err().expect(cause);
        assert!(error.cause().contains(cause), "{error}");
    }
}
