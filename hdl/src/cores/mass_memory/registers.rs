//! The register map of a `mass_memory`. The circuit, the C header and the table all come from it.

use crate::description::registers::register_map;
pub use crate::description::registers::{Access, Field, Register};

register_map! {
    fields {
        LAST_PAGE [0, 16] "The number of pages, less one."
        PAGE_SHIFT [16, 5] "A page has 2 to this power words."
        WORD_BYTES [24, 4] "The bytes of data in a word."

        SCRUB [0, 1] "Scrub. Each time it is set, a pass starts at SCRUB_FIRST."

        INITIALISING [0, 1] "A page is being initialised."
        INJECTING [1, 1] "An error is waiting to be injected."
        COUNTING [2, 1] "Some errors that were found are not yet in the records."

        SINGLE [0, 1] "A word had one wrong bit."
        DOUBLE [1, 1] "A word could not be corrected."
        INITIALISED [2, 1] "A page has been initialised."
        PASS [3, 1] "A scrub pass has ended."
        RECORD_CORRECTED [4, 1] "A page's record had one wrong bit."
        RECORD_LOST [5, 1] "A page's record could not be corrected."

        NUMBER [0, 16] "A page, from 0."
        CLOCKS [0, 24] "0 and 1 scrub as fast as the host allows."
        COUNT [0, 16] "It wraps."
        ADDRESS [0, 32] "A word, as on host_adr."

        SINGLES [0, 10] "Reads that found one wrong bit. It stops at 1023."
        DOUBLES [10, 4] "Reads that found an uncorrectable word. It stops at 15."
        SKIP [14, 1] "The scrubber leaves this page out."
        LOST [15, 1] "An upset destroyed the record, which started again from zero."

        FIRST_BIT [0, 7] "A bit of the codeword to flip."
        SECOND_BIT [8, 7] "Another, or the same for a single error."
        IN_RECORD [16, 1] "Flip bits of PAGE's 22-bit record, and not of the memory."
    }

    registers {
        0 GEOMETRY Read [LAST_PAGE PAGE_SHIFT WORD_BYTES] "The memory's size."
        1 CONTROL ReadWrite [SCRUB] "Switches the scrubber. A reset sets it to scrub_on_reset."
        2 STATUS Read [INITIALISING INJECTING COUNTING] "What is under way."
        3 EVENTS WriteOneToClear [SINGLE DOUBLE INITIALISED PASS RECORD_CORRECTED RECORD_LOST]
            "What has happened."
        4 IRQ_ENABLE ReadWrite [SINGLE DOUBLE INITIALISED PASS RECORD_CORRECTED RECORD_LOST]
            "The events that raise irq."
        5 SCRUB_FIRST ReadWrite [NUMBER] "The first page of a pass."
        6 SCRUB_LAST ReadWrite [NUMBER] "The last page of a pass. A reset sets it to the last page."
        7 SCRUB_INTERVAL ReadWrite [CLOCKS] "The clocks from scrubbing one word to the next."
        8 PASSES Read [COUNT] "The scrub passes that have ended."
        9 INITIALISE Command [NUMBER] "Zeroes a page and its counts. Refused while INITIALISING."
        10 PAGE ReadWrite [NUMBER] "The page whose record the next two registers show."
        11 RECORD ReadWrite [SINGLES DOUBLES SKIP LOST] "PAGE's record. A write changes only SKIP."
        12 TAKE_RECORD Read [SINGLES DOUBLES SKIP LOST] "The same, and a read clears all but SKIP."
        13 SINGLE_ADDRESS Read [ADDRESS] "The latest word that had one wrong bit."
        14 DOUBLE_ADDRESS Read [ADDRESS] "The latest word that could not be corrected."
        15 INJECT_ADDRESS ReadWrite [ADDRESS] "The word for INJECT. Refused while INJECTING."
        16 INJECT Command [FIRST_BIT SECOND_BIT IN_RECORD]
            "Corrects a word, and stores it with bits flipped. Refused while INJECTING."
    }
}

/// The width of `csr_adr`.
pub const ADDRESS_BITS: usize = (ALL.len() - 1).ilog2() as usize + 1;
