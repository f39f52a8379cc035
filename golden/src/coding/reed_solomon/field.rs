//! GF(256) with F(x) = x^8 + x^7 + x^2 + x + 1. Bit i of an element is its coefficient of α^i.

const POLYNOMIAL: u16 = 0x187;

/// The number of non-zero elements, which is also the length of a full codeword.
pub(crate) const ORDER: usize = 255;

/// Stands for the logarithm of zero. Any sum with it lands among the zeros that end `power`.
const LOG_OF_ZERO: u16 = 2 * ORDER as u16;

struct Tables {
    /// Two periods, then zeros, so that a product needs no test and no reduction.
    power: [u8; 1024],
    log: [u16; 256],
}

static TABLES: Tables = {
    let mut tables = Tables {
        power: [0; _],
        log: [LOG_OF_ZERO; _],
    };
    let (mut element, mut exponent) = (1_u16, 0);
    while exponent < ORDER {
        tables.power[exponent] = element as u8;
        tables.power[exponent + ORDER] = element as u8;
        tables.log[element as usize] = exponent as u16;
        element = (element << 1) ^ ((element >> 7) * POLYNOMIAL);
        exponent += 1;
    }
    tables
};

fn log(element: u8) -> usize {
    TABLES.log[usize::from(element)].into()
}

/// α raised to `exponent`.
pub(crate) fn alpha(exponent: usize) -> u8 {
    TABLES.power[exponent % ORDER]
}

pub(crate) fn multiply(a: u8, b: u8) -> u8 {
    TABLES.power[(log(a) + log(b)) % 1024]
}

/// `b` must not be zero.
pub(crate) fn divide(a: u8, b: u8) -> u8 {
    TABLES.power[log(a) + ORDER - log(b)]
}

/// The sum of an element's eight conjugates, which is always 0 or 1.
pub(crate) fn trace(element: u8) -> u8 {
    std::iter::successors(Some(element), |&x| Some(multiply(x, x)))
        .take(8)
        .fold(0, |sum, conjugate| sum ^ conjugate)
}
