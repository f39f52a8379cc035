//! The scheduler's settings and commands, at the ends of their ranges.

use fastrand::Rng;
use orbitgate_golden::packet::Packet;
use orbitgate_golden::scheduler::{
    Command, Definition, Event, Group, Levels, Rate, Scheduler, Settings,
};

use super::{extreme, one_in, pick};

fuzz!(no_command_reads_beyond_the_memory, 200, 20_000);

/// Mostly below `usual`.
fn number(rng: &mut Rng, usual: u64) -> u64 {
    if one_in(rng, 4) {
        extreme(rng)
    } else {
        rng.u64(..usual)
    }
}

fn definition(rng: &mut Rng, memory_bytes: u32) -> Definition {
    let apid = number(rng, 40) as u16;
    let ranges = 0..rng.usize(..3);
    let range = |_| {
        let start = address(rng, memory_bytes);
        start..start.wrapping_add(number(rng, 60) as u32)
    };
    let contents = ranges.map(range).collect();
    Definition { apid, contents }
}

fn address(rng: &mut Rng, memory_bytes: u32) -> u32 {
    let distance = number(rng, 1000) as u32;
    pick(rng, &[distance, memory_bytes.wrapping_sub(distance)])
}

fn command(rng: &mut Rng, memory_bytes: u32) -> Command {
    let (position, apid) = (number(rng, 5) as usize, number(rng, 40) as u16);
    let group = pick(rng, &Group::ALL);
    match rng.u8(..10) {
        0 => Command::Rate(pick(rng, &[Rate::Low, Rate::High])),
        1 => Command::Sequence {
            group,
            apids: vec![apid; pick(rng, &[0, 1, 4096, 4097])],
        },
        2 => Command::Assign {
            position,
            group: rng.bool().then_some(group),
        },
        3 => Command::Dwell {
            position,
            apid,
            seconds: number(rng, 4) as u32,
        },
        4 => Command::Dump {
            position,
            id: number(rng, 3) as u16,
            address: address(rng, memory_bytes),
            packets: number(rng, 5) as u16,
        },
        5 => Command::Cancel { position },
        6 => Command::Remove { apid },
        7 => Command::Levels(Levels {
            logging: number(rng, 4) as u8,
            occurrence: number(rng, 4) as u8,
        }),
        _ => Command::Define {
            packet: definition(rng, memory_bytes),
            period: number(rng, 7) as u32,
            delay: number(rng, 7) as u32,
            storage_only: rng.bool(),
        },
    }
}

fn no_command_reads_beyond_the_memory(rng: &mut Rng) -> bool {
    let mut settings = Settings::default();
    settings.packet_bytes = (number(rng, 200) as usize).wrapping_add(60);
    settings.cadu_bytes = settings.packet_bytes.wrapping_add(number(rng, 50) as usize);
    settings.memory_bytes = extreme(rng) as u32;
    settings.low_bits_per_second = extreme(rng);
    (settings.dump_apid, settings.log_entries) = (number(rng, 40) as u16, extreme(rng) as usize);
    let Ok(mut scheduler) = Scheduler::new(settings) else {
        return false;
    };
    for _ in 0..12 {
        _ = scheduler.add_packet(
            pick(rng, &Group::ALL),
            definition(rng, settings.memory_bytes),
        );
    }
    let mut packets = 0;
    for _ in 0..80 {
        let before = scheduler.clone();
        let outcome = scheduler.command(&command(rng, settings.memory_bytes));
        assert!(outcome.is_ok() || scheduler == before);
        scheduler.command_at(number(rng, 80) as u32, command(rng, settings.memory_bytes));
        let (id, level) = (number(rng, 9) as u16, number(rng, 5) as u8);
        scheduler.event_at(number(rng, 80) as u32, Event { id, level }, rng.u16(..9));

        let second = scheduler.next_second(|address| {
            assert!(address < settings.memory_bytes);
            address as u8
        });
        let worst = scheduler.worst_case(second.rate);
        assert!(second.storage_only.len() <= worst.storage_only && worst.storage_only <= 5);
        for made in second.real_time().chain(&second.storage_only) {
            let apid = Packet::parse(&made.bytes).unwrap().apid;
            assert_eq!((apid, made.bytes.len()), (made.apid, settings.packet_bytes));
            packets += 1;
        }
    }
    packets > 0
}
