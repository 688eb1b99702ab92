//! Integers around the edges of a machine word, against a library's.

use highwater_presburger::Int;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

#[test]
fn arithmetic_is_exact_around_the_edges_of_a_word() {
    let powers = [1, 2, 31, 32, 62, 63, 64, 127, 128].map(|bits| BigInt::from(1) << bits);
    let near = powers.iter().flat_map(|power| (-2..=2).map(move |offset| power + offset));
    let numbers: Vec<BigInt> = near.flat_map(|n: BigInt| [-&n, n]).collect();
    let mut pairs = 0;
    for a in &numbers {
        let x = Int::from(a.clone());
        assert_eq!((x.to_string(), x.to_i64()), (a.to_string(), a.to_i64()));
        assert_eq!(a.to_string().parse(), Ok(x.clone()));
        assert_eq!((-&x, x.abs()), ((-a).into(), a.abs().into()));
        assert_eq!((x.is_negative(), x.is_positive()), (a.is_negative(), a.is_positive()));
        for b in &numbers {
            let y = Int::from(b.clone());
            let mut results = vec![(&x + &y, a + b), (&x - &y, a - b), (&x * &y, a * b)];
            results.extend([(x.gcd(&y), a.gcd(b)), (x.lcm(&y), a.lcm(b))]);
            if !y.is_zero() {
                results.extend([(x.div_floor(&y), a.div_floor(b)), (x.div_trunc(&y), a / b)]);
                results
                    .extend([(x.div_ceil(&y), a.div_ceil(b)), (x.mod_floor(&y), a.mod_floor(b))]);
            }
            for (found, expected) in results {
                assert_eq!(found, Int::from(expected), "{a} and {b}");
            }
            assert_eq!(x.cmp(&y), a.cmp(b));
            pairs += 1;
        }
    }
    assert_eq!(pairs, 90 * 90);
}
