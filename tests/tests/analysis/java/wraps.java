package wraps;

/** Runs that never end with unlimited integers. Only those that no overflow can end are unbounded. */
class Wraps {
    static Object kept;

    // Wraps.bits steps: no bound found
    static int bits(long x) {
        int count = 0;
        for (long mask = 1; mask != 0; mask <<= 1) if ((x & mask) != 0) count++;
        return count;
    }

    // Wraps.zeros steps: 6 if x ≤ 0; no bound found if x ≥ 1
    static int zeros(int x) {
        int count = 0;
        while (x > 0) { x *= 2; count++; }
        return count;
    }

    // Wraps.upTo steps: 5n + 6 if n ≥ 0; no bound found if n < 0
    static void upTo(int n) { for (int k = 0; k != n; k++) {} }

    // Wraps.strides heap-total: 0 if n < 0; no bound found if n ≥ 0
    static void strides(int n) { for (int k = n; k >= 0; k += 1 << 28) kept = new int[1]; }

    static int twice(int n) { return n + n; }

    // Wraps.throughACall depth: 1 if n ≤ 0; no bound found if n ≥ 1
    static int throughACall(int n) { return n <= 0 ? 0 : 1 + throughACall(twice(n)); }

    // Wraps.untilTooLong heap-total: no bound found
    static void untilTooLong() { for (int size = 1; ; size += 1 << 30) kept = new int[size][0]; }

    int level;

    // Wraps.inAField steps: 4 if this.level ≤ 0; no bound found if this.level ≥ 1
    void inAField() { while (level > 0) level *= 4; }

    // Wraps.idle steps: 9 if n ≤ 0; unbounded if n ≥ 1
    static int idle(int n) {
        int sum = 0;
        for (int i = 0; i < n; ) sum += n;
        return sum;
    }

    // Wraps.noBaseCase depth: unbounded
    static int noBaseCase(int n) { return n * noBaseCase(n - 1); }

    // Wraps.sameAgain depth: 1 if n ≤ 0; unbounded if n ≥ 1
    static int sameAgain(int n) { return n <= 0 ? 0 : sameAgain(n - 1) + sameAgain(n); }

    // Wraps.downToZero depth: unbounded
    static int downToZero(int n) { return n > 0 ? downToZero(n - 1) : downToZero(n); }
}
