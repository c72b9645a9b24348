//! The options of the readers.

use std::io::{self, Read};
use std::vec::Vec;
use std::{format, vec};

use super::DecodeReaderBytes;
use super::plan::{self, Options};
use super::transcoder::{LEAST_BUFFER, Transcoder};
use crate::Encoding;
use crate::format::hangul;
use crate::stream::DecodeOptions;

const BUFFER_LEN: usize = 8 * 1024;

/// Configures a [`DecodeReaderBytes`]. It has all of encoding_rs_io's builder methods.
///
/// This needs the Cargo feature `std`, which is on by default.
///
/// ```
/// use legacy_utf::{DecodeReaderBytesBuilder, UTF_EBCDIC};
///
/// let export: &[u8] = b"\xF5\x40\xCA\x46\x53";
/// let reader = DecodeReaderBytesBuilder::new().encoding(Some(UTF_EBCDIC)).build(export);
/// assert_eq!(std::io::read_to_string(reader)?, "5 €");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct DecodeReaderBytesBuilder(Options);

impl Default for DecodeReaderBytesBuilder {
    fn default() -> DecodeReaderBytesBuilder {
        DecodeReaderBytesBuilder::new()
    }
}

impl DecodeReaderBytesBuilder {
    /// A builder with no encoding, and with every option off except
    /// [`bom_sniffing`](Self::bom_sniffing).
    pub fn new() -> DecodeReaderBytesBuilder {
        DecodeReaderBytesBuilder(Options {
            encoding: None,
            utf8_passthru: false,
            strip_bom: false,
            bom_override: false,
            bom_sniffing: true,
            strict: false,
            decode_options: DecodeOptions::default(),
            guess: None,
        })
    }

    fn transcoder(&self) -> Transcoder<Vec<u8>> {
        Transcoder::new(self.0, vec![0; BUFFER_LEN])
    }

    /// A reader that decodes `rdr`.
    ///
    /// The reader buffers its input while it decodes. When bytes pass through undecoded, each
    /// `read` makes one read from `rdr` and takes no more bytes than the caller asked for. So wrap
    /// a file in a `BufReader` if your reads are small.
    pub fn build<R: Read>(&self, rdr: R) -> DecodeReaderBytes<R, Vec<u8>> {
        DecodeReaderBytes { inner: rdr, transcoder: self.transcoder() }
    }

    /// Like [`build`](Self::build), but uses `buffer` to hold the undecoded bytes.
    ///
    /// The reader then allocates only for an error, for `BufRead`, or to serve reads of fewer than
    /// 32 bytes.
    ///
    /// # Errors
    ///
    /// Fails if `buffer` is shorter than 4 bytes.
    pub fn build_with_buffer<R: Read, B: AsMut<[u8]>>(
        &self,
        rdr: R,
        mut buffer: B,
    ) -> io::Result<DecodeReaderBytes<R, B>> {
        match buffer.as_mut().len() {
            len @ ..LEAST_BUFFER => Err(io::Error::other(format!(
                "DecodeReaderBytesBuilder: buffer of size {len} is too small"
            ))),
            _ => Ok(DecodeReaderBytes { inner: rdr, transcoder: Transcoder::new(self.0, buffer) }),
        }
    }

    /// Like [`build`](Self::build), but for a tokio source. Needs the feature `tokio`.
    #[cfg(feature = "tokio")]
    pub fn build_async<R: tokio::io::AsyncRead>(&self, rdr: R) -> super::AsyncDecodeReaderBytes<R> {
        super::AsyncDecodeReaderBytes::from_parts(rdr, self.transcoder())
    }

    /// Sets the source's encoding. If the source starts with that encoding's signature, the
    /// signature is removed.
    ///
    /// With `None`, the default, the source's signature determines the encoding, and a source
    /// without one passes through unchanged.
    pub fn encoding(&mut self, encoding: Option<&'static Encoding>) -> &mut Self {
        self.0.encoding = encoding;
        self
    }

    /// Whether sniffing ignores a UTF-8 BOM. A source that has one then passes through with its
    /// BOM, unless an [`encoding`](Self::encoding) is set.
    pub fn utf8_passthru(&mut self, yes: bool) -> &mut Self {
        self.0.utf8_passthru = yes;
        self
    }

