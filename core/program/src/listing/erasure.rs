//! Works out the descriptors that javap leaves out unless it is given `-s` or `-v`.
//!
//! A header shows the generic signature, whose erasure is nearly always the descriptor. But a nested
//! class may use type variables that are declared elsewhere, and a constructor may have parameters
//! that its source did not. There the instructions that name the member decide.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::descriptor::{self, parts};
use super::header::OBJECT;
use super::opcodes::Form;
use super::syntax::{Class, Code, Element, Entry, Listing, Member, Operand, Variable};
use crate::{Diagnostic, Op};

/// How far a chain of bounds, enclosing classes or supertypes is followed.
const DEPTH: usize = 16;

/// The most classes whose uses of a name are compared with a header, and the most uses of each.
const OWNERS: usize = 4;
const CANDIDATES: usize = 64;

/// The erasure of a type, and how far it can be trusted.
type Guess = (String, Doubt);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Doubt {
    None,
    /// javap prints `T extends Object & Comparable` without the `Object`.
    OrObject,
    /// It may be a type variable that is declared out of sight.
    Any,
}

struct Erasure<'l> {
    listing: &'l Listing<'l>,
    /// For each class, the bounds of its type variables.
    bounds: HashMap<&'l str, HashMap<&'l str, &'l str>>,
    classes: HashMap<&'l str, &'l Class<'l>>,
    /// The descriptors that instructions use, by class and name.
    uses: HashMap<(&'l str, &'l str), BTreeSet<&'l str>>,
}

pub(super) fn erase(listing: &mut Listing, diagnostics: &mut Vec<Diagnostic>) {
    let mut erasure =
        Erasure { listing, bounds: HashMap::new(), classes: HashMap::new(), uses: HashMap::new() };
    for class in &listing.classes {
        erasure.classes.entry(&class.name).or_insert(class);
        erasure.bounds.entry(&class.name).or_insert_with(|| bounds(&class.variables));
    }
    for entry in &listing.pool {
        let (Entry::Field(it) | Entry::Method(it)) = entry else { continue };
        erasure.uses.entry((&it.class, &it.name)).or_default().insert(&it.descriptor);
    }
    let found: Vec<_> = listing.classes.iter().map(|class| erasure.class(class)).collect();
    for (class, descriptors) in listing.classes.iter_mut().zip(found) {
        for (member, descriptor) in class.members.iter_mut().zip(descriptors) {
            member.descriptor = descriptor;
        }
        class.members.retain(|member| {
            let is_valid =
                if member.is_method { descriptor::is_method } else { descriptor::is_type };
            is_valid(&member.descriptor) || {
                let hint = "Only a result can be `void`. The JVM allows 255 words of parameters, \
                            and 255 dimensions.";
                let message = "The JVM has no such type.";
                diagnostics.push(Diagnostic::error(member.name_span, message, hint));
                class.is_partial = true;
                false
            }
        });
    }
}

fn bounds(variables: &[Variable]) -> HashMap<&str, &str> {
    variables.iter().map(|(name, bound)| (&**name, &**bound)).collect()
}

