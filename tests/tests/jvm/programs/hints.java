package hints;

// contract hints.Lib.note stack 9 // It has a contract already.
// contract hints.Lib.check(n) requires n >= 0

import java.util.*;

class Node { Node next; }

class Lib {
    static void log() {}
    static void note() {}
    static void check(int n) {}
    static boolean test(Node p) { return true; }
    static int less(int n) { return n - 1; }
    static int count() { return 0; }
    static Node next(Node p) { return p.next; }
}

class Main {
    int size;

    // The last call is too late to matter.
    // Main.logged steps?
    //   5 + cost(Lib.log) + cost(Lib.count) if p = null; no bound found if p ≠ null
    //   why: The bound depends on a field, and `Lib.log` may change any, since its code is missing.
    //   help: With `contract Lib.log pure` there is a bound. Promise that if it is true, or open the missing class too.
    //   assumes: Classes are initialised already
    static void logged(Node p) { for (; p != null; p = p.next) Lib.log(); Lib.count(); }

    // Main.filtered depth?
    //   1 if p = null; no bound found if p ≠ null
    //   why: The bound depends on a field, and `Lib.test` may change any, since its code is missing.
    //   help: With `contract Lib.test pure` there is a bound. Promise that if it is true, or open the missing class too.
    //   assumes: Classes are initialised already
    static int filtered(Node p) { return p == null || !Lib.test(p) ? 0 : 1 + filtered(p.next); }

    // Main.field steps?
    //   7 if this.size ≤ 0; no bound found if this.size ≥ 1
    //   why: The bound depends on a field, and `Lib.log` may change any, since its code is missing.
    //   help: With `contract Lib.log pure` there is a bound. Promise that if it is true, or open the missing class too.
    //   assumes: Classes are initialised already
    void field() { for (int i = 0; i < size; i++) Lib.log(); }

    // Main.sized steps?
    //   no bound found
    //   why: What the loop in `Main.sized` needs depends on what `java.util.List.size` returns, whose code is missing.
    //   help: With `contract java.util.List.size ensures result <= 100` there is a bound. Promise that if it is true, or open the missing class too.
    //   assumes: Classes are initialised already
    //   assumes: No other class extends or implements the classes that are loaded.
    static void sized(List<Node> all) { for (int i = 0; i < all.size(); i++) Lib.log(); }

    // Main.shrinking depth?
    //   1 if n ≤ 0; no bound found if n ≥ 1
    //   why: How deep the calls of `Main.shrinking` go depends on what `Lib.less` returns, whose code is missing.
    //   help: With `contract Lib.less ensures result < arg0` there is a bound. Promise that if it is true, or open the missing class too.
    //   assumes: Classes are initialised already
    static int shrinking(int n) { return n <= 0 ? 0 : 1 + shrinking(Lib.less(n)); }

    // Main.both steps?
    //   3 if p = null; no bound found if p ≠ null
    //   why: What the loop in `Main.both` needs depends on what `Lib.next` returns, whose code is missing.
    //   help: With `contract Lib.log pure` and `contract Lib.next ensures result.path < arg0.path` there is a bound. Promise that if it is true, or open the missing class too.
    //   assumes: Classes are initialised already
    static void both(Node p) { while (p != null) { Lib.log(); p = Lib.next(p); } }

    // Main.nested steps?
    //   no bound found
    //   why: What the loop in `Main.nested` needs depends on what `Lib.count` returns, whose code is missing.
    //   help: With `contract Lib.count ensures result <= 100` and `contract java.util.List.size ensures result <= 100` there is a bound. Promise that if it is true, or open the missing class too.
    //   assumes: Classes are initialised already
    //   assumes: No other class extends or implements the classes that are loaded.
    static void nested(List<Node> all) {
        for (int i = 0; i < all.size(); i++) for (int j = 0; j < Lib.count(); j++) Lib.log();
    }

    // Main.promised steps?
    //   3 if p = null; no bound found if p ≠ null
    //   why: The bound depends on a field, and `Lib.note` may change any, since its code is missing.
    //   help: With `pure` in the contract of `Lib.note` there is a bound. Promise that if it is true, or open the missing class too.
    //   assumes: Classes are initialised already
    static void promised(Node p) { for (; p != null; p = p.next) Lib.note(); }

    // Main.required steps?
    //   3 if p = null; no bound found if p ≠ null
    //   why: The bound depends on a field, and `Lib.check` may change any, since its code is missing.
    //   help: With `pure` in the contract of `Lib.check` there is a bound. Promise that if it is true, or open the missing class too.
    //   assumes: Classes are initialised already
    static void required(Node p) { for (; p != null; p = p.next) Lib.check(1); }

    // Main.iterated steps?
    //   no bound found
    //   why: What the loop in `Main.iterated` needs depends on what `java.util.Iterator.hasNext` returns, whose code is missing.
    //   help: No contract that was tried gives a bound. Count the rounds against a limit of your own, or open its class too.
    //   assumes: Classes are initialised already
    //   assumes: No other class extends or implements the classes that are loaded.
    static void iterated(Iterator<Node> all) { while (all.hasNext()) all.next(); }

    // Main.growing steps?
    //   3 if p = null; no bound found if p ≠ null
    //   why: What the loop in `Main.growing` needs depends on a size that this write may change, as other references may lead to its object.
    //   help: Make new objects in place of changing those that exist. Or count down an integer parameter too, and stop at 0.
    //   assumes: Classes are initialised already
    static void growing(Node p) { for (; p != null; p = p.next) { Lib.log(); p.next = new Node(); } }
}