    /// Whether to remove a UTF-8 or UTF-16 BOM before anything else is done, even from bytes that
    /// pass through. The signature of an encoding that this crate adds is removed only if the
    /// source is read in that encoding.
    ///
    /// As in encoding_rs_io, the decoder then still removes a signature of its own, so two in a row
    /// may be removed.
    pub fn strip_bom(&mut self, yes: bool) -> &mut Self {
        self.0.strip_bom = yes;
        self
    }

    /// Whether another encoding's signature overrides the [`encoding`](Self::encoding) that is set.
    ///
    /// The signature of the encoding that is set never overrides it. So an encoding that shares its
    /// signature with another, as CESU-8 does with UTF-8, stays in effect.
    pub fn bom_override(&mut self, yes: bool) -> &mut Self {
        self.0.bom_override = yes;
        self
    }

    /// Whether to look for a signature at all, with [`Encoding::for_signature`]. On by default.
    pub fn bom_sniffing(&mut self, yes: bool) -> &mut Self {
        self.0.bom_sniffing = yes;
        self
    }

    /// Whether to detect the encoding from the text, with [`Encoding::candidates`].
    ///
    /// This applies when no encoding is set, [`bom_sniffing`](Self::bom_sniffing) is on, and the
    /// source has no signature. It also applies after UTF-EBCDIC's signature, which does not show
    /// which byte ends a line.
    ///
    /// The reader waits until its buffer is full or the source ends, and then uses the first
    /// candidate. If there is no candidate, or the first is UTF-8, it reads as it would without
    /// this option. The buffer holds 8 KiB; pass a larger one to
    /// [`build_with_buffer`](Self::build_with_buffer) for a larger sample.
    ///
    /// If there are several candidates, a [`strict`](Self::strict) reader returns one `InvalidData`
    /// error that names them. That error holds no `MalformedError`. The next read continues with
    /// the first candidate.
    ///
    /// ```
    /// use legacy_utf::{DecodeReaderBytesBuilder, UTF_EBCDIC};
    ///
    /// let (export, _, _) = UTF_EBCDIC.encode("Grüße aus Köln\n");
    /// let mut reader = DecodeReaderBytesBuilder::new().guess(true).build(&*export);
    /// assert_eq!(std::io::read_to_string(&mut reader)?, "Grüße aus Köln\n");
    /// assert_eq!(reader.encoding(), Some(UTF_EBCDIC));
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[inline]
    pub fn guess(&mut self, yes: bool) -> &mut Self {
        self.0.guess = yes.then_some(plan::guess);
        self
    }

    /// Whether malformed input is an error, rather than U+FFFD.
    ///
    /// The error is of kind `InvalidData` and holds a [`MalformedError`](crate::MalformedError).
    /// All the text before the malformed sequence is delivered first, and the next read continues
    /// after the sequence. Bytes that would otherwise pass through are validated as UTF-8.
    ///
    /// `lines()` drops the part of a line that comes before an error, and then returns the rest of
    /// that line as if it were a whole line. To drop the rest too, skip the first line after an
    /// error:
    ///
    /// ```
    /// use std::io::{BufRead, ErrorKind};
    ///
    /// use legacy_utf::DecodeReaderBytesBuilder;
    ///
    /// let source: &[u8] = b"price 10\xFF0\nprice 20\n";
    /// let reader = DecodeReaderBytesBuilder::new().strict(true).build(source);
    /// let (mut good, mut in_damaged_line) = (Vec::new(), false);
    /// for line in reader.lines() {
    ///     match line {
    ///         Err(error) if error.kind() == ErrorKind::InvalidData => in_damaged_line = true,
    ///         Ok(_) if in_damaged_line => in_damaged_line = false,
    ///         line => good.push(line?),
    ///     }
    /// }
    /// assert_eq!(good, ["price 20"]);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn strict(&mut self, yes: bool) -> &mut Self {
        self.0.strict = yes;
        self
    }

    /// See [`Decoder::join_surrogate_pairs`](crate::Decoder::join_surrogate_pairs).
    pub fn join_surrogate_pairs(&mut self, yes: bool) -> &mut Self {
        self.0.decode_options.join_surrogate_pairs = yes;
        self
    }

    /// See [`Decoder::remap_old_hangul`](crate::Decoder::remap_old_hangul).
    #[inline]
    pub fn remap_old_hangul(&mut self, yes: bool) -> &mut Self {
        self.0.decode_options.remap = yes.then_some(hangul::remap);
        self
    }
}
