//! The flight manager's saved context.

use orbitgate_golden::edac::Code;
use orbitgate_golden::flight_manager::{
    BadPages, Context, Extent, FlightManager, LinkRate, Position, Side,
};
use orbitgate_golden::mass_memory::MassMemory;

use super::Release;
use super::facts::Facts;

const FILE: &str = "written/context.bin";

fn modules() -> [MassMemory; 2] {
    [5, 6].map(|pages| {
        let mut memory = MassMemory::new(Code::new(32).unwrap(), pages, 16);
        (0..pages).for_each(|page| memory.initialise(page));
        memory
    })
}

/// In mid-playback after a changeover, with a Bad page, errors counted and frames dropped.
fn eventful() -> FlightManager<MassMemory> {
    let mut manager = FlightManager::boot(modules(), 18).unwrap();
    for number in 0..37 {
        manager.store(&[number; 18]).unwrap();
    }
    let memory = manager.module_mut(Side::Redundant);
    for (address, flips) in [(0, 1), (1, 2), (2, 4), (33, 3)] {
        memory.upset(address, flips);
    }
    memory.scrub_pass();
    manager.module_mut(Side::Primary).lose_record(1);
    (0..2).for_each(|_| manager.service());
    manager.switch_scrubbing(Side::Primary, 3, false).unwrap();
    let elp = Position { page: 1, frame: 1 };
    manager.set_elp(Side::Redundant, elp).unwrap();
    manager.store(&[37; 18]).unwrap();
    manager.set_link_rate(LinkRate::High);
    (manager.start_playback(Extent::Unsent, BadPages::Exclude)).unwrap();
    manager.play().unwrap();
    manager
}

pub fn resumed(release: &Release, _: &str) -> Facts {
    if release.is_being_recorded() {
        release.save(FILE, &eventful().context().to_bytes());
    }
    resume(&release.read(FILE))
}

/// Its telemetry, and what it goes on to do. The context holds no frames, so they read as zeros.
fn resume(bytes: &[u8]) -> Facts {
    let mut facts = Facts::default();
    let context = Context::from_bytes(bytes).expect("the released context opens");
    macro_rules! note {
        ($subject:expr, $of:expr, $($getter:ident)+) => {$(
            facts.add($subject, format!("{} {:?}", stringify!($getter), $of.$getter()));
        )+};
    }
    note!("context", context, in_use link_rate cpp frames_dropped);
    for side in Side::BOTH {
        let (subject, ring) = (format!("{side:?} module"), context.module(side));
        note!(&subject, ring, frames_per_page initialised_pages has_failed cwp elp);
        note!(&subject, ring, frames_stored frames_unsent single_errors double_errors lost_records);
        let pages = Vec::from_iter(ring.page_table());
        facts.add(subject, format!("page_table {pages:?}"));
    }

    let mut manager = FlightManager::resume(modules(), context).expect("the manager resumes");
    let played = std::iter::from_fn(|| manager.play()).map(|played| {
        let Position { page, frame } = played.position;
        format!("{page}.{frame} {:?}", played.frame.map(|bytes| bytes.len()))
    });
    facts.add(
        "the rest of the playback",
        Vec::from_iter(played).join(", "),
    );
    manager.release_played().unwrap();
    let stored = manager.store(&[0; 18]);
    facts.add("the next frame's place", format!("{stored:?}"));
    // The scrubber's switches have no getter, and show in the pages that it repairs.
    let memory = manager.module_mut(Side::Primary);
    let words = Vec::from_iter((0..5).map(|page| memory.page(page).start));
    let clean = memory.codeword(0);
    words.iter().for_each(|&word| memory.upset(word, 1));
    memory.scrub_pass();
    let repaired = Vec::from_iter(words.iter().map(|&word| memory.codeword(word) == clean));
    facts.add("the scrubbed pages", format!("{repaired:?}"));
    facts
}

#[test]
fn a_context_that_opens_as_another_state_is_a_break() {
    let mut manager = eventful();
    let record = resume(&manager.context().to_bytes()).to_string();
    let mut said = |change: fn(&mut FlightManager<MassMemory>)| {
        change(&mut manager);
        let facts = resume(&manager.context().to_bytes());
        facts.breaks(&record).join("\n")
    };
    assert_eq!(said(|_| {}), "");
    let switched = said(|manager| manager.switch_scrubbing(Side::Primary, 3, true).unwrap());
    assert!(switched.starts_with("the scrubbed pages"), "{switched}");
    assert!(said(|manager| _ = manager.play()).contains("lost:   cpp"));
}
