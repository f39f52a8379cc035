//! Runs Verilator: Verilog in, C++ out.

use std::ffi::OsString;
use std::fs;
use std::path::Path;

use super::Toolchain;
use super::tool::{Output, quote};
use crate::sim::Source;
use crate::{Error, Result};

/// Registers and `x` values get their bits at power-up, from a seed. A user's style is not judged.
pub(super) const FLAGS: &str = "--cc --prefix Vdut --Mdir . -O3 --x-assign unique --x-initial unique \
    --no-timing --timescale-override 1ns/1ns --output-split 0 \
    -Wno-fatal -Wno-lint -Wno-style -Werror-MULTITOP";
pub(super) const TRACE_FLAGS: &str =
    "--trace --trace-underscore --trace-max-array 256 --trace-max-width 4096";
pub(super) const COVERAGE_FLAGS: &str =
    "--coverage-line --coverage-toggle --coverage-max-width 2048";

impl Toolchain {
    /// Writes the model's C++ files, all named `Vdut*`, into `folder`.
    pub(super) fn translate(&self, source: &Source, flags: &str, folder: &Path) -> Result<()> {
        let file = format!("./{}", source.plain_file_name());
        fs::write(folder.join(&file), &source.verilog).map_err(Error::cache(folder))?;
        let attempt = |language: &str, top: &[&str]| {
            let common = flags
                .split_whitespace()
                .chain(["--default-language", language, &file]);
            self.verilator.try_run(
                folder,
                &common.chain(top.iter().copied()).collect::<Vec<_>>(),
            )
        };
        let attempt_as = |language| {
            let named = attempt(language, &["--top-module", &source.top])?;
            // A file with no module of that name may still have just one top module.
            if named.stderr.contains("Specified --top-module") {
                attempt(language, &[])
            } else {
                Ok(named)
            }
        };
        // Verilog-2005 may use SystemVerilog's keywords as names.
        let modern = attempt_as("1800-2017")?;
        if modern.status.success() || attempt_as("1364-2005")?.status.success() {
            return Ok(());
        }
        Err(self.refusal(source, &modern))
    }

    /// The source with its included files pasted in, so that the cache's key covers them.
    pub(crate) fn preprocess(&self, source: &Source) -> Result<Source> {
        let Some(path) = source
            .path
            .as_ref()
            .filter(|_| source.verilog.contains("`include"))
        else {
            return Ok(source.clone());
        };
        let folder = path
            .parent()
            .filter(|parent| parent.is_dir())
            .unwrap_or(Path::new("."));
        let mut file = OsString::from("./");
        file.push(path.file_name().unwrap_or_default());
        let output = self
            .verilator
            .try_run(folder, &["-E".into(), "--relative-includes".into(), file])?;
        if !output.status.success() {
            return Err(self.refusal(source, &output));
        }
        Ok(Source {
            verilog: output.stdout,
            ..source.clone()
        })
    }

    /// Blames the Verilog if Verilator does, and otherwise Verilator.
    fn refusal(&self, source: &Source, output: &Output) -> Error {
        let problem = if output.stderr.contains("%Error-MULTITOP") {
            format!(
                "has several top modules and none is named `{}`: rename the one to check",
                source.top
            )
        } else if output.stderr.contains("No top level module") {
            "holds no module".into()
        } else if output.stderr.contains("Exiting due to") {
            let errors = &output.stderr[output.stderr.find("%Error").unwrap_or(0)..];
            format!("does not compile:\n{}", quote(errors))
        } else {
            return self.verilator.failed(output);
        };
        Error::Verilog {
            file: source.name(),
            problem,
        }
    }
}
