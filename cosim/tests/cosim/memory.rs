//! The memory cores, alone and under the flight manager.

use orbitgate_cosim::{Source, VerilatedMemory, upset_campaign};
use orbitgate_golden::edac::Decoded;
use orbitgate_golden::flight_manager::Side::{Primary, Redundant};
use orbitgate_golden::flight_manager::{
    BadPages, Context, Extent, FlightManager, LinkRate, Loss, MemoryModule, PageStatus, Side,
};
use orbitgate_golden::mass_memory::{Counts, UpsetRate};
use orbitgate_hdl::CoreKind;
use orbitgate_hdl::cores::MassMemory;
use orbitgate_hdl::cores::mass_memory::registers as map;

use crate::support::{TOOLS, assert_all_pass, core};

const SMALL: &str = "type: mass_memory, pages: 6, page_bytes: 128";
const REAL: &str = "type: mass_memory";

fn generate(keys: &str) -> (MassMemory, Source) {
    let core = core(keys);
    let CoreKind::MassMemory(memory) = core.kind() else {
        panic!("{keys}")
    };
    (*memory, Source::from(&core.rtl()))
}

fn modules(keys: &str) -> [VerilatedMemory; 2] {
    let (core, source) = generate(keys);
    let model = TOOLS.build(&source).unwrap();
    [1, 2].map(|seed| VerilatedMemory::new(&model, &core, seed).unwrap())
}

fn initialise(memory: &mut VerilatedMemory) {
    let geometry = memory.geometry();
    for page in 0..geometry.pages {
        memory.start_initialising(page).unwrap();
        memory.idle(geometry.page_bytes as u64 / 4).unwrap();
        while memory.is_initialising().unwrap() {}
    }
}

#[test]
fn the_memory_cores_match_their_models() {
    let designs = [
        SMALL,
        "type: mass_memory, data_bits: 64, pages: 1, page_bytes: 32, scrub_on_reset: true",
        "type: mass_memory, data_bits: 16, pages: 3, page_bytes: 16, bus: wishbone_classic",
        "type: scrubbed_ram, words: 256",
        "type: scrubbed_ram, data_bits: 16, words: 1000, bus: wishbone_classic",
        "type: scrubbed_ram, data_bits: 16, words: 21, scrub_interval: 9, clear_on_reset: true",
        "type: edac, data_bits: 8, pipeline: 2",
        "type: edac, data_bits: 16, pipeline: 0",
        "type: edac",
        "type: edac, data_bits: 64",
    ];
    assert_all_pass(&designs, 1);
}

#[test]
#[ignore = "long"]
fn every_shape_of_memory_matches_its_model() {
    let mut designs = vec![REAL.to_owned()];
    for (index, bits) in [8, 16, 32, 64].into_iter().enumerate() {
        let (on, off) = (index % 2 == 0, index % 2 == 1);
        let shapes = [
            "type: edac, pipeline: 0".into(),
            "type: edac, pipeline: 1".into(),
            "type: edac, pipeline: 2".into(),
            format!(
                "type: scrubbed_ram, words: {}, clear_on_reset: {on}",
                [1, 2, 3, 1000][index]
            ),
            format!(
                "type: scrubbed_ram, words: 64, scrub_interval: {}, clear_on_reset: {off}",
                [2, 7, 30, 500][index]
            ),
            format!(
                "type: mass_memory, pages: {}, page_bytes: {}, scrub_on_reset: {on}",
                [2, 300, 1, 5][index],
                bits / 4
            ),
            format!(
                "type: mass_memory, pages: {}, page_bytes: 512, scrub_on_reset: {off}",
                [3, 4, 16, 7][index]
            ),
        ];
        designs.extend(shapes.map(|shape: String| format!("{shape}, data_bits: {bits}")));
    }
    assert_all_pass(&designs, 2);
}

#[test]
#[ignore = "long"]
fn a_million_upsets_corrupt_nothing_in_silence() {
    let (core, source) = generate(SMALL);
    let report = upset_campaign(&TOOLS, &core, &source, 1_000_000, 3).unwrap();
    assert_eq!(report.failure, None);
    println!("{:?} in {} cycles", report.counts, report.cycles);
    assert!(
        report
            .counts
            .iter()
            .any(|&(name, count)| name == "upsets" && count >= 1_000_000)
    );
}

#[test]
#[ignore = "long"]
fn the_real_size_is_scrubbed_from_end_to_end_within_a_gibibyte() {
    const WORDS: usize = 2048 * 32_768;
    let [mut memory, _] = modules(REAL);
    initialise(&mut memory);
    let struck = |page: usize| page * 32_768 + page * 32_767 / 2047;
    for page in 0..2048 {
        memory.upset(struck(page), page % 39);
    }
    let start = memory.cycle();
    memory.scrub(0..2048).unwrap();
    while memory.register(map::PASSES).unwrap() == 0 {
        memory.idle(100_000).unwrap();
        assert!(memory.cycle() - start < 10 * WORDS as u64);
    }
    println!("the pass took {} clocks", memory.cycle() - start);
    for page in 0..2048 {
        assert_eq!(memory.inspect(struck(page)), Decoded::Clean(0));
        assert_eq!(memory.take_counts(page), Ok(Counts::saturating(1, 0)));
    }
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let peak = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))
        .unwrap();
    let kibibytes: usize = peak.trim_end_matches("kB").trim().parse().unwrap();
    println!("at most {kibibytes} KiB were in use");
    assert!(kibibytes < 1 << 20);
}

