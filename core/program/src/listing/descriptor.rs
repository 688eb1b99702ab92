//! The JVM's notation for types: `I`, `[Ljava/lang/String;`, `(IJ)V`.

/// The JVM's limit on an array's dimensions, and on the words of a method's parameters.
pub(super) const MOST: usize = 255;

pub(crate) const PRIMITIVES: [(&str, char); 9] = [
    ("boolean", 'Z'),
    ("byte", 'B'),
    ("char", 'C'),
    ("short", 'S'),
    ("int", 'I'),
    ("long", 'J'),
    ("float", 'F'),
    ("double", 'D'),
    ("void", 'V'),
];

/// The first type, and what follows it.
fn split(text: &str) -> Option<(&str, &str)> {
    let dimensions = text.bytes().position(|byte| byte != b'[').filter(|&count| count <= MOST)?;
    let length = match text.as_bytes()[dimensions] {
        b'L' => text.find(';').filter(|&end| is_class_name(&text[dimensions + 1..end]))?,
        b'Z' | b'B' | b'C' | b'S' | b'I' | b'J' | b'F' | b'D' => dimensions,
        _ => return None,
    };
    Some(text.split_at(length + 1))
}

pub(super) fn is_class_name(name: &str) -> bool {
    (1..=crate::limits::CLASS_NAME).contains(&name.len()) && !name.contains(['[', ';', '.'])
}

pub(crate) fn is_type(text: &str) -> bool {
    split(text).is_some_and(|(_, rest)| rest.is_empty())
}

pub(crate) fn is_method(text: &str) -> bool {
    let (parameters, result) = parts(text);
    text.starts_with('(')
        && parameters.iter().map(|it| words(it)).sum::<usize>() <= MOST
        && text[1 + parameters.iter().map(|it| it.len()).sum::<usize>()..].starts_with(')')
        && (result == "V" || is_type(result))
}

/// The parameters and the result. A field has only the result.
pub(crate) fn parts(descriptor: &str) -> (Vec<&str>, &str) {
    let Some(mut rest) = descriptor.strip_prefix('(') else { return (Vec::new(), descriptor) };
    let mut parameters = Vec::new();
    while let Some((first, after)) = split(rest) {
        parameters.push(first);
        rest = after;
    }
    (parameters, rest.strip_prefix(')').unwrap_or(rest))
}

pub(crate) fn words(ty: &str) -> usize {
    if matches!(ty, "J" | "D") { 2 } else { 1 }
}
