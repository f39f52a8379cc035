//! GF(256) as CCSDS 131.0-B defines it, for working out the encoder's constants.

use crate::cores::Basis;

/// x^8 + x^7 + x^2 + x + 1, without its top term.
const FIELD_POLYNOMIAL: u8 = 0x87;

fn multiply(a: u8, b: u8) -> u8 {
    let times_alpha = |x: u8| (x << 1) ^ ((x >> 7) * FIELD_POLYNOMIAL);
    (0..8)
        .rev()
        .fold(0, |sum, bit| times_alpha(sum) ^ ((b >> bit & 1) * a))
}

fn alpha_to(power: usize) -> u8 {
    (0..power % 255).fold(1, |product, _| multiply(product, 2))
}

/// The sum of an element's eight conjugates: 0 or 1.
fn trace(element: u8) -> u8 {
    let conjugates = std::iter::successors(Some(element), |&x| Some(multiply(x, x)));
    conjugates.take(8).fold(0, |sum, x| sum ^ x)
}

/// The coefficients of the generator polynomial from x^0 up, without its leading 1.
/// Its roots are alpha^(11 j), for j from 128 - E to 127 + E.
pub fn generator(e: usize) -> Vec<u8> {
    let mut coefficients = vec![1];
    for root in (128 - e..128 + e).map(|j| alpha_to(11 * j)) {
        coefficients.insert(0, 0);
        for i in 0..coefficients.len() - 1 {
            coefficients[i] ^= multiply(root, coefficients[i + 1]);
        }
    }
    coefficients.pop();
    coefficients
}

/// Arithmetic on bytes as they are sent.
pub struct Symbols {
    /// The byte that stands for each element.
    sent: [u8; 256],
}

impl Symbols {
    pub fn new(basis: Basis) -> Self {
        // Bit i of a dual-basis byte, counted from the top, is Tr(u * alpha^(117 i)).
        let weights = [0, 1, 2, 3, 4, 5, 6, 7].map(|i| alpha_to(117 * i));
        let dual = |u| {
            weights
                .iter()
                .fold(0, |byte, &w| byte << 1 | trace(multiply(u, w)))
        };
        let sent = std::array::from_fn(|element| match basis {
            Basis::Dual => dual(element as u8),
            Basis::Conventional => element as u8,
        });
        Self { sent }
    }

    /// `symbol` times a field element. This is linear in any basis, so nothing needs converting.
    pub fn scale(&self, symbol: u8, factor: u8) -> u8 {
        let element = self.sent.iter().position(|&byte| byte == symbol);
        let element = element.expect("a basis gives every byte to one element") as u8;
        self.sent[usize::from(multiply(element, factor))]
    }
}
