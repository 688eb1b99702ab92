package unclosed;

interface Step { int next(int n); }

class Deep implements Step { public int next(int n) { return Open.down(n); } }

class Task implements Runnable { public void run() { Open.down(5); } }

final class Sealed { int next(int n) { return Open.down(n); } }

class Open {
    static int down(int n) { return n <= 0 ? 0 : 1 + down(n - 1); }

    // A lambda is a further receiver, which only missing code makes.
    // Open.any depth: 1 + depth(unclosed.Step.next) if s is not Deep; 13 if s is Deep
    static int any(Step s) { return s.next(10); }

    // Open.lambda depth: 14 + max(depth(dynamic unclosed.Open.next), depth(unclosed.Step.next))
    static int lambda() { return any(n -> down(100 * n)); }

    // Open.known depth: 14
    static int known() { return any(new Deep()); }

    // Open.ofTheJdk depth: 1 + depth(java.lang.Runnable.run) if r is not Task; 8 if r is Task
    static void ofTheJdk(Runnable r) { r.run(); }

    // Open.ofAFinalClass depth: 13
    static int ofAFinalClass(Sealed s) { return s.next(10); }

    // Open.tested depth: 1 if o = null; 12 if o ≠ null
    static int tested(Object o) { return o instanceof Step ? down(10) : 0; }

    // Open.untested depth: 12 if o = null ∨ o is not Deep; 1 if o ≠ null ∧ o is Deep
    static int untested(Object o) { return o instanceof Step ? 0 : down(10); }

    // Open.anArray depth: 1 if n < 0; 12 if n ≥ 0
    static int anArray(int n) { Object o = new int[n]; return o instanceof Cloneable ? down(10) : 0; }
}
