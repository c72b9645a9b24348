//! What the fuzz targets share. `docs/contributing.md` says how to run them.

#[path = "../support/mod.rs"]
pub mod support;

use std::io::ErrorKind;

use legacy_utf::Encoding;
use support::checks::Act;
use support::drive::Chunking;
use support::inputs::{FORMAT_ENCODINGS, VARIANTS, code_pages};

/// A format, a variant or a single-byte code page. The pages get the first values of `which`.
pub fn stateless(which: u8) -> &'static Encoding {
    let which = usize::from(which);
    let format = || FORMAT_ENCODINGS.into_iter().chain(VARIANTS).nth(which % 8).unwrap();
    code_pages().get(which).copied().unwrap_or_else(format)
}

/// Calls `check` at one vector level of this CPU, or at the scalar one.
pub fn at_level(which: u8, mut check: impl FnMut()) {
    let (mut count, mut level) = (0, 0);
    legacy_utf::for_each_level(|| count += 1);
    legacy_utf::for_each_level(|| {
        if level == which % count {
            check();
        }
        level += 1;
    });
}

/// What a flaky reader or writer does at each call.
pub fn script(acts: [u8; 4]) -> [Act; 4] {
    acts.map(|byte| match byte {
        0 => Act::Fail(ErrorKind::WouldBlock),
        1 => Act::Fail(ErrorKind::Interrupted),
        len => Act::Move(usize::from(len) - 1),
    })
}

/// Two sizes of input, and two of output. The greatest byte asks for the estimate.
pub fn chunking([first, second, room, other_room]: [u8; 4]) -> Chunking {
    let output = |room| (room < u8::MAX).then_some(usize::from(room));
    Chunking {
        inputs: vec![first.into(), usize::from(second) + 1],
        outputs: vec![output(room), output(other_room)],
    }
}
