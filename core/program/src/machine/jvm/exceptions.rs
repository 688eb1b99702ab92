//! Throwing and catching. An exception leaves one frame at a time, by its [`Op::Unwind`].
//!
//! [`Op::Unwind`]: crate::Op::Unwind

use crate::Raise;
use crate::machine::{Fault, Halt, Machine, Outcome, Value};

impl Machine<'_> {
    /// Throws an exception of the VM's own, which runs no constructor and costs nothing.
    pub(super) fn raise(&mut self, raise: Raise) -> Result<(), Halt> {
        let exception = self.provide(self.program.raised(raise))?;
        self.runtime.thrown_at = Some(self.place());
        self.catch(exception)
    }

    pub(super) fn throw(&mut self) -> Result<(), Halt> {
        let exception = self.pop_object()?;
        let throwable = self.program.raised(Raise::Thrown);
        if self.descends(self.class_of(exception), throwable) == Some(false) {
            return Err(Fault::WrongType.into());
        }
        self.runtime.thrown_at = Some(self.place());
        self.catch(exception)
    }

    pub(super) fn unwind(&mut self) -> Result<(), Halt> {
        let exception = self.pop_object()?;
        if self.is_in_initialiser() {
            return Err(Fault::Initialiser.into());
        }
        self.close_scope(Some(&Value::Ref(Some(exception))))?;
        if self.calls.len() == 1 {
            let class = self.program[self.class_of(exception)].name.clone();
            let (method, pc) = self.runtime.thrown_at.unwrap_or(self.place());
            let span = self.program[method].code[pc].span;
            return Err(Halt::Outcome(Outcome::Threw { class, method, pc, span }));
        }
        self.drop_calls(self.calls.len() - 1);
        self.catch(exception)
    }

    /// Goes to the running method's first handler for the exception, or else to its way out.
    fn catch(&mut self, exception: usize) -> Result<(), Halt> {
        let (program, call) = (self.program, self.calls[self.calls.len() - 1]);
        let method = &program[call.method];
        self.burn_words(method.handlers.len())?;
        let mut target = method.unwind();
        for handler in method.handlers.iter().filter(|handler| handler.range.contains(&call.pc)) {
            let catches_all = handler.class == program.raised(Raise::Thrown);
            if catches_all || self.is_instance(exception, handler.class)? {
                target = handler.target;
                break;
            }
        }
        self.values.truncate(call.first + method.locals);
        self.values.push(Value::Ref(Some(exception)));
        self.go_to(target);
        Ok(())
    }
}
