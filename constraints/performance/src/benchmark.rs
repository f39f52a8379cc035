//! The rows of `benchmarks.yaml`.

use std::fs;

use orbitgate_constraints::{Board, Device};
use orbitgate_hdl::keys::braced;
use orbitgate_hdl::yaml::{self, Entry, Fields, Node, Problem};
use orbitgate_hdl::{Core, Design};

use crate::{Result, checkout};

const FILE: &str = "constraints/performance/benchmarks.yaml";

pub struct Benchmark {
    pub id: String,
    pub job: String,
    pub core: Core,
    pub device: Device,
    pub board: Option<&'static Board>,
    pub headline: bool,
    pub target: Target,
    pub peers: Vec<Peer>,
}

#[derive(Default)]
pub struct Target {
    pub luts: Option<usize>,
    pub mhz: Option<usize>,
    pub mbps: Option<usize>,
}

pub struct Peer {
    pub name: String,
    pub note: String,
    pub back_pressure: bool,
    pub luts: Option<usize>,
    pub mhz: Option<usize>,
}

pub fn load() -> Result<Vec<Benchmark>> {
    let rows = |root: &Node| root.entries()?.iter().map(read_row).collect();
    let mut rows: Vec<Benchmark> = yaml::read(FILE, &fs::read(checkout(FILE))?, rows)?;
    for core in Design::every_type().cores() {
        let core_type = core.kind().core_type();
        if rows.iter().all(|x| x.core.kind().core_type() != core_type) {
            rows.push(plain_row(core)?);
        }
    }
    Ok(rows)
}

/// For a type that the file leaves out: its first example, with no target and no peers.
fn plain_row(core: &Core) -> Result<Benchmark> {
    let keys = core.parameters().into_iter().skip(1);
    Ok(Benchmark {
        id: core.name().into(),
        job: format!("`{}`: `{}`", core.name(), braced(keys)),
        core: core.clone(),
        device: "ice40-hx8k".parse()?,
        board: None,
        headline: false,
        target: Target::default(),
        peers: Vec::new(),
    })
}

fn read_row(row: &Entry) -> Result<Benchmark, Problem> {
    let keys = [
        "job", "core", "design", "device", "board", "headline", "target", "peers",
    ];
    let fields = row.value.fields(&keys)?;
    let board = fields.or("board", None, |node| {
        convert(node, Board::built_in).map(Some)
    })?;
    Ok(Benchmark {
        id: row.name().to_owned(),
        job: text(&fields, "job")?,
        core: read_core(row.name(), &fields)?,
        device: match board {
            Some(board) => board.device().clone(),
            None => convert(fields.require("device", "or `board`")?, str::parse)?,
        },
        board,
        headline: fields.or("headline", false, Node::flag)?,
        target: fields.or("target", Target::default(), read_target)?,
        peers: fields.or("peers", Vec::new(), |peers| {
            peers.list()?.iter().map(read_peer).collect()
        })?,
    })
}

fn read_core(id: &str, fields: &Fields) -> Result<Core, Problem> {
    let design = match fields.get("design") {
        Some(node) => convert(node, |path| -> Result<_> {
            Ok(Design::parse(path, &fs::read(checkout(path))?)?)
        }),
        None => convert(fields.require("core", "or `design`")?, |keys| {
            Design::parse("core", format!("cores: {{{id}: {keys}}}").as_bytes())
        }),
    };
    Ok(design?.cores()[0].clone())
}

fn read_target(node: &Node) -> Result<Target, Problem> {
    let fields = node.fields(&["luts", "mhz", "mbps"])?;
    Ok(Target {
        luts: figure(&fields, "luts")?,
        mhz: figure(&fields, "mhz")?,
        mbps: figure(&fields, "mbps")?,
    })
}

fn read_peer(node: &Node) -> Result<Peer, Problem> {
    let fields = node.fields(&["name", "note", "back_pressure", "luts", "mhz"])?;
    Ok(Peer {
        name: text(&fields, "name")?,
        note: text(&fields, "note")?,
        back_pressure: fields
            .require("back_pressure", "`true` or `false`")?
            .flag()?,
        luts: figure(&fields, "luts")?,
        mhz: figure(&fields, "mhz")?,
    })
}

fn text(fields: &Fields, key: &str) -> Result<String, Problem> {
    fields
        .require(key, "a few words for the table")?
        .text()
        .map(str::to_owned)
}

fn figure(fields: &Fields, key: &str) -> Result<Option<usize>, Problem> {
    fields.or(key, None, |node| node.integer(1..=1_000_000).map(Some))
}

fn convert<T, E: ToString>(
    node: &Node,
    from_text: impl FnOnce(&str) -> Result<T, E>,
) -> Result<T, Problem> {
    from_text(node.text()?).map_err(|error| node.problem(error.to_string()))
}
