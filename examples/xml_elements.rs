//! Counts the elements of an XML file in any declared encoding. A parse error is reported at its
//! offset in the file.
//!
//! ```sh
//! cargo run --example xml_elements -- examples/data/cities.xml.ibm273
//! ```

use std::error::Error;
use std::fs::File;
use std::process::ExitCode;

use legacy_utf::DecodeReaderBytesBuilder;
use quick_xml::events::Event;

/// Returns the number of elements.
fn check(file: File) -> Result<u64, Box<dyn Error>> {
    let reader = DecodeReaderBytesBuilder::new().xml(true).strict(true).build(file);
    let (mut parser, mut buffer, mut elements) =
        (quick_xml::Reader::from_reader(reader), Vec::new(), 0);
    loop {
        match parser.read_event_into(&mut buffer) {
            Ok(Event::Eof) => return Ok(elements),
            Ok(Event::Start(_) | Event::Empty(_)) => elements += 1,
            Ok(_) => {}
            // The reader's own errors already name their offsets.
            Err(quick_xml::Error::Io(error)) => return Err(error.into()),
            Err(error) => {
                let position = parser.error_position();
                let offset = parser.get_mut().source_offset(position)?;
                return Err(format!("at byte offset {offset}: {error}").into());
            }
        }
        buffer.clear();
    }
}

fn main() -> ExitCode {
    let Some(path) = std::env::args_os().nth(1) else {
        eprintln!("usage: xml_elements FILE");
        return ExitCode::from(2);
    };
    match File::open(&path).map_err(Into::into).and_then(check) {
        Ok(elements) => println!("{elements} elements"),
        Err(error) => {
            eprintln!("{}: {error}", path.display());
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
