//! Compressed streams, recognised by their first bytes and read to the last member.

use std::io::{self, BufRead, Read};

use flate2::bufread::GzDecoder;
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::source::Source;
use super::{Problem, Progress};

/// A download is sometimes compressed twice. A file that unpacks to itself must not be followed for ever.
const MAX_LAYERS: usize = 4;

/// The most history that a decoder may keep: what `zstd --long=31` asks for.
const MAX_WINDOW: u64 = 1 << 31;

/// Takes off every layer of compression.
pub(super) fn unpack(mut source: Source, progress: &Progress) -> Result<Source, Problem> {
    for _ in 0..=MAX_LAYERS {
        let (format, decoder): (_, Box<dyn Read + Send>) = if source.starts_with(b"\x1f\x8b")? {
            ("gzip", Box::new(Gzip { member: Some(GzDecoder::new(source)), has_data: false }))
        } else if source.starts_with(b"\x28\xb5\x2f\xfd")? || source.starts_with(b"\x50\x2a\x4d\x18")? {
            let mut frame = FrameDecoder::new();
            frame.set_max_window_size(MAX_WINDOW);
            ("zstd", Box::new(Zstd { source, frame, in_frame: false }))
        } else if is_bzip2(&mut source)? {
            ("bzip2", Box::new(bzip2::bufread::MultiBzDecoder::new(source)))
        } else if source.starts_with(b"\xfd7zXZ")? {
            ("xz", Box::new(lzma_rust2::XzReader::new_mem_limit(source, true, (MAX_WINDOW >> 10) as u32)))
        } else {
            return Ok(source);
        };
        source = Source::new(Layer { format, decoder, progress: progress.clone() });
    }
    Err(Problem::Malformed(format!("the file is compressed more than {MAX_LAYERS} times over")))
}

/// `BZh` could begin a line of text, so the block size and the start of the first block's mark must follow.
fn is_bzip2(source: &mut Source) -> io::Result<bool> {
    for level in b'1'..=b'9' {
        for mark in [b"1AY", b"\x17rE"] {
            if source.starts_with(&[b"BZh", &[level][..], mark].concat())? {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// Puts a decoder's errors into the user's terms.
struct Layer {
    format: &'static str,
    decoder: Box<dyn Read + Send>,
    progress: Progress,
}

impl Read for Layer {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.decoder.read(out).map_err(|error| {
            let (format, bytes) = (self.format, self.progress.bytes());
            match Problem::from(error) {
                Problem::Io(error) if error.raw_os_error().is_some() => Problem::Io(error),
                Problem::Io(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                    Problem::Truncated(format!("the {format} data breaks off at byte {bytes}"))
                }
                Problem::Io(error) => {
                    Problem::Malformed(format!("the {format} data is damaged or truncated by byte {bytes} ({error})"))
                }
                inner => inner,
            }
            .into()
        })
    }
}

/// Goes member by member, to notice a BGZF file that was cut between two blocks.
struct Gzip {
    member: Option<GzDecoder<Source>>,
    has_data: bool,
}

impl Read for Gzip {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let count = member.read(out)?;
            if count > 0 || out.is_empty() {
                self.has_data = true;
                return Ok(count);
            }
            let is_bgzf =
                member.header().and_then(|header| header.extra()).is_some_and(|extra| extra.starts_with(b"BC"));
            // Tape archivers pad a file with zeros.
            while member.get_mut().peek()? == Some(0) {
                member.get_mut().consume(1);
            }
            if member.get_mut().peek()?.is_some() {
                self.member = self.member.take().map(|member| GzDecoder::new(member.into_inner()));
                self.has_data = false;
            } else if is_bgzf && self.has_data {
                return Err(Problem::Truncated("the empty block that ends a BGZF file is missing".into()).into());
            } else {
                self.member = None;
            }
        }
        Ok(0)
    }
}

/// The library decodes one frame and leaves its checksum, and the frames after it, to the caller.
struct Zstd {
    source: Source,
    frame: FrameDecoder,
    in_frame: bool,
}

impl Zstd {
    fn failure(&mut self, error: FrameDecoderError) -> io::Error {
        match self.source.peek() {
            Ok(None) => io::ErrorKind::UnexpectedEof.into(),
            Ok(Some(_)) => io::Error::other(error.to_string()),
            Err(error) => error,
        }
    }

    fn begin_frame(&mut self) -> io::Result<()> {
        match self.frame.reset(&mut self.source) {
            Ok(()) => self.in_frame = true,
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame { length, .. })) => {
                if io::copy(&mut self.source.by_ref().take(length.into()), &mut io::sink())? < length.into() {
                    return Err(io::ErrorKind::UnexpectedEof.into());
                }
            }
            Err(error) => return Err(self.failure(error)),
        }
        Ok(())
    }
}

impl Read for Zstd {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        loop {
            if !self.in_frame {
                if self.source.peek()?.is_none() {
                    return Ok(0);
                }
                self.begin_frame()?;
            } else if self.frame.can_collect() > 0 {
                return self.frame.read(out);
            } else if !self.frame.is_finished() {
                let decoded = self.frame.decode_blocks(&mut self.source, BlockDecodingStrategy::UptoBlocks(1));
                decoded.map_err(|error| self.failure(error))?;
            } else if self
                .frame
                .get_checksum_from_data()
                .is_some_and(|sum| Some(sum) != self.frame.get_calculated_checksum())
            {
                return Err(io::Error::other("wrong checksum"));
            } else {
                self.in_frame = false;
            }
        }
    }
}
