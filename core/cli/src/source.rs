//! Reads the files given as one text, and shows places in it.

use std::io::{IsTerminal, Read};
use std::path::PathBuf;

use annotate_snippets::{Level, Renderer, Snippet};
use highwater_analysis::report::{Diagnostic, Severity, Span};
use highwater_program::{MethodId, Program, limits};

use crate::Failure;

pub(crate) struct Source {
    pub(crate) text: String,
    /// Each file's name, and where in the text it starts.
    files: Vec<(String, usize)>,
}

impl Source {
    pub(crate) fn read(paths: &[PathBuf]) -> Result<Self, Failure> {
        let mut source = Self { text: String::new(), files: Vec::new() };
        for path in paths {
            let refuse = |why: String| Failure::Input(format!("error: {}: {why}", path.display()));
            // Enough to be refused as too long in any encoding, and no more.
            let (mut bytes, most) = (Vec::new(), 2 * limits::TEXT_BYTES as u64 + 8);
            let file =
                std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes));
            file.map_err(|error| refuse(error.to_string()))?;
            source.text.extend((!source.files.is_empty()).then_some('\n'));
            source.files.push((path.display().to_string(), source.text.len()));
            source.text += &decode(bytes).map_err(|why| refuse(why.to_owned()))?;
        }
        Ok(source)
    }

    /// The program. Its warnings and notes go to standard error.
    pub(crate) fn program(&self, tail_calls: bool) -> Result<Program, Failure> {
        let reading = highwater_program::read(&self.text);
        let diagnostics: Vec<Diagnostic> =
            reading.diagnostics.into_iter().map(Into::into).collect();
        let program = reading.program.ok_or_else(|| Failure::Input(self.show(&diagnostics)))?;
        if !diagnostics.is_empty() {
            eprintln!("{}\n", self.show(&diagnostics));
        }
        Ok(if tail_calls { program.with_tail_calls() } else { program })
    }

    /// The messages, each with the line that it is about.
    pub(crate) fn show(&self, diagnostics: &[Diagnostic]) -> String {
        let is_coloured = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
        let renderer = if is_coloured { Renderer::styled() } else { Renderer::plain() };
        let shown = diagnostics.iter().map(|diagnostic| {
            let level = match diagnostic.severity {
                Severity::Error => Level::Error,
                Severity::Warning => Level::Warning,
                Severity::Note => Level::Note,
            };
            let (name, text, start) = self.file(diagnostic.span);
            let end = (start + diagnostic.span.end - diagnostic.span.start).min(text.len());
            let snippet =
                Snippet::source(text).origin(name).fold(true).annotation(level.span(start..end));
            let message = level.title(&diagnostic.message).snippet(snippet);
            renderer.render(message.footer(Level::Help.title(&diagnostic.hint))).to_string()
        });
        shown.collect::<Vec<_>>().join("\n\n")
    }

    /// `file:line:column`
    pub(crate) fn place(&self, span: Span) -> String {
        let (name, text, start) = self.file(span);
        let (lines, line) =
            (text[..start].matches('\n').count(), text[..start].rsplit('\n').next());
        format!("{name}:{}:{}", lines + 1, line.map_or(0, |line| line.chars().count()) + 1)
    }

    /// The name and the text of the file that a span starts in, and where in that it starts.
    fn file(&self, span: Span) -> (&str, &str, usize) {
        let index = self.files.iter().rposition(|(_, start)| *start <= span.start).unwrap_or(0);
        let (name, start) = &self.files[index];
        let end = self.files.get(index + 1).map_or(self.text.len(), |(_, next)| next - 1);
        (name, &self.text[*start..end], span.start.min(end) - start)
    }
}

fn decode(bytes: Vec<u8>) -> Result<String, &'static str> {
    let wide = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = rest.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect();
        String::from_utf16(&units).map_err(|_| "it starts as UTF-16, but does not go on so")
    };
    match &bytes[..] {
        [0xFF, 0xFE, rest @ ..] => wide(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => wide(rest, u16::from_be_bytes),
        _ => String::from_utf8(bytes).map_err(|_| "it is not text in UTF-8 or UTF-16"),
    }
}

/// The method with this name.
pub(crate) fn method_named(program: &Program, name: &str) -> Result<MethodId, Failure> {
    program.method_named(name).ok_or_else(|| {
        let mut names: Vec<&str> = program.methods().take(13).map(|(_, m)| &*m.name).collect();
        if let Some(last) = names.get_mut(12) {
            *last = "…";
        }
        Failure::Usage(format!(
            "There is no method `{name}`. The program has: {}.",
            names.join(", ")
        ))
    })
}
