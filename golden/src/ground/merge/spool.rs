//! Holds a recording while it is aligned: in memory if it is small, or else in a temporary file.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};

/// The file is written in pieces of this size.
const MEMORY_BYTES: usize = 4 << 20;
const READ_BYTES: usize = 1 << 16;

#[derive(Default)]
pub(super) struct Spool {
    file: Option<File>,
    /// How many bytes are in the file.
    written: u64,
    /// The bytes after those.
    tail: Vec<u8>,
    /// With no room for a file, the merge goes on in memory.
    unwritable: bool,
    /// The bytes that were read last, and where they start.
    cache: (u64, Vec<u8>),
}

impl Spool {
    pub(super) fn push(&mut self, record: &[u8]) {
        self.tail.extend(record);
        if self.tail.len() >= MEMORY_BYTES && !self.unwritable {
            self.unwritable = self.write().is_err();
        }
    }

    fn write(&mut self) -> io::Result<()> {
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(tempfile::tempfile()?),
        };
        file.write_all(&self.tail)?;
        self.written += self.tail.len() as u64;
        self.tail.clear();
        Ok(())
    }

    /// The record at `index`, if all have `length` bytes.
    pub(super) fn record(&mut self, index: usize, length: usize) -> io::Result<&[u8]> {
        let (offset, (start, cache)) = (index as u64 * length as u64, &mut self.cache);
        let Some(file) = self.file.as_mut().filter(|_| offset < self.written) else {
            return Ok(&self.tail[(offset - self.written) as usize..][..length]);
        };
        if offset < *start || offset + length as u64 > *start + cache.len() as u64 {
            let wanted = (self.written - offset).min(READ_BYTES.max(length) as u64);
            let mut bytes = std::mem::take(cache);
            bytes.resize(wanted as usize, 0);
            file.seek(SeekFrom::Start(offset))?;
            file.read_exact(&mut bytes)?;
            (*start, *cache) = (offset, bytes);
        }
        Ok(&cache[(offset - *start) as usize..][..length])
    }
}