impl Erasure<'_> {
    fn class(&self, class: &Class) -> Vec<String> {
        let guesses: Vec<_> = class.members.iter().map(|it| self.guesses(class, it)).collect();
        let plain =
            class.members.iter().zip(&guesses).map(|(member, guesses)| match &guesses[..] {
                [] => member.descriptor.clone(),
                [(ty, _)] if !member.is_method => ty.clone(),
                [parameters @ .., (result, _)] => {
                    format!("({}){result}", parameters.iter().map(|it| &*it.0).collect::<String>())
                }
            });
        let mut descriptors: Vec<String> = plain.collect();
        let is_enum = class.parent.as_deref() == Some("java/lang/Enum");
        let is_doubtful = |member: &Member, guesses: &[Guess]| {
            let may_hide = member.name == "<init>" && (is_enum || class.name.contains('$'));
            !guesses.is_empty() && may_hide || guesses.iter().any(|guess| guess.1 != Doubt::None)
        };
        let (mut doubtful, mut taken) = (Vec::new(), HashSet::new());
        for (index, member) in class.members.iter().enumerate() {
            let uses = self.uses.get(&(&*class.name, &*member.name));
            let is_used = uses.is_some_and(|uses| uses.contains(&*descriptors[index]));
            let is_hiding = is_enum && member.name == "<init>" && member.flags.is_private;
            if is_doubtful(member, &guesses[index]) && (!is_used || is_hiding) {
                doubtful.push(index);
            } else {
                taken.insert((&*member.name, descriptors[index].clone()));
            }
        }
        // The longest headers choose first, as a short one fits into more descriptors.
        doubtful.sort_by_key(|&index| std::cmp::Reverse(guesses[index].len()));
        for index in doubtful {
            let (member, descriptor) = (&class.members[index], &mut descriptors[index]);
            let guesses = &guesses[index];
            if member.name == "<init>" {
                descriptor.insert_str(1, &self.hidden(class, member, guesses, is_enum));
            }
            let is_free = |it: &&str| !taken.contains(&(&*member.name, it.to_string()));
            if let Some(used) = self.best_use(class, member, guesses, descriptor, is_free) {
                *descriptor = used.to_owned();
            }
            taken.insert((&member.name, descriptor.clone()));
        }
        descriptors
    }

    fn guesses(&self, class: &Class, member: &Member) -> Vec<Guess> {
        let own = bounds(&member.variables);
        let types = member.types.iter().filter(|_| member.descriptor.is_empty());
        let guesses = types.map(|ty| {
            let (element, doubt) = match &ty.element {
                Element::Primitive(letter) => (letter.to_string(), Doubt::None),
                Element::Named(name) => {
                    let (name, doubt) = self.bound(&class.name, &own, name);
                    (format!("L{name};"), doubt)
                }
            };
            ("[".repeat(ty.dimensions) + &element, doubt)
        });
        guesses.collect()
    }

    /// The class that a name erases to.
    fn bound<'n>(
        &'n self,
        class: &str,
        own: &HashMap<&str, &'n str>,
        mut name: &'n str,
    ) -> (&'n str, Doubt) {
        let outer = class.rmatch_indices('$').map(|(end, _)| &class[..end]).take(DEPTH);
        let mut doubt = Doubt::None;
        for _ in 0..DEPTH {
            if name.contains('/') {
                break;
            }
            let of = |class: &str| self.bounds.get(class)?.get(name);
            if let Some(bound) = own.get(name).or_else(|| of(class)) {
                name = bound;
                doubt = doubt.max(if name == OBJECT { Doubt::None } else { Doubt::OrObject });
            } else if let Some(bound) = outer.clone().find_map(of) {
                // An enclosing method may have a variable of the same name.
                (name, doubt) = (bound, Doubt::Any);
            } else if class.contains('$') && !self.bounds.contains_key(name) {
                let is_like_variable = !name.contains(char::is_lowercase);
                return (if is_like_variable { OBJECT } else { name }, Doubt::Any);
            } else {
                break;
            }
        }
        (name, doubt)
    }

    /// The parameters that come before those that a constructor's header shows: an enum's name and
    /// ordinal, or an inner class's enclosing object.
    fn hidden(&self, class: &Class, member: &Member, shown: &[Guess], is_enum: bool) -> String {
        let Some(code) = &member.code else { return String::new() };
        if is_enum {
            return if member.flags.is_private { "Ljava/lang/String;I" } else { "" }.to_owned();
        }
        let outer = class.name.rsplit_once('$').map(|(outer, _)| format!("L{outer};"));
        // javac starts by storing the enclosing object, by checking it, or by handing it on.
        let keeps_outer = code.instructions.iter().take(8).any(|instruction| {
            let Operand::Pool(entry) = instruction.operand else { return false };
            matches!(&self.listing.pool[entry as usize], Entry::Field(it) if it.name.starts_with("this$"))
        });
        let words: usize = shown[..shown.len() - 1].iter().map(|it| descriptor::words(&it.0)).sum();
        let is_short = keeps_outer || highest_parameter(code).is_some_and(|it| it > words);
        outer.filter(|outer| is_short && shown[0].0 != *outer).unwrap_or_default()
    }

    /// Among the descriptors that fit, those used with the nearest class come first, then the guess,
    /// then the shortest.
    fn best_use(
        &self,
        class: &Class,
        member: &Member,
        guesses: &[Guess],
        guessed: &str,
        is_free: impl Fn(&&str) -> bool,
    ) -> Option<&str> {
        let is_constructor = member.name == "<init>";
        // One that overrides another is often called only through that.
        let may_override = !is_constructor && guesses.iter().any(|guess| guess.1 == Doubt::Any);
        let mut owners = vec![&*class.name];
        for next in (0..DEPTH).take_while(|_| may_override) {
            let Some(class) = owners.get(next).and_then(|name| self.classes.get(name)) else {
                continue;
            };
            owners.extend(class.parent.iter().chain(&class.interfaces).take(DEPTH).map(|it| &**it));
        }
        let uses = owners.iter().filter_map(|&owner| self.uses.get(&(owner, &*member.name)));
        uses.take(OWNERS).find_map(|uses| {
            let same = uses.get(guessed).into_iter();
            let fitting = same.chain(uses.iter().take(CANDIDATES)).copied().filter(|used| {
                used.starts_with('(') == member.is_method && fits(guesses, used, is_constructor)
            });
            fitting.filter(&is_free).min_by_key(|used| (*used != guessed, parts(used).0.len()))
        })
    }
}

/// A constructor may take up to two parameters before those that it shows, and what a local class
/// captures after them.
fn fits(guesses: &[Guess], descriptor: &str, is_constructor: bool) -> bool {
    let agrees = |(guess, doubt): &Guess, ty: &str| {
        let element = ty.strip_prefix(&guess[..=guess.find('L').unwrap_or(0)]);
        match doubt {
            _ if guess == ty => true,
            Doubt::None => false,
            Doubt::OrObject => element == Some("java/lang/Object;"),
            Doubt::Any => element.is_some(),
        }
    };
    let ((parameters, result), Some((last, shown))) = (parts(descriptor), guesses.split_last())
    else {
        return false;
    };
    let agree_from = |first: usize| {
        let rest = parameters.get(first..first + shown.len());
        rest.is_some_and(|rest| shown.iter().zip(rest).all(|(guess, ty)| agrees(guess, ty)))
    };
    agrees(last, result)
        && match is_constructor {
            true => (0..=2).any(agree_from),
            false => parameters.len() == shown.len() && agree_from(0),
        }
}

/// The highest slot, counted from 0, that is read before any line stores into it.
fn highest_parameter(code: &Code) -> Option<usize> {
    let mut stored = HashSet::new();
    let read = code.instructions.iter().filter_map(|instruction| {
        let op = match (&instruction.opcode.form, &instruction.operand) {
            (Form::Plain(op), _) => op.clone(),
            (&Form::Slot(op, ty), &Operand::Slot(slot)) => op(ty, usize::from(slot) + 1),
            _ => return None,
        };
        match op {
            Op::Load(ty, slot) if !stored.contains(&slot) => return Some(slot + ty.words() - 2),
            Op::Store(_, slot) => _ = stored.insert(slot),
            _ => {}
        }
        None
    });
    read.max()
}
