//! The `.mwb` file: a header of four sizes, the code, and three literal pools.

use std::fmt;

use super::Revision;

const WORD: usize = size_of::<u32>();
const HEADER_WORDS: usize = 4;

/// A compiled script, as a `.mwb` file holds it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bytecode {
    pub(crate) code: Vec<u32>,
    pub(crate) ints: Vec<i32>,
    /// Kept as bits, so that every NaN survives a round trip.
    pub(crate) floats: Vec<u32>,
    /// NUL-ended strings, padded with NULs to a whole word.
    string_block: String,
    pub(crate) revision: Revision,
}

impl Bytecode {
    /// No string may hold a NUL.
    #[cfg(any(test, feature = "tools"))]
    pub(crate) fn new<'a>(
        code: Vec<u32>,
        ints: Vec<i32>,
        floats: Vec<u32>,
        strings: impl Iterator<Item = &'a str>,
    ) -> Bytecode {
        Bytecode::with_string_block(code, ints, floats, strings.flat_map(|string| [string, "\0"]).collect())
    }

    /// `string_block` has a NUL after each string, and no padding yet.
    pub(crate) fn with_string_block(
        code: Vec<u32>,
        ints: Vec<i32>,
        floats: Vec<u32>,
        mut string_block: String,
    ) -> Bytecode {
        while !string_block.len().is_multiple_of(WORD) {
            string_block.push('\0');
        }
        Bytecode { code, ints, floats, string_block, revision: Revision::default() }
    }

    /// The string pool in index order. The format cannot tell padding from empty strings, so neither can this.
    pub(crate) fn strings(&self) -> impl Iterator<Item = &str> {
        self.string_block.split_terminator('\0')
    }

    /// Reads the contents of a `.mwb` file. The code itself is verified when it is loaded.
    ///
    /// # Errors
    ///
    /// Fails if the file does not have the length that its header gives, or if its strings are not UTF-8 that
    /// ends in a NUL.
    pub fn from_bytes(bytes: &[u8]) -> Result<Bytecode, FormatError> {
        let (words, _) = bytes.as_chunks::<WORD>();
        let Some((header, body)) = words.split_first_chunk::<HEADER_WORDS>() else {
            let reason = format!("the file has {} bytes, too few for the 16-byte header", bytes.len());
            return Err(FormatError::in_container(reason));
        };
        let sizes = header.map(u32::from_le_bytes);
        let promised = (sizes.into_iter().map(u64::from).sum::<u64>() + HEADER_WORDS as u64) * WORD as u64;
        if promised != bytes.len() as u64 {
            let reason = format!("the header promises {promised} bytes, but the file has {}", bytes.len());
            return Err(FormatError::in_container(reason));
        }

        let (code, body) = body.split_at(sizes[0] as usize);
        let (ints, body) = body.split_at(sizes[1] as usize);
        let (floats, strings) = body.split_at(sizes[2] as usize);
        let strings = strings.as_flattened();
        let string_block = str::from_utf8(strings).map_err(|error| {
            let at = bytes.len() - strings.len() + error.valid_up_to();
            FormatError::in_container(format!("the string at byte {at} is not UTF-8"))
        })?;
        if strings.last().is_some_and(|&byte| byte != 0) {
            return Err(FormatError::in_container("the last string does not end in a NUL"));
        }
        Ok(Bytecode {
            code: code.iter().copied().map(u32::from_le_bytes).collect(),
            ints: ints.iter().copied().map(i32::from_le_bytes).collect(),
            floats: floats.iter().copied().map(u32::from_le_bytes).collect(),
            string_block: string_block.to_owned(),
            revision: Revision::default(),
        })
    }

    /// The contents of a `.mwb` file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let sizes = [self.code.len(), self.ints.len(), self.floats.len(), self.string_block.len() / WORD];
        let mut bytes = Vec::with_capacity((HEADER_WORDS + sizes.iter().sum::<usize>()) * WORD);
        bytes.extend(sizes.iter().flat_map(|&size| (size as u32).to_le_bytes()));
        bytes.extend(self.code.iter().flat_map(|word| word.to_le_bytes()));
        bytes.extend(self.ints.iter().flat_map(|int| int.to_le_bytes()));
        bytes.extend(self.floats.iter().flat_map(|bits| bits.to_le_bytes()));
        bytes.extend(self.string_block.as_bytes());
        bytes
    }
}

/// Why a compiled file was refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FormatError {
    offset: Option<usize>,
    reason: String,
}

impl FormatError {
    pub(crate) fn in_container(reason: impl Into<String>) -> FormatError {
        FormatError { offset: None, reason: reason.into() }
    }

    pub(crate) fn at_word(offset: usize, reason: impl Into<String>) -> FormatError {
        FormatError { offset: Some(offset), reason: reason.into() }
    }

    /// The position in the code of the word at fault, if the fault is in the code.
    pub fn offset(&self) -> Option<usize> {
        self.offset
    }
}

impl fmt::Display for FormatError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.offset {
            Some(offset) => write!(f, "word {offset}: {}", self.reason),
            None => f.write_str(&self.reason),
        }
    }
}

impl std::error::Error for FormatError {}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample() -> Bytecode {
        Bytecode::new(vec![7], vec![-2], vec![1.5f32.to_bits()], ["ab", "é"].into_iter())
    }

    #[test]
    fn the_layout_is_header_code_ints_floats_strings() {
        let bytes = b"\x01\0\0\0\x01\0\0\0\x01\0\0\0\x02\0\0\0\x07\0\0\0\xfe\xff\xff\xff\0\0\xc0\x3fab\0\xc3\xa9\0\0\0";
        assert_eq!(sample().to_bytes(), bytes);
        assert_eq!(Bytecode::from_bytes(bytes), Ok(sample()));
    }

    #[test]
    fn damaged_containers_are_refused() {
        let refusal = |bytes: &[u8]| Bytecode::from_bytes(bytes).unwrap_err().to_string();
        let mut bytes = sample().to_bytes();
        assert_eq!(refusal(&bytes[..9]), "the file has 9 bytes, too few for the 16-byte header");
        assert_eq!(refusal(&bytes[..35]), "the header promises 36 bytes, but the file has 35");
        assert_eq!(refusal(&[0xFF; 16]), "the header promises 68719476736 bytes, but the file has 16");
        bytes[35] = b'x';
        assert_eq!(refusal(&bytes), "the last string does not end in a NUL");
        bytes[29] = 0xFF;
        assert_eq!(refusal(&bytes), "the string at byte 29 is not UTF-8");
    }
}
