//! Lattice basis reduction.
//!
//! Source: Lenstra, Lenstra and Lovász (1982), in de Weger's form without fractions. It is
//! Euclid's algorithm for vectors: subtract from each the nearest multiples of the earlier ones,
//! and swap two neighbours when the later sticks out much less from the span before them. The
//! basis (1000, 1), (1001, 1) becomes (1, 0), (0, 1).

use crate::{Budget, Int, Linear, Outcome};

/// The Gram–Schmidt data of a basis, scaled to integers.
struct Orthogonal {
    /// `volume[k]` is the squared volume that the first k vectors span.
    volume: Vec<Int>,
    /// `overlap[k][j] / volume[j + 1]` is how far vector k reaches along orthogonal direction j.
    overlap: Vec<Vec<Int>>,
}

/// Makes the vectors short and nearly orthogonal, where a vector's coordinates are its products
/// with the `axes`. The vectors must be independent in those coordinates.
pub(crate) fn reduce(basis: &mut [Linear], axes: &[Linear], budget: &Budget) -> Outcome<()> {
    let mut data = Orthogonal::of(basis, axes, budget)?;
    let mut k = 1;
    while k < basis.len() {
        budget.spend(basis.len() as u64 * (2 + data.volume[k].surcharge() / 2))?;
        data.shorten(basis, k, k - 1);
        if data.should_swap(k) {
            basis.swap(k - 1, k);
            data.swap(k);
            k = (k - 1).max(1);
        } else {
            (0..k - 1).rev().for_each(|j| data.shorten(basis, k, j));
            k += 1;
        }
    }
    Ok(())
}

impl Orthogonal {
    fn of(basis: &[Linear], axes: &[Linear], budget: &Budget) -> Outcome<Orthogonal> {
        let image = |vector: &Linear| axes.iter().map(|axis| axis.dot(vector)).collect();
        let images: Vec<Vec<Int>> = basis.iter().map(image).collect();
        let (mut volume, mut overlap) = (vec![Int::ONE], Vec::<Vec<Int>>::new());
        for k in 0..basis.len() {
            overlap.push(Vec::new());
            for j in 0..=k {
                let mut u: Int = images[k].iter().zip(&images[j]).map(|(a, b)| a * b).sum();
                for i in 0..j {
                    u = (&volume[i + 1] * u - &overlap[k][i] * &overlap[j][i])
                        .div_trunc(&volume[i]);
                }
                budget.spend((axes.len() + j) as u64 * (1 + u.surcharge() / 4))?;
                if j < k { overlap[k].push(u) } else { volume.push(u) }
            }
        }
        Ok(Orthogonal { volume, overlap })
    }

    /// Subtracts the nearest multiple of vector j from vector k.
    fn shorten(&mut self, basis: &mut [Linear], k: usize, j: usize) {
        let multiple = self.overlap[k][j].div_round(&self.volume[j + 1]);
        if multiple.is_zero() {
            return;
        }
        basis[k] = basis[k].plus_multiple(&-&multiple, &basis[j]);
        self.overlap[k][j] -= &multiple * &self.volume[j + 1];
        for i in 0..j {
            let change = &multiple * &self.overlap[j][i];
            self.overlap[k][i] -= change;
        }
    }

    /// What `volume[k]` would be with vectors k − 1 and k exchanged.
    fn swapped_volume(&self, k: usize) -> Int {
        let overlap = &self.overlap[k][k - 1];
        (&self.volume[k - 1] * &self.volume[k + 1] + overlap * overlap).div_trunc(&self.volume[k])
    }

    /// Lovász's condition: a swap must shrink the volume by a quarter, so swaps are few.
    fn should_swap(&self, k: usize) -> bool {
        Int::from(4) * self.swapped_volume(k) < Int::from(3) * &self.volume[k]
    }

    fn swap(&mut self, k: usize) {
        let volume = self.swapped_volume(k);
        let shared = self.overlap[k].pop().expect("k is at least 1");
        self.overlap.swap(k - 1, k);
        for row in &mut self.overlap[k + 1..] {
            let old = row[k].clone();
            row[k] =
                (&self.volume[k + 1] * &row[k - 1] - &shared * &old).div_trunc(&self.volume[k]);
            row[k - 1] = (&volume * old + &shared * &row[k]).div_trunc(&self.volume[k + 1]);
        }
        self.overlap[k].push(shared);
        self.volume[k] = volume;
    }
}
