//! The options of the readers.

use std::borrow::Cow;
use std::format;
use std::io::{self, Read};
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::vec::Vec;

#[cfg(feature = "tokio")]
use super::asynchronous::AsyncDecodeReaderBytes;
use super::blocking::DecodeReaderBytes;
use super::choice::Chooser;
use super::input::Input;
use super::options::{Handler, Options};
use super::transcoder::Transcoder;
use super::{guessing, xml};
use crate::format::hangul;
use crate::{Encoding, MalformedError};

/// The length of the longest signature, which a buffer must be able to hold.
const LEAST_BUFFER: usize = 4;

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
pub struct DecodeReaderBytesBuilder(Chooser);

impl Default for DecodeReaderBytesBuilder {
    fn default() -> DecodeReaderBytesBuilder {
        DecodeReaderBytesBuilder::new()
    }
}

impl<R: Read> DecodeReaderBytes<R, Vec<u8>> {
    /// A reader with the builder's default options.
    pub fn new(rdr: R) -> DecodeReaderBytes<R, Vec<u8>> {
        DecodeReaderBytesBuilder::new().build(rdr)
    }
}

#[cfg(feature = "tokio")]
impl<R: tokio::io::AsyncRead> AsyncDecodeReaderBytes<R> {
    /// A reader with the builder's default options.
    pub fn new(rdr: R) -> AsyncDecodeReaderBytes<R> {
        DecodeReaderBytesBuilder::new().build_async(rdr)
    }
}

impl DecodeReaderBytesBuilder {
    /// A builder with no encoding, and with every option off except
    /// [`bom_sniffing`](Self::bom_sniffing).
    pub fn new() -> DecodeReaderBytesBuilder {
        let options = Options { bom_sniffing: true, ..Options::default() };
        DecodeReaderBytesBuilder(Chooser { options, guess: None, xml: None })
    }

    /// A reader that decodes `rdr`.
    ///
    /// The reader buffers its input while it decodes, in 8 KiB at first and in 64 KiB after the
    /// first MiB. When bytes pass through undecoded, each `read` makes one read from
    /// `rdr` and takes no more bytes than the caller asked for, unless [`guess`](Self::guess) or
    /// [`xml`](Self::xml) needs them. So wrap a file in a `BufReader` if your reads are small.
    pub fn build<R: Read>(&self, rdr: R) -> DecodeReaderBytes<R, Vec<u8>> {
        DecodeReaderBytes::from_parts(rdr, Transcoder::new(self.0.clone(), Input::allocated()))
    }

