//! Turns a method's lines into instructions, one for one.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::labels::Labels;
use super::{Linker, Role};
use crate::LocalName;
use crate::listing::Parsed;
use crate::listing::opcodes::{Call, Form};
use crate::listing::syntax::{self, Case, Code, Entry, Operand};
use crate::scope::Declared;
use crate::{
    Constant, Diagnostic, Handler, Instruction, LINK_WORDS, Listed, Method, MethodId, ObjectId, Op,
    Raise, Source, Span, Switch, Type, limits,
};

fn error<T>(span: Span, message: impl Into<String>, hint: impl Into<String>) -> Parsed<T> {
    Err(Diagnostic::error(span, message, hint).into())
}

impl<'a> Linker<'a> {
    pub(super) fn lower(&mut self, id: MethodId) {
        let callee = self.callees[id.index()];
        let member = self.member(callee).filter(|_| callee.role == Role::Itself);
        let method = &mut self.program.methods[id.index()];
        method.failure = member.and_then(|member| member.failure.clone());
        let code = member.and_then(|member| member.code.as_ref());
        match code.filter(|_| method.failure.is_none()) {
            None if matches!(callee.role, Role::Virtual | Role::Known) => {}
            None => method.stand_for_missing(),
            Some(code) => {
                let (mut method, mut errors) = (method.clone(), Vec::new());
                if let Err(error) = self.lower_code(&mut method, callee.key.0, code, &mut errors) {
                    errors.push(*error);
                }
                if errors.is_empty() {
                    self.program.methods[id.index()] = method;
                } else {
                    self.fail(id, errors);
                }
            }
        }
    }

    fn lower_code(
        &mut self,
        method: &mut Method,
        class: ObjectId,
        code: &'a Code,
        errors: &mut Vec<Diagnostic>,
    ) -> Parsed<()> {
        let at = method.name_span;
        let Some(last) = code.instructions.last() else {
            return error(at, "This method has no instructions.", "It needs at least a `return`.");
        };
        if code.instructions.len() > limits::INSTRUCTIONS || code.handlers.len() > limits::HANDLERS
        {
            let (most, handlers) = (limits::INSTRUCTIONS, limits::HANDLERS);
            let hint = format!("It may have up to {most} instructions and {handlers} handlers.");
            return error(at, "This method is too long.", hint);
        }
        let labels = Labels::of(code);
        let lines =
            code.lines.iter().map(|&(line, label)| (labels.roughly(label..label).start, line));
        let lines: BTreeMap<_, _> = lines.collect();
        let is_written = method.source == Source::Written;
        let place = |span| if is_written { span } else { Span::default() };
        method.code.reserve_exact(code.instructions.len() + 1);
        for (pc, written) in code.instructions.iter().enumerate() {
            let op = self.op(written, method.result, class, &labels).unwrap_or_else(|error| {
                errors.push(*error);
                Op::Nothing
            });
            let line = lines.range(..=pc).next_back().map(|(_, &line)| line);
            let listed = Listed { mnemonic: written.opcode.mnemonic, offset: written.label, line };
            method.code.push(Instruction { op, span: place(written.span), listed: Some(listed) });
        }
        for handler in &code.handlers {
            match self.handler(handler, &labels) {
                Ok(handler) => method.handlers.push(handler),
                Err(error) => errors.push(*error),
            }
        }
        let names = code.variables.iter().map(|local| {
            let range = labels.roughly(local.start..local.start.saturating_add(local.length));
            let (slot, name) = (usize::from(local.slot) + 1, local.name.to_string());
            let declared = local.declared;
            LocalName { slot, range, name, is_boolean: declared == Declared::Boolean, declared }
        });
        method.local_names = names.collect();
        let used = method.code.iter().map(|instruction| match instruction.op {
            Op::Load(ty, slot) | Op::Store(ty, slot) => slot + ty.words() - 1,
            Op::Increment(slot, _) => slot,
            _ => 0,
        });
        method.locals = used.fold(code.locals.max(method.parameter_words()), usize::max);
        method.frame_bound = method.locals + code.stack + LINK_WORDS;
        if method.locals > limits::SLOTS {
            let hint = format!("A method may have up to {} slots.", limits::SLOTS);
            return error(at, "This method needs too many slots.", hint);
        }
        method.local_names.retain(|name| name.slot <= method.locals);
        method.code.push(Instruction {
            op: Op::Unwind,
            span: place(last.span.after()),
            listed: None,
        });
        if errors.is_empty() {
            super::sharing(&mut self.copies, |share| {
                super::subroutines::copy(method, code, share)
            })?;
        }
        Ok(())
    }

    fn handler(&mut self, written: &syntax::Handler, labels: &Labels) -> Parsed<Handler> {
        let ([from, to, target], span) = (written.labels, written.span);
        let range = labels.find(from, span)?..labels.find_end(to, span)?;
        if range.is_empty() {
            let hint = "It covers the lines from its first offset up to, but not with, its second.";
            return error(span, "This handler covers no instruction.", hint);
        }
        let class = match written.class.map(|index| &self.listing.pool[index as usize]) {
            Some(Entry::Class(name)) => self.class(name),
            _ => self.program.raised(Raise::Thrown),
        };
        Ok(Handler { range, target: labels.find(target, span)?, class })
    }

