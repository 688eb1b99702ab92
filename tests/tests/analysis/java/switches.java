package switches;

class Switches {
    static int down(int n) { return n <= 0 ? 0 : 1 + down(n - 1); }

    // Switches.table heap-total: 4 if n ≤ 0 ∨ n = 4 ∨ n ≥ 6; 40 if 0 < n ≤ 2; 80 if n = 3; 0 if n = 5
    static int[] table(int n) {
        switch (n) {
            case 1: case 2: return new int[10];
            case 3: return new int[20];
            case 5: return null;
            default: return new int[1];
        }
    }

    // Switches.sparse depth: 5 if n = −2147483648; 1 if −2147483647 ≤ n ≤ 6 ∨ 8 ≤ n ≤ 2147483646; n + 2 if n = 7; 11 if n = 2147483647
    static int sparse(int n) {
        switch (n) {
            case Integer.MIN_VALUE: return down(3);
            case 7: return down(n);
            case Integer.MAX_VALUE: return down(9);
            default: return 0;
        }
    }

    // Switches.fallThrough heap-total: 0 if n < 0 ∨ n ≥ 3; 28 if n = 0; 24 if n = 1; 16 if n = 2
    static void fallThrough(int n) {
        int[] a;
        switch (n) {
            case 0: a = new int[1];
            case 1: a = new int[2];
            case 2: a = new int[4];
        }
    }

    // Switches.fib depth: 1 if 0 ≤ n ≤ 1; n if n ≥ 2; no bound found if n < 0
    static int fib(int n) {
        switch (n) {
            case 0: case 1: return n;
            default: return fib(n - 1) + fib(n - 2);
        }
    }

    // Switches.states heap-total: 0 if n ≤ 1; 4⌊n/2⌋ if n ≥ 2
    static void states(int n) {
        for (int state = 0; n > 0; n--) {
            switch (state) {
                case 0: state = 1; break;
                default: state = new int[1].length - 1;
            }
        }
    }
}
