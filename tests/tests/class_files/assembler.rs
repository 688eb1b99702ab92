//! Writes the class files and jars that no compiler would.

const STATIC: u16 = 0x8;

/// A class for Java 1.1, whose methods are static.
pub(crate) struct Class {
    pool: Vec<Vec<u8>>,
    this: u16,
    methods: Vec<Vec<u8>>,
}

fn words(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}

fn sized(bytes: &[u8]) -> Vec<u8> {
    [&(bytes.len() as u32).to_be_bytes(), bytes].concat()
}

impl Class {
    pub(crate) fn new(name: &str) -> Self {
        let mut class = Self { pool: Vec::new(), this: 0, methods: Vec::new() };
        class.this = class.class(name);
        class
    }

    /// Adds an entry to the constant pool, and gives its index.
    pub(crate) fn raw(&mut self, entry: &[u8]) -> u16 {
        self.pool.push(entry.to_vec());
        self.pool.len() as u16
    }

    pub(crate) fn constant(&mut self, tag: u8, content: &[u16]) -> u16 {
        self.raw(&[vec![tag], words(content)].concat())
    }

    /// In modified UTF-8.
    pub(crate) fn text(&mut self, text: &str) -> u16 {
        let more = |bits: u16| 0x80 | bits as u8 & 0x3F;
        let encoded = text.encode_utf16().flat_map(|unit| match unit {
            1..0x80 => vec![unit as u8],
            ..0x800 => vec![0xC0 | (unit >> 6) as u8, more(unit)],
            _ => vec![0xE0 | (unit >> 12) as u8, more(unit >> 6), more(unit)],
        });
        let encoded: Vec<u8> = encoded.collect();
        self.raw(&[vec![1], words(&[encoded.len() as u16]), encoded].concat())
    }

    fn class(&mut self, name: &str) -> u16 {
        let name = self.text(name);
        self.constant(7, &[name])
    }

    pub(crate) fn name_and_type(&mut self, name: &str, descriptor: &str) -> u16 {
        let pair = [self.text(name), self.text(descriptor)];
        self.constant(12, &pair)
    }

    /// A reference to a method.
    pub(crate) fn callee(&mut self, class: &str, name: &str, descriptor: &str) -> [u8; 2] {
        let pair = [self.class(class), self.name_and_type(name, descriptor)];
        self.constant(10, &pair).to_be_bytes()
    }

    pub(crate) fn method(&mut self, name: &str, descriptor: &str, locals: u16, code: &[u8]) {
        let header = [STATIC, self.text(name), self.text(descriptor), 1, self.text("Code")];
        let attribute = [words(&[8, locals]), sized(code), words(&[0, 0])].concat();
        self.methods.push([words(&header), sized(&attribute)].concat());
    }

    pub(crate) fn finish(mut self) -> Vec<u8> {
        let parent = self.class("java/lang/Object");
        let start = words(&[0xCAFE, 0xBABE, 3, 45, self.pool.len() as u16 + 1]);
        let middle = words(&[0x20, self.this, parent, 0, 0, self.methods.len() as u16]);
        [start, self.pool.concat(), middle, self.methods.concat(), words(&[0])].concat()
    }
}

/// A file in a jar.
#[derive(Clone)]
pub(crate) struct Entry {
    path: String,
    packed: Vec<u8>,
    checksum: u32,
    pub(crate) stated: u32,
}

impl Entry {
    pub(crate) fn new(path: &str, bytes: &[u8]) -> Self {
        let packed = miniz_oxide::deflate::compress_to_vec(bytes, 1);
        Self {
            path: path.into(),
            packed,
            checksum: rawzip::crc32(bytes),
            stated: bytes.len() as u32,
        }
    }
}

pub(crate) fn jar(entries: &[Entry]) -> Vec<u8> {
    let long = |number: usize| (number as u32).to_le_bytes();
    let (mut data, mut directory) = (Vec::new(), Vec::new());
    for Entry { path, packed, checksum, stated } in entries {
        let sizes = [checksum.to_le_bytes(), long(packed.len()), stated.to_le_bytes()].concat();
        let shared = [&[20, 0, 0, 0, 8, 0, 0, 0, 0, 0], &sizes[..], &long(path.len())].concat();
        let place = long(data.len());
        directory.extend([b"PK\x01\x02\x14\0", &shared[..], &[0; 10], &place].concat());
        directory.extend(path.as_bytes());
        data.extend([b"PK\x03\x04", &shared[..], path.as_bytes(), packed].concat());
    }
    let count = (entries.len() as u16).to_le_bytes();
    let (length, place) = (long(directory.len()), long(data.len()));
    [&data[..], &directory, b"PK\x05\x06\0\0\0\0", &count, &count, &length, &place, &[0, 0]]
        .concat()
}
