//! Calls in tail position, whose frame can replace the caller's (Chin et al. 2008, SS-INVOKE-TAIL).

use crate::{Diagnostic, Method, Op, Pc, Program, Type};

impl Program {
    /// This program with every `invoke` in tail position made an `invokeTail`. Positions, spans and
    /// frame bounds stay the same.
    pub fn with_tail_calls(&self) -> Self {
        let mut program = self.clone();
        for method in program.methods.iter_mut().filter(|method| !method.is_stand_in()) {
            for pc in 0..method.code.len() {
                if let Op::Invoke(callee) = method.code[pc].op
                    && is_tail_position(method, pc, &self[callee])
                {
                    method.code[pc].op = Op::InvokeTail(callee);
                }
            }
            forget_unreachable(method);
        }
        program
    }
}

/// Reports each `invokeTail` after which its method still has something to do.
pub(crate) fn check(program: &Program, method: &Method, diagnostics: &mut Vec<Diagnostic>) {
    for (pc, instruction) in method.code.iter().enumerate() {
        if let Op::InvokeTail(callee) = instruction.op
            && !is_tail_position(method, pc, &program[callee])
        {
            let callee = &program[callee].name;
            let message = "This call is not in tail position.";
            let hint = "`invokeTail` gives up the caller's frame, so the caller must have nothing \
                        left to do but pass on the result. Use `invoke` here.";
            let error = Diagnostic::error(instruction.span, message, hint);
            diagnostics.push(error.with_fix(instruction.span, format!("invoke {callee}")));
        }
    }
}

/// Drops the frames after each `invokeTail`. They were needed to check the type of its result.
pub(crate) fn forget_unreachable(method: &mut Method) {
    let reachable = method.reachable(Method::successors);
    for ((point, reached), instruction) in method.points.iter_mut().zip(reachable).zip(&method.code)
    {
        point.take_if(|_| !reached && instruction.op != Op::Unwind);
    }
}

fn is_tail_position(method: &Method, call: Pc, callee: &Method) -> bool {
    let mut next = call + 1;
    // Only forward, as a `goto` may lead to itself.
    while let Op::Jump { target, .. } | Op::Goto(target) = method.code[next].op
        && target > next
    {
        next = target;
    }
    matches!(method.code[next].op, Op::Return { .. })
        && callee.result.is_some() == method.result.is_some()
        && (callee.result == method.result || !matches!(method.result, Some(Type::Small(_))))
        && !method.handlers.iter().any(|handler| handler.range.contains(&call))
}
