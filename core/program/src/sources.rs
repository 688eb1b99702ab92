//! Tells whether a file of Java source is the one that a listing was compiled from.
//!
//! Nothing is compiled here. Each instruction has a line, and the statement on that line must have
//! what the instruction needs: the name of what it calls or sets, a condition, or `return`. So an
//! edit that moves lines is noticed, and one that only changes a number or an operator is not.

use crate::{Method, Op, Pc, Program};

/// What javac calls by itself, for boxing, `for`, `switch`, `assert`, `try` and `+`.
const UNWRITTEN: &str = "iterator hasNext next valueOf append toString requireNonNull getClass \
    close addSuppressed ordinal hashCode equals clone values desiredAssertionStatus forName \
    getMessage initCause";

/// The words in the header of a type. The methods that javac adds have its line.
const TYPES: [&str; 4] = ["class", "enum", "interface", "record"];

/// What javac makes a test of. A `}` may close a resource.
const CHOICES: [&str; 7] = ["if", "for", "while", "switch", "case", "assert", "instanceof"];
const TESTS: [&str; 8] = ["?", "<", ">", "==", "!", "&&", "||", "}"];

/// A statement is followed over no more lines than this, each way.
const LONGEST_STATEMENT: usize = 64;

impl Program {
    /// The first line, from 1, at which a source file does not fit the code that is said to come
    /// from a file of that name and package.
    pub fn first_misfit(&self, file: &str, source: &str) -> Option<u32> {
        let code = without_comments(source);
        let (lines, package) = (Vec::from_iter(code.lines()), package_of(&code));
        let is_own = |method: &&Method| {
            let Some(class) = method.class.map(|id| &self[id]) else { return false };
            class.class.as_ref().is_some_and(|it| it.file.as_deref() == Some(file))
                && class.name.rsplit_once('.').map_or("", |it| it.0) == package
        };
        // javac's own methods, such as `access$000`, have no source. A lambda's body has.
        let is_written = |method: &&Method| {
            let name = method.short_name();
            method.is_written() && (!name.contains('$') || name.starts_with("lambda$"))
        };
        let methods = self.methods.iter().filter(is_own).filter(is_written);
        let misfits = methods.flat_map(|method| {
            let listed = method.code.iter().enumerate();
            let placed = listed.filter_map(|(pc, it)| Some((pc, it.listed?.line?)));
            placed.filter(|&(pc, line)| !self.fits(method, pc, &lines, line as usize))
        });
        misfits.map(|(_, line)| line).min()
    }

    fn fits(&self, method: &Method, pc: Pc, lines: &[&str], line: usize) -> bool {
        let Some(at) = line.checked_sub(1).filter(|&at| at < lines.len()) else { return false };
        if lines[at].trim().is_empty() {
            return false;
        }
        let (own, statement) = (lines[at].trim(), statement(lines, at));
        let has =
            |word: &str| statement.iter().any(|it| it.split(|c| !in_name(c)).any(|it| it == word));
        let has_sign = |sign: &str| statement.iter().any(|line| line.contains(sign));
        // javac's own code has the line of a type's header, of a `try`, or of an expression's end.
        let is_header = TYPES.into_iter().any(has) || has("new") && own.ends_with('{');
        if is_header || has("try") || own.starts_with('}') && own.contains(';') {
            return true;
        }
        let names = |name: Option<&str>| name.is_none_or(|it| it.contains('$') || has(it));
        let is_initialiser = method.short_name().starts_with('<');
        match method.code[pc].op {
            Op::Invoke(callee) | Op::InvokeTail(callee) => {
                let name = self[callee].short_name();
                // A pattern calls a record's accessors.
                method.code[pc].listed.is_some_and(|it| it.mnemonic == "invokedynamic")
                    || name.starts_with('<')
                    || name.ends_with("Value")
                    || UNWRITTEN.split_whitespace().any(|it| it == name)
                    || self[callee].class.is_some_and(|it| self.is_record(it))
                    || names(Some(name))
            }
            Op::Increment(slot, _) => names(method.variable_name(slot, pc)),
            Op::Store(_, slot) => names(method.variable_name(slot, pc + 1)),
            Op::PutField(id, at) => is_initialiser || names(Some(&self[id].fields[at].name)),
            Op::Test { .. } => CHOICES.into_iter().any(has) || TESTS.into_iter().any(has_sign),
            Op::Return { .. } if !is_initialiser && !method.short_name().starts_with("lambda$") => {
                // A `return` within `try` or `switch` may have the line of the block's end.
                let may_end = method.result.is_none() || method.code[..pc].iter().any(is_jump);
                has("return") || may_end && own.contains('}')
            }
            _ => true,
        }
    }

    fn is_record(&self, id: crate::ObjectId) -> bool {
        let parent = self[id].class.as_ref().and_then(|class| class.parent);
        parent.is_some_and(|parent| self[parent].name == "java.lang.Record")
    }
}

fn is_jump(instruction: &crate::Instruction) -> bool {
    matches!(instruction.op, Op::Goto(_) | Op::Switch(_) | Op::Test { .. })
}

fn in_name(c: char) -> bool {
    c.is_alphanumeric() || "_$".contains(c)
}

/// The lines around one, as far as its statement may reach.
fn statement<'l>(lines: &'l [&'l str], at: usize) -> &'l [&'l str] {
    let ends = |line: &&str| line.trim_end().ends_with([';', '{', '}']);
    let before = lines[..at].iter().rev().take(LONGEST_STATEMENT).take_while(|it| !ends(it));
    let after =
        lines[at..lines.len() - 1].iter().take(LONGEST_STATEMENT).take_while(|it| !ends(it));
    &lines[at - before.count()..=at + after.count()]
}

fn package_of(code: &str) -> String {
    let first = code.split(';').next().unwrap_or_default();
    let mut words = first.split_whitespace().skip_while(|word| *word != "package");
    words.next().map(|_| words.collect()).unwrap_or_default()
}

/// With the same lines. A literal is kept as its quotes.
fn without_comments(source: &str) -> String {
    let (mut code, mut rest) = (String::new(), source);
    while let Some(start) = rest.find(['/', '"', '\'']) {
        code += &rest[..start];
        rest = &rest[start..];
        let pairs = [("//", "\n"), ("/*", "*/"), ("\"\"\"", "\"\"\""), ("\"", "\""), ("'", "'")];
        let (open, close) =
            pairs.into_iter().find(|it| rest.starts_with(it.0)).unwrap_or(("/", ""));
        let (is_literal, mut end) = (open == close, open.len());
        while end < rest.len() && !rest.as_bytes()[end..].starts_with(close.as_bytes()) {
            end += if is_literal && rest.as_bytes()[end] == b'\\' { 2 } else { 1 };
        }
        let (skipped, after) = rest.split_at((end + close.len()).min(rest.len()));
        let mark = if is_literal || close.is_empty() { open } else { "" };
        code.extend([mark].into_iter().chain(skipped.matches('\n').map(|_| "\n")));
        code += if is_literal { close } else { "" };
        rest = after;
    }
    code + rest
}
