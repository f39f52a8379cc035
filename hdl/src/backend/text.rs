//! Lays a module out: ports, parameters, registers, logic by paragraph, instances.

use std::collections::{HashMap, HashSet};

use super::syntax::{COLUMNS, INDENT, code, comment, expr, number, range, statements};
use crate::PortDirection;
use crate::ir::elaborate::dataflow::Paragraph;
use crate::ir::expr::{Expr, Node};
use crate::ir::module::{Instance, Module, NetKind};
use crate::ir::statement::expressions;

pub fn module(name: &str, module: &Module) -> String {
    let body = match module.ram_words {
        Some(words) => ram(module, words),
        None => logic(name, module),
    };
    let (purpose, ports) = (comment("", &module.purpose), ports(module));
    format!("\n{purpose}module {name} (\n{ports}\n);\n\n{body}\nendmodule\n")
}

/// The form from which synthesis tools infer block RAM. `no_rw_check` spares it the logic that
/// would define a read of the word being written.
fn ram(module: &Module, words: usize) -> String {
    let data = module.nets.iter().find(|net| net.name == "read_data");
    let range = range(data.expect("a RAM has an output").bits);
    let last = words - 1;
    format!(
        r#"    (* ram_style = "block", no_rw_check *)
    reg {range}ram__words [0:{last}];
    reg {range}ram__output;

    assign read_data = ram__output;
    always @(posedge clk) begin
        if (write) begin
            ram__words[write_address] <= write_data;
        end
        if (read) begin
            ram__output <= ram__words[read_address];
        end
    end
"#
    )
}

fn logic(name: &str, module: &Module) -> String {
    let inline = declared_in_place(module);
    let mut sections = vec![parameters(module), declarations(module, &inline)];
    sections.extend(
        module
            .paragraphs
            .iter()
            .map(|each| paragraph(each, &inline)),
    );
    sections.extend(module.instances.iter().map(instance));
    sections.push(unused(name, module));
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
    let mut lines = Vec::new();
    for value in module.expressions() {
        value.visit_leaves(&mut |leaf, _| {
            if let Node::Constant(value, Some(name)) = &*leaf.node {
                let (range, value) = (range(leaf.bits), number(leaf.bits, value));
                let line = code(INDENT, &format!("localparam {range}{name} = {value};"));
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
            NetKind::Register(value) => {
                registers += &format!("{INDENT}reg {range}{name};\n");
                if let Some(value) = value {
                    power_up += &format!("{INDENT}initial {name} = {};\n", expr(value));
                }
            }
            NetKind::Wire if !inline.contains(name) => {
                wires += &format!("{INDENT}wire {range}{name};\n");
            }
            NetKind::Wire | NetKind::Port(_) => {}
        }
    }
    registers + &wires + &power_up
}

fn paragraph(paragraph: &Paragraph, inline: &HashSet<&str>) -> String {
    let mut text = String::new();
    for (name, value) in &paragraph.wires {
        text += &wire(name, value, inline.contains(name.as_str()));
    }
    if !paragraph.clocked.is_empty() {
        let body = statements(&INDENT.repeat(2), &paragraph.clocked);
        text += &format!("{INDENT}always @(posedge clk) begin\n{body}{INDENT}end\n");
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

fn instance(instance: &Instance) -> String {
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
    let Instance { module, name, .. } = instance;
    format!(
        "{INDENT}{module} {name} (\n{}\n{INDENT});\n",
        lines.join(",\n")
    )
}

/// Lists the bits that nothing reads, in the form that linters take for a deliberate choice.
fn unused(module_name: &str, module: &Module) -> String {
    let mut read: HashMap<String, HashSet<usize>> = HashMap::new();
    if module
        .paragraphs
        .iter()
        .any(|each| !each.clocked.is_empty())
    {
        read.insert("clk".into(), HashSet::from([0]));
    }
    for value in module.expressions() {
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
    // No name may hide that of the top module.
    let suffix = if module_name == "unused" { "_i" } else { "" };
    comment(INDENT, "Bits that these parameters do not need.")
        + &code(
            INDENT,
            &format!("wire unused{suffix} = &{{1'b0, {}}};", unread.join(", ")),
        )
}
