//! The start of a file, from which its layout is detected.

use std::fs::File;
use std::io::{self, ErrorKind, Read};

const SAMPLE_LEN: u64 = 1 << 20;

pub struct Sample {
    /// The length of the header that was skipped.
    pub offset: u64,
    pub bytes: Vec<u8>,
    /// The length of the file after its header. It is unknown for a pipe that holds more than the
    /// sample.
    pub file_len: Option<u64>,
}

/// Reads past a header of `len` bytes. It does not seek, since the file may be a pipe.
pub fn skip(file: &mut File, len: u64) -> io::Result<()> {
    match io::copy(&mut file.take(len), &mut io::sink())? {
        found if found < len => {
            let cause = format!("cannot skip {len} bytes, since the file has only {found}");
            Err(io::Error::new(ErrorKind::UnexpectedEof, cause))
        }
        _ => Ok(()),
    }
}

impl Sample {
    /// Reads from `file`, which stands at `offset`.
    pub fn read(file: &mut File, offset: u64) -> io::Result<Sample> {
        let mut bytes = Vec::new();
        let file_len = match file.take(SAMPLE_LEN).read_to_end(&mut bytes)? as u64 {
            len @ ..SAMPLE_LEN => Some(len),
            _ => Some(file.metadata()?)
                .filter(|file| file.is_file())
                .and_then(|file| file.len().checked_sub(offset)),
        };
        Ok(Sample { offset, bytes, file_len })
    }

    pub fn is_whole_file(&self) -> bool {
        self.file_len == Some(self.bytes.len() as u64)
    }
}
