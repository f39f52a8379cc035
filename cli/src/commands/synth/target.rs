//! The device or the board that `synth` works for.

use std::path::Path;

use orbitgate_constraints::{Board, Device};

use crate::dash::is_dash;
use crate::error::{Error, Result};
use crate::input;

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub struct TargetArgs {
    /// Measure on this FPGA, such as ice40-hx8k or ecp5-25f; `orbitgate list` shows them all
    #[arg(long, value_name = "ID")]
    device: Option<String>,

    /// Measure on this board, such as icebreaker or a YAML file's, and build a self-test bitstream
    #[arg(long, value_name = "ID|FILE")]
    board: Option<String>,
}

pub enum Target {
    Device(Device),
    Board(Box<Board>),
}

impl TargetArgs {
    pub fn load(&self) -> Result<Target> {
        Ok(match &self.board {
            Some(name) => Target::Board(load_board(name)?.into()),
            None => Target::Device(self.device.as_deref().unwrap_or_default().parse()?),
        })
    }
}

impl Target {
    pub fn id(&self) -> &str {
        self.board().map_or(self.device().id(), Board::id)
    }

    pub fn device(&self) -> &Device {
        match self {
            Self::Device(device) => device,
            Self::Board(board) => board.device(),
        }
    }

    pub fn board(&self) -> Option<&Board> {
        match self {
            Self::Device(_) => None,
            Self::Board(board) => Some(board),
        }
    }
}

/// A built-in board comes before a file of the same name, which `./` reaches.
fn load_board(name: &str) -> Result<Board> {
    let path = Path::new(name);
    let label = match Board::built_in(name) {
        Ok(board) => return Ok(board.clone()),
        Err(_) if is_dash(path) => "stdin",
        Err(_) if path.exists() || name.contains(['/', '.']) => name,
        Err(unknown) => return Err(Error::BadInput(format!("{unknown}, or a board file"))),
    };
    Ok(Board::parse(label, &input::read_yaml(path)?)?)
}
