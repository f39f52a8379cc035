//! One core's verification, from its scenarios to the verdict.

use std::path::Path;
use std::{fs, io};

use orbitgate_cosim::{Failure, Source, Subject, Toolchain};

use crate::{Checks, Error, Found, Report, Result};

pub(crate) fn verify(subject: &Subject, checks: &Checks) -> Result<Report> {
    let (name, mut notes) = (subject.core().name(), subject.blind_spots()?);
    let source = Source::from(&subject.core().rtl());
    let Found {
        report,
        seed,
        evidence,
    } = checks.run(&Toolchain::find()?, subject, &source, drop)?;
    notes.extend(report.slow.iter().map(
        |Failure {
             summary,
             actual,
             expected,
             ..
         }| { format!("{summary}: {actual}, where a beat every clock gives {expected}") },
    ));
    if evidence.iter().any(|x| x.name == "icarus" && !x.passed) {
        notes.push(
            "if an output may be unknown while another port is low, say so with `valid_with`"
                .into(),
        );
    }
    let path = checks.waveforms.join(format!("{name}-seed-{seed}.vcd"));
    let saved = |text: String| match save(&path, &text) {
        Ok(()) => Ok(path.clone()),
        Err(cause) => Err(format!("cannot write {}: {cause}", path.display())),
    };
    let report = Report {
        name: name.into(),
        scenarios: report.scenarios,
        cycles: report.cycles,
        extent: report.extent(),
        seed,
        failure: report.failure,
        waveform: report.waveform.map(|waveform| waveform.and_then(saved)),
        notes,
        evidence,
    };
    match report.passed() {
        true => Ok(report),
        false => Err(Error::Failed(report.into())),
    }
}

/// The file appears whole or not at all.
fn save(path: &Path, text: &str) -> io::Result<()> {
    let folder = path.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let draft = path.with_extension(format!("{}.part", std::process::id()));
    let saved = fs::write(&draft, text).and_then(|()| fs::rename(&draft, path));
    saved.inspect_err(|_| drop(fs::remove_file(&draft)))
}
