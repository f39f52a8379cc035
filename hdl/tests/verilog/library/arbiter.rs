//! The arbiter against a search through its channels.

use orbitgate_hdl::blocks::prelude::*;

use super::{hardware, linted};

#[test]
fn it_grants_the_lowest_channel_or_the_next_in_turn() {
    let mut random = fastrand::Rng::with_seed(1);
    for policy in [Arbitration::FixedPriority, Arbitration::RoundRobin] {
        for channels in [1, 2, 5] {
            let mut simulator = hardware(&Arbiter::new(channels, policy)).simulator();
            let (mut start, mut grant) = (0, None);
            for _ in 0..500 {
                let (waiting, rst) = (random.u128(..1 << channels), random.u8(..30) == 0);
                let claim = grant.filter(|_| random.bool());
                let bit = |channel: Option<usize>| channel.map_or(0, |channel| 1u128 << channel);
                simulator.set("waiting", waiting);
                simulator.set("claim", bit(claim));
                simulator.set("rst", rst);
                simulator.settle();
                assert_eq!(simulator.get("grant"), bit(grant));
                simulator.tick();
                grant = (start..channels)
                    .chain(0..start)
                    .find(|i| waiting >> i & 1 == 1);
                if rst || policy == Arbitration::FixedPriority {
                    start = 0;
                } else if let Some(channel) = claim {
                    start = channel + 1;
                }
            }
        }
        assert!(linted(&Arbiter::new(3, policy)).contains("Latency: 1 clock."));
    }
}
