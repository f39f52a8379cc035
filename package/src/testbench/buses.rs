//! A master for each bus on which the core is a slave, and a memory for each on which it is master.

use orbitgate_cosim::vectors::Requests;
use orbitgate_hdl::description::{Bus, BusRole};

use super::sheet::Row;
use super::top::{Top, module};

/// A RAM may clear itself first, which takes a clock a word. None has more address bits than this.
const MOST_CLEARED_BITS: usize = 20;

impl<'a> Top<'a> {
    pub fn requests(&mut self, requests: &'a Requests) {
        let (buses, rows) = (&self.description.buses, requests.requests.rows.len());
        self.comment("The requests of all buses go in one order.");
        for count in ["sent", "received"] {
            let each = buses.iter().map(|x| format!("{}__master.{count}", x.name));
            let sum = Vec::from_iter(each).join(" + ");
            self.line(format!("wire [31:0] buses__{count} = {sum};"));
        }
        let offer = self.offer("buses", &requests.requests, "buses__sent");
        let due = self.due("buses", &requests.answers, "buses__received");
        for (column, _) in &offer.table.columns {
            let mut sidebands = self.description.sidebands.iter();
            // A sideband may have the name of one of the columns that every request has.
            if !Requests::COLUMNS.contains(&&**column) && sidebands.any(|x| x.port.name == *column)
            {
                self.drive(column, |bits| offer.field(column, bits));
            }
        }
        for (index, bus) in buses.iter().enumerate() {
            self.master(index, bus, &offer, &due);
        }
        self.configured = format!("buses__received == {rows}");
        self.done.push(self.configured.clone());
        self.progress.push("buses__received".into());
        let slaves = buses.iter().filter(|bus| bus.role == BusRole::Slave);
        let cleared = slaves
            .map(|x| x.address_bits)
            .filter(|&x| x <= MOST_CLEARED_BITS);
        self.patience = self
            .patience
            .max(2000 + cleared.max().map_or(0, |x| 1 << x));
    }

    fn master(&mut self, index: usize, bus: &Bus, offer: &Row, due: &Row) {
        let (name, bits) = (&*bus.name, bus.data_bits);
        let [stb, stall, ack, err, found] = match bus.role {
            BusRole::Slave => {
                self.comment(format!("The master of {name}."));
                let rst = self.description.domain(&bus.clock).rst();
                self.drive(&bus.port("cyc"), |_| format!("!{rst}"));
                let columns = [
                    ("we", "write"),
                    ("adr", "address"),
                    ("sel", "lanes"),
                    ("dat_w", "data"),
                ];
                for (signal, column) in columns {
                    self.drive(&bus.port(signal), |bits| offer.field(column, bits));
                }
                self.driven.insert(bus.port("stb"));
                let (ack, err) = (bus.port("ack"), self.port_or(bus.port("err"), "1'b0"));
                // A classic master learns that its request was taken from the answer.
                let stall = self.port_or(bus.port("stall"), &format!("!{ack} && !{err}"));
                [bus.port("stb"), stall, ack, err, bus.port("dat_r")]
            }
            BusRole::Master => {
                self.comment(format!(
                    "These requests read word 0 of {name}, and flip bits of it."
                ));
                let upset = format!("{name}__upset");
                self.line(format!("wire {upset};"));
                let (low, word) = ("1'b0".to_owned(), format!("{name}__memory.word_0"));
                let flips = format!("{upset} ? {} : {bits}'d0", offer.field("data", bits));
                self.memory(bus, flips);
                [upset.clone(), low.clone(), upset, low, word]
            }
        };
        let connections = vec![
            ("all_sent", "buses__sent".into()),
            ("all_received", "buses__received".into()),
            ("chosen", format!("{} == 8'd{index}", offer.field("bus", 8))),
            ("pause", offer.field("pause", 32)),
            ("stb", stb),
            ("stall", stall),
            ("ack", ack),
            ("err", err),
            ("due_err", due.field("refused", 1)),
            ("found", found),
            ("due", due.field("answer", bits)),
            ("checked", due.field("checked", bits)),
        ];
        let parameters = [("ROWS", offer.table.rows.len()), ("BITS", bits)];
        let domain = self.description.domain(&bus.clock);
        self.add(
            module!("master"),
            [name; 2],
            domain,
            &parameters,
            connections,
        );
        self.progress.push(format!("{name}__master.waited"));
    }

    /// Answers each bus on which the core is the master, unless something does already.
    pub fn memories(&mut self) {
        for bus in &self.description.buses {
            if bus.role == BusRole::Master && !self.driven.contains(&bus.port("ack")) {
                self.comment(format!("The memory on {}.", bus.name));
                self.memory(bus, format!("{}'d0", bus.data_bits));
            }
        }
    }

    fn memory(&mut self, bus: &Bus, flips: String) {
        let (bits, sel) = (bus.data_bits, bus.port("sel"));
        let lanes = (0..bits / 8)
            .rev()
            .map(|lane| format!("{{8{{{sel}[{lane}]}}}}"));
        let selected = match (bus.has_select, bits / 8) {
            (false, _) | (_, 0) => format!("{{{bits}{{1'b1}}}}"),
            (true, 1) => format!("{{{bits}{{{sel}}}}}"),
            (true, _) => format!("{{{}}}", Vec::from_iter(lanes).join(", ")),
        };
        let signals = ["cyc", "stb", "we", "adr", "dat_w", "dat_r", "ack", "stall"];
        let mut connections = Vec::from(signals.map(|x| (x, self.port_or(bus.port(x), ""))));
        connections.extend([("selected", selected), ("flips", flips)]);
        self.driven.extend(signals.map(|signal| bus.port(signal)));
        let parameters = [
            ("ADDRESS_BITS", bus.address_bits),
            ("BITS", bits),
            ("CLASSIC", bus.is_classic().into()),
        ];
        let domain = self.description.domain(&bus.clock);
        self.add(
            module!("memory"),
            [&bus.name; 2],
            domain,
            &parameters,
            connections,
        );
    }
}
