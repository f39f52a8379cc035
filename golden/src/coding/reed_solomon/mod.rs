//! The Reed-Solomon codes of CCSDS 131.0-B-5, section 4: all that does not depend on the direction
//! of coding.

pub(crate) mod field;

use crate::Error;

/// How many wrong symbols a codeword can correct: the standard's E.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Correction {
    /// RS(255,239).
    E8,
    /// RS(255,223).
    E16,
}

impl Correction {
    /// The code with the given E.
    ///
    /// # Errors
    /// If `e` is neither 8 nor 16.
    pub fn new(e: usize) -> Result<Self, Error> {
        match e {
            8 => Ok(Self::E8),
            16 => Ok(Self::E16),
            value => Err(Error::Parameter {
                name: "Reed-Solomon E",
                value,
                legal: "8 or 16",
            }),
        }
    }

    /// E as a number. A codeword has twice as many check symbols.
    pub fn get(self) -> usize {
        match self {
            Self::E8 => 8,
            Self::E16 => 16,
        }
    }

    /// The roots of the generator: α^(11j) for j from 128 − E to 127 + E.
    fn roots(self) -> impl Iterator<Item = u8> {
        (128 - self.get()..128 + self.get()).map(|j| field::alpha(11 * j))
    }

    /// The 2E + 1 coefficients of the generator, highest order first.
    pub(crate) fn generator(self) -> Vec<u8> {
        let mut product = vec![1];
        for root in self.roots() {
            product.push(0);
            for i in (1..product.len()).rev() {
                product[i] ^= field::multiply(product[i - 1], root);
            }
        }
        product
    }
}

/// How a byte on the channel stands for an element of GF(256).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    /// Berlekamp's dual basis, as the standard requires.
    Dual,
    /// Powers of α, highest first. Off-standard, but some spacecraft send it.
    Conventional,
}

impl Basis {
    /// The byte that is sent for each field element.
    pub(crate) fn symbols(self) -> [u8; 256] {
        std::array::from_fn(|element| self.symbol(element as u8))
    }

    fn symbol(self, element: u8) -> u8 {
        match self {
            Self::Conventional => element,
            // The i-th bit sent is Tr(element · α^(117i)).
            Self::Dual => (0..8).fold(0, |symbol, i| {
                (symbol << 1) | field::trace(field::multiply(element, field::alpha(117 * i)))
            }),
        }
    }
}

/// How many codewords share a frame: the standard's I. Byte n belongs to codeword n mod I.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Depth(usize);

impl Depth {
    /// The given interleaving depth.
    ///
    /// # Errors
    /// If the standard does not allow it.
    pub fn new(depth: usize) -> Result<Self, Error> {
        match depth {
            1..=5 | 8 => Ok(Self(depth)),
            value => Err(Error::Parameter {
                name: "the interleaving depth",
                value,
                legal: "1, 2, 3, 4, 5 or 8",
            }),
        }
    }

    /// The depth as a number.
    pub fn get(self) -> usize {
        self.0
    }
}

/// An interleaved Reed-Solomon code. The length of each frame sets its virtual fill.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Code {
    pub(crate) correction: Correction,
    pub(crate) basis: Basis,
    pub(crate) depth: Depth,
}

impl Code {
    /// The code with these parameters.
    pub fn new(correction: Correction, basis: Basis, depth: Depth) -> Self {
        Self {
            correction,
            basis,
            depth,
        }
    }

    /// How many errors a codeword can have.
    pub fn correction(self) -> Correction {
        self.correction
    }

    /// The basis of its symbols.
    pub fn basis(self) -> Basis {
        self.basis
    }

    /// The interleaving depth.
    pub fn depth(self) -> Depth {
        self.depth
    }

    /// How many bytes the code adds to a frame.
    pub fn check_length(self) -> usize {
        2 * self.correction.get() * self.depth.get()
    }

    /// The length of a frame with no virtual fill.
    pub fn longest_frame(self) -> usize {
        field::ORDER * self.depth.get() - self.check_length()
    }

    /// Accepts the multiples of the depth, from the depth to [`longest_frame`](Self::longest_frame).
    ///
    /// # Errors
    /// For any other length, naming the nearest legal ones.
    pub fn validate_frame_length(self, bytes: usize) -> Result<(), Error> {
        let depth = self.depth.get();
        let legal = depth..=self.longest_frame();
        if legal.contains(&bytes) && bytes.is_multiple_of(depth) {
            return Ok(());
        }
        let below = bytes.min(self.longest_frame()) / depth * depth;
        let mut nearest = vec![below, below + depth];
        nearest.retain(|length| legal.contains(length));
        Err(Error::FrameLength { bytes, nearest })
    }
}
