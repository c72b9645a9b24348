//! What the fuzz targets share. Run one with
//!
//! ```sh
//! cargo +nightly fuzz run --fuzz-dir tests/fuzz decoders -- \
//!     -max_total_time=300 -max_len=400 -len_control=0
//! ```

#[path = "../support/mod.rs"]
pub mod support;

use support::drive::Cuts;

/// Two sizes of input, and two of output. The greatest byte asks for the estimate.
pub fn cuts([first, second, room, other_room]: [u8; 4]) -> Cuts {
    let output = |room| (room < u8::MAX).then_some(usize::from(room));
    Cuts {
        inputs: vec![first.into(), usize::from(second) + 1],
        outputs: vec![output(room), output(other_room)],
    }
}
