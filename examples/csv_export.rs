//! Reads a mainframe's CSV export, in UTF-EBCDIC, with the `csv` crate.
//!
//! ```sh
//! cargo run --example csv_export -- examples/data/cities.csv.utf-ebcdic
//! ```

use std::error::Error;
use std::fs::File;

use legacy_utf::{DecodeReaderBytesBuilder, UTF_EBCDIC};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: csv_export FILE")?;
    let text = DecodeReaderBytesBuilder::new()
        .encoding(Some(UTF_EBCDIC))
        .strict(true)
        .build(File::open(path)?);

    let mut table = csv::Reader::from_reader(text);
    let headings = table.headers()?.clone();
    for record in table.records() {
        for (heading, field) in headings.iter().zip(&record?) {
            println!("{heading}: {field}");
        }
        println!();
    }
    Ok(())
}
