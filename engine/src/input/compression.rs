//! Compressed streams, recognised by their first bytes and read member by member to the last.

use std::io::{self, BufRead, Read};
use std::sync::{Arc, OnceLock};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use lzma_rust2::XzReader;
use zstd::zstd_safe::zstd_sys::ZSTD_ErrorCode;

use super::ahead::{ReadAhead, Threads};
use super::bgzf::Blocks;
use super::source::Source;
use super::{Problem, Progress};
use crate::message::Cause;

/// A download is sometimes compressed twice. A file that unpacks to itself must not be followed for ever.
const MAX_LAYERS: usize = 4;

/// The most history that a decoder may keep, as a power of two: what `zstd --long=31` asks for.
const MAX_WINDOW_LOG: u32 = 31;

/// What is wrong with the end of a stream whose members are all whole.
#[derive(Clone, Copy, Debug)]
pub(super) enum BadEnd {
    /// BGZF ends with an empty block, so a file without one may have been cut between two blocks.
    NoEndMarker,
    /// Other data follows the last member, which is in the named compression.
    TrailingBytes(&'static str),
}

impl BadEnd {
    pub(super) fn cause(self) -> Cause {
        match self {
            Self::NoEndMarker => Cause::NoBgzfEndMarker,
            Self::TrailingBytes(compression) => Cause::TrailingBytes { compression },
        }
    }

    pub(super) fn problem(self) -> Problem {
        match self {
            Self::NoEndMarker => Problem::Truncated("the empty block that ends a BGZF file is missing".into()),
            Self::TrailingBytes(_) => Problem::Malformed(crate::message::neutral(&self.cause())),
        }
    }
}

/// Where the decoders leave a [`BadEnd`]. To the parser the stream ends as usual, so that it keeps its last record.
pub(super) type EndReport = Arc<OnceLock<BadEnd>>;

/// Takes off every layer of compression.
pub(super) fn unpack(
    mut source: Source,
    progress: &Progress,
    end: &EndReport,
    threads: &Threads,
) -> Result<Source, Problem> {
    let (is_live, mut ahead) = (progress.total().is_none(), None);
    for depth in 0..=MAX_LAYERS {
        let Some(compression) = Compression::at_start_of(&mut source)? else {
            let Some(threads) = ahead else { return Ok(source) };
            return Ok(Source::new(ReadAhead::new(source, threads, is_live)));
        };
        let member = Member::open(compression, source)?;
        // The threads of a BGZF file are ahead already.
        ahead = Some(if member.is_bgzf() && !is_live { Threads::default() } else { threads.clone() });
        let layer = Layer {
            compression,
            member: Some(member),
            blocks: Blocks::new(is_live),
            has_data: false,
            is_outermost: depth == 0,
            progress: progress.clone(),
            end: Arc::clone(end),
            threads: threads.clone(),
        };
        source = Source::new(layer);
    }
    Err(Problem::Malformed(format!("the file is compressed more than {MAX_LAYERS} times over")))
}

#[derive(Clone, Copy)]
enum Compression {
    Gzip,
    Zstd,
    Bzip2,
    Xz,
}

impl Compression {
    fn at_start_of(source: &mut Source) -> io::Result<Option<Self>> {
        for compression in [Self::Gzip, Self::Zstd, Self::Bzip2, Self::Xz] {
            for mark in compression.marks() {
                if source.starts_with(&mark)? {
                    return Ok(Some(compression));
                }
            }
        }
        Ok(None)
    }

    /// The bytes with which a member can start.
    fn marks(self) -> Vec<Vec<u8>> {
        match self {
            Self::Gzip => vec![b"\x1f\x8b".into()],
            Self::Zstd => {
                let skippable_frames = (0x50..=0x5f).map(|first| vec![first, 0x2a, 0x4d, 0x18]);
                skippable_frames.chain([b"\x28\xb5\x2f\xfd".into()]).collect()
            }
            // `BZh` could begin a line of text, so the block size and the start of a block's mark must follow.
            Self::Bzip2 => {
                let marks_of = |level| [b"1AY", b"\x17rE"].map(|block| [b"BZh", &[level][..], block].concat());
                (b'1'..=b'9').flat_map(marks_of).collect()
            }
            Self::Xz => vec![b"\xfd7zXZ".into()],
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
            Self::Bzip2 => "bzip2",
            Self::Xz => "xz",
        }
    }
}

/// The decoder of one gzip member, zstd frame, or bzip2 or xz stream. It consumes nothing after that.
enum Member {
    Gzip(Box<GzDecoder<Source>>),
    Zstd(zstd::Decoder<'static, Source>),
    Bzip2(BzDecoder<Source>),
    Xz(Box<XzReader<Source>>),
    /// A run of BGZF blocks, perhaps of none, which the layer's [`Blocks`] decode.
    Blocks(Source),
}

impl Member {
    fn open(compression: Compression, source: Source) -> io::Result<Self> {
        Ok(match compression {
            Compression::Gzip => Self::Gzip(Box::new(GzDecoder::new(source))),
            Compression::Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(source)?.single_frame();
                decoder.window_log_max(MAX_WINDOW_LOG)?;
                Self::Zstd(decoder)
            }
            Compression::Bzip2 => Self::Bzip2(BzDecoder::new(source)),
            Compression::Xz => {
                let kibibytes = 1 << (MAX_WINDOW_LOG - 10);
                Self::Xz(Box::new(XzReader::new_mem_limit(source, false, kibibytes)))
            }
        })
    }

