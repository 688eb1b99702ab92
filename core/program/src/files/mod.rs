//! Opens files. Class files and jars are printed as a listing, so that every program is a text.

mod class;
mod code_pages;
mod jar;
mod read;
mod text;

use std::collections::HashMap;
use std::fmt;

use crate::{Span, limits};

/// What came of opening some files.
#[derive(Clone, Debug, Default)]
pub struct Opened {
    /// All that could be opened, in order. Line feeds end its lines, and stand between the parts.
    pub text: String,
    /// One for each text file and each class.
    pub parts: Vec<Part>,
    /// What was left out or had to be guessed, and why.
    pub problems: Vec<Problem>,
}

/// A stretch of [`Opened::text`], and where it comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    /// The file's name or, for a class in a jar, `app.jar!a/Main.class`.
    pub file: String,
    /// The name of the class, such as `a.Main`, unless the file is text.
    pub class: Option<String>,
    /// Its text.
    pub span: Span,
}

/// Why a file, or a class in a jar, was left out or may be misread.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// Named as in [`Part::file`].
    pub file: String,
    /// What is the matter and what to do, in sentences. Code stands between backticks.
    pub message: String,
    /// Whether a whole file is of no use. Anything less is a warning.
    pub is_error: bool,
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.file, self.message)
    }
}

/// Makes one text of files, given by name and content: class files, jars, jmods, and text in
/// Unicode or a Western code page. The content tells the kind. Of two classes with one name the first
/// is kept, as on a class path.
pub fn open(files: &[(&str, &[u8])]) -> Opened {
    let mut opener = Opener::default();
    for &(name, bytes) in files {
        let before = (opener.opened.text.len(), opener.opened.parts.len());
        let problems = opener.opened.problems.len();
        if let Err(message) = opener.file(name, bytes) {
            opener.opened.text.truncate(before.0);
            opener.opened.parts.truncate(before.1);
            opener.opened.problems.truncate(problems);
            opener.classes.retain(|_, part| *part < before.1);
            opener.report(name, message, true);
        }
    }
    opener.opened
}

#[derive(Default)]
struct Opener {
    opened: Opened,
    /// The part that has each class.
    classes: HashMap<String, usize>,
    /// The bytes of listing so far, with those that were thrown away.
    printed: usize,
}

impl Opener {
    fn file(&mut self, name: &str, bytes: &[u8]) -> Result<(), String> {
        if bytes.len() > limits::FILE_BYTES {
            return Err(format!("A file may have up to {} MiB.", limits::FILE_BYTES >> 20));
        }
        if bytes.is_empty() && (name.ends_with(".class") || name.ends_with(".jar")) {
            return Err("This file is empty. Compile or copy it again.".to_owned());
        }
        if class::is_class(bytes) {
            self.check_room()?;
            return self.class(name, bytes, false).map_err(|refusal| refusal.to_string());
        }
        let decoded = if jar::is_archive(bytes) { None } else { text::decode(bytes)? };
        let Some(text::Decoded { text, doubt }) = decoded else { return self.jar(name, bytes) };
        self.add(name, None, &text);
        doubt.into_iter().for_each(|doubt| self.report(name, doubt, false));
        Ok(())
    }

    fn jar(&mut self, name: &str, bytes: &[u8]) -> Result<(), String> {
        let (archive, mut first_refusal, mut has_class) = (jar::Jar::new(bytes)?, None, false);
        let mut versioned = Vec::new();
        for entry in archive.classes()? {
            let before = self.opened.parts.len();
            self.check_room()?;
            let file = format!("{name}!{}", entry.path);
            let refusal = match archive.inflate(&entry)? {
                Err(why) => why.to_owned(),
                Ok(bytes) => match self.class(&file, &bytes, entry.is_spare) {
                    Ok(()) => {
                        has_class = true;
                        let class = self.opened.parts.get(before).and_then(|it| it.class.clone());
                        versioned.extend(class.zip(entry.release));
                        continue;
                    }
                    Err(refusal) => refusal.to_string(),
                },
            };
            first_refusal.get_or_insert_with(|| format!("`{}`: {refusal}", entry.path));
            self.report(&file, refusal, false);
        }
        if !versioned.is_empty() {
            self.report(name, multi_release_note(&versioned), false);
        }
        match first_refusal {
            _ if has_class => Ok(()),
            Some(first) => Err(format!("No class in this archive can be read. {first}")),
            None => Err("This archive holds no class files. Open a jar of compiled code.".into()),
        }
    }

    fn class(&mut self, file: &str, bytes: &[u8], may_repeat: bool) -> Result<(), class::Refusal> {
        let Some((name, text)) = class::print(bytes, &mut self.printed)? else { return Ok(()) };
        match self.classes.get(&name) {
            Some(_) if may_repeat => {}
            Some(&first) => {
                let first = &self.opened.parts[first].file;
                let message = format!("`{name}` is left out, as {first} has a class of that name.");
                self.report(file, message, false);
            }
            None => {
                self.classes.insert(name.clone(), self.opened.parts.len());
                self.add(file, Some(name), &text);
            }
        }
        Ok(())
    }

    fn check_room(&self) -> Result<(), String> {
        if self.printed <= limits::CLASSES_BYTES {
            return Ok(());
        }
        let most = limits::CLASSES_BYTES >> 20;
        Err(format!("The listing would pass the limit of {most} MiB. Leave out some classes."))
    }

    fn add(&mut self, file: &str, class: Option<String>, text: &str) {
        let Opened { text: all, parts, .. } = &mut self.opened;
        // Doubling could ask for twice the limit.
        if all.capacity() - all.len() <= text.len() {
            all.reserve_exact(1 + text.len() + all.len() / 4);
        }
        all.extend((!parts.is_empty()).then_some('\n'));
        let span = Span::new(all.len(), all.len() + text.len());
        all.push_str(text);
        parts.push(Part { file: file.to_owned(), class, span });
    }

    fn report(&mut self, file: &str, message: String, is_error: bool) {
        self.opened.problems.push(Problem { file: file.to_owned(), message, is_error });
    }
}

/// Says which classes were taken in a version for some later Java.
fn multi_release_note(classes: &[(String, u16)]) -> String {
    const NAMED: usize = 3;
    let named = classes.iter().take(NAMED).map(|(name, java)| format!("`{name}` for Java {java}"));
    let more = (classes.len() > NAMED).then(|| format!("and {} more", classes.len() - NAMED));
    let latest = classes.iter().map(|class| class.1).max().unwrap_or_default();
    format!(
        "This is a multi-release jar, so its classes are those that Java {} runs: {}. A JVM before \
         Java {latest} runs other code.",
        class::LATEST_JAVA,
        Vec::from_iter(named.chain(more)).join(", ")
    )
}