    /// Like [`build`](Self::build), but uses `buffer` to hold the undecoded bytes.
    ///
    /// The reader then allocates only for an error, for `BufRead`, to serve reads of fewer than
    /// 32 bytes, to seek, or for the options [`guess`](Self::guess) and [`xml`](Self::xml).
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
            len => {
                let mut chooser = self.0.clone();
                chooser.options.window_len.get_or_insert(len);
                Ok(DecodeReaderBytes::from_parts(rdr, Transcoder::new(chooser, Input::new(buffer))))
            }
        }
    }

    /// Like [`build`](Self::build), but for a tokio source. Needs the feature `tokio`.
    #[cfg(feature = "tokio")]
    pub fn build_async<R: tokio::io::AsyncRead>(&self, rdr: R) -> AsyncDecodeReaderBytes<R> {
        AsyncDecodeReaderBytes::from_parts(rdr, Transcoder::new(self.0.clone(), Input::allocated()))
    }

    /// Sets the source's encoding. If the source starts with that encoding's signature, the
    /// signature is removed.
    ///
    /// With `None`, the default, the source's signature determines the encoding, and a source
    /// without one passes through unchanged.
    pub fn encoding(&mut self, encoding: Option<&'static Encoding>) -> &mut Self {
        self.0.options.encoding = encoding;
        self
    }

    /// Whether sniffing ignores a UTF-8 BOM. A source that has one then passes through with its
    /// BOM, unless an [`encoding`](Self::encoding) is set.
    pub fn utf8_passthru(&mut self, yes: bool) -> &mut Self {
        self.0.options.utf8_passthru = yes;
        self
    }

    /// Whether to remove a UTF-8 or UTF-16 BOM before anything else is done, even from bytes that
    /// pass through. The signature of an encoding that this crate adds is removed only if the
    /// source is read in that encoding.
    ///
    /// As in encoding_rs_io, the decoder then still removes a signature of its own, so two in a row
    /// may be removed.
    pub fn strip_bom(&mut self, yes: bool) -> &mut Self {
        self.0.options.strip_bom = yes;
        self
    }

    /// Whether another encoding's signature overrides the [`encoding`](Self::encoding) that is set.
    ///
    /// The signature of the encoding that is set never overrides it. So an encoding that shares its
    /// signature with another, as CESU-8 does with UTF-8, stays in effect.
    pub fn bom_override(&mut self, yes: bool) -> &mut Self {
        self.0.options.bom_override = yes;
        self
    }

    /// Whether to look for a signature at all, with [`Encoding::for_signature`]. On by default.
    pub fn bom_sniffing(&mut self, yes: bool) -> &mut Self {
        self.0.options.bom_sniffing = yes;
        self
    }

    /// Whether to detect the encoding from the text, with [`Encoding::candidates`].
    ///
    /// This applies when no encoding is set, [`bom_sniffing`](Self::bom_sniffing) is on, and the
    /// source has no signature. It also applies after UTF-EBCDIC's signature, which does not show
    /// which byte ends a line. After the BOM of UTF-32LE, which would be taken for that of UTF-16LE,
    /// every read and seek fails with `InvalidData`.
    ///
    /// The reader waits for a window of 8 KiB, or for the end of the source, and uses the first
    /// candidate. If there is none, or the first is UTF-8, it reads as it would without this option.
    /// [`guess_window`](Self::guess_window) sets another length.
    ///
    /// Plain English reads alike in dozens of encodings, so the guess stays open. The reader keeps
    /// all those that have given the same text so far. At the first character on which they differ,
    /// it delivers the text before it, waits for another window, and judges again among them. It
    /// stays with its encoding if a candidate reads that window alike, or if there is no candidate.
    /// Otherwise it changes to the first. The text does not depend on the source's chunks.
    ///
    /// If it has to take the first of several candidates, a [`strict`](Self::strict) reader returns
    /// one `InvalidData` error that holds an [`AmbiguityError`](crate::AmbiguityError). The next
    /// read continues with that candidate.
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
        self.0.guess = yes.then_some(guessing::begin);
        self
    }

    /// Sets how many bytes each choice of a [`guess`](Self::guess) rests on.
    ///
    /// The default is 8 KiB, or the length of the buffer that
    /// [`build_with_buffer`](Self::build_with_buffer) is given. A shorter window suits a live source,
    /// because the reader waits for it to fill, and a longer one is surer. A length below 8 counts
    /// as 8, and with [`xml`](Self::xml), one below 1,024 counts as that.
    pub fn guess_window(&mut self, len: usize) -> &mut Self {
        self.0.options.window_len = Some(len);
        self
    }

    /// Whether to deliver each decoded U+0085 (NEL) as a line feed.
    ///
    /// EBCDIC has two line ends, `15` and `25`, and each encoding reads one of them as U+0085, which
    /// few parsers know. With this option both end a line, in a code page and in its `SWAPLFNL`
    /// variant alike. Bytes that pass through are unchanged, and so are those that a
    /// [`strict`](Self::strict) reader only validates.
    ///
    /// ```
    /// use legacy_utf::{DecodeReaderBytesBuilder, IBM1047};
    ///
    /// let mut builder = DecodeReaderBytesBuilder::new();
    /// let reader = builder.encoding(Some(IBM1047)).nel_as_lf(true).build(&b"\xC1\x15\xC2\x25"[..]);
    /// assert_eq!(std::io::read_to_string(reader)?, "A\nB\n");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn nel_as_lf(&mut self, yes: bool) -> &mut Self {
        self.0.options.nel_as_lf = yes;
        self
    }

    /// Whether the source is an XML document, to be made fit for any XML parser.
    ///
    /// An [`encoding`](Self::encoding) that is set, or a signature, decides as it does without this
    /// option, although the declaration may choose among the encodings that share a signature.
    /// Otherwise [the declaration](Encoding::for_xml_declaration) decides, and after it
    /// [`guess`](Self::guess). The reader waits only until the declaration ends or is ruled out.
    /// One that does not end within the first 1,024 bytes counts as none, and is left as it is. With
    /// this option, the window of a guess is at least that long.
    ///
    /// The declaration that the reader delivers names UTF-8 or no encoding, so that no parser
    /// decodes the text again. It has as many characters as before. A text declaration, which has no
    /// `version`, must name an encoding, so it becomes a comment if `UTF-8` does not fit. Nothing else
    /// changes, except that [`nel_as_lf`](Self::nel_as_lf) is on for an EBCDIC encoding.
    ///
    /// A declaration in ASCII that names an encoding in which it does not read, such as a code page,
    /// is stale and counts as none. UTF-16 with no BOM is read as UTF-16 whatever it declares.
    ///
    /// If nothing else decides, every read and seek fails with `InvalidData` if the label is
    /// unknown, or if the document is in EBCDIC and its declaration is stale or names no encoding.
    /// Unless an encoding is set, they also fail if the first four bytes show UTF-32.
    ///
    /// ```
    /// use legacy_utf::{DecodeReaderBytesBuilder, IBM273};
    ///
    /// let (export, _, _) = IBM273.encode("<?xml version='1.0' encoding='IBM273'?><a>Köln</a>");
    /// let reader = DecodeReaderBytesBuilder::new().xml(true).build(&*export);
    /// let text = std::io::read_to_string(reader)?;
    /// assert_eq!(text, "<?xml version='1.0' encoding='UTF-8' ?><a>Köln</a>");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[inline]
    pub fn xml(&mut self, yes: bool) -> &mut Self {
        self.0.options.xml = yes;
        self.0.xml = yes.then_some(xml::FUNCTIONS);
        self
    }

    /// Whether malformed input is an error, rather than U+FFFD.
    ///
    /// The error is of kind `InvalidData` and holds a [`MalformedError`](crate::MalformedError).
    /// All the text before the malformed sequence is delivered first, and the next read continues
    /// after the sequence. Bytes that would otherwise pass through are validated as UTF-8.
    ///
    /// Most parsers, and `lines()`, lose or join text if they go on after an error. To read to the end
    /// of a damaged source, use [`on_malformed`](Self::on_malformed).
    pub fn strict(&mut self, yes: bool) -> &mut Self {
        self.0.options.strict = yes;
        self
    }

    /// Lets `handler` decide what each malformed sequence becomes. The manual has
    /// [recipes](crate::manual::handlers).
    ///
    /// `Some(text)` puts that text in its place, so `Some("".into())` skips it. `None` declines, and
    /// the sequence becomes U+FFFD, or an error if the reader is [`strict`](Self::strict).
    ///
    /// - The handler sees each sequence once, in order, after the text before it has been delivered.
    ///   [`had_errors`](DecodeReaderBytes::had_errors) is set whatever it returns.
    /// - Bytes that would otherwise pass through are validated as UTF-8.
    /// - Its text is delivered as it is, whatever the other options. It counts in positions, and
    ///   [`source_offset`](DecodeReaderBytes::source_offset) maps it to the sequence.
    /// - A seek and `source_offset` call the handler for whatever they decode, so it must give the
    ///   same text for the same error.
    ///
    /// ```
    /// use legacy_utf::DecodeReaderBytesBuilder;
    ///
    /// let reader = DecodeReaderBytesBuilder::new()
    ///     .on_malformed(|error| Some(error.bytes().escape_ascii().to_string().into()))
    ///     .build(&b"10\xFF0"[..]);
    /// assert_eq!(std::io::read_to_string(reader)?, r"10\xff0");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn on_malformed(
        &mut self,
        handler: impl Fn(&MalformedError) -> Option<Cow<'static, str>> + Send + Sync + 'static,
    ) -> &mut Self {
        self.0.options.handler = Some(Handler(AssertUnwindSafe(Arc::new(handler))));
        self
    }

    /// See [`Decoder::join_surrogate_pairs`](crate::Decoder::join_surrogate_pairs).
    pub fn join_surrogate_pairs(&mut self, yes: bool) -> &mut Self {
        self.0.options.decode_options.join_surrogate_pairs = yes;
        self
    }

    /// See [`Decoder::remap_old_hangul`](crate::Decoder::remap_old_hangul).
    #[inline]
    pub fn remap_old_hangul(&mut self, yes: bool) -> &mut Self {
        self.0.options.decode_options.remap = yes.then_some(hangul::remap);
        self
    }
}
