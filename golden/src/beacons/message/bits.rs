//! Bit fields by the standards' numbers: from 1, the most significant first.

use std::ops::RangeInclusive;

use bitvec::field::BitField;

use crate::bits::BitString;

/// The numbers of a field's first and last bit.
pub(super) type Span = RangeInclusive<usize>;

pub(super) fn width(span: &Span) -> usize {
    span.end() + 1 - span.start()
}

/// The highest code that fits.
pub(super) fn ones(span: &Span) -> u64 {
    u64::MAX >> (64 - width(span))
}

pub(super) trait Numbered {
    fn code(&self, span: Span) -> u64;
    fn put(&mut self, span: Span, code: u64);
    fn part(&self, span: Span) -> BitString;
}

impl Numbered for BitString {
    fn code(&self, span: Span) -> u64 {
        self[span.start() - 1..*span.end()].load_be()
    }

    fn put(&mut self, span: Span, code: u64) {
        assert!(code <= ones(&span), "{code} does not fit bits {span:?}");
        self[span.start() - 1..*span.end()].store_be(code);
    }

    fn part(&self, span: Span) -> BitString {
        span.map(|number| self[number - 1]).collect()
    }
}
