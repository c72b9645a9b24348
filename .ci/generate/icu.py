"""What ICU says about the EBCDIC code pages. This needs `uconv`, from Debian's icu-devtools."""

import functools
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

SHIFT_OUT, SHIFT_IN = b"\x0e", b"\x0f"
CELLS = [b"\x40\x40"] + [bytes([lead, trail]) for lead in range(0x41, 0xFF) for trail in range(0x41, 0xFF)]

# Planes 3 to 16 are not in any of IBM's tables.
CHARACTERS = [chr(value) for value in range(0x30000) if not 0xD800 <= value < 0xE000]


def pages(listing: str) -> list[int]:
    """The numbers of the pages in one of the lists in src/encoding/."""
    source = (ROOT / "src/encoding" / listing).read_text()
    return [int(number) for number in re.findall(r"^ +IBM(\d+), IBM\d+_INIT = ", source, re.MULTILINE)]


def uconv(*arguments: str, given: bytes = b"") -> bytes:
    return subprocess.run(["uconv", *arguments], input=given, stdout=subprocess.PIPE, check=True).stdout


def decode_each(page: int | str, sequences: list[bytes]) -> dict[bytes, str]:
    """The text of each sequence that is assigned. Byte 00 is U+0000 in every page, and separates them."""
    given = [sequence for sequence in sequences if sequence != b"\0"]
    output = uconv("-f", f"ibm-{page}", "-t", "utf-8", "--from-callback", "skip", given=b"\0".join(given))
    texts = dict(zip(given, output.decode().split("\0"), strict=True)) | {b"\0": "\0"}
    return {sequence: texts[sequence] for sequence in sequences if texts[sequence]}


def encode_each(page: int | str, texts: list[str]) -> dict[str, bytes]:
    """The bytes of each text that is mappable. Apart from private-use characters, ICU uses no fallback here."""
    given = [text for text in texts if text != "\0"]
    arguments = ["-f", "utf-8", "-t", f"ibm-{page}", "--no-fallback", "--to-callback", "skip"]
    output = uconv(*arguments, given="\0".join(given).encode())
    sequences = dict(zip(given, output.split(b"\0"), strict=True)) | {"\0": b"\0"}
    return {text: sequences[text] for text in texts if sequences[text]}


@functools.cache
def decoding(page: int | str, double_byte: bool = False) -> dict[bytes, str]:
    """The text of each assigned byte, and of each assigned cell between SO and SI."""
    sequences = [bytes([byte]) for byte in range(256)]
    if double_byte:
        sequences = [byte for byte in sequences if byte not in (SHIFT_OUT, SHIFT_IN)]
        sequences += [SHIFT_OUT + cell + SHIFT_IN for cell in CELLS]
    return decode_each(page, sequences)


@functools.cache
def encoding(page: int | str, double_byte: bool = False) -> dict[str, bytes]:
    """The round-trip mappings: the bytes of each text that ICU writes and then reads back."""
    texts = decoding(page, double_byte)
    written = encode_each(page, sorted(set(texts.values())))
    return {text: sequence for text, sequence in written.items() if texts.get(sequence) == text}


@functools.cache
def converters() -> list[list[str]]:
    """The names of each converter, with the canonical one first."""
    return [line.split() for line in uconv("-l").decode().splitlines()]


def aliases(page: int, swapped: bool = False) -> list[str]:
    """The names of a page, or of its variant with the other line end if ICU lists that."""
    [names] = [names for names in converters() if f"ibm-{page}" in names]
    if not swapped:
        return names
    return next((other for other in converters() if other[0] == names[0] + ",swaplfnl"), [])
