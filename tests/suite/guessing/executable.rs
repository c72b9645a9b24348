//! A binary sample with the parts of an executable for x86-64, which is the same in every run.

use fastrand::Rng;

const WORDS: [&str; 12] = [
    "read", "write", "buffer", "invalid", "length", "core", "alloc", "error", "index", "thread",
    "open", "format",
];

/// Common instructions, each with the length of the operand that follows it.
const INSTRUCTIONS: [(&[u8], usize); 12] = [
    (b"\x55\x48\x89\xE5", 0),
    (b"\x41\x57\x41\x56\x53", 0),
    (b"\x48\x83\xEC", 1),
    (b"\x48\x8B\x44\x24", 1),
    (b"\x48\x8D\x3D", 4),
    (b"\x4C\x89\xF7", 0),
    (b"\x48\x85\xC0\x74", 1),
    (b"\x0F\x84", 4),
    (b"\x31\xC0", 0),
    (b"\xE8", 4),
    (b"\xFF\x15", 4),
    (b"\x5B\x5D\xC3\xCC\xCC", 0),
];

pub fn make(rng: &mut Rng) -> Vec<u8> {
    let mut file = b"\x7FELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0\x3E\0\x01\0\0\0".to_vec();
    // The program headers hold offsets and sizes.
    for _ in 0..90 {
        let bits = rng.u8(1..24);
        file.extend(rng.u64(..1 << bits).to_le_bytes());
    }
    file.extend(b"/lib64/ld-linux-x86-64.so.2\0");
    file.extend(strings(100, "_", rng));
    // Each relocation has an address, a type and an addend.
    for address in (0x2F_4000..).step_by(8).take(4000) {
        file.extend([address, 8, rng.u64(0x1_0000..0x20_0000)].map(u64::to_le_bytes).concat());
    }
    file.extend(strings(3000, " ", rng));
    for _ in 0..50_000 {
        let (opcode, operand_len) = INSTRUCTIONS[rng.usize(..INSTRUCTIONS.len())];
        file.extend(opcode.iter().chain(&rng.i32(-0x8000..0x8000).to_le_bytes()[..operand_len]));
    }
    file
}

/// So many names or messages, each of which ends in NUL.
fn strings(count: usize, separator: &str, rng: &mut Rng) -> Vec<u8> {
    let string = |_| rng.choose_multiple(WORDS, 3).join(separator) + "\0";
    String::from_iter((0..count).map(string)).into()
}
