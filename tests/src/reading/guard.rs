//! Reads what a guard says of Java's references: `o ≠ null`, `o is B`, `o ∉ {B, C}`.

use std::collections::BTreeMap;

/// A Java argument.
#[derive(Clone, Debug)]
pub struct Reference {
    /// Whether it is null. It has a class all the same, which may be any.
    pub is_null: bool,
    /// Its class without the package, unless that is none of those that its type is known to have.
    pub class: Option<String>,
}

/// The guard with `true` or `false` for each phrase about one of the references.
pub fn settled(guard: &str, references: &BTreeMap<String, Reference>) -> String {
    let pieces = guard.split_inclusive(['∧', '∨']).map(|piece| {
        let phrase = piece.trim_matches([' ', '(', ')', '∧', '∨']);
        let truth = phrase.split_once(' ').and_then(|(name, rest)| references.get(name)?.is(rest));
        truth.map_or(piece.to_owned(), |truth| piece.replacen(phrase, &truth.to_string(), 1))
    });
    pieces.collect()
}

impl Reference {
    fn is(&self, predicate: &str) -> Option<bool> {
        let is_among = |listed: &str| {
            let mut listed = listed.trim_matches(['{', '}']).split(", ");
            listed.any(|class| Some(class) == self.class.as_deref())
        };
        Some(match predicate.split_once(' ')? {
            ("=", "null") => self.is_null,
            ("≠", "null") => !self.is_null,
            ("is", "of another class") => self.class.is_none(),
            ("is", rest) => rest.strip_prefix("not ").map_or(is_among(rest), |it| !is_among(it)),
            ("∈", listed) => is_among(listed),
            ("∉", listed) => !is_among(listed),
            _ => return None,
        })
    }
}
