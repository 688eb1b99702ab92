//! Reads sets back from the way they print, so that tests can write them as text.

use highwater_presburger::{Conjunct, Constraint, Int, Linear, Set, Var};

const NAMES: [&str; 6] = ["n", "m", "i", "r", "d", "index"];

pub(crate) fn name(var: Var) -> String {
    NAMES[var.0 as usize].into()
}

pub(crate) fn var(name: &str) -> Var {
    Var(NAMES.iter().position(|known| *known == name).expect("a known name") as u32)
}

pub(crate) fn set(text: &str) -> Set {
    let bare = |part: &str| part.strip_prefix('(').map_or(part, |p| &p[..p.len() - 1]).to_owned();
    text.split(" ∨ ").map(|part| conjunct(&bare(part))).collect()
}

pub(crate) fn conjunct(text: &str) -> Conjunct {
    text.split(" ∧ ").flat_map(phrase).collect()
}

pub(crate) fn linear(text: &str) -> Linear {
    text.replace(" − ", " + −").split(" + ").fold(Linear::default(), |sum, summand| {
        let unsigned = summand.trim_start_matches('−');
        let name = unsigned.trim_start_matches(|c: char| c.is_ascii_digit());
        let factor = unsigned[..unsigned.len() - name.len()].parse().unwrap_or(Int::ONE);
        let term = match name.trim_start_matches('·') {
            "" => factor.into(),
            name => Linear::term(factor, var(name)),
        };
        if unsigned == summand { sum + term } else { sum - term }
    })
}

fn phrase(text: &str) -> Vec<Constraint> {
    if let Ok(truth) = text.parse::<bool>() {
        return vec![Constraint::eq(i64::from(truth), 1)];
    }
    if let Some((e, parity)) = text.split_once(" is ") {
        return vec![Constraint::divides(2, linear(e) - i64::from(parity == "odd"))];
    }
    if let Some((left, rest)) = text.split_once(" ≡ ") {
        let (right, modulus) = rest.trim_end_matches(')').split_once(" (mod ").expect("a modulus");
        let modulus: Int = modulus.parse().expect("a number");
        return vec![Constraint::divides(modulus, linear(left) - linear(right))];
    }
    let signs = ['=', '<', '≤', '>', '≥'];
    let sides: Vec<Linear> = text.split(signs).map(|side| linear(side.trim())).collect();
    let compare = |(sign, pair): (&str, &[Linear])| match sign {
        "=" => Constraint::eq(&pair[0], &pair[1]),
        "<" => Constraint::lt(&pair[0], &pair[1]),
        "≤" => Constraint::le(&pair[0], &pair[1]),
        ">" => Constraint::gt(&pair[0], &pair[1]),
        _ => Constraint::ge(&pair[0], &pair[1]),
    };
    text.matches(signs).zip(sides.windows(2)).map(compare).collect()
}
