//! Finds what a bound's `this.data.length` or `a[k]` means from its name alone.

use highwater_program::{MethodId, ObjectId, Place, Program, Selector, Type};

pub(super) fn place_named(program: &Program, method: MethodId, name: &str) -> Place {
    let found = find(program, method, name.trim_end_matches('′'));
    found.unwrap_or_else(|| panic!("`{name}` names nothing in `{}`", program[method].name))
}

fn find(program: &Program, id: MethodId, name: &str) -> Option<Place> {
    let parameter = |name: &str| {
        let plain =
            String::from_iter(name.chars().map(
                |c| match "₀₁₂₃₄₅₆₇₈₉".chars().position(|it| it == c) {
                    Some(digit) => char::from(b'0' + digit as u8),
                    None => c,
                },
            ));
        Some(&program[id].parameters[program[id].parameter_named(&plain)?])
    };
    // `((Base) o).n`
    let cast = name.strip_prefix("((").and_then(|rest| rest.split_once(") "));
    let name = cast.map_or(name.to_owned(), |(_, rest)| rest.replacen(')', "", 1));
    let is_cast =
        |name: &str| cast.is_some_and(|(class, _)| name.rsplit('.').next() == Some(class));
    let mut words = name.split(['.', '[']);
    let first = words.next()?;
    let (mut place, mut ty) = match parameter(first) {
        Some(parameter) => (Place { root: Some(parameter.slot), steps: Vec::new() }, parameter.ty),
        None => {
            let (field, is_named) =
                (words.next()?, |name: &str| name.rsplit(['.', '$']).next() == Some(first));
            let (class, object) = program.object_types().find(|(_, it)| is_named(&it.name))?;
            let at = object.statics().iter().position(|it| it.name == field)?;
            (
                Place { root: None, steps: vec![Selector::Static(class, at)] },
                object.statics()[at].ty,
            )
        }
    };
    ty = program
        .object_types()
        .find(|(_, it)| is_cast(&it.name))
        .map_or(ty, |it| Type::Object(it.0));
    for word in words {
        let Type::Object(class) = ty else { return None };
        let (step, next) = match (word.strip_suffix(']'), program[class].element) {
            (Some(index), Some(element)) => match index.parse() {
                Ok(index) => (Selector::Element(index), element),
                Err(_) => (Selector::ElementAt(parameter(index)?.slot), element),
            },
            (None, Some(_)) if word == "length" => break,
            _ if word == "length()" => break,
            _ => field_named(program, class, word)?,
        };
        place.steps.push(step);
        ty = next;
    }
    Some(place)
}

/// A field of the class or, behind a cast, of one that descends from it.
fn field_named(program: &Program, class: ObjectId, name: &str) -> Option<(Selector, Type)> {
    let descendants = program[class].class.iter().flat_map(|it| &it.descendants).copied();
    std::iter::once(class).chain(descendants).find_map(|id| {
        let at = program[id].fields.iter().rposition(|field| field.name == name)?;
        Some((Selector::Field(id, at), program[id].fields[at].ty))
    })
}
