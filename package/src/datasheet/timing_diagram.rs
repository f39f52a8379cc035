//! The cycles around each moment of a trace, with a break for those between.

use std::collections::BTreeSet;

use orbitgate_hdl::Description;

use super::svg::{CHARACTER, Svg};
use crate::measure::Trace;

/// The cycles that are shown before and after a moment.
const BEFORE: u64 = 1;
const AFTER: u64 = 2;
/// A wider value is cut to its lowest digits.
const MOST_DIGITS: usize = 6;
const ROW: usize = 28;
const SWING: usize = 18;
const SLOPE: usize = 3;
const BREAK: usize = 18;

pub fn draw(trace: &Trace, description: &Description) -> String {
    let near = |&moment: &u64| moment.saturating_sub(BEFORE)..trace.cycles.min(moment + AFTER + 1);
    let cycles = Vec::from_iter(BTreeSet::from_iter(trace.moments.iter().flat_map(near)));
    let longest = |lengths: &mut dyn Iterator<Item = usize>| lengths.max().unwrap_or(0);
    let digits = longest(
        &mut trace
            .ports
            .iter()
            .map(|port| label(port.bits, 0).chars().count()),
    );
    let numerals = longest(&mut cycles.iter().map(|cycle| cycle.to_string().len()));
    let column = CHARACTER * digits.max(numerals).max(3) + 3 * SLOPE + 1;
    // In the simulation, all clocks have the same edges.
    let clocks = Vec::from_iter(description.clocks.iter().map(|x| x.clk())).join(", ");
    let names = trace.ports.iter().map(|port| &*port.name);
    let names = Vec::from_iter([&*clocks].into_iter().chain(names));
    let mut left = CHARACTER * (longest(&mut names.iter().map(|name| name.len())).max(4) + 2);
    let bottom = ROW * (trace.ports.len() + 2);
    let row_top = |row: usize| ROW * (row + 1);

    let mut svg = Svg::default();
    svg.text("faint end", [left - CHARACTER, SWING], "cycle");
    for (row, name) in names.iter().enumerate() {
        svg.text("end", [left - CHARACTER, row_top(row) + SWING - 4], name);
    }
    for (index, run) in cycles.chunk_by(|a, b| a + 1 == *b).enumerate() {
        if index > 0 {
            svg.text("middle", [left - BREAK / 2, ROW + SWING - 4], "≈");
        }
        let mut clock = Vec::new();
        for (x, cycle) in (left..).step_by(column).zip(run) {
            svg.line("grid", &[[x, ROW - 4], [x, bottom]]);
            svg.text("faint middle", [x + column / 2, SWING], &cycle.to_string());
            let (high, low, middle) = (ROW, ROW + SWING, x + column / 2);
            clock.extend([
                [x, low],
                [x, high],
                [middle, high],
                [middle, low],
                [x + column, low],
            ]);
        }
        svg.line("", &clock);
        for (port, wire) in trace.ports.iter().enumerate() {
            let values = Vec::from_iter(run.iter().map(|&cycle| trace.value(port, cycle)));
            wave(
                &mut svg,
                [left, row_top(port + 1)],
                column,
                wire.bits,
                &values,
            );
        }
        left += column * run.len() + BREAK;
    }
    svg.finish("Timing diagram", [left, bottom])
}

fn wave(
    svg: &mut Svg,
    [mut x, top]: [usize; 2],
    column: usize,
    bits: usize,
    values: &[Option<u128>],
) {
    let (low, middle) = (top + SWING, top + SWING / 2);
    let mut last_level = None;
    for same in values.chunk_by(|a, b| a == b) {
        let end = x + column * same.len();
        last_level = match same[0] {
            None => {
                svg.rectangle("void", [x, top], [end - x, SWING]);
                None
            }
            Some(value) if bits == 1 => {
                let level = if value == 1 { top } else { low };
                let from = last_level.unwrap_or(level);
                svg.line("", &[[x, from], [x + SLOPE, level], [end, level]]);
                Some(level)
            }
            Some(value) => {
                for rail in [top, low] {
                    let points = [
                        [x, middle],
                        [x + SLOPE, rail],
                        [end - SLOPE, rail],
                        [end, middle],
                    ];
                    svg.line("", &points);
                }
                svg.text("middle", [(x + end) / 2, low - 4], &label(bits, value));
                None
            }
        };
        x = end;
    }
}

fn label(bits: usize, value: u128) -> String {
    let digits = bits.div_ceil(4);
    let text = format!("{value:0digits$X}");
    match digits > MOST_DIGITS {
        true => format!("…{}", &text[digits + 2 - MOST_DIGITS..]),
        false => text,
    }
}
