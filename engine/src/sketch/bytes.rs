//! Numbers, letters and names as bytes. Reading trusts nothing: every number comes with its limit.

use super::Error;

pub(super) type Result<T> = std::result::Result<T, Error>;

pub(super) fn require(holds: bool, otherwise: &'static str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::Damaged(otherwise)) }
}

#[derive(Default)]
pub(super) struct Encoder(pub Vec<u8>);

impl Encoder {
    /// LEB128: seven bits a byte, lowest first, with the top bit set on all but the last.
    pub(super) fn wide(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    pub(super) fn number(&mut self, number: usize) {
        self.wide(number as u64);
    }

    /// A number with a tag below 4 in its lowest bits.
    pub(super) fn tagged(&mut self, number: usize, tag: u8) {
        self.wide((number as u64) << 2 | u64::from(tag));
    }

    /// A position by its distance d from `origin`: 2d to the right, and 2d − 1 to the left.
    pub(super) fn relative(&mut self, position: usize, origin: usize) {
        self.wide(2 * position.abs_diff(origin) as u64 - u64::from(position < origin));
    }

    pub(super) fn letter(&mut self, letter: char) {
        self.wide(letter.into());
    }

    pub(super) fn bytes(&mut self, bytes: &[u8]) {
        self.number(bytes.len());
        self.0.extend_from_slice(bytes);
    }

    pub(super) fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
        mut write: impl FnMut(&mut Self, T),
    ) {
        let items = items.into_iter();
        self.number(items.len());
        items.for_each(|item| write(self, item));
    }
}

pub(super) struct Decoder<'a>(pub &'a [u8]);

const OUT_OF_RANGE: &str = "a number is out of range";

fn at_most(number: u64, most: usize) -> Result<usize> {
    usize::try_from(number).ok().filter(|&number| number <= most).ok_or(Error::Damaged(OUT_OF_RANGE))
}

impl<'a> Decoder<'a> {
    pub(super) fn wide(&mut self) -> Result<u64> {
        let mut number = 0;
        for shift in (0..u64::BITS).step_by(7) {
            let (&byte, rest) = self.0.split_first().ok_or(Error::Damaged("a part ends too soon"))?;
            let bits = u64::from(byte & 0x7f);
            require(bits << shift >> shift == bits, OUT_OF_RANGE)?;
            (number, self.0) = (number | bits << shift, rest);
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(Error::Damaged(OUT_OF_RANGE))
    }

    pub(super) fn number(&mut self, most: usize) -> Result<usize> {
        at_most(self.wide()?, most)
    }

    pub(super) fn tagged(&mut self, most: usize) -> Result<(usize, u8)> {
        let number = self.wide()?;
        Ok((at_most(number >> 2, most)?, number as u8 & 3))
    }

    pub(super) fn relative(&mut self, origin: usize, most: usize) -> Result<usize> {
        let (number, origin) = (self.wide()?, origin as u64);
        let distance = number.div_ceil(2);
        let position = if number % 2 == 1 { origin.checked_sub(distance) } else { origin.checked_add(distance) };
        at_most(position.ok_or(Error::Damaged(OUT_OF_RANGE))?, most)
    }

    pub(super) fn letter(&mut self) -> Result<char> {
        u32::try_from(self.wide()?).ok().and_then(char::from_u32).ok_or(Error::Damaged("a letter is not Unicode"))
    }

    pub(super) fn bytes(&mut self) -> Result<&'a [u8]> {
        let length = self.number(usize::MAX)?;
        self.0.split_off(..length).ok_or(Error::Damaged("a part ends too soon"))
    }

    pub(super) fn name(&mut self) -> Result<String> {
        str::from_utf8(self.bytes()?).map(str::to_owned).map_err(|_| Error::Damaged("a name is not UTF-8"))
    }

    /// Each item takes at least a byte, and room is made only for those that have been read.
    pub(super) fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let (count, mut items) = (self.number(self.0.len())?, Vec::new());
        for _ in 0..count {
            items.push(read(self)?);
        }
        Ok(items)
    }

    pub(super) fn end(self) -> Result<()> {
        require(self.0.is_empty(), "a part has bytes after its end")
    }
}
