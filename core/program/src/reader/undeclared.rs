//! Types that only `new` and `dispose` name. They need no declaration, so a misspelt one is no error.

use std::collections::BTreeMap;

use highwater_grammar::bytecode::{self as syntax, Block, Operand, Statement};

use crate::{Diagnostic, Name, limits, suggest};

/// The type after each `new` and `dispose`, in the order of the text.
pub(super) fn allocated(tree: &syntax::Program) -> Vec<&Name> {
    let mut names = Vec::new();
    tree.methods.iter().for_each(|method| collect(&method.body, &mut names));
    names
}

fn collect<'t>(block: &'t Block, names: &mut Vec<&'t Name>) {
    for statement in &block.statements {
        match statement {
            Statement::Instruction(instruction) => {
                if let ("new" | "dispose", Some((Operand::Named(ty), _))) =
                    (&*instruction.name.text, &instruction.operand)
                {
                    names.push(&ty.name);
                }
            }
            Statement::If { then, otherwise, .. } => {
                collect(then, names);
                otherwise.iter().for_each(|block| collect(block, names));
            }
            Statement::While { body, .. } => collect(body, names),
            Statement::Error => {}
        }
    }
}

/// A warning for each use of an undeclared type that is spelt nearly as a declared one is, or as
/// an earlier undeclared one but for its capitals.
pub(super) fn misspelt(tree: &syntax::Program, used: &[&Name]) -> Vec<Diagnostic> {
    let declared = || tree.objects.iter().map(|object| &*object.name.text);
    let (mut meanings, mut warnings) = (BTreeMap::<&str, Option<&str>>::new(), Vec::new());
    for name in used {
        let text = &*name.text;
        // Each new name is compared with every declaration, so only the first ones are.
        if !meanings.contains_key(text) && meanings.len() < limits::DIAGNOSTICS {
            let mut earlier = meanings.iter().filter(|it| it.1.is_none()).map(|it| *it.0);
            let meant = suggest::nearest(text, declared().filter(|it| !are_numbered(it, text)))
                .or_else(|| earlier.find(|it| it.eq_ignore_ascii_case(text) && text.len() > 1));
            meanings.insert(text, meant.filter(|_| declared().all(|it| it != text)));
        }
        if let Some(Some(meant)) = meanings.get(text) {
            let message = format!("`{name}` is not declared, so it is a new type of one word.");
            let warning =
                Diagnostic::warning(name.span, message, format!("Did you mean `{meant}`?"));
            warnings.push(warning.with_fix(name.span, *meant));
        }
    }
    warnings
}

/// Whether two names differ only in a final number, as `c1` and `c2` do on purpose.
fn are_numbered(one: &str, other: &str) -> bool {
    let [one, other] = [one, other].map(|name| name.trim_end_matches(|c: char| c.is_ascii_digit()));
    one == other
}
