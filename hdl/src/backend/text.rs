//! Lays a module out: ports, parameters, registers, logic by paragraph, instances.

use std::collections::{HashMap, HashSet};

use super::memory::memory;
use super::syntax::{COLUMNS, INDENT, code, comment, expr, number, range, statements};
use crate::PortDirection;
use crate::blocks::Word;
use crate::ir::expr::{Expr, Node};
use crate::ir::module::{Crossing, Instance, Module, ModuleKind, NetKind, Paragraph};
use crate::ir::statement::{expressions, select, targets};

/// A module's text, but for its name.
#[derive(PartialEq)]
pub struct Text {
    before: String,
    after: String,
}

impl Text {
    /// `parts` names the module of each instance.
    pub fn of(module: &Module, parts: &[String]) -> Self {
        let body = match &module.kind {
            ModuleKind::Memory(words) => memory(module, words),
            ModuleKind::Logic | ModuleKind::External => logic(module, parts),
        };
        let attribute = if module.is_kept {
            "(* keep_hierarchy *)\n"
        } else {
            ""
        };
        Self {
            before: format!("\n{}{attribute}module ", comment("", &module.purpose)),
            after: format!(" (\n{}\n);\n\n{body}\nendmodule\n", ports(module)),
        }
    }

    pub fn named(&self, name: &str) -> String {
        format!("{}{name}{}", self.before, self.after)
    }
}

fn logic(module: &Module, parts: &[String]) -> String {
    let inline = declared_in_place(module);
    let clocks = module
        .registers()
        .map(|(net, x)| (net.name.as_str(), &x.clock));
    let clocks = clocks.collect();
    let mut sections = vec![parameters(module), declarations(module, &inline)];
    sections.extend((module.paragraphs.iter()).map(|each| paragraph(each, &inline, &clocks)));
    sections.extend(module.instances.iter().zip(parts).map(instance));
    sections.push(unused(module));
    sections.retain(|section| !section.is_empty());
    sections.join("\n")
}

fn ports(module: &Module) -> String {
    let ports = module.ports();
    let column = ports
        .iter()
        .map(|port| range(port.bits).len())
        .max()
        .unwrap_or(0);
    let lines = ports.iter().map(|port| {
        let direction = match port.direction {
            PortDirection::Input => "input ",
            PortDirection::Output => "output",
        };
        format!(
            "{INDENT}{direction} wire {:column$}{}",
            range(port.bits),
            port.name
        )
    });
    lines.collect::<Vec<_>>().join(",\n")
}

fn parameters(module: &Module) -> String {
    let line = |name: &str, word: &Word| {
        let (range, value) = (range(word.bits()), number(word.bits(), word.value()));
        code(INDENT, &format!("localparam {range}{name} = {value};"))
    };
    let mut lines = Vec::from_iter(module.nets.iter().filter_map(|net| match &net.kind {
        NetKind::Constant(word) => Some(line(&net.name, word)),
        _ => None,
    }));
    for value in module.expressions() {
        value.visit_leaves(&mut |leaf, _| {
            if let Node::Constant(value, Some(name)) = &*leaf.node {
                let line = line(name, &Word::new(leaf.bits, value.clone()));
                if !lines.contains(&line) {
                    lines.push(line);
                }
            }
        });
    }
    lines.concat()
}

/// The wires that nothing reads before their own line, which can then declare them.
fn declared_in_place(module: &Module) -> HashSet<&str> {
    let mut known: HashSet<String> = module.ports().into_iter().map(|port| port.name).collect();
    let mut inline = HashSet::new();
    for paragraph in &module.paragraphs {
        for (name, value) in &paragraph.wires {
            known.extend(value.nets());
            if !known.contains(name) {
                inline.insert(name.as_str());
            }
        }
        known.extend(
            expressions(&paragraph.clocked)
                .into_iter()
                .flat_map(Expr::nets),
        );
    }
    inline
}

fn declarations(module: &Module, inline: &HashSet<&str>) -> String {
    let (mut registers, mut wires, mut power_up) = (String::new(), String::new(), String::new());
    for net in &module.nets {
        let (range, name) = (range(net.bits), net.name.as_str());
        match &net.kind {
            NetKind::Register(register) => {
                let attribute = match register.crossing {
                    Some(Crossing::Synchronising) => r#"(* async_reg = "true" *) "#,
                    None if register.is_state => r#"(* fsm_encoding = "none" *) "#,
                    Some(Crossing::Capturing) | None => "",
                };
                registers += &format!("{INDENT}{attribute}reg {range}{name};\n");
                if let Some(word) = &register.power_up {
                    let value = number(net.bits, word.value());
                    power_up += &format!("{INDENT}initial {name} = {value};\n");
                }
            }
            NetKind::Wire if !inline.contains(name) => {
                wires += &format!("{INDENT}wire {range}{name};\n");
            }
            NetKind::Wire | NetKind::Port(_) | NetKind::Constant(_) => {}
        }
    }
    registers + &wires + &power_up
}

