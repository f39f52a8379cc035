//! One second's packets.

use super::{Definition, Entry, Group, Rate, Rejection, Scheduler, Task};
use crate::link::packet::{COUNT_MODULUS, Packet};

/// Why a packet was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// It was next in this group's sequence.
    Sequence(Group),
    /// Its position dwells on it.
    Dwell,
    /// It is part of a dump.
    Dump {
        /// The dump's ID.
        id: u16,
        /// Its place in the dump, from 1.
        number: u16,
        /// The packets in the dump.
        of: u16,
    },
    /// It is an additional packet, and was due.
    Additional,
    /// It is a storage-only packet, and was due.
    StorageOnly,
}

/// A packet that the scheduler made.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Scheduled {
    /// Its APID.
    pub apid: u16,
    /// Why it was made.
    pub origin: Origin,
    /// The whole space packet.
    pub bytes: Vec<u8>,
}

/// All that happened in a second.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Second {
    /// Which second, from 1.
    pub number: u32,
    /// Its timed commands, each by the number that [`Scheduler::command_at`] gave, with the outcome.
    pub commands: Vec<(usize, Result<(), Rejection>)>,
    /// The rate of the link.
    pub rate: Rate,
    /// The packet at each position of that rate, unless the position is unused.
    pub positions: Vec<Option<Scheduled>>,
    /// The packets that go only to the mass memory.
    pub storage_only: Vec<Scheduled>,
    /// The entries of the event log that left in these packets.
    pub log: Vec<Entry>,
}

impl Second {
    /// The packets to send at once, in order.
    pub fn real_time(&self) -> impl Iterator<Item = &Scheduled> {
        self.positions.iter().flatten()
    }
}

impl Scheduler {
    /// Carries out the timed commands and logs the timed events that are due, then makes the
    /// second's packets. `memory` gives the byte at an address.
    pub fn next_second(&mut self, memory: impl Fn(u32) -> u8) -> Second {
        let number = self.second;
        let mut commands = Vec::new();
        for (index, command) in self.timed_commands.remove(&number).unwrap_or_default() {
            commands.push((index, self.command(&command)));
        }
        for (event, times) in self.timed_events.remove(&number).unwrap_or_default() {
            (0..times).for_each(|_| self.event(event));
        }

        let (mut storage_only, mut log) = (Vec::new(), Vec::new());
        let mut additional = self.place_additional();
        let positions = (0..self.rate.positions()).map(|index| match additional[index].take() {
            Some(packet) => Some(self.report(&packet, Origin::Additional, &[], &memory)),
            None => self.play(index, &mut log, &memory),
        });
        let positions = positions.collect();
        for index in 0..self.periodic.len() {
            let periodic = &self.periodic[index];
            if periodic.storage_only && periodic.cycle.has(number.into()) {
                storage_only.push(self.report(
                    &periodic.packet.clone(),
                    Origin::StorageOnly,
                    &[],
                    &memory,
                ));
            }
        }

        // A dwell lasts for a time, even at a position that the low rate does not play.
        for position in &mut self.positions {
            if let Some(Task::Dwell { seconds, .. }) = &mut position.task {
                *seconds -= 1;
            }
            position.task.take_if(|task| task.is_done());
        }
        self.second = number.wrapping_add(1);
        Second {
            number,
            commands,
            rate: self.rate,
            positions,
            storage_only,
            log,
        }
    }

    /// The additional packet, if any, for each position. They take the last positions that have
    /// no dwell or dump, never the first, and those that have waited longest go first.
    fn place_additional(&mut self) -> Vec<Option<Definition>> {
        for periodic in &mut self.periodic {
            if !periodic.storage_only && periodic.cycle.has(self.second.into()) {
                periodic.due_since.get_or_insert(self.second);
            }
        }
        let mut placed = vec![None; self.rate.positions()];
        for index in (1..placed.len())
            .rev()
            .filter(|&index| self.positions[index].task.is_none())
        {
            let due = self
                .periodic
                .iter_mut()
                .filter(|periodic| periodic.due_since.is_some());
            if let Some(periodic) = due.min_by_key(|periodic| periodic.due_since) {
                periodic.due_since = None;
                placed[index] = Some(periodic.packet.clone());
            }
        }
        placed
    }

    fn play(
        &mut self,
        index: usize,
        log: &mut Vec<Entry>,
        memory: &impl Fn(u32) -> u8,
    ) -> Option<Scheduled> {
        let position = &mut self.positions[index];
        let (apid, origin) = match &mut position.task {
            Some(Task::Dwell { apid, .. }) => (*apid, Origin::Dwell),
            Some(Task::Dump {
                id,
                address,
                packets,
                sent,
            }) => {
                let bytes = self.settings.dump_bytes() as u32;
                let start = *address + u32::from(*sent) * bytes;
                *sent += 1;
                let mut body = [*id, *sent, *packets].map(u16::to_be_bytes).concat();
                body.extend(start.to_be_bytes());
                body.extend((start..start + bytes).map(memory));
                let origin = Origin::Dump {
                    id: *id,
                    number: *sent,
                    of: *packets,
                };
                return Some(self.wrap(self.settings.dump_apid, origin, &body));
            }
            None => {
                let group = position.group?;
                let sequence = &mut self.sequences[group as usize];
                let apid = *sequence.front()?;
                sequence.rotate_left(1);
                (apid, Origin::Sequence(group))
            }
        };
        let (group, packet) = self.grouped[&apid].clone();
        let (entries, tail) = match group {
            Group::Extended => self.log.report(),
            _ => Default::default(),
        };
        log.extend(entries);
        Some(self.report(&packet, origin, &tail, memory))
    }

    /// A packet of its contents, then zeros, then `tail`.
    fn report(
        &mut self,
        packet: &Definition,
        origin: Origin,
        tail: &[u8],
        memory: &impl Fn(u32) -> u8,
    ) -> Scheduled {
        let mut body: Vec<_> = packet
            .contents
            .iter()
            .cloned()
            .flatten()
            .map(memory)
            .collect();
        body.resize(self.settings.body_bytes() - tail.len(), 0);
        body.extend(tail);
        self.wrap(packet.apid, origin, &body)
    }

    fn wrap(&mut self, apid: u16, origin: Origin, body: &[u8]) -> Scheduled {
        let count = self.counts.entry(apid).or_default();
        let data = [&self.second.to_be_bytes(), body].concat();
        let mut packet = Packet::telemetry(apid, *count, &data);
        packet.secondary_header = true;
        *count = (*count + 1) % COUNT_MODULUS;
        let bytes = packet
            .to_bytes()
            .expect("the APID and the length have been checked");
        Scheduled {
            apid,
            origin,
            bytes,
        }
    }
}
