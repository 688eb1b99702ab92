//! What is said about a listing that is wrong.

use expect_test::expect;
use highwater_program::{is_listing, limits, read};

use super::{lines, messages, method};

#[test]
fn java_source_is_told_what_to_do() {
    for source in [
        "class Fib {\n  static int fib(int n) {\n    return n;\n  }\n}",
        "/** A class. */\npublic class A\n{\n  int f()\n  {\n    return 1;\n  }\n}",
        "class A { int f() { return 1; } }",
        "import java.util.*;",
        "static int twice(int n) { return 2 * n; }",
        "record Point(int x, int y) {}",
    ] {
        let errors = read(source).diagnostics;
        assert!(!is_listing(source));
        assert!(matches!(&errors[..], [error] if error.hint.contains("javac")), "{source}");
    }
    assert!(read("/*\nclass A {\nCode:\n*/ void f() 0 {}").program.is_some());
}

#[test]
fn each_line_has_its_own_error() {
    let code = "0: ilaod_0|bipush 200|iload|iadd 1|iinc 0|goto end|ldc #7|ldc int x|newarray text\
        |invokestatic f|getstatic A.x:Q|multianewarray \"[[I\"|tableswitch {|1 2|return\
        |Exception table:|0 1|static int g(int)|Code:|return|void h(void);";
    expect![[r#"
        Error at `ilaod_0`: There is no instruction `ilaod_0`. Did you mean `iload_0`?
        Error at `200`: Expected a number from -128 to 127, but found `200`. `bipush` takes a byte, `sipush` a short, and `ldc // int 100000` any `int`.
        Error at ``: The line ends where the number of a slot should follow. Slots count from 0, as in `iload 4`.
        Error at `1`: Expected the end of the line, but found `1`. Each instruction has a line of its own. A comment starts with `//`.
        Error at ``: The line ends where a number from -32768 to 32767 should follow. `iinc 2, -1` takes 1 from slot 2.
        Error at `end`: Expected an offset, but found `end`. Name the number before an instruction's colon, as in `goto 12`.
        Error at ``: The line ends where a constant should follow. Write a constant as in `// int 100000`, `// double 0.5d` or `// String hi`.
        Error at `x`: Expected a number of type `int`, but found `x`. Write a constant as in `// int 100000`, `// double 0.5d` or `// String hi`.
        Error at `text`: Expected a primitive type, but found `text`. Write it as in `newarray int`. Arrays of objects take `anewarray`.
        Error at ``: The line ends where `:` and a descriptor should follow. Name a method and its descriptor, as in `// Method Maths.gcd:(II)I`.
        Error at `Q`: Expected a descriptor, but found `Q`. `I` is `int`, `J` is `long`, `[I` is `int[]` and `LNode;` is a `Node`. A method from two `int`s to `void` is `(II)V`.
        Error at `"[[I"`: Expected the number of lengths, but found `"[[I"`. Write it as in `multianewarray 2 // class "[[I"`.
        Error at `1`: Expected a case, but found `1`. A switch has lines like `1: 28` and `default: 40`, and ends with `}`.
        Error at `return`: Expected `}`, but found `return`. A switch ends with `}` on a line of its own.
        Error at ``: The line ends where an offset should follow. A row is like `0 4 7 Class java/lang/Exception`, or `0 4 7 any`.
        Error at ``: The line ends where `;` should follow. A method starts like `static int fib(int);`, and a field is like `int size;`.
        Error at `h`: The JVM has no such type. Only a result can be `void`. The JVM allows 255 words of parameters, and 255 dimensions.
    "#]].assert_eq(&messages(&method("int f(int)", code)));
}

#[test]
fn what_does_not_link() {
    let code = "1: goto 7|1: goto 1|2: return|ldc long 1|invokevirtual f:(I)I|invokestatic ff:(I)I\
        |getfield n:I|new \"[I\"|multianewarray 2 \"[I\"|lookupswitch {|1: 2|}\
        |Exception table:|2 2 2 any|static int n;|int f(int);|iconst_0|ireturn";
    let classes = "|class B extends C {|}|class C extends B {|}|class A {|}|class D {";
    expect![[r#"
        Error at `goto 7`: No instruction has the offset 7. Name the number before an instruction's colon. It is only a label.
        Error at `goto 1`: Two instructions have the offset 1. Offsets are only labels, so give one of them any other number.
        Error at `return`: This is not the kind of result that the method has. Use `ireturn`, or change the method's type.
        Error at `ldc long 1`: This constant has the wrong width. `ldc2_w` pushes a `long` or `double`, and `ldc` any other constant.
        Error at `invokevirtual f:(I)I`: `f` is static. Call it with `invokestatic`.
        Warning at `invokestatic ff:(I)I`: `A` has no method `ff:(I)I`. Did you mean `f`?
        Error at `getfield n:I`: `getfield` cannot be used on `n`. Static fields take `getstatic` and `putstatic`, and those of an object take `getfield` and `putfield`.
        Error at `new "[I"`: `new` cannot make an object of `int[]`. It needs a class that is not abstract, an interface or an array.
        Error at `multianewarray 2 "[I"`: `int[]` does not have 2 dimensions. Each `[` is one, so `"[[I"` takes up to two lengths.
        Error at `lookupswitch {`: This switch has no default. Add a line like `default: 40`.
        Error at `2 2 2 any`: This handler covers no instruction. It covers the lines from its first offset up to, but not with, its second.
        Error at `f`: There is already a method `f` of these types. Rename one of the two. If javap printed both, give it `-s`.
        Error at `C`: `C` is its own supertype. Follow its `extends` and `implements`: they lead back to it.
        Error at `A`: There is already a class `A`. Only the first is used. Remove or rename one of the two.
        Error at `D`: This class has no `}`. Put it on a line of its own, after the last method.
    "#]].assert_eq(&messages(&(method("int f(int)", code) + &lines(classes))));
}

#[test]
fn what_does_not_verify() {
    let all = ["iload_1|ireturn", "aload_0|iconst_0|baload|ireturn", "iconst_0", "", "iload 3000"];
    let all = all.map(|code| messages(&method("int f(int[])", code)));
    expect![[r#"
        Error at `iload_1`: Slot 1 is read, but nothing has been stored in it. Store a value in it first. Slots count from 0.
        Error at `baload`: `baload` needs an array of `byte`, but finds `int[]`. Its first letter names the type of the elements.
        Error at `iconst_0`: The code runs past its end. End it with a `return`, an `athrow` or a `goto`.
        Error at `f`: This method has no instructions. It needs at least a `return`.
        Error at `f`: This method needs too many slots. A method may have up to 2048 slots.
    "#]].assert_eq(&all.concat());
}

#[test]
fn limits_are_refused() {
    let chain = |at| format!("class C{at} extends C{} {{\n}}\n", at + 1);
    let wide = format!("void f({}long)", "long, ".repeat(200));
    for (text, message) in [
        (method("void f()", &"nop|".repeat(limits::INSTRUCTIONS + 1)), "too long"),
        (method("void f()", "return") + &" ".repeat(limits::LISTING_BYTES), "too long"),
        ((0..20_000).map(chain).collect(), "inherit too much"),
        (method(&wide, "return"), "no such type"),
    ] {
        assert!(messages(&text).contains(message), "{message}");
    }
}
