/** Branches, switches, exceptions and locks. */
class Control {
    static class Oops extends RuntimeException {
        final int code;
        Oops(int code) { this.code = code; }
    }

    static int tests(int a, int b) {
        int bits = 0;
        if (a == 0) bits += 1; if (a != 0) bits += 2; if (a < 0) bits += 4;
        if (a >= 0) bits += 8; if (a > 0) bits += 16; if (a <= 0) bits += 32;
        if (a == b) bits += 64; if (a != b) bits += 128; if (a < b) bits += 256;
        if (a >= b) bits += 512; if (a > b) bits += 1024; if (a <= b) bits += 2048;
        Object o = a > b ? null : "o";
        if (o == null) bits += 4096; if (o != null) bits += 8192;
        return bits;
    }

    /** The switches start at each remainder of four, so that each padding occurs. */
    static int switches(int a, int b) {
        switch (a) { case -1: b++; case 0: b *= 2; break; case 2: b--; }
        switch (b) { case Integer.MIN_VALUE: a = 1; break; case 33: case 70000: a = 2; }
        switch (-a) { case -2: case -1: case 0: b += 5; }
        switch (a + 1) { case 2: case 3: case 4: b += 7; }
        switch (a + -b) { case 1: case 100: b += 9; }
        return a * 31 + b;
    }

    static int fail(int kind) {
        int[] none = null;
        switch (kind) {
            case 0: return 1 / kind;
            case 1: return none.length;
            case 2: return (new int[1])[kind];
            case 3: return new int[-kind].length;
            case 4: return ((String) (Object) new int[0]).length();
            case 5: throw new Oops(55);
            case 6: throw null;
            case 7: throw new AssertionError();
            default: return kind;
        }
    }

    static int deep(int levels, int kind, long[] trail) {
        try { return levels == 0 ? fail(kind) : 1 + deep(levels - 1, kind, trail); } finally { trail[0] = trail[0] * 3 + levels; }
    }

    static int uncaught(int a, int b) { return deep(b & 3, a, new long[1]); }

    static long caught(int a, int b) {
        long[] trail = {1};
        try {
            try {
                return 5L + deep(b & 3, a, trail);
            } catch (ArithmeticException | NegativeArraySizeException e) {
                return fail(b);
            } catch (IndexOutOfBoundsException e) {
                throw new Oops(b);
            }
        } catch (Oops e) {
            return e.code + trail[0];
        } catch (Exception e) {
            return e instanceof NullPointerException ? -trail[0] : 0;
        }
    }

    static int overridden(int a, int b) {
        for (int i = 0; i < 3; i++) {
            try { if (i == b) return fail(a); } finally { if (a == i) continue; }
        }
        return -1;
    }

    static int locked(int a, int b) { synchronized (b == 1 ? null : Control.class) { return fail(a); } }
    static int asserted(int a, int b) { return Checked.positive(a); }
    static class Checked { static int positive(int n) { assert n > 0; return n; } }
}
