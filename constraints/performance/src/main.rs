//! Measures the cores of `benchmarks.yaml`, records their figures in `measured.json`, and writes
//! the table in `docs/performance.md`. `ci/performance` runs it.

mod benchmark;
mod figures;
mod judge;
mod table;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use orbitgate_constraints::FlowError;

use benchmark::Benchmark;
use figures::Record;

type Result<T = (), E = Box<dyn std::error::Error>> = std::result::Result<T, E>;

const USAGE: &str = "\
Usage: ci/performance [--check | --table] [ROW...]

Measures the named rows of constraints/performance/benchmarks.yaml, or all, and records their figures.
  --check  record nothing, and fail if a row is worse than its record
  --table  measure nothing, and only write the table again";

/// A check failed.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct Worse(String);

/// A file, by its path from the top of the checkout.
fn checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../..")
        .join(path)
}

fn main() -> ExitCode {
    let (options, names): (Vec<_>, Vec<_>) =
        env::args().skip(1).partition(|word| word.starts_with('-'));
    match run(&options.join(" "), &names) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(match error {
                _ if error.is::<Worse>() => 1,
                _ if error.is::<FlowError>() => 3,
                _ => 2,
            })
        }
    }
}

fn run(option: &str, names: &[String]) -> Result {
    let (rows, mut record) = (benchmark::load()?, figures::load()?);
    let ids: Vec<_> = rows.iter().map(|row| row.id.as_str()).collect();
    let usage = format!("{USAGE}\n\nRows: {}", ids.join(" "));
    if let Some(unknown) = names.iter().find(|name| !ids.contains(&name.as_str())) {
        return Err(format!("there is no row `{unknown}`\n\n{usage}").into());
    }
    record.retain(|id, _| ids.contains(&id.as_str()));
    let chosen = rows
        .iter()
        .filter(|row| names.is_empty() || names.contains(&row.id));
    match option {
        "" => {
            // Each row is saved as it ends, so an interrupted run keeps what it has measured.
            for row in chosen {
                record.insert(row.id.clone(), measure(row)?);
                publish(&rows, &record)?;
            }
        }
        "--check" => check(chosen, &record)?,
        "--table" => publish(&rows, &record)?,
        "-h" | "--help" => println!("{usage}"),
        _ => return Err(format!("cannot follow `{option}`\n\n{usage}").into()),
    }
    Ok(())
}

fn measure(row: &Benchmark) -> Result<figures::Figures> {
    eprintln!("Measuring {}", row.id);
    let figures = figures::measure(row)?;
    print!("{}", table::ours(row, Some(&figures)));
    Ok(figures)
}

fn publish(rows: &[Benchmark], record: &Record) -> Result {
    let path = checkout(table::PAGE);
    let page = table::update(&fs::read_to_string(&path)?, rows, record)?;
    figures::save(record)?;
    Ok(fs::write(path, page)?)
}

fn check<'a>(rows: impl Iterator<Item = &'a Benchmark>, record: &Record) -> Result {
    let mut faults = String::new();
    for row in rows {
        let found = match (record.get(&row.id), measure(row)) {
            (_, Err(error)) if error.is::<FlowError>() => return Err(error),
            (_, Err(error)) => vec![format!("cannot be measured: {error}")],
            (None, _) => vec!["has no record".to_owned()],
            (Some(recorded), Ok(now)) => judge::regressions(row, recorded, &now),
        };
        faults.extend(found.iter().map(|fault| format!("\n  {} {fault}", row.id)));
    }
    if faults.is_empty() {
        return Ok(());
    }
    let help = "if that is intended, run `ci/performance ROW`";
    Err(Worse(format!(
        "some rows are worse than their record:{faults}\nhelp: {help}"
    ))
    .into())
}
