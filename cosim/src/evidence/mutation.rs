//! Plays the scenarios once for each fault in a netlist that holds many.

use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;

use super::require_pass;
use crate::threads::all_at_once;
use crate::verify::Suite;
use crate::{Failure, Result, Source, Subject, Toolchain};

/// For each of `faults` planted faults, the failure that catches it, or `None` if it survives.
///
/// `mutants` has the core's ports and the input `select`, whose values from 1 switch on one fault
/// each. With `select` at 0 it must pass.
pub fn catch_faults(
    tools: &Toolchain,
    subject: &Subject,
    mutants: &Source,
    select: &str,
    faults: u64,
    seed: u64,
) -> Result<Vec<Option<Failure>>> {
    let model = tools.build(mutants)?;
    let next = AtomicU64::new(0);
    let work = || -> Result<Vec<_>> {
        let (suite, mut found) = (Suite::new(subject, seed)?, Vec::new());
        while let fault = next.fetch_add(1, Ordering::Relaxed)
            && fault <= faults
        {
            let (report, _) = suite.play(&model.with_tied(select, fault)?, |_, _| Ok(()))?;
            let report = if fault == 0 {
                require_pass(report)?
            } else {
                report
            };
            found.push((fault, report.failure, report.slow));
        }
        Ok(found)
    };
    let workers = thread::available_parallelism().map_or(1, usize::from);
    let mut found = Vec::new();
    for share in all_at_once(std::iter::repeat_n(work, workers)) {
        found.extend(share?);
    }
    found.sort_by_key(|&(fault, ..)| fault);
    // A block that keeps its full rate is held to it, though nobody promised that.
    let keeps_up = found.remove(0).2.is_none();
    let catch =
        |(_, failure, slow): (_, Option<_>, Option<_>)| failure.or(slow.filter(|_| keeps_up));
    Ok(found.into_iter().map(catch).collect())
}
