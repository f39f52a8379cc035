//! The flight manager's saved context, and its commands.

use fastrand::Rng;
use orbitgate_golden::crc::{self, Parameters, Reflect};
use orbitgate_golden::edac::Code;
use orbitgate_golden::flight_manager::{
    BadPages, Context, Extent, FlightManager, LinkRate, Position, Refusal, Selection, Side,
};
use orbitgate_golden::mass_memory::MassMemory;

use super::{damage, extreme, one_in, pick};

fuzz!(every_state_is_restored, 100, 5000);
fuzz!(a_context_with_a_good_crc_is_refused_or_safe, 3000, 200_000);

type Manager = FlightManager<MassMemory>;

const PAGE_WORDS: usize = 16;
const FRAME: [u8; 18] = [7; 18];

fn boot(rng: &mut Rng) -> Manager {
    let module = |()| MassMemory::new(Code::new(32).unwrap(), rng.usize(1..6), PAGE_WORDS);
    let mut manager = Manager::boot([(); 2].map(module), FRAME.len()).unwrap();
    manager.set_link_rate(LinkRate::High);
    manager
}

/// Any command or mishap. No module then shows or plays more frames than it has room for.
fn step(manager: &mut Manager, rng: &mut Rng) {
    let side = pick(rng, &Side::BOTH);
    let [start, end] = [(); 2].map(|()| Position {
        page: if one_in(rng, 9) {
            extreme(rng) as usize
        } else {
            rng.usize(..5)
        },
        frame: rng.usize(..4),
    });
    let room = |manager: &Manager, side| {
        let module = manager.context().module(side);
        module.page_table().count() * module.frames_per_page()
    };
    let between = Extent::Between { side, start, end };
    let extent = pick(
        rng,
        &[
            Extent::Unsent,
            Extent::Everything,
            Extent::From(start),
            between,
        ],
    );
    let bad_pages = pick(rng, &[BadPages::Include, BadPages::Exclude]);
    match rng.u8(..40) {
        0 => _ = manager.initialise(pick(rng, &[Selection::Only(side), Selection::Both])),
        1 => _ = manager.initialise_page(side, start.page),
        2 => _ = manager.switch_scrubbing(side, start.page, rng.bool()),
        3 => _ = manager.set_elp(side, start),
        4 => manager.stop_playback(),
        5 => manager.module_mut(side).set_connected(!one_in(rng, 4)),
        6 => manager.module_mut(side).lose_record(0),
        7..9 => {
            let memory = manager.module_mut(side);
            memory.upset(rng.usize(..memory.words()), rng.u128(1..4));
            memory.scrub_pass();
        }
        9..12 => manager.service(),
        12..15 => _ = manager.start_playback(extent, bad_pages),
        15..18 => _ = manager.release_played(),
        18..21 => _ = manager.play(),
        21 => {
            let most = room(manager, side).max(room(manager, side.other()));
            assert_eq!(std::iter::from_fn(|| manager.play()).nth(most), None);
        }
        _ => _ = manager.store(&FRAME),
    }
    assert!(manager.context().module(side).frames_unsent() <= room(manager, side));
}

fn every_state_is_restored(rng: &mut Rng) -> bool {
    let mut manager = boot(rng);
    for _ in 0..150 {
        step(&mut manager, rng);
        let context = manager.context();
        assert_eq!(
            Context::from_bytes(&context.to_bytes()).as_ref(),
            Ok(context)
        );
    }
    manager.context().frames_dropped() > 0
}

/// As when the state was upset before it was saved.
fn a_context_with_a_good_crc_is_refused_or_safe(rng: &mut Rng) -> bool {
    let mut manager = boot(rng);
    (0..rng.usize(..60)).for_each(|_| step(&mut manager, rng));
    let mut body = manager.context().to_bytes();
    body.truncate(body.len() - 4);
    // The numbers before the first page table are the ones whose places are fixed.
    let number = &mut body.as_chunks_mut().0[rng.usize(..23)];
    match rng.u8(..4) {
        0 => damage(&mut body, 2, rng),
        1 => {
            *number = u64::from_be_bytes(*number)
                .wrapping_add_signed(rng.i64(-9..9))
                .to_be_bytes()
        }
        _ => *number = extreme(rng).to_be_bytes(),
    }
    let plain = Reflect {
        input: false,
        output: false,
    };
    let saved = crc::append(
        Parameters::new(32, 0x04C1_1DB7, !0, plain, 0).unwrap(),
        &body,
    );

    let resumed = Context::from_bytes(&saved).and_then(|context| {
        assert_eq!(context.to_bytes(), saved);
        Manager::resume(manager.into_modules(), context)
    });
    match resumed {
        Ok(mut manager) => (0..60).for_each(|_| step(&mut manager, rng)),
        Err(Refusal::DamagedContext | Refusal::ForeignContext) => return false,
        Err(other) => panic!("{other}"),
    }
    true
}
