use std::fs;

use orbitgate_constraints::{Flow, Toolbox};

use crate::benchmark::{self, Benchmark, Target};
use crate::figures::{self, Figures};
use crate::{checkout, judge, table};

#[test]
fn no_headline_core_has_grown() {
    let record = figures::load().unwrap();
    let mut faults = Vec::new();
    for row in benchmark::load().unwrap().iter().filter(|row| row.headline) {
        let flow = Flow::new(&Toolbox::from_environment(), &row.device).unwrap();
        let fault = record
            .get(&row.id)
            .map_or(Some("has no record".to_owned()), |recorded| {
                let luts = flow.area((&row.core.rtl()).into()).unwrap().luts;
                judge::growth(recorded, luts, &flow.yosys().label())
            });
        faults.extend(
            fault.map(|fault| format!("{0} {fault}; `ci/performance {0}` records it", row.id)),
        );
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_page_shows_the_record() {
    let page = fs::read_to_string(checkout(table::PAGE)).unwrap();
    let fresh = table::update(
        &page,
        &benchmark::load().unwrap(),
        &figures::load().unwrap(),
    );
    assert!(page == fresh.unwrap(), "run `ci/performance --table`");
}

fn row_with_targets() -> Benchmark {
    let target = Target {
        luts: Some(330),
        mhz: Some(180),
        mbps: None,
    };
    Benchmark {
        target,
        board: None,
        ..benchmark::load().unwrap().remove(0)
    }
}

fn figures(luts: usize, fmax_mhz: f64, yosys: &str) -> Figures {
    Figures {
        luts,
        fmax_mhz,
        yosys: yosys.to_owned(),
        ..Figures::default()
    }
}

#[test]
fn a_miss_is_marked_however_narrow() {
    let line = |luts, mhz| table::ours(&row_with_targets(), Some(&figures(luts, mhz, "")));
    assert!(line(330, 180.0).ends_with("| ≤ 330 LUTs: met; ≥ 180 MHz: met |\n"));
    let missed = "| 179 |  | ≤ 330 LUTs: **missed** by 1; ≥ 180 MHz: **missed** by 1 |\n";
    assert!(line(331, 179.9).ends_with(missed));
}

#[test]
fn growth_slowing_and_lost_targets_are_regressions() {
    let (row, recorded) = (row_with_targets(), figures(300, 190.0, "yosys 1"));
    let found = |luts, mhz, yosys| judge::regressions(&row, &recorded, &figures(luts, mhz, yosys));
    assert!(found(300, 181.0, "yosys 1").is_empty());
    assert_eq!(
        found(301, 190.0, "yosys 1"),
        ["grew from 300 LUTs (yosys 1) to 301 (yosys 1)"]
    );
    assert!(found(329, 190.0, "yosys 2").is_empty());
    assert_eq!(found(331, 190.0, "yosys 2").len(), 2);
    assert_eq!(found(300, 179.0, "yosys 1"), ["no longer meets ≥ 180 MHz"]);
    assert_eq!(
        found(300, 170.0, "yosys 1")[0],
        "slowed from 190 MHz to 170"
    );
}
