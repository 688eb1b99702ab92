package handlers;

class Oops extends RuntimeException {}

class Worse extends Oops {}

class Cell { int value; }

class Handlers {
    static int down(int n) { return n <= 0 ? 0 : 1 + down(n - 1); }

    // Handlers.divided depth: 1 if n < 0 ∨ n ≥ 1; 22 if n = 0
    static int divided(int n) {
        try { return 10 / n; } catch (ArithmeticException e) { return down(20); }
    }

    // Handlers.otherClass depth: 1
    static int otherClass(int n) {
        try { return 10 / n; } catch (NullPointerException e) { return down(20); }
    }

    // Handlers.index depth: 2 if i < 0; i + 2 if a.length ≤ i; 1 if 0 ≤ i < a.length
    static int index(int[] a, int i) {
        try { return a[i]; } catch (IndexOutOfBoundsException e) { return down(i); }
    }

    // Handlers.ofNull depth: 22 if c = null; 1 if c ≠ null
    static int ofNull(Cell c) {
        try { return c.value; } catch (NullPointerException e) { return down(20); }
    }

    // The handler sees the local as it was at the throw.
    // Handlers.midway depth: 22 if a.length = 0; 12 if (n < 0 ∧ a.length ≥ 1) ∨ 0 < a.length ≤ n; 2 if 0 ≤ n < a.length
    static int midway(int n, int[] a) {
        int x = 20;
        try { a[0] = 1; x = 10; a[n] = 1; x = 0; } catch (RuntimeException e) {}
        return down(x);
    }

    static void check(int n) {
        if (n < 0) throw new Worse();
        if (n > 5) throw new Oops();
    }

    // Handlers.fromCallee depth: 32 if n < 0 ∨ n ≥ 6; 2 if 0 ≤ n ≤ 5
    static int fromCallee(int n) {
        try { check(n); return 0; } catch (Worse e) { return down(30); } catch (Oops e) { return down(20); }
    }

    static void fill(int n) {
        if (n <= 0) throw new Oops();
        new Cell();
        fill(n - 1);
    }

    // What a callee allocates before it throws still counts.
    // Handlers.acrossAThrow heap-total:handlers.Cell: 2 if n ≤ 0; n + 2 if n ≥ 1
    static void acrossAThrow(int n) {
        try { fill(n); } catch (Oops e) { new Cell(); }
        new Cell();
    }

    // Handlers.always heap-total:handlers.Cell: 1 if n ≤ 0; n + 1 if n ≥ 1
    static void always(int n) {
        try { fill(n); } finally { new Cell(); }
    }

    // Handlers.eachTurn heap-total:handlers.Cell: 0 if n ≤ 0; 3n if n ≥ 1
    static void eachTurn(int n) {
        for (int i = 0; i < n; i++) {
            try { fill(2); } catch (Oops e) { new Cell(); }
        }
    }

    // Only the exception ends this loop.
    // Handlers.untilItThrows depth: a.length + 2
    static int untilItThrows(int[] a) {
        int i = 0;
        try { for (;; i++) a[i] = 0; } catch (ArrayIndexOutOfBoundsException e) { return down(i); }
    }

    // Handlers.retry depth: 1 if n < 0 ∨ n ≥ 1; no bound found if n = 0
    static int retry(int n) {
        try { return 10 / n; } catch (ArithmeticException e) { return retry(n); }
    }

    // The recursion has no base case, but the division ends it.
    // Handlers.endedByAFault depth: no bound found if n < 0; no bound found if n ≥ 0
    static int endedByAFault(int n) { return 10 / n + endedByAFault(n - 1); }

    // Handlers.locked heap-total:handlers.Cell: 0 if n ≤ 0; n if n ≥ 1
    static void locked(Cell lock, int n) {
        synchronized (lock) { fill(n); }
    }
}
