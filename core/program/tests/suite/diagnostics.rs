//! What the reader says about programs that are wrong.

use expect_test::{Expect, expect};
use highwater_program::{Diagnostic, limits, read};

fn check(text: &str, expected: Expect) {
    let reading = read(text);
    assert_eq!(reading.program.is_none(), reading.diagnostics.iter().any(Diagnostic::is_error));
    let show = |it: &Diagnostic| {
        let place = &text[it.span.start..it.span.end];
        format!("{:?} «{place}» {}\n    {}\n", it.severity, it.message, it.hint)
    };
    expected.assert_eq(&reading.diagnostics.iter().map(show).collect::<String>());
}

#[test]
fn syntax_errors_come_several_at_a_time() {
    let text = "
        int a(int) 1 { load<int 1; const<int> - ; invoke a(3); # }
        int b(int) 1 { if (x > 0) { const<int> 1; } else { const<int> 2; } }
        int c(int 1 { load<int> 1 }
        int d(int n) 1 requires n > { load<int> 1 }
        int e(int) 1 { load<int> 1; invoke c; add<bool> } }
        int f(int) 1 { load<float> 1; pop; load<int> 1 } /* ";
    check(
        text,
        expect![[r#"
        Error «1» Expected `>` here, but found `1`.
            An instruction looks like `load<int> 1;`, `add<int>;` or `invoke f;`.
        Error «;» Expected a number here, but found `;`.
            An instruction looks like `load<int> 1;`, `add<int>;` or `invoke f;`.
        Error «(» Expected `;` here, but found `(`.
            Instructions take their arguments from the stack: `load<int> 1; invoke f;`.
        Error «#» `#` has no meaning here.
            A comment starts with `//`.
        Error «(» Expected `{` here, but found `(`.
            `if` and `while` take their condition from the stack: `lt<int>; if { … } { … };`.
        Error «1» Expected `)` here, but found `1`.
            A method looks like `int f(int n) 1 { … }`, where 1 counts its parameters and locals.
        Error «{» Expected a number, a name or `(` here, but found `{`.
            A formula looks like `0 <= n < 10 and (exists k. n = 2k + 1)`.
        Error «add<bool>» `add` cannot be used like this.
            It works on one of `int`, `long`, `float` and `double`. Write it like `add<int>`.
        Error «}» This `}` closes nothing.
            Remove it, or look above for a block that ends too early.
        Error «load<float> 1» `load<float> 1` needs `float`, but finds `int`.
            Write `load<int> 1`, or look at the slot's number.
        Error «/*» This comment is never closed.
            End it with `*/`.
    "#]],
    );
}

#[test]
fn instructions_have_their_forms() {
    let text = "
        int length(int count) 2 {
          laod<int> 1; iload_1; load 1; load<int>; load<itn> 1; load<int> cuont; load<int> 0;
          load<int> 3; load<long> 2; add<int> 1; const<int> 1.5; const<bool> 2; and<int>;
          invoke lenght; invoke other; new int; const<void> 0; return<bool>
        }
        void length(int x, int x) 2 { }
        void few(long) 1 { }";
    check(
        text,
        expect![[r#"
        Error «laod» There is no instruction `laod`.
            Did you mean `load`?
        Error «iload_1» There is no instruction `iload_1`.
            Did you mean `load<int> 2`? Slots count from 1 here.
        Error «load» `load` needs a type.
            Write it like `load<int> 1`.
        Error «load<int>» `load` needs an operand.
            Write it like `load<int> 1`.
        Error «itn» There is no type `itn`.
            Did you mean `int`?
        Error «cuont» There is no parameter `cuont`.
            Did you mean `count`?
        Error «0» There is no such slot.
            Slots count from 1, starting with the first parameter.
        Error «3» This slot is out of range: `length` has 2 slots.
            Raise the number after the parameters of `length` to 3.
        Error «2» This value takes two slots: `length` has 2 slots.
            Raise the number after the parameters of `length` to 3.
        Error «1» `add` takes no operand.
            It works on values from the stack. Push them first, with `const` or `load`.
        Error «1.5» This is not a constant of type `int`.
            Write a whole number. To push a variable, use `load`.
        Error «2» This is not a constant of type `bool`.
            Write `true` or `false`.
        Error «and<int>» `and` cannot be used like this.
            It works on `bool` only. Write it like `and`.
        Error «lenght» There is no method `lenght`.
            Did you mean `length`?
        Error «other» There is no method `other`.
            Every method that is called must be declared in the same text.
        Error «new int» `new` cannot be used like this.
            It takes the name of an object type. Arrays come from `newarray`. Write it like `new c`.
        Error «void» There are no values of type `void`.
            `void` can only be the result of a method. For no parameters write `()`.
        Error «return<bool>» `return` cannot be used like this.
            A type after it must be the method's result type. Write it like `return`.
        Error «length» There is already a method `length`.
            `invoke` finds a method by its name alone, so rename one of the two.
        Error «x» The parameter `x` is there twice.
            Rename or remove one of the two.
        Error «1» This is too few slots: the parameters alone take 2.
            The number after the parameters counts the words for parameters and locals. A `long` or `double` takes two.
    "#]],
    );
}

#[test]
fn frames_are_checked() {
    let text = "
        int a(int) 2 { load<int> 2; const<float> 1; add<int> }
        int b(int) 1 { invoke b }
        int c(int) 1 { add<int> }
        int d(int) 1 { }
        void e(int) 1 { load<int> 1 }
        void f(bool) 1 { load<bool> 1; if { const<int> 1 } { }; pop }
        void g(bool) 1 { load<bool> 1; if { const<int> 1 } { const<float> 1 }; pop }
        void h(bool) 1 { load<bool> 1; while { } }
        void i(bool) 1 { load<bool> 1; while { load<bool> 1; dup } }
        int j(bool) 2 { load<bool> 1; if { const<int> 1; store<int> 2 }; load<int> 2 }
        int k(long) 2 { load<int> 2; if { }; const<bool> true }
        int l(int) 1 { load<int> 1; invokeTail l; mns<int> }
        int m(int) 1 { load<int> 1; store<int> 1; store<int> 1 }
        void n(bool) 1 { load<bool> 1; while { load<bool> 1; const<int> 0; store<int> 1 } }
        long o(long) 2 { const<int> 0; store<int> 2; load<long> 1 }";
    check(
        text,
        expect![[r#"
            Error «load<int> 2» Slot 2 is read, but nothing has been stored in it.
                Give it a value first, with `const` and `store`. Slots count from 1.
            Error «add<int>» `add<int>` needs `int`, but finds `float`.
                `convert<float, int>` turns one into the other.
            Error «invoke b» `invoke b` finds the operand stack empty.
                Push the arguments of `int b(int π1)` first, from left to right.
            Error «add<int>» `add<int>` finds the operand stack empty.
                Push its two operands first, with `load` or `const`.
            Error «}» The end of `d` needs a result, but the operand stack is empty.
                Push a result of the declared type last, or change that type.
            Error «}» `e` ends with 1 word too many on the operand stack.
                A `void` method leaves nothing. Use `pop`, or give it a result type.
            Error «}» This branch leaves nothing on the operand stack, but the other leaves 1 word.
                Both blocks of an `if` must end at the same height. Push what is missing, or `pop`.
            Error «pop» `pop` takes a value whose type depends on the path.
                Both blocks of an `if` must leave values of the same types.
            Error «}» The end of the loop needs a condition, but the operand stack is empty.
                The body must end by pushing the `bool` that decides whether it runs again.
            Error «}» The loop starts with nothing on the operand stack, but repeats with 1 word.
                The body must leave the stack as it found it, with only the next condition on top.
            Error «load<int> 2» Slot 2 does not hold a value of one type on every path to here.
                Store into it before the `if` or `while`, or on each path with the same type.
            Error «load<int> 2» Slot 2 is the second half of the value in slot 1.
                A `long` or `double` takes two slots, and is named by the first.
            Error «if» `if` needs `bool`, but finds `int`.
                Push a `bool` first, with a comparison such as `lt<int>`.
            Error «}» The end of `k` needs `int`, but finds `bool`.
                Push a result of the declared type last, or change that type.
            Error «invokeTail l» This call is not in tail position.
                `invokeTail` gives up the caller's frame, so the caller must have nothing left to do but pass on the result. Use `invoke` here.
            Error «store<int> 1» `store<int> 1` finds the operand stack empty.
                Push its operand first, with `load` or `const`.
            Error «load<bool> 1» Slot 1 does not hold a value of one type on every path to here.
                Store into it before the `if` or `while`, or on each path with the same type.
            Error «load<long> 1» Slot 1 does not hold a value of one type on every path to here.
                Store into it before the `if` or `while`, or on each path with the same type.
        "#]],
    );
}

#[test]
fn a_good_program_may_have_notes_and_warnings() {
    let text = "int f(int) 1 { const<int> 1; add<int>; load<int> 1; return; const<int> 2; pop }
                int g(int) 1 { load<int> 1; invokeTail f; return }";
    check(
        text,
        expect![[r#"
        Note «add<int>» `add<int>` changes slot 1 in place.
            The operand stack is a value short, so the last local is used and replaced by the result. If that was not meant, a `load` is missing.
        Warning «const<int> 2; pop» This code is never reached.
            Every path returns before it. It counts toward no bound.
    "#]],
    );
}

#[test]
fn objects_and_arrays_are_checked() {
    let declarations = "
        object A { int x; int x; B y }
        object A { }
        object int { }
        object L<n, m> where n = 1 + nxt.n, k = 0 { L next }
        object M<n, m> where n = 1 - next.n, m = val.n { M next; int val }";
    check(
        declarations,
        expect![[r#"
            Error «x» The field `x` is there twice.
                Rename or remove one of the two.
            Error «B» There is no type `B`.
                The types are `int`, `bool`, `long`, `float`, `double`, `ref`, arrays such as `int[]`, and those declared with `object`.
            Error «A» The fields of `A` are already declared.
                Rename or remove one of the two.
            Error «int» `int` already has a meaning as a type.
                Choose another name.
            Error «m» The size `m` has no equation.
                Give it one, such as `where m = 1 + next.m`.
            Error «nxt» There is no field `nxt`.
                Did you mean `next`?
            Error «k» There is no size property `k`.
                Use one that `L` has, such as `n`.
            Error «- next.n» This cannot be part of a size.
                Use numbers from 0 to 4294967295, the sizes of fields (`left.s`), `+`, `min`, `max` and products with a number.
            Error «n» There is no size property `n`.
                `int` has none. Arrays and types like `object List<n>` do.
        "#]],
    );
    let uses = "
        object Node { int val; Node next }
        void a(ref r, Node n) 2 { load<ref> n; load<ref> r; putfield Node.next }
        void b() 0 { new c; dispose Node }
        void c(Node n) 1 { load<ref> n; getfield Node.vla; getfield n.val }
        int d(float[] a) 1 { load<ref> a; const<int> 0; aload<int> }
        int e(ref a) 1 { load<ref> a; arraylength }
        void f(Node[] a) 1 { load<ref> a; const<int> 0; new c; astore<ref> }";
    check(
        uses,
        expect![[r#"
            Error «putfield Node.next» `putfield Node.next` needs `Node`, but finds `ref`.
                A `ref` may be anything. Declare it as `Node` where it comes from.
            Error «dispose Node» `dispose Node` needs `Node`, but finds `c`.
                Push an object of the type that it names first.
            Error «vla» There is no field `vla`.
                Did you mean `val`?
            Error «n» There is no object type `n`.
                A field is named by its type, as in `Node.next`. Push the object first.
            Error «aload<int>» `aload<int>` needs an array of `int`, but finds `float[]`.
                Push the array first, and declare it with its type, such as `int[]`.
            Error «arraylength» `arraylength` needs an array, but finds `ref`.
                Push the array first, and declare it with its type, such as `int[]`.
            Error «astore<ref>» `astore<ref>` needs `Node`, but finds `c`.
                Push the array, then the index, then the value.
        "#]],
    );
}

#[test]
fn requires_is_linear_in_the_parameters() {
    let text = "void f(int n, float x, int[] a) 3
        requires m > 0 and n * n > 0 and x > 0 and a > 0 and a.lenght > 0 and n % n = 0 and g(n) { }";
    check(
        text,
        expect![[r#"
        Error «m» There is no parameter `m`.
            Name it in the method's head, as in `f(int n)`. Other slots go by number.
        Error «n * n» This product is not linear.
            One side must be a number. Give each variable a range of its own.
        Error «x» `x` is not an integer.
            Formulae are about integers, booleans and sizes.
        Error «a» `a` is not an integer.
            Use one of its sizes, such as `a.length`.
        Error «lenght» There is no size property `lenght`.
            Did you mean `length`?
        Error «n» A divisor must be a positive number.
            Linear arithmetic divides by 1, 2, 3 and so on.
        Error «g» `requires` cannot call anything.
            It can compare the parameters, as in `requires 0 <= n <= 10`.
    "#]],
    );
}

#[test]
fn fixes_mend_the_program() {
    let mut text = "
        int twice(int n) {
          load n
          dupp
          add<int> invokeTail twise;
          mns<int>
        void g() 0 { } }"
        .to_owned();
    let mut fixes = 0;
    while let Some(first) = read(&text).diagnostics.into_iter().next() {
        let fix = first.fix.unwrap_or_else(|| panic!("{text}\n{}", first.message));
        text.replace_range(fix.span.start..fix.span.end, &fix.replacement);
        fixes += 1;
        assert!(fixes < 20, "{text}");
    }
    expect![[r#"

                int twice(int n) 1 {
                  load<int> n;
                  dup;
                  add<int>; invoke twice;
                  mns<int>
        }
                void g() 0 { } "#]]
    .assert_eq(&text);
}

#[test]
fn limits_are_met_and_then_refused() {
    let first = |text: String| read(&text).diagnostics.first().map(|it| it.message.clone());
    let nested = |n: usize| {
        format!("void f() 0 {{ {} {} }}", "const<bool> 1; if {".repeat(n - 1), "}".repeat(n - 1))
    };
    let slots = |n: usize| format!("void f() {n} {{ const<int> 0; store<int> {n} }}");
    let high = |n: usize| format!("void f() 0 {{ const<int> 0; {} return }}", "dup;".repeat(n - 1));
    let array = |n: usize| format!("void f(int{}) 1 {{ }}", "[]".repeat(n));
    let long = |n: usize| " ".repeat(n);
    let name = |n: usize| format!("void {}() 0 {{ }}", "é".repeat(n));
    let fields = |n: usize| {
        format!("object c {{ {} }}", String::from_iter((0..n).map(|i| format!("int f{i};"))))
    };
    let cases = [
        (nested as fn(usize) -> String, limits::NESTING, "This block lies too deep."),
        (slots, limits::SLOTS, "This method needs too many slots."),
        (high, limits::FRAME_WORDS, "The operand stack grows too high here."),
        (array, limits::DIMENSIONS, "This type has too many dimensions."),
        (name, limits::NAME, "This name is too long."),
        (fields, limits::MEMBERS, "This type has too many members."),
        (long, limits::TEXT_BYTES, "This text is too long."),
    ];
    for (text, limit, message) in cases {
        assert_eq!(first(text(limit)), None);
        assert_eq!(first(text(limit + 1)).as_deref(), Some(message));
    }
    let many = format!("void f() 0 {{ {} }}", "oops;".repeat(10_000));
    assert_eq!(read(&many).diagnostics.len(), limits::DIAGNOSTICS);
}

#[test]
fn types_that_settle_too_slowly_are_refused() {
    // Each pass over the loop carries the type `c` one slot further down.
    let relay = |slots: usize| {
        let clear =
            String::from_iter((1..=slots).map(|i| format!("const<ref> null; store<ref> {i};")));
        let shift =
            String::from_iter((1..slots).map(|i| format!("load<ref> {}; store<ref> {i};", i + 1)));
        let body = format!("{shift} new c; store<ref> {slots}; const<bool> true");
        read(&format!("void f() {slots} {{ {clear} const<bool> true; while {{ {body} }} }}"))
    };
    assert!(relay(100).program.is_some());
    assert!(relay(limits::SLOTS).diagnostics[0].message.ends_with("take too long to work out."));
}
