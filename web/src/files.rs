//! Files that were opened together. A jar stays in the worker, and the page gets it in pieces.

use std::cell::OnceCell;
use std::collections::HashSet;

use highwater_program::{MethodId, Opened, Part, Program, Span, is_listing, limits, open};
use js_sys::{Function, Uint8Array};
use serde::Serialize;
use tsify::Tsify;
use wasm_bindgen::prelude::*;

use crate::listings::{classes, contracts, is_contract};
use crate::survey::{Surveyed, survey};
use crate::to_js;

/// Classes go to the editor only up to this many bytes of listing, since each edit bounds them all.
const EDITOR_BYTES: usize = 256 << 10;

/// A file of Java source.
#[derive(Clone, Serialize, Tsify)]
struct TextFile {
    name: String,
    text: String,
}

/// What the files hold.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct Contents {
    /// The text for the editor, unless there is none or it is a library.
    program: Option<String>,
    /// Whether that is made from class files.
    has_classes: bool,
    /// Whether there is a jar, or more than the editor takes.
    is_library: bool,
    sources: Vec<TextFile>,
    /// The names of the classes.
    classes: Vec<String>,
    /// The contracts, a line for each.
    contracts: String,
    /// What was left out, and why.
    problems: Vec<String>,
}

/// A method's class, and those that it needs.
#[derive(Serialize, Tsify)]
struct Excerpt {
    /// None if its own class is too large.
    text: Option<String>,
    /// The classes that there was no room for.
    omitted: usize,
}

/// Some files, made into one program.
#[wasm_bindgen]
pub struct Files {
    opened: Opened,
    sources: Vec<TextFile>,
    /// The program and its warnings, or else its first error.
    read: OnceCell<Result<(Program, Vec<String>), String>>,
}

#[wasm_bindgen]
impl Files {
    /// Opens files of any kind. Those that end in `.java` are only kept to be shown.
    #[wasm_bindgen(constructor)]
    pub fn new(names: Vec<String>, contents: Vec<Uint8Array>) -> Self {
        let contents: Vec<Vec<u8>> = contents.iter().map(Uint8Array::to_vec).collect();
        let files = names.iter().zip(&contents).map(|(name, bytes)| (&**name, &**bytes));
        let (java, others): (Vec<_>, Vec<_>) = files.partition(|(name, bytes)| {
            name.ends_with(".java") && bytes.len() <= limits::TEXT_BYTES
        });
        let sources = java.into_iter().map(|(name, bytes)| TextFile {
            name: name.to_owned(),
            text: open(&[(name, bytes)]).text,
        });
        Self { opened: open(&others), sources: sources.collect(), read: OnceCell::new() }
    }

    /// Tells what is in them.
    #[wasm_bindgen(unchecked_return_type = "Contents")]
    pub fn contents(&self) -> Result<JsValue, JsValue> {
        let Opened { text, parts, problems } = &self.opened;
        let mut problems: Vec<String> = problems.iter().map(ToString::to_string).collect();
        let mut compiled = parts.iter().filter(|part| part.class.is_some()).peekable();
        let has_classes = compiled.peek().is_some();
        let fits = text.len() <= if has_classes { EDITOR_BYTES } else { limits::TEXT_BYTES };
        let is_library = compiled.any(|part| part.file.contains('!')) || !fits && is_listing(text);
        if !fits && !is_library {
            let most = limits::TEXT_BYTES >> 20;
            problems.push(format!("{}: A program may have up to {most} MiB.", parts[0].file));
        }
        let program = (fits && !is_library && !parts.is_empty()).then(|| text.clone());
        let sources = self.sources.clone();
        let mut names = Vec::from_iter(parts.iter().filter_map(|part| part.class.clone()));
        if is_library && !has_classes {
            let read = self.read().iter().flat_map(|(program, _)| classes(program));
            names.extend(read.map(|class| class.0.to_owned()));
        }
        let (classes, contracts) = (names, self.contracts());
        to_js(&Contents { program, has_classes, is_library, sources, classes, contracts, problems })
    }

    /// Puts these contracts in the place of all that the files have.
    #[wasm_bindgen(js_name = replaceContracts)]
    pub fn replace_contracts(&mut self, contracts: &str) {
        let Opened { text, parts, .. } = &mut self.opened;
        for Span { start, end } in parts.iter().filter(|it| it.class.is_none()).map(|it| it.span) {
            // Spaces keep every span where it is.
            let blank =
                |line: &str| if is_contract(line) { " ".repeat(line.len()) } else { line.into() };
            let blanked = Vec::from_iter(text[start..end].split('\n').map(blank)).join("\n");
            text.replace_range(start..end, &blanked);
        }
        let span = Span::new(text.len() + 1, text.len() + 1 + contracts.len());
        text.extend(["\n", contracts]);
        parts.push(Part { file: "Your contracts".to_owned(), class: None, span });
        self.read.take();
    }

