//! Decodes UTF-EBCDIC from standard input with a bare `Decoder` and two fixed buffers.
//!
//! ```sh
//! cargo run --example decoder_loop < examples/data/greetings.utf-ebcdic
//! ```

use std::io::{self, Read, Write};

use legacy_utf::{CoderResult, UTF_EBCDIC};

fn main() -> io::Result<()> {
    let (mut stdin, mut stdout) = (io::stdin().lock(), io::stdout().lock());
    let mut decoder = UTF_EBCDIC.new_decoder();
    let (mut input, mut output) = ([0; 4096], [0; 4096]);
    loop {
        let len = stdin.read(&mut input)?;
        // The last call is needed even with no input: it reports a truncated sequence.
        let (mut unread, last) = (&input[..len], len == 0);
        loop {
            let (result, read, written, _) = decoder.decode_to_utf8(unread, &mut output, last);
            unread = &unread[read..];
            stdout.write_all(&output[..written])?;
            if result == CoderResult::InputEmpty {
                break;
            }
        }
        if last {
            return stdout.flush();
        }
    }
}
