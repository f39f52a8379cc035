//! What a simulation leaves in a folder: every port in every cycle, and Verilator's coverage.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};

use orbitgate_hdl::Port;
use orbitgate_process::temporary_folder;
use tempfile::TempDir;

use crate::{Error, Model, Result};

/// A model each of whose simulations replaces the last one's record.
pub(super) struct Recording {
    pub model: Model,
    folder: TempDir,
}

/// Where a port lies in a row: its bytes, the lowest first.
#[derive(Clone, Default)]
pub(super) struct Column(pub Range<usize>);

impl Recording {
    /// Ports are recorded for the first `most_cycles` of each simulation.
    pub fn new(mut model: Model, most_cycles: u64) -> Result<Self> {
        let folder = temporary_folder().map_err(unusable(&std::env::temp_dir()))?;
        model.recording = Some((folder.path().into(), most_cycles));
        Ok(Self { model, folder })
    }

    pub fn path(&self, file: &str) -> PathBuf {
        self.folder.path().join(file)
    }

    /// Each port and its column, in the order of a row.
    pub fn columns(&self) -> impl Iterator<Item = (&Port, Column)> {
        self.model.ports().iter().scan(0, |end, port| {
            let start = std::mem::replace(end, *end + port.bits.div_ceil(8));
            Some((port, Column(start..*end)))
        })
    }

    /// An absent port has no bytes, and reads as zero.
    pub fn column(&self, name: &str) -> Column {
        let found = self.columns().find(|(port, _)| port.name == name);
        found.map(|(_, column)| column).unwrap_or_default()
    }

    /// The bytes of a row: its ports, and then one that is 1 if the slowest clock rises.
    pub fn row_bytes(&self) -> usize {
        1 + self.columns().last().map_or(0, |(_, column)| column.0.end)
    }

    /// Visits the rows of the first `cycles`. Each holds the ports just before a rising edge, with
    /// a 1 for each clock that rises.
    pub fn rows(&self, cycles: u64, mut visit: impl FnMut(&[u8]) -> io::Result<()>) -> Result<()> {
        let path = self.path("ports");
        let (mut row, mut cycle) = (vec![0; self.row_bytes()], 0);
        let mut file = BufReader::new(File::open(&path).map_err(unusable(&path))?);
        while cycle < cycles {
            let visited = file.read_exact(&mut row).and_then(|()| visit(&row));
            visited.map_err(unusable(&path))?;
            cycle += u64::from(row[row.len() - 1]);
        }
        Ok(())
    }
}

impl Column {
    pub fn is_present(&self) -> bool {
        !self.0.is_empty()
    }

    pub fn ones(&self, row: &[u8]) -> u32 {
        row[self.0.clone()]
            .iter()
            .map(|byte| byte.count_ones())
            .sum()
    }

    pub fn is_high(&self, row: &[u8]) -> bool {
        self.is_present() && row[self.0.start] & 1 == 1
    }
}

pub(super) fn unusable(path: &Path) -> impl Fn(io::Error) -> Error {
    move |cause| Error::Scratch {
        path: path.into(),
        cause,
    }
}
