//! A user's own module against a closure.

use orbitgate_cosim::{Error, Fault, StreamCheck};
use orbitgate_golden::randomiser::{Sequence, randomise};

use crate::support::{TOOLS, scrambler};

#[test]
fn a_module_passes_with_the_right_closure_and_fails_with_another() {
    let check = |sequence| {
        let check = StreamCheck::new(|frame| randomise(sequence, frame)).frame_bytes(4, 99);
        check.seed(5).run(&TOOLS, &scrambler(&[])).unwrap()
    };
    let right = check(Sequence::Tm255);
    assert!(right.failure.is_none() && right.frames > 1000);
    let wrong = check(Sequence::Tc255).failure.unwrap();
    assert_eq!((wrong.fault, wrong.byte), (Fault::Mismatch, Some(1)));
}

#[test]
fn impossible_lengths_are_refused() {
    for (step, longest) in [(0, 5), (6, 5)] {
        let check = StreamCheck::new(<[u8]>::to_vec).frame_bytes(step, longest);
        assert!(matches!(
            check.run(&TOOLS, &scrambler(&[])),
            Err(Error::Input(_))
        ));
    }
}

#[test]
fn a_closure_that_gives_an_empty_frame_is_refused() {
    for header in [1, usize::MAX] {
        let check = StreamCheck::new(|frame| frame.iter().skip(header).copied().collect());
        let error = check.run(&TOOLS, &scrambler(&[])).unwrap_err();
        assert!(error.to_string().contains("gives nothing"), "{error}");
    }
}
