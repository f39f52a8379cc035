//! A burst as a stereo WAV file, or as a SigMF recording.

use std::io::Cursor;
use std::path::{Path, PathBuf};

use orbitgate_golden::beacon::Message;
use orbitgate_hdl::cores::Sampling;
use serde_json::json;

use crate::error::{Error, Result};
use crate::output::{self, Output};

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    /// Two files: the core's own samples, and their metadata
    Sigmf,
    /// 16 bits, with I on the left and Q on the right
    Wav,
}

pub struct Burst<'a> {
    pub message: &'a Message,
    pub sampling: Sampling,
    /// The core's beats.
    pub bytes: &'a [u8],
}

/// The files are opened first, so that a bad name is found before the simulation.
pub struct Recording {
    format: Format,
    files: Vec<(PathBuf, Output)>,
}

impl Recording {
    pub fn create(path: &Path, format: Option<Format>, inputs: &[Option<&Path>]) -> Result<Self> {
        let extension = path
            .extension()
            .map(|text| text.to_string_lossy().to_lowercase());
        let is_sigmf = matches!(
            extension.as_deref(),
            Some("sigmf" | "sigmf-meta" | "sigmf-data")
        );
        let refuse = |problem: &str| Err(Error::writing(path, &std::io::Error::other(problem)));
        let format = match (format, extension.as_deref()) {
            (Some(Format::Sigmf), _) if output::is_stdout(path) => {
                return refuse("SigMF is two files\nhelp: give them a name, or use `--format wav`");
            }
            _ if path.is_dir() => return refuse("it is a folder\nhelp: name a file in it"),
            (Some(format), _) => format,
            (None, Some("wav")) => Format::Wav,
            (None, None) if output::is_stdout(path) => Format::Wav,
            (None, Some(_)) if !is_sigmf => {
                return refuse(
                    "its name gives no format\nhelp: end it in .wav or .sigmf-meta, or add `--format`",
                );
            }
            (None, _) => Format::Sigmf,
        };
        let paths = match format {
            Format::Wav => vec![path.to_owned()],
            Format::Sigmf if is_sigmf => ["sigmf-data", "sigmf-meta"]
                .map(|end| path.with_extension(end))
                .into(),
            Format::Sigmf => ["sigmf-data", "sigmf-meta"]
                .map(|end| path.with_added_extension(end))
                .into(),
        };
        let open = |path: PathBuf| {
            output::check_spares(&path, inputs)?;
            Output::create(&path).map(|output| (path, output))
        };
        let files = paths.into_iter().map(open).collect::<Result<_>>()?;
        Ok(Self { format, files })
    }

    /// Writes the burst, and gives the names of the files.
    pub fn finish(self, burst: &Burst) -> Result<String> {
        let contents = match self.format {
            Format::Wav => vec![burst.wav().expect("writing to memory cannot fail")],
            Format::Sigmf => vec![burst.bytes.into(), burst.metadata().into()],
        };
        let mut names = Vec::new();
        for ((path, output), contents) in self.files.into_iter().zip(contents) {
            output.finish_with(contents)?;
            names.push(path.display().to_string());
        }
        Ok(names.join(" and "))
    }
}

impl Burst<'_> {
    /// Narrower samples move to the top of the 16 bits.
    fn wav(&self) -> hound::Result<Vec<u8>> {
        let format = hound::WavSpec {
            channels: 2,
            sample_rate: self.sampling.rate() as u32,
            bits_per_sample: 16,
            sample_format: hound::SampleFormat::Int,
        };
        let mut file = Cursor::new(Vec::new());
        let mut writer = hound::WavWriter::new(&mut file, format)?;
        for part in self.bytes.chunks(self.sampling.beat_bytes() / 2) {
            let low_bits = i16::from_le_bytes([part[0], part.get(1).copied().unwrap_or(0)]);
            writer.write_sample(low_bits << (16 - self.sampling.bits()))?;
        }
        writer.finalize()?;
        Ok(file.into_inner())
    }

    /// It names no frequency, so that no player tunes a transmitter to 406 MHz by itself.
    fn metadata(&self) -> String {
        let (message, bits) = (self.message, self.sampling.bits());
        let mode = if message.is_self_test() {
            "self-test"
        } else {
            "normal"
        };
        let metadata = json!({
            "global": {
                "core:version": "1.2.0",
                "core:datatype": if bits > 8 { "ci16_le" } else { "ci8" },
                "core:sample_rate": self.sampling.rate(),
                "core:recorder": concat!("Orbitgate ", env!("CARGO_PKG_VERSION")),
                "core:description": format!(
                    "A simulated Cospas-Sarsat {} burst in {mode} mode, in samples of {bits} bits. Do not radiate it.",
                    message.standard().name()
                ),
            },
            "captures": [{"core:sample_start": 0}],
            "annotations": [{
                "core:sample_start": 0,
                "core:sample_count": self.bytes.len() / self.sampling.beat_bytes(),
                "core:label": message.id(),
                "core:comment": message.hex(),
            }],
        });
        format!("{metadata:#}\n")
    }
}
