//! Verilog to be simulated.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use orbitgate_hdl::Rtl;

use crate::{Error, Result};

const MOST_BYTES: usize = 64 << 20;

/// Verilog to be simulated, and the name of its top module.
///
/// If no module has that name, the text's only top module serves.
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) top: String,
    pub(crate) verilog: String,
    pub(crate) path: Option<PathBuf>,
    /// Orbitgate's own Verilog has no loop that could fail to end, so its model runs unguarded.
    pub(crate) generated: bool,
}

impl Source {
    /// Any Verilog or SystemVerilog text.
    pub fn new(top: impl Into<String>, verilog: impl Into<String>) -> Self {
        Self {
            top: top.into(),
            verilog: verilog.into(),
            path: None,
            generated: false,
        }
    }

    /// A netlist of a generated core, which is held to all that the core is.
    #[doc(hidden)]
    pub fn netlist_of(rtl: &Rtl, verilog: impl Into<String>) -> Self {
        Self {
            verilog: verilog.into(),
            ..rtl.into()
        }
    }

    /// A file in UTF-8 or UTF-16, which may include others from its own folder.
    pub fn from_file(top: impl Into<String>, path: &Path) -> Result<Self> {
        match File::open(path).and_then(|file| Self::from_reader(top, file)) {
            Ok(source) => Ok(source.located_at(path)),
            Err(cause) => Err(Error::Verilog {
                file: path.display().to_string(),
                problem: format!("cannot be read: {cause}"),
            }),
        }
    }

    /// Text in UTF-8 or UTF-16, with any line ends. Comments may be in any other encoding.
    #[doc(hidden)]
    pub fn from_reader(top: impl Into<String>, reader: impl Read) -> io::Result<Self> {
        let mut bytes = Vec::new();
        if reader.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes)? > MOST_BYTES {
            return Err(io::Error::other(format!(
                "it is over {} MiB",
                MOST_BYTES >> 20
            )));
        }
        Ok(Self::new(
            top,
            decode(&bytes).replace("\r\n", "\n").replace('\r', "\n"),
        ))
    }

    /// Gives the text a file's name in messages, and lets it include files from the same folder.
    #[doc(hidden)]
    #[must_use]
    pub fn located_at(self, path: &Path) -> Self {
        Self {
            path: Some(path.into()),
            ..self
        }
    }

    /// What messages call it.
    pub(crate) fn name(&self) -> String {
        self.path.as_ref().map_or_else(
            || format!("{}.v", self.top),
            |path| path.display().to_string(),
        )
    }

    /// The name of the copy that Verilator reads, and so the one in its messages. Verilator takes
    /// spaces and `$` in a name, and some extensions, for something else.
    pub(crate) fn plain_file_name(&self) -> String {
        let name = PathBuf::from(self.name());
        let stem = name.file_stem().unwrap_or_default().to_string_lossy();
        let stem = stem.replace(|c: char| !c.is_ascii_alphanumeric() && c != '-', "_");
        let extension = if name.extension().is_some_and(|found| found == "sv") {
            "sv"
        } else {
            "v"
        };
        format!("{stem}.{extension}")
    }
}

/// Verilator reads neither UTF-16 nor, in every version, a byte-order mark.
fn decode(bytes: &[u8]) -> String {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<_> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        String::from_utf16_lossy(&units)
    };
    match bytes {
        [0xFF, 0xFE, text @ ..] => utf16(text, u16::from_le_bytes),
        [0xFE, 0xFF, text @ ..] => utf16(text, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, text @ ..] | text => String::from_utf8_lossy(text).into_owned(),
    }
}

impl From<&Rtl> for Source {
    fn from(rtl: &Rtl) -> Self {
        Self {
            generated: true,
            ..Self::new(rtl.top(), rtl.verilog())
        }
    }
}