    /// The text that the editor needs for one method: its classes, and every contract.
    #[wasm_bindgen(unchecked_return_type = "Excerpt")]
    pub fn excerpt(&self, method: &str) -> Result<JsValue, JsValue> {
        let (program, _) = self.read().as_ref().map_err(|error| JsValue::from_str(error))?;
        let method = program.method_named(method).ok_or("there is no such method")?;
        let (text, omitted) = self.classes_for(program, method, &HashSet::new());
        let own = contracts(&text);
        let all = self.contracts();
        // A contract may stand inside one of the classes.
        let others =
            all.split_inclusive('\n').filter(|line| !own.lines().any(|it| it == line.trim()));
        let text =
            Some(text + &String::from_iter(others)).filter(|it| it.len() <= limits::TEXT_BYTES);
        to_js(&Excerpt { text, omitted })
    }

    /// The classes that a method needs, apart from those that the editor has.
    #[wasm_bindgen(unchecked_return_type = "Excerpt")]
    pub fn lacking(&self, method: &str, had: Vec<String>) -> Result<JsValue, JsValue> {
        let program = self.read().as_ref().ok().map(|read| &read.0);
        let found = program.and_then(|program| Some((program, program.method_named(method)?)));
        let had = had.into_iter().collect();
        let (text, omitted) =
            found.map(|it| self.classes_for(it.0, it.1, &had)).unwrap_or_default();
        to_js(&Excerpt { text: Some(text), omitted })
    }

    /// Bounds every method, and calls `tell` with the plan and then with each row.
    #[wasm_bindgen(unchecked_return_type = "Surveyed")]
    pub fn survey(
        &self,
        #[wasm_bindgen(unchecked_param_type = "Survey")] request: JsValue,
        #[wasm_bindgen(unchecked_param_type = "(part: Surveyed) => void")] tell: &Function,
    ) -> Result<JsValue, JsValue> {
        let (program, warnings) = match self.read() {
            Ok(read) => read,
            Err(reason) => return to_js(&Surveyed::Refused { reason: reason.clone() }),
        };
        let tell = |part: Surveyed| tell.call1(&JsValue::NULL, &to_js(&part)?).map(drop);
        survey(program, warnings, &serde_wasm_bindgen::from_value(request)?, tell)?;
        to_js(&Surveyed::Done)
    }

    /// Their text, and how many there was no room for. The method's own class always has room.
    fn classes_for(
        &self,
        program: &Program,
        method: MethodId,
        had: &HashSet<String>,
    ) -> (String, usize) {
        let (mut text, mut omitted) = (String::new(), 0);
        for id in program
            .classes_reached(method)
            .into_iter()
            .filter(|&id| !had.contains(&program[id].name))
        {
            let Some(span) = program[id].class.as_ref().and_then(|it| it.span) else { continue };
            if program[method].class == Some(id)
                || text.len() + span.end - span.start <= EDITOR_BYTES
            {
                text.extend([&self.opened.text[span.start..span.end], "\n"]);
            } else {
                omitted += 1;
            }
        }
        (text, omitted)
    }

    fn contracts(&self) -> String {
        let texts = self.opened.parts.iter().filter(|part| part.class.is_none());
        texts.map(|part| contracts(&self.opened.text[part.span.start..part.span.end])).collect()
    }

    fn read(&self) -> &Result<(Program, Vec<String>), String> {
        self.read.get_or_init(|| {
            let reading = self.opened.read();
            let mut diagnostics = reading.diagnostics;
            diagnostics.retain(|it| reading.program.is_some() || it.is_error());
            let placed = diagnostics.iter().map(|diagnostic| {
                let mut parts = self.opened.parts.iter();
                let part = parts.rfind(|part| part.span.start <= diagnostic.span.start);
                let file = part.map_or("", |part| &part.file);
                format!("{file}: {} {}", diagnostic.message, diagnostic.hint)
            });
            let messages: Vec<String> = placed.collect();
            match reading.program {
                Some(program) => Ok((program, messages)),
                None => Err(messages.into_iter().next().unwrap_or_default()),
            }
        })
    }
}
