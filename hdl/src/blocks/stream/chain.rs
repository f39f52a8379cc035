//! Stream blocks end to end, chosen at run time.

use rust_hdl_core::ast::VerilogStatement;

use crate::blocks::prelude::*;

/// A block of a [`Chain`], and the name of its instance.
pub struct Stage {
    name: &'static str,
    block: Box<dyn StreamBlock>,
}

impl Stage {
    /// `name` must differ from the other names in its chain.
    pub fn new(name: &'static str, block: impl StreamBlock + 'static) -> Self {
        let block = Box::new(block);
        Self { name, block }
    }

    pub(in crate::blocks) fn into_block(self) -> Box<dyn StreamBlock> {
        self.block
    }
}

/// Each stage's output is the next one's input.
pub struct Chain {
    /// Rising-edge clock.
    pub clock: Signal<In, Clock>,
    /// Synchronous reset.
    pub rst: Signal<In, Bit>,
    /// The first stage's input.
    pub s_axis: Sink,
    /// The last stage's output.
    pub m_axis: Source,
    stages: Vec<Stage>,
}

impl Chain {
    /// A chain of at least one stage.
    pub fn new(mut stages: Vec<Stage>) -> Self {
        let none = Shape::bits(0);
        let input = stages.first_mut().map(|x| x.block.ports().s_axis.shape());
        let output = stages.last_mut().map(|x| x.block.ports().m_axis.shape());
        Self {
            clock: Signal::default(),
            rst: Signal::default(),
            s_axis: Sink::new(input.unwrap_or(none)),
            m_axis: Source::new(output.unwrap_or(none)),
            stages,
        }
    }
}

impl Child for Chain {
    __block::child_items!(clock, rst);
}

impl Logic for Chain {
    fn update(&mut self) {
        let mut upstream: Option<&mut Source> = None;
        for stage in &mut self.stages {
            let ports = stage.block.ports();
            ports.clock.next = self.clock.val();
            ports.rst.next = self.rst.val();
            match upstream {
                Some(source) => source.join(ports.s_axis),
                None => self.s_axis.link(ports.s_axis),
            }
            upstream = Some(ports.m_axis);
        }
        if let Some(source) = upstream {
            self.m_axis.link(source);
        }
    }

    fn connect(&mut self) {
        self.s_axis.tready.connect();
        self.m_axis.link_connect_source();
        for stage in &mut self.stages {
            let ports = stage.block.ports();
            ports.clock.connect();
            ports.rst.connect();
            ports.s_axis.join_connect();
            ports.m_axis.tready.connect();
        }
    }

    fn hdl(&self) -> Verilog {
        let assign = |to: String, from: String| {
            VerilogStatement::Link(Signal::<Out, Bit>::join_hdl("", &from, &to))
        };
        let join = |from: &str, to: &str| {
            let forward = ["tdata", "tkeep", "tvalid", "tlast", "tuser", "tcheck"];
            let forward = forward.map(|x| assign(format!("{to}${x}"), format!("{from}${x}")));
            let ready = assign(format!("{from}$tready"), format!("{to}$tready"));
            forward.into_iter().chain([ready])
        };
        let mut statements = Vec::new();
        let mut upstream = "s_axis".to_owned();
        for Stage { name, .. } in &self.stages {
            statements.extend(["clock", "rst"].map(|x| assign(format!("{name}${x}"), x.into())));
            statements.extend(join(&upstream, &format!("{name}$s_axis")));
            upstream = format!("{name}$m_axis");
        }
        statements.extend(join(&upstream, "m_axis"));
        Verilog::Combinatorial(statements)
    }
}

impl Block for Chain {
    fn connect_all(&mut self) {
        self.connect();
        self.stages.iter_mut().for_each(|x| x.block.connect_all());
    }

    fn update_all(&mut self) {
        self.update();
        self.clock.update_all();
        self.rst.update_all();
        self.s_axis.update_all();
        self.m_axis.update_all();
        self.stages.iter_mut().for_each(|x| x.block.update_all());
    }

    fn has_changed(&self) -> bool {
        let ports: [&dyn Block; 4] = [&self.clock, &self.rst, &self.s_axis, &self.m_axis];
        ports.iter().any(|port| port.has_changed())
            || self.stages.iter().any(|stage| stage.block.has_changed())
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_start_scope(name, self);
        self.clock.accept("clock", probe);
        self.rst.accept("rst", probe);
        self.s_axis.accept("s_axis", probe);
        self.m_axis.accept("m_axis", probe);
        for stage in &self.stages {
            stage.block.accept(stage.name, probe);
        }
        let has_stages = !self.stages.is_empty();
        Requirement::that(has_stages, "a chain has no stages", "give it one").accept("", probe);
        probe.visit_end_scope(name, self);
    }
}

stream_block!(Chain);
