//! The start of a file, from which its layout and its code page are detected.

use std::fs::File;
use std::io::{self, Read};

const SAMPLE_LEN: u64 = 1 << 20;

pub struct Sample {
    pub bytes: Vec<u8>,
    /// The length of the whole file. It is unknown for a pipe that holds more than the sample.
    pub file_len: Option<u64>,
}

impl Sample {
    pub fn read(file: &mut File) -> io::Result<Sample> {
        let mut bytes = Vec::new();
        let file_len = match file.take(SAMPLE_LEN).read_to_end(&mut bytes)? as u64 {
            len @ ..SAMPLE_LEN => Some(len),
            _ => Some(file.metadata()?).filter(|file| file.is_file()).map(|file| file.len()),
        };
        Ok(Sample { bytes, file_len })
    }

    pub fn is_whole_file(&self) -> bool {
        self.file_len == Some(self.bytes.len() as u64)
    }
}
