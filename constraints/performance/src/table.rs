//! The generated part of `docs/performance.md`.

use std::collections::BTreeSet;

use crate::Result;
use crate::benchmark::{Benchmark, Peer};
use crate::figures::{Figures, Record};
use crate::judge::goals;

pub const PAGE: &str = "docs/performance.md";

const START: &str = "<!-- ci/performance writes from here -->\n";
const END: &str = "<!-- to here -->\n";
const HEADING: &str = "\
| Job | Device | Core | Back-pressure | LUTs | Flip-flops | RAMs | MHz | Mbit/s out | Target |
|---|---|---|---|--:|--:|--:|--:|--:|---|
";

/// `page`, with the table of `record` between its markers.
pub fn update(page: &str, rows: &[Benchmark], record: &Record) -> Result<String> {
    let parts = page
        .split_once(START)
        .and_then(|(before, rest)| Some((before, rest.split_once(END)?.1)));
    let (before, after) = parts.ok_or(format!("{PAGE} needs the lines\n{START}{END}"))?;
    let mut table = HEADING.to_owned();
    let mut notes = BTreeSet::new();
    for row in rows {
        let figures = record.get(&row.id);
        table += &ours(row, figures);
        table.extend(row.peers.iter().map(theirs));
        notes.extend(figures.map(|figures| {
            format!(
                "- `{}` is the {}, with {} and {}.\n",
                row.device.id(),
                row.device,
                figures.yosys,
                figures.nextpnr
            )
        }));
    }
    Ok(format!(
        "{before}{START}\n{table}\n{}\n{END}{after}",
        String::from_iter(notes)
    ))
}

pub fn ours(row: &Benchmark, figures: Option<&Figures>) -> String {
    let emphasis = if row.headline { "**" } else { "" };
    let (job, device) = (&row.job, row.device.id());
    let start = format!("| {emphasis}{job}{emphasis} | {device} | **Orbitgate** | yes |");
    let Some(figures) = figures else {
        return format!("{start} | | | | | not measured |\n");
    };
    let goals = goals(row, figures).into_iter().map(|goal| match goal.miss {
        None => format!("{}: met", goal.wording),
        Some(gap) => format!("{}: **missed** by {}", goal.wording, gap.ceil()),
    });
    let self_test = figures.self_test.iter().map(|built| {
        format!(
            "it takes {} of {} logic cells and reaches {} MHz",
            built.logic_cells,
            built.logic_cells_available,
            built.fmax_mhz.floor()
        )
    });
    format!(
        "{start} {} | {} | {} | {} | {} | {} |\n",
        luts(row, figures),
        figures.flip_flops,
        figures.rams,
        figures.fmax_mhz.floor(),
        or_blank(figures.output_mbps),
        goals.chain(self_test).collect::<Vec<_>>().join("; "),
    )
}

/// On the ECP5, carry cells and LUT RAMs take the place of LUTs that the count leaves out.
fn luts(row: &Benchmark, figures: &Figures) -> String {
    let ecp5 = row.device.family() == orbitgate_constraints::Family::Ecp5;
    let others = [
        (figures.carry_cells, "carry"),
        (figures.lut_rams, "LUT RAM"),
    ];
    let others = others.iter().filter(|(count, _)| ecp5 && *count > 0);
    others.fold(figures.luts.to_string(), |text, (count, what)| {
        format!("{text} + {count} {what}")
    })
}

fn theirs(peer: &Peer) -> String {
    let back_pressure = if peer.back_pressure { "yes" } else { "no" };
    let (luts, mhz) = (or_blank(peer.luts), or_blank(peer.mhz));
    format!(
        "| | | {}: {} | {back_pressure} | {luts} | | | {mhz} | | |\n",
        peer.name, peer.note
    )
}

fn or_blank(figure: Option<impl ToString>) -> String {
    figure.map(|figure| figure.to_string()).unwrap_or_default()
}
