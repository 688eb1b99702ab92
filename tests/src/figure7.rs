//! The benchmarks of Chin et al.'s Figure 7, written anew from the algorithms.

use crate::generator::compile;

/// A benchmark. Its entry is `main`.
pub struct Benchmark {
    /// Its name in the paper.
    pub name: &'static str,
    /// The arguments at which its bounds are compared with a run.
    pub arguments: &'static [i64],
    source: &'static str,
}

impl Benchmark {
    /// The program, in abstract bytecode.
    pub fn text(&self) -> String {
        compile(self.source)
    }
}

macro_rules! benchmark {
    ($name:literal, $file:literal, $arguments:expr) => {
        Benchmark {
            name: $name,
            arguments: &$arguments,
            source: include_str!(concat!("../figure7/", $file)),
        }
    };
}

/// The paper's eleven, and an image filter like its twelfth experiment.
pub const ALL: &[Benchmark] = &[
    benchmark!("Ackermann", "ackermann.txt", [2, 3]),
    benchmark!("Binary search", "binary-search.txt", [10, 7]),
    benchmark!("Bubble sort", "bubble-sort.txt", [10]),
    benchmark!("Array initialisation", "init-array.txt", [10]),
    benchmark!("Queens", "queens.txt", [8]),
    benchmark!("Quicksort", "quicksort.txt", [100]),
    benchmark!("FFT", "fft.txt", [16]),
    benchmark!("LU decomposition", "lu.txt", [10]),
    benchmark!("Monte Carlo", "monte-carlo.txt", [100]),
    benchmark!("SOR", "sor.txt", [10, 5]),
    benchmark!("Sparse multiplication", "sparse.txt", [100, 500, 2]),
    benchmark!("Image filter", "image-filter.txt", [64, 48]),
];
