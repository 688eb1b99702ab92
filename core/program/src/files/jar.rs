//! Finds and inflates the classes of a jar. No size that it states is trusted.

use std::collections::HashMap;

use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};
use rawzip::{CompressionMethod, ZipArchive, ZipArchiveEntryWayfinder, ZipSliceArchive};

use super::class::LATEST_JAVA;
use crate::limits;

const OTHER_KIND: &str = "This is no class file and no jar, and it is not text.";
const DAMAGED: &str = "This archive is cut short or damaged. Build or copy it again.";
const MANIFEST: &str = "META-INF/MANIFEST.MF";
const VERSIONS: &str = "META-INF/versions/";
/// The specification starts at 9, but a JVM also looks here.
const EARLIEST_JAVA: u16 = 8;
const DAMAGED_ENTRY: &str = "Its compressed data is damaged.";

pub(super) struct Jar<'a> {
    archive: ZipSliceArchive<&'a [u8]>,
    /// The CRC-32 of each byte. The library's own tables would add 16 kB to the page.
    checksums: [u32; 256],
}

pub(super) struct Entry {
    pub(super) path: String,
    /// Whether it lies in a folder for some Java's classes that no JVM would take it from.
    pub(super) is_spare: bool,
    /// The Java that a multi-release jar has it for, if it is not a plain class.
    pub(super) release: Option<u16>,
    place: ZipArchiveEntryWayfinder,
    method: CompressionMethod,
    checksum: u32,
}

/// Whether it starts like a zip or a jmod. A jar may also start with a script that runs it.
pub(super) fn is_archive(bytes: &[u8]) -> bool {
    matches!(bytes, [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] | [b'J', b'M', 1, 0, ..])
}

impl<'a> Jar<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Result<Self, &'static str> {
        let refusal = if is_archive(bytes) { DAMAGED } else { OTHER_KIND };
        let shift = |crc: u32, _| (crc >> 1) ^ if crc & 1 == 1 { 0xEDB8_8320 } else { 0 };
        Ok(Self {
            archive: ZipArchive::from_slice(bytes).map_err(|_| refusal)?,
            checksums: std::array::from_fn(|byte| (0..8).fold(byte as u32, shift)),
        })
    }

    /// The entries that are named as classes, with the spare ones last. Of a multi-release jar's
    /// versions of a class there is only the one that the latest Java runs.
    pub(super) fn classes(&self) -> Result<Vec<Entry>, String> {
        let (mut entries, mut classes) = (self.archive.entries(), Vec::new());
        let (mut packed, mut inflated, mut manifest) = (0_u64, 0_u64, None);
        while let Some(entry) = entries.next_entry().map_err(|_| DAMAGED)? {
            let path = String::from_utf8_lossy(entry.file_path().as_bytes());
            let is_manifest = path.eq_ignore_ascii_case(MANIFEST);
            if !path.ends_with(".class") && !is_manifest || path.starts_with("__MACOSX/") {
                continue;
            }
            packed = packed.saturating_add(entry.compressed_size_hint());
            inflated = inflated.saturating_add(entry.uncompressed_size_hint());
            let entry = Entry {
                is_spare: path.starts_with(VERSIONS),
                release: None,
                path: path.replace(char::is_control, "?"),
                place: entry.wayfinder(),
                method: entry.compression_method(),
                checksum: entry.crc32(),
            };
            if is_manifest { manifest = Some(entry) } else { classes.push(entry) }
        }
        if inflated > limits::FILE_BYTES as u64 {
            let most = limits::FILE_BYTES >> 20;
            return Err(format!(
                "Its classes inflate to more than the limit of {most} MiB. Leave some of them out."
            ));
        }
        // Entries that share their data could make any amount of work.
        if packed > self.archive.get_ref().len() as u64 {
            return Err(DAMAGED.to_owned());
        }
        if let Some(manifest) = manifest.filter(|_| classes.iter().any(|entry| entry.is_spare)) {
            let text = self.inflate(&manifest)?.map_err(|why| format!("`{MANIFEST}`: {why}"))?;
            if is_multi_release(&String::from_utf8_lossy(&text)) {
                classes = latest(classes);
            }
        }
        classes.sort_by_key(|entry| entry.is_spare);
        Ok(classes)
    }

    /// The outer error is about the whole archive, and the inner one about this entry alone.
    pub(super) fn inflate(&self, entry: &Entry) -> Result<Result<Vec<u8>, &'static str>, String> {
        let Ok(found) = self.archive.get_entry(entry.place) else { return Ok(Err(DAMAGED_ENTRY)) };
        let stated = entry.place.uncompressed_size_hint() as usize;
        let bytes = match entry.method {
            CompressionMethod::STORE => found.data().to_vec(),
            CompressionMethod::DEFLATE => {
                match decompress_to_vec_with_limit(found.data(), stated) {
                    Ok(bytes) => bytes,
                    Err(error) if error.status != TINFLStatus::HasMoreOutput => {
                        return Ok(Err(DAMAGED_ENTRY));
                    }
                    // Damage, too, can make a stream run on a little.
                    Err(_) if decompress_to_vec_with_limit(found.data(), 2 * stated).is_ok() => {
                        return Ok(Err(DAMAGED_ENTRY));
                    }
                    Err(_) => {
                        return Err(format!(
                            "`{}` inflates far past the {stated} bytes that the archive states for it. \
                         Build or copy the archive again.",
                            entry.path
                        ));
                    }
                }
            }
            _ => return Ok(Err("It is compressed in a way that jars are not. Use deflate.")),
        };
        let add = |crc: u32, byte: &u8| (crc >> 8) ^ self.checksums[usize::from(crc as u8 ^ byte)];
        let is_whole = !bytes.iter().fold(!0, add) == entry.checksum;
        Ok(if is_whole { Ok(bytes) } else { Err(DAMAGED_ENTRY) })
    }
}

/// Whether the manifest's main section, which ends at an empty line, says so.
fn is_multi_release(manifest: &str) -> bool {
    // A line that starts with a space goes on from the one before.
    let joined = manifest.replace("\r\n", "\n").replace('\r', "\n").replace("\n ", "");
    let mut main = joined.lines().take_while(|line| !line.is_empty());
    main.any(|line| line.eq_ignore_ascii_case("Multi-Release: true"))
}

/// Keeps each class in its latest version, up to [`LATEST_JAVA`].
fn latest(mut entries: Vec<Entry>) -> Vec<Entry> {
    let version = |entry: &Entry| {
        let (folder, name) = entry.path.strip_prefix(VERSIONS)?.split_once('/')?;
        let release = (EARLIEST_JAVA..=LATEST_JAVA).find(|it| it.to_string() == folder)?;
        Some((release, name.to_owned()))
    };
    let mut releases: HashMap<String, u16> = HashMap::new();
    for (release, name) in entries.iter().filter_map(version) {
        releases.entry(name).and_modify(|known| *known = release.max(*known)).or_insert(release);
    }
    entries.retain_mut(|entry| match version(entry) {
        Some((release, name)) => {
            (entry.release, entry.is_spare) = (Some(release), false);
            releases[&name] == release
        }
        None => !releases.contains_key(&entry.path),
    });
    entries
}
