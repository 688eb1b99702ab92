package loops;

// contract loops.Loops.collatz measured_by 200
// contract loops.Loops.checked measured_by 2n
// contract loops.Loops.wrong measured_by n - 2

class Node {
    Node next;
}

class Lib {
    static void log() {}
}

class Loops {
    // Kersten et al.'s Listings 1, 2 and 4
    // Loops.fifteen loops: 15 − i, decreases i < 15 ? 15L - i : 0;
    static void fifteen(int i) { while (i < 15) i++; }

    // Loops.odometer loops: a·b − c + 1, decreases a > 0 && c > 0 && c <= b ? (long) a * b - c + 1 : 0;
    static void odometer(int a, int b, int c) {
        while (a > 0 && c <= b && c > 0) {
            if (c == b) { a--; c = 0; }
            c++;
        }
    }

    // Loops.between loops: y − x + 1, decreases x <= y ? (long) y - x + 1 : 0;
    static void between(int x, int y) { while (x <= y) x++; }

    // Loops.fib loops: depth n − 1, calls 2(2·2^(n − 2) + 2n − 3)/3, measured_by n - 1;
    static int fib(int n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }

    // Loops.triangle loops: n, decreases i < n ? n - i : 0; | n(n − 1)/2, each i, decreases j < i ? i - j : 0;
    static void triangle(int n) { for (int i = 0; i < n; i++) for (int j = 0; j < i; j++) Lib.log(); }

    // Loops.halving loops: ⌈log₂(n + 1)⌉, decreases n > 0 ? n : 0;
    static void halving(int n) { while (n > 0) n /= 2; }

    // Loops.thirds loops: ⌈n/3⌉, decreases i < n ? n - i : 0;
    static void thirds(int n) { for (int i = 0; i < n; i += 3) {} }

    // Loops.atLeastOnce loops: 1 if n ≤ 1; n if n ≥ 2, decreases Math.max(n - 1L, 0) + 1;
    static void atLeastOnce(int n) { do n--; while (n > 0); }

    // Loops.either loops: nat(a) + nat(b), decreases (long) Math.max(a, 0) + Math.max(b, 0);
    static void either(int a, int b) { while (a > 0 || b > 0) { a--; b--; } }

    // Loops.counting loops: n, decreases n > 0 ? n : 0; | 9 − n if n ≤ 0; 9 if n ≥ 1, decreases n < 8 ? 8L - n : 0;
    static void counting(int n) { while (n-- > 0) {} while (++n < 9) {} }

    // Loops.broken loops: a.length, decreases i < a.length ? a.length - i : 0;
    static void broken(int[] a) { for (int i = 0; i < a.length; i++) { if (a[i] == 3) break; } }

    // Loops.returning loops: 6, decreases i < n ? n - i : 0;
    static int returning(int n) { int i = 0; while (i < n) { if (i < 5) i++; else return i; } return 0; }

    // Loops.forEach loops: a.length
    static int forEach(int[] a) { int sum = 0; for (int x : a) sum += x; return sum; }

    // Loops.walk loops: p.path
    static void walk(Node p) { while (p != null) p = p.next; }

    // Loops.endless loops: n if n ≥ 0; no bound found if n < 0
    static void endless(int n) { while (n != 0) n--; }

    // Loops.insideEndless loops: no bound found | no bound found, each n, decreases i < n ? n - i : 0;
    static void insideEndless(int n) { for (;;) for (int i = 0; i < n; i++) {} }

    // Loops.loopAndRecursion loops: n(n + 1)/2, each n, decreases i < n ? n - i : 0; | depth n, calls n, measured_by n;
    static void loopAndRecursion(int n) {
        for (int i = 0; i < n; i++) {}
        if (n > 0) loopAndRecursion(n - 1);
    }

    // Loops.even loops: depth n, calls ⌊n/2⌋, measured_by n;
    static boolean even(int n) { return n <= 0 || odd(n - 1); }
    static boolean odd(int n) { return n > 0 && even(n - 1); }

    // Loops.search loops: depth ⌊log₂(n)⌋, calls ⌊log₂(n)⌋, measured_by n;
    static int search(int n) { return n <= 1 ? 0 : 1 + search(n / 2); }

    // Loops.halves loops: depth ⌈log₂(n)⌉, calls 2n − 2, measured_by n - 1;
    static void halves(int n) { if (n > 1) { halves(n / 2); halves(n - n / 2); } }

    // Loops.collatz loops: depth 200, calls 200, own not proved, measured_by 200;
    // Loops.collatz depth: 1 if n ≤ 1; ⌊n/2⌋ + 1 if 2 ≤ n ≤ 4 ∧ n is even; 201 if n ≥ 6 ∨ (n ≥ 3 ∧ n is odd)
    static int collatz(int n) { return n <= 1 ? 0 : 1 + collatz(n % 2 == 0 ? n / 2 : 3 * n + 1); }

    // Loops.flag loops: 1
    static void flag() { for (boolean goesOn = true; goesOn; ) goesOn = false; }

    // Loops.callsCollatz stack: 808
    static int callsCollatz() { return collatz(27); }

    // Loops.checked loops: depth n, calls n, own proved, measured_by n;
    static void checked(int n) { if (n > 0) checked(n - 1); }

    // Loops.wrong loops: depth n if n ≥ 0; no bound found if n < 0, calls n if n ≥ 0; no bound found if n < 0, own refuted
    static void wrong(int n) { if (n != 0) wrong(n - 1); }
}
