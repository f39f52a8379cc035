//! Carries out commands. Each one passes all its checks before it changes anything.

use super::command::within;
use super::load::{Cycle, most_at_once};
use super::{
    Command, Definition, Group, MOST_STORAGE_ONLY, POSITIONS, Periodic, Rejection, Scheduler, Task,
    log,
};
use crate::link::packet::IDLE_APID;

const MOST_PERIODIC: u64 = 32;
const LONGEST_SEQUENCE: u64 = 4096;

impl Scheduler {
    /// Adds a packet to a group, and to the end of that group's sequence.
    ///
    /// # Errors
    /// If its APID is taken, or its contents do not fit the packet or the memory.
    pub fn add_packet(&mut self, group: Group, packet: Definition) -> Result<(), Rejection> {
        let log_bytes = usize::from(group == Group::Extended) * log::REPORT_BYTES;
        self.check_definition(&packet, self.settings.body_bytes() - log_bytes)?;
        self.sequences[group as usize].push_back(packet.apid);
        self.grouped.insert(packet.apid, (group, packet));
        Ok(())
    }

    /// Carries out a command, with effect from the next second.
    ///
    /// # Errors
    /// If it breaks a rule. The scheduler is then as it was.
    pub fn command(&mut self, command: &Command) -> Result<(), Rejection> {
        match *command {
            Command::Rate(rate) => self.rate = rate,
            Command::Sequence { group, ref apids } => {
                within(
                    "the length of a sequence",
                    apids.len() as u64,
                    1,
                    LONGEST_SEQUENCE,
                )?;
                if let Some(&apid) = apids
                    .iter()
                    .find(|&&apid| self.group_of(apid) != Some(group))
                {
                    return Err(Rejection::NotInGroup { apid, group });
                }
                self.sequences[group as usize] = apids.iter().copied().collect();
            }
            Command::Assign { position, group } => self.assign(position, group)?,
            Command::Dwell {
                position,
                apid,
                seconds,
            } => {
                let group = self.group_of(apid).ok_or(Rejection::InNoGroup(apid))?;
                if position == 1 && group != Group::Default {
                    return Err(Rejection::FirstPosition);
                }
                within("the seconds of a dwell", seconds.into(), 1, u32::MAX.into())?;
                self.occupy(position, Task::Dwell { apid, seconds })?;
            }
            Command::Dump {
                position,
                id,
                address,
                packets,
            } => self.dump(position, id, address, packets)?,
            Command::Cancel { position } => {
                let task = self.positions[index(position)?].task.take();
                task.ok_or(Rejection::NothingToCancel(position))?;
            }
            Command::Define {
                ref packet,
                period,
                delay,
                storage_only,
            } => {
                self.define(packet, period, delay, storage_only)?;
            }
            Command::Remove { apid } => {
                let found = self
                    .periodic
                    .iter()
                    .position(|each| each.packet.apid == apid);
                self.periodic
                    .remove(found.ok_or(Rejection::NotPeriodic(apid))?);
            }
            Command::Levels(levels) => {
                let least = levels.logging.into();
                within(
                    "the occurrence level",
                    levels.occurrence.into(),
                    least,
                    u8::MAX.into(),
                )?;
                self.log.levels = levels;
            }
        }
        Ok(())
    }

    fn assign(&mut self, position: usize, group: Option<Group>) -> Result<(), Rejection> {
        let index = index(position)?;
        match (position, group) {
            (1, _) if group != Some(Group::Default) => return Err(Rejection::FirstPosition),
            (2, None) => return Err(Rejection::SecondPosition),
            (_, Some(group)) if self.sequences[group as usize].is_empty() => {
                return Err(Rejection::EmptyGroup(group));
            }
            _ => self.positions[index].group = group,
        }
        Ok(())
    }

    fn dump(
        &mut self,
        position: usize,
        id: u16,
        address: u32,
        packets: u16,
    ) -> Result<(), Rejection> {
        if position == 1 {
            return Err(Rejection::DumpAtFirstPosition);
        }
        within("the packets of a dump", packets.into(), 1, u16::MAX.into())?;
        let bytes = u64::from(packets) * self.settings.dump_bytes() as u64;
        self.check_memory(u64::from(address) + bytes)?;
        let mut tasks = self.positions.iter().map(|position| position.task);
        if tasks.any(|task| matches!(task, Some(Task::Dump { id: other, .. }) if other == id)) {
            return Err(Rejection::DumpInProgress(id));
        }
        self.occupy(
            position,
            Task::Dump {
                id,
                address,
                packets,
                sent: 0,
            },
        )
    }

    fn occupy(&mut self, position: usize, task: Task) -> Result<(), Rejection> {
        let slot = &mut self.positions[index(position)?].task;
        let busy = |with| Err(Rejection::Busy { position, with });
        match slot {
            _ if position > self.rate.positions() => Err(Rejection::NotAtLowRate(position)),
            Some(Task::Dwell { .. }) => busy("dwell"),
            Some(Task::Dump { .. }) => busy("dump"),
            None => {
                *slot = Some(task);
                Ok(())
            }
        }
    }

    fn define(
        &mut self,
        packet: &Definition,
        period: u32,
        delay: u32,
        storage_only: bool,
    ) -> Result<(), Rejection> {
        self.check_definition(packet, self.settings.body_bytes())?;
        within("the period", period.into(), 1, u32::MAX.into())?;
        let count = self.periodic.len() as u64 + 1;
        within(
            "the number of additional and storage-only packets",
            count,
            0,
            MOST_PERIODIC,
        )?;
        let cycle = Cycle {
            first: u64::from(self.second) + u64::from(delay),
            period: period.into(),
        };
        let peak = most_at_once(&[self.storage_cycles(), vec![cycle]].concat());
        if storage_only && peak > MOST_STORAGE_ONLY {
            return Err(Rejection::StorageOverload(peak));
        }
        self.periodic.push(Periodic {
            packet: packet.clone(),
            cycle,
            storage_only,
            due_since: None,
        });
        Ok(())
    }

    fn check_definition(&self, packet: &Definition, room: usize) -> Result<(), Rejection> {
        let apid = packet.apid;
        within("an APID", apid.into(), 0, (IDLE_APID - 1).into())?;
        let is_periodic = self.periodic.iter().any(|each| each.packet.apid == apid);
        if is_periodic || self.grouped.contains_key(&apid) || apid == self.settings.dump_apid {
            return Err(Rejection::ApidInUse(apid));
        }
        let bytes = packet.contents.iter().map(|range| range.len() as u64).sum();
        if bytes > room as u64 {
            return Err(Rejection::TooLong { bytes, room });
        }
        packet
            .contents
            .iter()
            .try_for_each(|range| self.check_memory(range.end.into()))
    }

    fn check_memory(&self, end: u64) -> Result<(), Rejection> {
        let memory_bytes = self.settings.memory_bytes.into();
        if end > memory_bytes {
            return Err(Rejection::BeyondMemory {
                last: end - 1,
                memory_bytes,
            });
        }
        Ok(())
    }

    fn group_of(&self, apid: u16) -> Option<Group> {
        self.grouped.get(&apid).map(|&(group, _)| group)
    }
}

fn index(position: usize) -> Result<usize, Rejection> {
    within("a position", position as u64, 1, POSITIONS as u64).map(|()| position - 1)
}
