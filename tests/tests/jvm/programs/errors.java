package errors;

class Main {
    Main next;

    static void dive() { dive(); }

    // Main.probe steps?
    //   no bound found
    //   why: The run never ends unless the VM runs out of stack or memory, and this handler may catch that error. Bounds do not follow the VM’s own 
    //   help: End it by a test of its own.
    // Main.probe depth?
    //   unbounded
    static int probe() { try { dive(); } catch (StackOverflowError e) { return 1; } return 0; }

    // Main.outer steps?
    //   no bound found
    //   why: The run never ends unless the VM runs out of stack or memory, and this handler may catch that error. Bounds do not follow the VM’s own 
    //   help: End it by a test of its own.
    static int outer() { return any() + 1; }

    static int any() { try { dive(); } catch (Throwable e) { return 1; } return 0; }

    // Main.fill steps?
    //   no bound found
    //   why: The run never ends unless the VM runs out of stack or memory, and this handler may catch that error. Bounds do not follow the VM’s own 
    //   help: End it by a test of its own.
    // Main.fill heap-total?
    //   unbounded
    static int fill() {
        try { for (Main all = null; ; ) { Main one = new Main(); one.next = all; all = one; } } catch (OutOfMemoryError e) { return 1; }
    }

    // Main.passedOn steps?
    //   unbounded
    static void passedOn(int n) { try { dive(); } finally { n = 0; } }

    // Main.other steps?
    //   no bound found
    //   why: How deep the calls of `Main.dive` go has no limit that could be found.
    //   help: It may never end, or end for a reason that is not linear. If some inputs cannot occur, say so with the line `contract Main.dive requires …`. If you know the depth, say so with `measured_by`.
    static void other() { try { dive(); } catch (RuntimeException e) {} }
}
