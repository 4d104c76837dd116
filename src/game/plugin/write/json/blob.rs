//! How tes3conv writes a run of bytes, such as a script's bytecode.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::Value;

const ZSTD_MAGIC: [u8; 4] = [0x28, 0xB5, 0x2F, 0xFD];

/// Versions differ.
#[derive(Clone, Copy)]
pub(super) enum Form {
    /// A list of numbers.
    Numbers,
    /// Base64 of the length and the bytes.
    Plain,
    /// Base64 of a Zstandard frame that holds the length and the bytes.
    Compressed,
}

impl Form {
    pub(super) fn of(blob: &Value) -> Option<Form> {
        if blob.is_array() {
            return Some(Form::Numbers);
        }
        let bytes = STANDARD.decode(blob.as_str()?).ok().filter(|bytes| !bytes.is_empty())?;
        Some(if bytes.starts_with(&ZSTD_MAGIC) { Form::Compressed } else { Form::Plain })
    }

    pub(super) fn write(self, bytes: &[u8]) -> Value {
        let counted = [&(bytes.len() as u32).to_le_bytes(), bytes].concat();
        match self {
            Form::Numbers => bytes.into(),
            Form::Plain => STANDARD.encode(counted).into(),
            Form::Compressed => STANDARD.encode(zstd_frame(&counted)).into(),
        }
    }
}

pub(super) fn is_empty(blob: &Value) -> bool {
    blob == "" || Form::of(blob).is_some_and(|form| form.write(&[]) == *blob)
}

/// A frame of raw blocks (RFC 8878, section 3.1.1). Scripts are too short to be worth a compressor.
fn zstd_frame(bytes: &[u8]) -> Vec<u8> {
    /// No size, checksum or dictionary, and a window of 2 MB.
    const FRAME_HEADER: [u8; 2] = [0, 0x58];
    const LARGEST_BLOCK: usize = 128 << 10;
    let mut frame = [&ZSTD_MAGIC[..], &FRAME_HEADER].concat();
    let mut blocks = bytes.chunks(LARGEST_BLOCK).peekable();
    while let Some(block) = blocks.next() {
        let header = (block.len() as u32) << 3 | u32::from(blocks.peek().is_none());
        frame.extend(&header.to_le_bytes()[..3]);
        frame.extend(block);
    }
    frame
}
