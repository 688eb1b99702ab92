//! Gives methods their contracts (Kersten et al. 2012, §4.1).

use std::collections::{HashMap, HashSet};

use super::Linker;
use crate::clauses::Check;
use crate::formula::TermKind;
use crate::listing::Parsed;
use crate::listing::contract::{Written, parse};
use crate::{Diagnostic, Method, MethodId, Name, Severity, Source, Span, limits, suggest};

impl Linker<'_> {
    /// The user's come first, and take the place of the built-in ones.
    pub(super) fn apply_contracts(&mut self) {
        let mut named: HashMap<String, Vec<MethodId>> = HashMap::new();
        for ((id, method), callee) in self.program.methods().zip(&self.callees) {
            let (class, name, descriptor) = callee.key;
            let short = method.name.strip_suffix(descriptor).unwrap_or(&method.name);
            let mut names = vec![method.name.clone(), format!("{short}{descriptor}")];
            names.dedup();
            if let (Some(element), "clone") = (self.program[class].element, name) {
                names.push(format!("array{}.clone{descriptor}", element.words()));
            }
            names.into_iter().for_each(|name| named.entry(name).or_default().push(id));
        }
        let has_failures = self.program.methods.iter().any(|method| method.failure.is_some());
        let mut done = HashSet::new();
        for &(source, line) in &self.listing.contracts {
            let outcome = parse(line).and_then(|written| {
                let ids = named.get(&written.method.text).map_or(&[][..], Vec::as_slice);
                if source == Source::BuiltIn {
                    let fresh = ids.iter().filter(|id| !done.contains(*id));
                    fresh.for_each(|&id| self.apply_built_in(id, &written));
                    return Ok(());
                }
                let Some(&id) = ids.first() else {
                    // The method may be one that only a failed one calls.
                    return if has_failures {
                        Ok(())
                    } else {
                        Err(self.no_method(&written.method))
                    };
                };
                if !done.insert(id) {
                    let message = format!("`{}` already has a contract.", written.method);
                    let hint = "Put all the clauses in one line, with commas between them.";
                    return Err(Diagnostic::error(written.method.span, message, hint).into());
                }
                self.apply(id, &written)
            });
            self.diagnostics.extend(outcome.err().map(|error| *error));
        }
        self.find_leaves();
    }

    /// A call with one frame calls nothing. But a virtual call's frame may be that of a written
    /// method which overrides the missing one.
    fn find_leaves(&mut self) {
        let methods = self.program.methods.iter().zip(&self.callees);
        let overriders = methods.filter(|(method, _)| method.is_written() && method.has_receiver);
        let overriders: HashSet<_> = overriders.map(|(_, it)| (it.key.1, it.key.2)).collect();
        for (method, callee) in self.program.methods.iter_mut().zip(&self.callees) {
            let Some(contract) = &method.contract else { continue };
            let depth = contract.depth.as_ref().map(|depth| &depth.kind);
            let is_flat = matches!(depth, Some(TermKind::Number(frames)) if frames.bits() <= 1);
            let (_, name, descriptor) = callee.key;
            let may_be_written =
                method.has_receiver && name != "<init>" && overriders.contains(&(name, descriptor));
            method.is_leaf = contract.span.is_none() || is_flat && !may_be_written;
        }
    }

    /// It may not fit, where the text has its own version of the class.
    fn apply_built_in(&mut self, id: MethodId, written: &Written) {
        let reported = self.diagnostics.len();
        if self.program[id].source == Source::Missing && self.program[id].failure.is_none() {
            _ = self.apply(id, written);
            self.diagnostics.truncate(reported);
            self.program.methods[id.index()].contract.iter_mut().for_each(|it| it.span = None);
        }
    }

    fn apply(&mut self, id: MethodId, written: &Written) -> Parsed<()> {
        let (name, mut method) = (&written.method, self.program[id].clone());
        if let Some(dispatch) = method.dispatch() {
            let message = format!("`{name}` only stands for the methods that the call may reach.");
            let hint = format!("Did you mean `{}`?", self.program[dispatch.otherwise].name);
            return Err(Diagnostic::error(name.span, message, hint).into());
        }
        if let Some(span) = written.promise.filter(|_| method.is_written()) {
            let message = format!(
                "`{name}` has code, so its contract can only have `requires` and `measured_by`."
            );
            let hint = "To promise its cost instead, remove its code and mark it `native`.";
            return Err(Diagnostic::error(span, message, hint).into());
        }
        if let Some((names, span)) = &written.parameters {
            rename(&mut method, names, *span)?;
        }
        let (contract, reported) = (&written.contract, self.diagnostics.len());
        let mut check = Check::new(&self.program, &method, self.diagnostics);
        written.requires.iter().for_each(|requires| check.formula(requires));
        let amounts = [&contract.stack, &contract.depth, &contract.heap, &contract.steps];
        for term in amounts.into_iter().chain([&written.measured_by]) {
            term.iter().for_each(|term| _ = check.varies(term));
        }
        contract.ensures.iter().for_each(|ensures| check.postcondition(ensures));
        if self.diagnostics.len() > reported {
            return Ok(());
        }
        method.requires.clone_from(&written.requires);
        method.measured_by.clone_from(&written.measured_by);
        if written.promise.is_some() {
            method.stand_for_missing();
            method.contract = Some(Box::new(contract.clone()));
        }
        self.program.methods[id.index()] = method;
        Ok(())
    }

    /// Only a warning, as one file of contracts may serve many programs.
    fn no_method(&self, name: &Name) -> Box<Diagnostic> {
        let is_shown = self.diagnostics.len() < limits::DIAGNOSTICS;
        let methods = self.program.methods.iter().take_while(|_| is_shown);
        let known = methods.filter(|it| it.dispatch().is_none()).map(|it| &*it.name);
        // An overloaded method without its descriptor, or a class without its package.
        let longer = known.clone().find(|known| {
            let short = known.split('(').next().unwrap_or(known);
            let before = short.strip_suffix(&name.text).or(known.strip_suffix(&name.text));
            before.is_some_and(|before| before.is_empty() || before.ends_with(['.', ' ']))
        });
        let hint = "This contract is not used. Name a method as the bound's unknown does.";
        let mut warning = suggest::unknown("method", name, known, hint);
        if let Some(meant) = longer {
            warning.hint = format!("Did you mean `{meant}`?");
            warning = warning.with_fix(name.span, meant);
        }
        Diagnostic { severity: Severity::Warning, ..warning }.into()
    }
}

/// `this` may be left out.
fn rename(method: &mut Method, names: &[Name], span: Span) -> Parsed<()> {
    let skipped = method.has_receiver && names.len() + 1 == method.parameters.len();
    let parameters = &mut method.parameters[usize::from(skipped)..];
    if names.len() != parameters.len() {
        let known: Vec<_> = parameters.iter().map(|parameter| &*parameter.name).collect();
        let list = format!("({})", known.join(", "));
        let message = format!("These are not as many as the parameters of `{}`.", method.name);
        let hint = format!("Name each of `{list}`, or leave the list out.");
        return Err(Diagnostic::error(span, message, hint).with_fix(span, list).into());
    }
    for (position, (parameter, name)) in parameters.iter_mut().zip(names).enumerate() {
        let is_repeated = names[..position].iter().any(|earlier| earlier.text == name.text);
        if is_repeated || skipped && name.text == "this" {
            let message = format!("There is already a parameter `{name}`.");
            return Err(Diagnostic::error(name.span, message, "Choose another name.").into());
        }
        parameter.name.clone_from(&name.text);
    }
    Ok(())
}