/// `clocks` has the clock of each register.
fn paragraph(
    paragraph: &Paragraph,
    inline: &HashSet<&str>,
    clocks: &HashMap<&str, &Expr>,
) -> String {
    let mut text = String::new();
    for (name, value) in &paragraph.wires {
        text += &wire(name, value, inline.contains(name.as_str()));
    }
    let mut done = HashSet::new();
    let used = targets(&paragraph.clocked).into_iter().map(|x| clocks[x]);
    for clock in used.filter(|clock| done.insert(*clock)) {
        let own = select(&paragraph.clocked, |register| clocks[register] == clock);
        let (clock, body) = (expr(clock), statements(&INDENT.repeat(2), &own));
        text += &format!("{INDENT}always @(posedge {clock}) begin\n{body}{INDENT}end\n");
    }
    match &paragraph.comment {
        Some(words) if !text.is_empty() => comment(INDENT, words) + &text,
        _ => text,
    }
}

/// A long row of equations gets a line for each, under its bit number.
fn wire(name: &str, value: &Expr, declare: bool) -> String {
    let declaration = format!("wire {}{name}", range(value.bits));
    let text = expr(value);
    let is_equation = |part: &Expr| matches!(*part.node, Node::Binary(..) | Node::Mux(..));
    let parts = value.parts();
    if parts.len() == 1 || text.len() < 3 * COLUMNS || !parts.iter().any(is_equation) {
        let target = if declare {
            declaration
        } else {
            format!("assign {name}")
        };
        return code(INDENT, &format!("{target} = {text};"));
    }
    let mut lines = Vec::from_iter(declare.then(|| format!("{declaration};")));
    let mut low = 0;
    for part in parts {
        let target = Expr::net(name, value.bits).slice(low, part.bits);
        lines.push(format!("assign {} = {};", expr(&target), expr(part)));
        low += part.bits;
    }
    lines.iter().map(|line| code(INDENT, line)).collect()
}

fn instance((instance, module): (&Instance, &String)) -> String {
    let connections = instance.connections.iter();
    let column = connections
        .clone()
        .map(|each| each.port.len())
        .max()
        .unwrap_or(0);
    let lines: Vec<String> = connections
        .map(|each| {
            format!(
                "{INDENT}{INDENT}.{:column$} ({})",
                each.port,
                expr(&each.value)
            )
        })
        .collect();
    let name = &instance.name;
    format!(
        "{INDENT}{module} {name} (\n{}\n{INDENT});\n",
        lines.join(",\n")
    )
}

/// Lists the bits that nothing reads, in the form that linters take for a deliberate choice.
fn unused(module: &Module) -> String {
    let mut read: HashMap<String, HashSet<usize>> = HashMap::new();
    let clocks = module.registers().map(|(_, register)| &register.clock);
    for value in module.expressions().chain(clocks) {
        value.visit_leaves(&mut |leaf, bits| {
            if let Some(name) = leaf.as_net() {
                read.entry(name.into()).or_default().extend(bits);
            }
        });
    }
    let is_output = |kind: &NetKind| *kind == NetKind::Port(PortDirection::Output);
    let mut unread = Vec::new();
    for net in module.nets.iter().filter(|net| !is_output(&net.kind)) {
        let is_read = |bit: &usize| read.get(&net.name).is_some_and(|bits| bits.contains(bit));
        let whole = Expr::net(&net.name, net.bits);
        let bits = (0..net.bits).filter(|bit| !is_read(bit));
        let runs = Expr::concat(bits.map(|bit| whole.slice(bit, 1)));
        unread.extend(runs.parts().iter().filter(|run| run.bits > 0).map(expr));
    }
    if unread.is_empty() {
        return String::new();
    }
    let mut name = "unused".to_owned();
    while name == module.name || module.nets.iter().any(|net| net.name == name) {
        name += "_i";
    }
    comment(INDENT, "Bits that these parameters do not need.")
        + &code(
            INDENT,
            &format!("wire {name} = &{{1'b0, {}}};", unread.join(", ")),
        )
}