    fn op(
        &mut self,
        written: &'a syntax::Instruction,
        result: Option<Type>,
        class: ObjectId,
        labels: &Labels,
    ) -> Parsed<Op> {
        let (span, form) = (written.span, &written.opcode.form);
        Ok(match (form, &written.operand) {
            (Form::Plain(op), _) => op.clone(),
            (&Form::Return(ty), _) => return leave(ty, result, span),
            (Form::Push(_), &Operand::Number(k)) => {
                Op::Const(Type::Int, Constant::Integer(k.into()))
            }
            (&Form::Slot(op, ty), &Operand::Slot(slot)) => op(ty, usize::from(slot) + 1),
            (_, &Operand::Increment(slot, by)) => Op::Increment(usize::from(slot) + 1, by),
            (Form::Jump(op), &Operand::Label(label)) => op(labels.find(label, span)?),
            (&Form::Test(relation, ty, operands), &Operand::Label(label)) => {
                Op::Test { relation, ty, operands, target: labels.find(label, span)? }
            }
            // Its target is found when its subroutine is copied.
            (Form::Ret, _) => Op::Goto(0),
            (_, Operand::Cases(cases)) => Op::Switch(Arc::new(switch(cases, labels, span)?)),
            _ => return self.op_with_entry(written, class),
        })
    }

    fn op_with_entry(&mut self, written: &'a syntax::Instruction, class: ObjectId) -> Parsed<Op> {
        let (span, form) = (written.span, &written.opcode.form);
        let entry = self.entry(written).expect("every other operand is in the pool");
        let op = match (form, entry) {
            (&Form::Invoke(call), Entry::Method(it)) => {
                Op::Invoke(self.callee(call, it, class, span)?)
            }
            (_, Entry::Dynamic(it) | Entry::Method(it)) => {
                Op::Invoke(self.callee(Call::Dynamic, it, class, span)?)
            }
            (_, Entry::Constant(ty, value)) => {
                Op::Const(self.value_type(ty).unwrap_or(Type::Int), value.clone())
            }
            (_, Entry::Field(field)) => match (form, self.field(field)) {
                (&Form::Field { is_static, op }, Some((owner, is, at))) if is == is_static => {
                    op(owner, at)
                }
                _ => {
                    let message = format!(
                        "`{}` cannot be used on `{}`.",
                        written.opcode.mnemonic, field.name
                    );
                    let hint = "Static fields take `getstatic` and `putstatic`, and those of an object take `getfield` and `putfield`.";
                    return error(span, message, hint);
                }
            },
            (_, Entry::Class(name)) => return self.op_with_class(written, name),
        };
        let ty = match op {
            Op::Const(ty, _) => Some(ty),
            Op::Invoke(callee) => self.program[callee].result,
            _ => None,
        };
        if matches!(*form, Form::Constant { words } if ty.map(Type::words) != Some(words)) {
            let hint = "`ldc2_w` pushes a `long` or `double`, and `ldc` any other constant.";
            return error(span, "This constant has the wrong width.", hint);
        }
        Ok(op)
    }

    fn op_with_class(&mut self, written: &syntax::Instruction, name: &str) -> Parsed<Op> {
        let (id, span) = (self.class(name), written.span);
        let dimensions = name.bytes().take_while(|&byte| byte == b'[').count();
        Ok(match (&written.opcode.form, &written.operand) {
            (Form::Class(op), _) => op(id),
            (Form::New, _) if self.program[id].class.as_ref().is_some_and(|it| it.is_concrete) => {
                Op::New(id)
            }
            (Form::New, _) => {
                let message =
                    format!("`new` cannot make an object of `{}`.", self.program[id].name);
                return error(
                    span,
                    message,
                    "It needs a class that is not abstract, an interface or an array.",
                );
            }
            (Form::ReferenceArray, _) if dimensions > 0 => {
                Op::NewArray(self.class(&format!("[{name}")))
            }
            (Form::ReferenceArray, _) => Op::NewArray(self.class(&format!("[L{name};"))),
            (_, &Operand::Lengths(_, count)) if usize::from(count) > dimensions => {
                let message =
                    format!("`{}` does not have {count} dimensions.", self.program[id].name);
                return error(
                    span,
                    message,
                    "Each `[` is one, so `\"[[I\"` takes up to two lengths.",
                );
            }
            (_, &Operand::Lengths(_, count)) => Op::NewArrays(id, count.into()),
            _ => Op::NewArray(id),
        })
    }
}

fn leave(ty: Option<Type>, result: Option<Type>, span: Span) -> Parsed<Op> {
    let (wanted, mnemonic) = match result.map(Type::on_stack) {
        None => (None, "return"),
        ty @ Some(Type::Int) => (ty, "ireturn"),
        ty @ Some(Type::Long) => (ty, "lreturn"),
        ty @ Some(Type::Float) => (ty, "freturn"),
        ty @ Some(Type::Double) => (ty, "dreturn"),
        Some(_) => (Some(Type::Ref), "areturn"),
    };
    if ty == wanted {
        return Ok(Op::Return { implicit: false });
    }
    let hint = format!("Use `{mnemonic}`, or change the method's type.");
    let error =
        Diagnostic::error(span, "This is not the kind of result that the method has.", hint);
    Err(error.with_fix(span, mnemonic).into())
}

fn switch(cases: &[Case], labels: &Labels, span: Span) -> Parsed<Switch> {
    let mut targets = BTreeMap::new();
    for case in cases {
        if targets.insert(case.key, labels.find(case.label, case.span)?).is_some() {
            return error(case.span, "The switch already has this case.", "Remove one of the two.");
        }
    }
    let Some(default) = targets.remove(&None) else {
        return error(span, "This switch has no default.", "Add a line like `default: 40`.");
    };
    let cases = targets.into_iter().filter_map(|(key, target)| Some((key?, target))).collect();
    Ok(Switch { cases, default })
}