/// The words lost to upsets that come at random, as a share of what the formula says.
fn losses_against_the_formula(upsets: usize, interval: u32) -> f64 {
    let [mut memory, _] = modules(SMALL);
    let (words, bits) = (6 * 32, 39);
    let period = f64::from(interval) * words as f64;
    let rate = UpsetRate {
        per_bit: 0.06 / (bits as f64 * period),
        codeword_bits: bits,
        words,
    };
    initialise(&mut memory);
    memory.set_register(map::SCRUB_INTERVAL, interval).unwrap();
    memory.scrub(0..6).unwrap();
    let mut random = fastrand::Rng::with_seed(interval.into());
    let (start, mut due, mut lost) = (memory.cycle(), memory.cycle() as f64, 0.0);
    for _ in 0..upsets {
        due -= (1.0 - random.f64()).ln() / (rate.per_bit * (bits * words) as f64);
        memory
            .idle((due as u64).saturating_sub(memory.cycle()))
            .unwrap();
        let address = random.usize(..words);
        // The core is the judge. A repair that is under way may yet save the word.
        if memory.upset(address, random.usize(..bits)) == Decoded::Uncorrectable
            && memory.read(4 * address, &mut [0; 4]).unwrap().is_err()
        {
            lost += 1.0;
            memory.write(4 * address, &[0; 4]).unwrap().unwrap();
        }
    }
    lost / (rate.losses(period) * (memory.cycle() - start) as f64)
}

#[test]
fn the_scrub_period_formula_predicts_the_losses() {
    // About 470 losses, so chance alone makes 5%.
    let share = losses_against_the_formula(16_000, 10);
    assert!((0.8..1.12).contains(&share), "{share}");
}

#[test]
#[ignore = "long"]
fn the_scrub_period_formula_holds_closely_at_two_periods() {
    for interval in [10, 25] {
        let share = losses_against_the_formula(200_000, interval);
        println!("{share:.3} of the predicted losses at an interval of {interval}");
        assert!((0.9..1.0).contains(&share), "{share}");
    }
}

type Manager = FlightManager<VerilatedMemory>;

/// Five to a page, and most share a word with a neighbour.
fn frame(number: u8) -> Vec<u8> {
    (0..25)
        .map(|index| number.wrapping_add(index * 9))
        .collect()
}

fn pass_time(manager: &mut Manager) {
    for side in Side::BOTH {
        manager.module_mut(side).idle(2500).unwrap();
    }
    manager.service();
    manager.service();
}

fn reset_processor(manager: Manager) -> Manager {
    let saved = manager.context().to_bytes();
    FlightManager::resume(manager.into_modules(), Context::from_bytes(&saved).unwrap()).unwrap()
}

#[test]
fn the_flight_manager_returns_every_frame_once_and_in_order_or_reports_it() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut manager = FlightManager::boot(modules(SMALL), 25).unwrap();
    assert_eq!(manager.context().module(Primary).initialised_pages(), 1);
    let (mut singles, mut doomed) = ([0, 0], Vec::new());
    for number in 0..45 {
        let (side, position) = manager.store(&frame(number)).unwrap().unwrap();
        let address = position.page * 32 + position.frame * 25 / 4 + 2;
        manager.module_mut(side).upset(address, random.usize(..20));
        if [7, 36].contains(&number) {
            manager.module_mut(side).upset(address, 30);
            doomed.push(number);
        } else {
            singles[side as usize] += 1;
        }
        if number % 10 == 0 {
            manager = reset_processor(manager);
        }
        if number == 20 {
            manager.module_mut(Primary).reset().unwrap();
            manager = reset_processor(manager);
        }
        pass_time(&mut manager);
    }
    let context = manager.context().clone();
    assert_eq!(context.in_use(), Redundant);
    assert!(context.module(Primary).is_full());
    assert_eq!(
        Side::BOTH.map(|side| context.module(side).single_errors()),
        singles
    );
    let bad = |side| {
        context
            .module(side)
            .page_table()
            .position(|page| page == PageStatus::Bad)
    };
    assert_eq!(Side::BOTH.map(bad), [Some(1), Some(1)]);

    manager.set_link_rate(LinkRate::High);
    let (start, end) = (context.module(Primary).elp(), context.module(Primary).cwp());
    let mut played = Vec::new();
    for extent in [
        Extent::Between {
            side: Primary,
            start,
            end,
        },
        Extent::Unsent,
    ] {
        manager.start_playback(extent, BadPages::Include).unwrap();
        played.extend(manager.play());
        manager = reset_processor(manager);
        played.extend(std::iter::from_fn(|| manager.play()));
        manager.release_played().unwrap();
    }
    let expected = |number| {
        if doomed.contains(&number) {
            Err(Loss::DoubleError)
        } else {
            Ok(frame(number))
        }
    };
    let frames: Vec<_> = played.into_iter().map(|played| played.frame).collect();
    assert_eq!(frames, Vec::from_iter((0..45).map(expected)));

    manager.initialise_page(Primary, 1).unwrap();
    manager.module_mut(Redundant).set_connected(false);
    assert_eq!(manager.store(&frame(45)).unwrap().unwrap().0, Primary);
    pass_time(&mut manager);
    assert!(
        manager
            .context()
            .module(Primary)
            .page_table()
            .all(|page| page == PageStatus::Good)
    );
}
