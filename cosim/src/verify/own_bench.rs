//! Verifies a core that is not a stream, with the bench that its type brings.

use super::suite::Trial;
use crate::scenario::{Halt, Scenario};

impl<'a> From<Scenario<'a>> for Trial<'a> {
    fn from(
        Scenario {
            name,
            power_up,
            play,
        }: Scenario<'a>,
    ) -> Self {
        Self {
            name: name.clone(),
            power_up,
            play: Box::new(move |model, power_up, traced, report| {
                let mut simulation = model.power_up(power_up)?;
                simulation.trace(traced);
                let played = play(&mut simulation);
                report.cycles += simulation.cycle();
                match played {
                    Ok(counts) => {
                        report.add_counts(counts);
                        Ok(None)
                    }
                    Err(Halt::Failed(mut failure)) => {
                        failure.scenario.clone_from(&name);
                        Ok(Some((*failure, simulation.waveform())))
                    }
                    Err(Halt::Broke(error)) => Err(error),
                }
            }),
        }
    }
}