    /// Gives `None` at the end, and 0 for an empty block.
    fn read(&mut self, blocks: &mut Blocks, out: &mut [u8]) -> io::Result<Option<usize>> {
        let count = match self {
            Self::Gzip(decoder) => decoder.read(out)?,
            Self::Zstd(decoder) => decoder.read(out)?,
            Self::Bzip2(decoder) => decoder.read(out)?,
            Self::Xz(decoder) => decoder.read(out)?,
            Self::Blocks(source) => return Ok(blocks.read(source, out)),
        };
        Ok((count > 0).then_some(count))
    }

    fn is_bgzf(&self) -> bool {
        let Self::Gzip(decoder) = self else { return false };
        decoder.header().and_then(|header| header.extra()).is_some_and(|extra| extra.starts_with(b"BC"))
    }

    fn into_source(self) -> Source {
        match self {
            Self::Gzip(decoder) => decoder.into_inner(),
            Self::Zstd(decoder) => decoder.into_inner(),
            Self::Bzip2(decoder) => decoder.into_inner(),
            Self::Xz(decoder) => decoder.into_inner(),
            Self::Blocks(source) => source,
        }
    }
}

/// The content of all the members, which may differ in their compression.
struct Layer {
    compression: Compression,
    /// `None` after the last.
    member: Option<Member>,
    blocks: Blocks,
    /// Whether the last member or block has given a byte.
    has_data: bool,
    is_outermost: bool,
    progress: Progress,
    end: EndReport,
    threads: Threads,
}

impl Layer {
    fn decode(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            if matches!(member, Member::Blocks(_)) {
                self.blocks.use_threads(self.threads.get());
            }
            match member.read(&mut self.blocks, out)? {
                None => self.next_member()?,
                Some(0) => self.has_data = false,
                Some(count) => {
                    self.has_data = true;
                    return Ok(count);
                }
            }
        }
        Ok(0)
    }

    fn next_member(&mut self) -> io::Result<()> {
        let Some(finished) = self.member.take() else { return Ok(()) };
        if finished.is_bgzf() {
            self.member = Some(Member::Blocks(finished.into_source()));
            return Ok(());
        }
        let needs_end_marker = matches!(finished, Member::Blocks(_)) && self.has_data;
        let mut source = finished.into_source();
        // Tape archivers pad a file with zeros.
        while source.peek()? == Some(0) {
            source.consume(source.data().iter().take_while(|&&byte| byte == 0).count());
        }
        if let Some(compression) = Compression::at_start_of(&mut source)? {
            self.compression = compression;
            self.has_data = false;
            self.member = Some(Member::open(compression, source)?);
        } else if !source.data().is_empty() {
            self.end.get_or_init(|| BadEnd::TrailingBytes(self.compression.name()));
        } else if needs_end_marker {
            self.end.get_or_init(|| BadEnd::NoEndMarker);
        }
        Ok(())
    }

    /// A decoder's error in the user's terms.
    fn explain(&self, error: io::Error) -> Problem {
        // Many blocks may have been read and put back. The gzip decoder consumes no more than it has looked at.
        let unseen = match &self.member {
            Some(Member::Gzip(decoder)) if self.is_outermost => decoder.get_ref().data().len(),
            _ => 0,
        };
        let (name, bytes) = (self.compression.name(), self.progress.bytes().saturating_sub(unseen as u64));
        let error = match Problem::from(error) {
            Problem::Io(error) if error.raw_os_error().is_none() => error,
            other => return other,
        };
        match error.kind() {
            io::ErrorKind::OutOfMemory => Problem::OutOfMemory,
            io::ErrorKind::UnexpectedEof => Problem::Truncated(format!("the {name} data breaks off at byte {bytes}")),
            _ if is_long_window(&error) => {
                Problem::TooLong { what: "the zstd window", limit: 1 << MAX_WINDOW_LOG, unit: "bytes" }
            }
            _ => Problem::Malformed(format!("the {name} data is damaged or truncated by byte {bytes} ({error})")),
        }
    }
}

impl Read for Layer {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if out.is_empty() {
            return Ok(0);
        }
        self.decode(out).map_err(|error| self.explain(error).into())
    }
}

fn is_long_window(error: &io::Error) -> bool {
    let inner = error.get_ref().and_then(|inner| inner.downcast_ref::<zstd::Error>());
    inner.is_some_and(|inner| inner.is(ZSTD_ErrorCode::ZSTD_error_frameParameter_windowTooLarge))
}
