//! Java programs for testing bounds against runs.
//!
//! Each is one file, with a package of its own. A class whose name starts with `Lib` is missing
//! code: the machine runs it, but the analyser sees only the file's `// contract` lines.

mod generator;
pub mod real;
mod statements;
mod values;
mod worlds;

use std::ops::Range;
use std::path::Path;

use fastrand::Rng;
use highwater_analysis::Options;
use highwater_program::vm::Vm;
use highwater_program::{MethodId, Program, Small, Type};

use crate::classes::{File, javac, open};
use crate::soundness::{Examiner, Findings};
pub use generator::{THEMES, generate, theme};

/// So that `cost` is not just `steps` again.
const WEIGHTS: &str = "invoke 7, if* 2, iload 0, new* 5";

/// The name of the file that has a program's contracts.
const CONTRACTS: &str = "contracts";

/// A compiled file.
pub struct Compiled {
    /// What the analyser is given.
    pub program: Program,
    /// That and the missing classes, if there are any.
    whole: Option<Program>,
}

/// Compiles files, each given by its package and its text, with one call of javac.
pub fn compile(folder: &Path, sources: &[(&str, &str)]) -> Vec<Compiled> {
    let each = parts(folder, sources).into_iter().map(|[seen, missing]| Compiled {
        program: read(&seen),
        whole: (!missing.is_empty()).then(|| {
            let mut whole = [seen, missing].concat();
            whole.retain(|file| file.0 != CONTRACTS);
            whole.sort();
            read(&whole)
        }),
    });
    each.collect()
}

/// As [`compile`], but gives the text that the analyser is to read.
pub fn listings(folder: &Path, sources: &[(&str, &str)]) -> Vec<String> {
    parts(folder, sources).iter().map(|[seen, _]| open(seen).text).collect()
}

/// For each source, the files that the analyser is given, and the classes that are missing.
fn parts(folder: &Path, sources: &[(&str, &str)]) -> Vec<[Vec<File>; 2]> {
    let all = javac(folder, &["-g", "-nowarn"], sources);
    let each = sources.iter().map(|(package, source)| {
        let own = all.iter().filter(|file| Path::new(&file.0).starts_with(folder.join(package)));
        let (missing, mut seen): (Vec<_>, Vec<_>) = own.cloned().partition(|(name, _)| {
            Path::new(name).file_name().is_some_and(|it| it.to_string_lossy().starts_with("Lib"))
        });
        let comments = source.lines().filter_map(|line| line.trim().strip_prefix("// "));
        let contracts =
            Vec::from_iter(comments.filter(|it| it.starts_with("contract "))).join("\n");
        seen.extend((!contracts.is_empty()).then(|| (CONTRACTS.into(), contracts.into_bytes())));
        [seen, missing]
    });
    each.collect()
}

fn read(files: &[File]) -> Program {
    let reading = open(files).read();
    let program =
        reading.program.unwrap_or_else(|| panic!("{}: {:?}", files[0].0, reading.diagnostics));
    program.with_weights(WEIGHTS).expect("they are weights")
}

impl From<Program> for Compiled {
    fn from(program: Program) -> Self {
        Self { program, whole: None }
    }
}

impl Compiled {
    /// The same on another virtual machine.
    #[must_use]
    pub fn with_vm(self, vm: Vm) -> Self {
        Self { program: self.program.with_vm(vm), whole: self.whole.map(|it| it.with_vm(vm)) }
    }

    /// Holds each written method against so many runs.
    pub fn examine(&self, runs: usize, seed: u64) -> Result<Findings, String> {
        let (program, mut random) = (&self.program, Rng::with_seed(seed));
        let mut examiner =
            Examiner::new(program, self.whole.as_ref().unwrap_or(program), Options::default());
        let mut all = Findings::default();
        for (id, method) in program.methods().filter(|(_, method)| method.is_written()) {
            let runs = if method.parameters.is_empty() { 1 } else { runs };
            let inputs = Vec::from_iter((0..runs).map(|_| arguments(program, id, &mut random)));
            all += examiner
                .examine(id, &inputs)
                .map_err(|fault| format!("{}: {fault}", method.name))?;
        }
        Ok(all)
    }
}

/// Mostly small numbers, and now and then one near the end of a narrow type.
fn arguments(program: &Program, method: MethodId, random: &mut Rng) -> Vec<i64> {
    let each = program[method].parameters.iter().map(|parameter| match parameter.ty {
        Type::Int | Type::Long if random.u8(..8) == 0 => {
            [-129, -64, -32, 32, 64, 128, 256][random.usize(..7)] + random.i64(-1..=1)
        }
        Type::Small(Small::Boolean) => random.i64(0..=1),
        Type::Object(_) => random.i64(0..=5),
        _ => random.i64(-4..=12),
    });
    each.collect()
}

/// Examines the generated programs of these seeds, one by one.
pub fn examine_seeds(
    folder: &Path,
    seeds: Range<u64>,
) -> impl Iterator<Item = Result<Findings, String>> + use<> {
    let sources = Vec::from_iter(seeds.clone().map(|seed| (format!("p{seed}"), generate(seed))));
    let named = Vec::from_iter(sources.iter().map(|(package, text)| (&**package, &**text)));
    compile(folder, &named)
        .into_iter()
        .zip(seeds)
        .map(|(compiled, seed)| compiled.examine(24, seed))
}
