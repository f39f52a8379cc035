//! The top module's units in a column, with its inputs on the left and its outputs on the right.

use std::collections::BTreeSet;

use orbitgate_hdl::verilog::{Hardware, Unit};
use orbitgate_hdl::{Core, Rtl};

use super::svg::{CHARACTER, LINE, Svg};

const COLUMNS: usize = 52;
const BOX_WIDTH: usize = COLUMNS * CHARACTER + 2 * PADDING;
const PADDING: usize = 10;
const GAP: usize = 26;
/// The least room for the name of a port.
const LEAST_MARGIN: usize = 24 * CHARACTER;
/// The pitch of the links that pass beside the boxes, and of the places where they join one.
const LANE: usize = 12;

/// A unit's box.
struct Frame {
    lines: Vec<String>,
    /// Its ports on the left and on the right.
    ports: [Vec<String>; 2],
    top: usize,
    height: usize,
    /// On each side, where the next link joins it.
    next_joint: [usize; 2],
}

pub fn draw(core: &Core, hardware: &Hardware, rtl: &Rtl) -> String {
    let units = hardware.outline();
    let links = units.iter().enumerate();
    let links = links.flat_map(|(to, unit)| unit.sources.iter().map(move |&from| [from, to]));
    let (near, far): (Vec<_>, Vec<_>) = links.partition(|[from, to]| from.abs_diff(*to) == 1);
    // Links that lead down pass on the right, and those that lead up on the left.
    let (up, down): (Vec<_>, Vec<_>) = far.into_iter().partition(|[from, to]| to < from);
    let sides = [up, down];

    let (mut frames, mut top) = (Vec::new(), 3 * GAP / 2 + PADDING);
    for (index, unit) in units.iter().enumerate() {
        let joints = [0, 1].map(|side| sides[side].iter().filter(|x| x.contains(&index)).count());
        top += frames
            .push_mut(Frame::new(core, rtl, unit, top, joints))
            .height
            + GAP;
    }
    let room = |side: usize| GAP + LANE * sides[side].len();
    let labels = frames.iter().flat_map(|frame| frame.ports.iter().flatten());
    let margins = labels.map(|label| CHARACTER * label.len() + GAP);
    let margin = margins.fold(LEAST_MARGIN, usize::max);
    let left = margin + room(0);
    let (right, edge) = (left + BOX_WIDTH, left + BOX_WIDTH + room(1));

    let mut svg = Svg::default();
    svg.rectangle("core", [margin, PADDING], [edge - margin, top - PADDING]);
    svg.text("name", [margin + PADDING, GAP + 2], core.name());
    for frame in &frames {
        svg.rectangle("unit", [left, frame.top], [BOX_WIDTH, frame.height]);
        let row = |index: usize| frame.top + LINE * (index + 1);
        for (index, line) in frame.lines.iter().enumerate() {
            let class = if index == 0 { "name" } else { "" };
            svg.text(class, [left + PADDING, row(index) + 2], line);
        }
        for (y, port) in (0..).map(row).zip(&frame.ports[0]) {
            svg.text("end", [margin - GAP, y + 2], port);
            svg.line("arrow", &[[margin - GAP + 6, y - 2], [left, y - 2]]);
        }
        for (y, port) in (0..).map(row).zip(&frame.ports[1]) {
            svg.line("arrow", &[[right, y - 2], [edge + GAP - 6, y - 2]]);
            svg.text("", [edge + GAP, y + 2], port);
        }
    }
    for [from, to] in near {
        let below = frames[from.max(to)].top;
        let (x, ends) = match from < to {
            true => (left + BOX_WIDTH / 2 + LANE, [below - GAP, below]),
            false => (left + BOX_WIDTH / 2 - LANE, [below, below - GAP]),
        };
        svg.line("arrow", &ends.map(|y| [x, y]));
    }
    for (side, links) in sides.iter().enumerate() {
        for (lane, link) in links.iter().enumerate() {
            let reach = LANE * lane + GAP * 2 / 3;
            let (x, turn) = match side {
                0 => (left, left - reach),
                _ => (right, right + reach),
            };
            let [from, to] = link.map(|unit| frames[unit].joint(side));
            svg.line("arrow", &[[x, from], [turn, from], [turn, to], [x, to]]);
        }
    }
    svg.finish("Block diagram", [edge + margin, top + PADDING])
}

impl Frame {
    fn new(core: &Core, rtl: &Rtl, unit: &Unit, top: usize, joints: [usize; 2]) -> Self {
        let (name, purpose) = match (unit.name == core.name(), &*unit.purpose) {
            (true, "") => ("top level", "The registers that join the other units."),
            (true, purpose) => ("top level", purpose),
            (false, purpose) => (&*unit.name, purpose),
        };
        let lines = [vec![name.into()], wrap(purpose)].concat();
        let ports = [&unit.inputs, &unit.outputs].map(|ports| labels(rtl, ports));
        let below_ports = [0, 1].map(|side| LINE * ports[side].len());
        let sides = [0, 1].map(|side| below_ports[side] + LANE * joints[side]);
        Self {
            height: (LINE * lines.len()).max(sides[0]).max(sides[1]) + PADDING,
            next_joint: below_ports.map(|offset| top + offset),
            lines,
            ports,
            top,
        }
    }

    fn joint(&mut self, side: usize) -> usize {
        self.next_joint[side] += LANE;
        self.next_joint[side]
    }
}

/// A bus is one label, with the width of its data.
fn labels(rtl: &Rtl, ports: &BTreeSet<String>) -> Vec<String> {
    let description = rtl.description();
    let streams = description.streams.iter().map(|x| (&x.name, x.data_bits));
    let buses = description.buses.iter().map(|x| (&x.name, x.data_bits));
    let interfaces = Vec::from_iter(streams.chain(buses));
    let label = |port: &String| {
        let interface = description.signal(port).and_then(|signal| signal.interface);
        let (name, bits) = match interfaces.iter().find(|x| Some(x.0) == interface.as_ref()) {
            Some(&(name, bits)) => (format!("{name}_*"), bits),
            None => (port.clone(), rtl.port(port).map_or(1, |port| port.bits)),
        };
        match bits {
            1 => name,
            bits => format!("{name} /{bits}"),
        }
    };
    Vec::from_iter(BTreeSet::from_iter(ports.iter().map(label)))
}

fn wrap(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut().filter(|x| x.len() + word.len() < COLUMNS) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(word.into()),
        }
    }
    lines
}
