//! Class files from outside the project: whether they are read as the JDK reads them.

use std::collections::BTreeMap;
use std::path::Path;

use highwater_program::read_classes;
use highwater_tests::classes::compare::{differences, javap, sizes};
use highwater_tests::classes::generator::generated;
use highwater_tests::classes::{files, fuzz, javac, open, oracle};

/// The examples that are shown of each kind of difference.
const EXAMPLES: usize = 8;

/// Sets the frame sizes that follow from the code beside those that the compiler declared.
pub(crate) fn frames(path: &Path) {
    let opened = open(&files(path, "class"));
    let (classes, messages) = (opened.parts.len(), opened.read().diagnostics.len());
    let all = sizes(&opened.text);
    let messages = messages + opened.problems.len();
    println!("{}: {classes} classes, {} methods, {messages} messages", path.display(), all.len());
    for (index, name) in ["max_stack", "max_locals"].into_iter().enumerate() {
        let mut by_excess: BTreeMap<isize, Vec<&str>> = BTreeMap::new();
        for sizes in &all {
            let excess = sizes.declared[index] as isize - sizes.inferred[index] as isize;
            by_excess.entry(excess).or_default().push(&sizes.method);
        }
        for (excess, methods) in by_excess {
            let examples = methods.iter().take(if excess == 0 { 0 } else { EXAMPLES });
            println!("  {name} is {excess:+} in {} methods", methods.len());
            examples.for_each(|method| println!("    {method}"));
        }
    }
}

/// Reads the listing that we print and the one that `javap -v` prints, and compares the programs.
pub(crate) fn listings(path: &Path) {
    let opened = open(&files(&std::path::absolute(path).expect("it has a place"), "class"));
    let classes = opened.parts.iter().map(|part| match part.file.split_once('!') {
        Some((jar, entry)) => format!("jar:file:{jar}!/{entry}"),
        None => part.file.clone(),
    });
    let theirs = javap(&["-v", "-p", "-constants"], &Vec::from_iter(classes));
    let [ours, theirs] =
        [&opened.text, &theirs].map(|text| read_classes(text).program.expect("it can be read"));
    let found = differences(&ours, &theirs);
    println!("{}: {} of {} methods differ", path.display(), found.len(), ours.methods().len());
    found.iter().take(EXAMPLES).for_each(|difference| println!("  {difference}"));
}

/// Runs generated Java on the machine and on a JVM.
pub(crate) fn runs(count: u64) {
    let folder = std::env::temp_dir().join(format!("highwater-{}", std::process::id()));
    let (mut calls, mut thrown, mut mismatches) = (0, 0, Vec::new());
    for first in (0..count).step_by(500) {
        javac(&folder, &[], &[("Generated", &generated(first..count.min(first + 500)))]);
        let mut random = fastrand::Rng::with_seed(first);
        let mut number = || random.i32(..) >> random.u8(..32);
        let pairs: Vec<_> = (0..12).map(|_| [number(), number()]).collect();
        let agreement = oracle::compare(&folder, &pairs);
        (calls, thrown) = (calls + agreement.calls, thrown + agreement.thrown);
        mismatches.extend(agreement.mismatches);
    }
    _ = std::fs::remove_dir_all(folder);
    println!("{count} methods, {calls} calls, {thrown} threw, {} differ", mismatches.len());
    mismatches.iter().take(EXAMPLES).for_each(|mismatch| println!("  {mismatch}"));
}

/// Damages a folder's class files, or else its jars.
pub(crate) fn damage(count: u64, folder: &Path) {
    let tally = match files(folder, "class") {
        classes if classes.is_empty() => fuzz::fuzz(&files(folder, "jar"), 0, 0..count),
        classes => fuzz::fuzz(&classes, 2, 0..count),
    };
    println!("{count} damaged files: {tally:?}");
}
