//! The ports that belong to no stream or bus: values in each clock, pulses, and rules between them.

use orbitgate_cosim::vectors::{Cycles, Intervals, Pattern};

use super::top::{Module, Top, module};
use crate::measure::MOST_FAST_FORWARD_CLOCKS;

impl<'a> Top<'a> {
    pub fn cycles(&mut self, cycles: &'a Cycles) {
        self.comment("A row of the vectors in each clock.");
        let offer = self.offer("all", &cycles.inputs, "all__cycles.row");
        self.drive_columns(&offer, Some("all__cycles.playing"));
        let due = self.due("all", &cycles.outputs, "all__cycles.row");
        let (bits, comparison) = self.comparison(&due);
        let parameters = [("ROWS", cycles.outputs.rows.len()), ("BITS", bits)];
        let (names, domain) = (["all", "the outputs"], &self.description.clocks[0]);
        self.add(module!("cycles"), names, domain, &parameters, comparison);
        self.progress.push("all__cycles.row".into());
        self.done.push("all__cycles.done".into());
        self.is_synchronous = true;
    }

    pub fn strobe(&mut self, port: &str, hertz: usize) {
        self.comment(format!("The rate of {port}."));
        let domain = self.domain_of(port);
        let parameters = [("CLOCK_HZ", domain.hertz.unwrap_or(0)), ("HZ", hertz)];
        let pulse = vec![("pulse", port.into())];
        self.add(module!("strobe"), [port; 2], domain, &parameters, pulse);
        self.progress.push(format!("{port}__strobe.clocks"));
        self.done.push(format!("{port}__strobe.done"));
    }

    pub fn intervals(&mut self, intervals: &'a Intervals) {
        let Intervals {
            pulse,
            unit,
            counts,
            ..
        } = intervals;
        self.comment(format!("The times of {pulse}, in pulses of {unit}."));
        self.drive(&intervals.fast_forward, |_| "testbench.second_round".into());
        let due = self.due(pulse, counts, &format!("{pulse}__intervals.row"));
        let parameters = [
            ("ROWS", counts.rows.len()),
            ("MOST_CLOCKS", MOST_FAST_FORWARD_CLOCKS),
        ];
        let connections = vec![
            ("pulse", pulse.clone()),
            ("unit", unit.clone()),
            ("due", due.field(&counts.columns[0].0, 32)),
        ];
        let domain = self.domain_of(pulse);
        self.add(
            module!("intervals"),
            [pulse; 2],
            domain,
            &parameters,
            connections,
        );
        self.progress.push(format!("{pulse}__intervals.clocks"));
        self.done.push(format!("{pulse}__intervals.done"));
        self.rounds = 2;
    }

    pub fn never(&mut self, pattern: &Pattern, clocks: usize) {
        let remark = match clocks {
            1 => String::new(),
            _ => format!(" for {clocks} clocks"),
        };
        self.watch(module!("never"), pattern, &remark, &[("CLOCKS", clocks)]);
    }

    pub fn sometime(&mut self, pattern: &Pattern) {
        let parameters = [("LEAST", 1), ("MOST", i32::MAX as usize)];
        self.watch(module!("count"), pattern, "", &parameters);
    }

    fn watch(
        &mut self,
        module: Module,
        pattern: &Pattern,
        remark: &str,
        parameters: &[(&str, usize)],
    ) {
        let terms = pattern
            .iter()
            .map(|(port, value)| format!("{port} == {value}"));
        let holds = Vec::from_iter(terms).join(" && ");
        let owner = Vec::from_iter(pattern.iter().map(|(port, _)| &**port)).join("__");
        let (subject, domain) = (format!("{holds}{remark}"), self.domain_of(&pattern[0].0));
        self.comment(format!("A rule for {}.", owner.replace("__", " and ")));
        self.add(
            module,
            [&owner, &subject],
            domain,
            parameters,
            vec![("holds", holds)],
        );
    }
}
