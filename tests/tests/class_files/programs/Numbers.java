/** Arithmetic, conversions and comparisons of every type, at their edges. */
class Numbers {
    static long l(int a) { return a == Integer.MIN_VALUE ? Long.MIN_VALUE : a * 0x1_0000_0081L; }
    static float f(int a) { return (float) d(a); }

    static double d(int a) {
        switch (a) {
            case 3: return Double.NaN;
            case 4: return Double.POSITIVE_INFINITY;
            case 5: return -0.0;
            case 6: return 1e-42;
            case 7: return -2.5;
            case 33: return 1e19;
            default: return a;
        }
    }

    static int ints(int a, int b) { return (a + b) * (a - b) ^ -a & (b | 1000); }
    static int quotient(int a, int b) { return a / b; }
    static int remainder(int a, int b) { return a % b; }
    static int shifts(int a, int b) { return (a << b) + 3 * (a >> b) + 5 * (a >>> b); }
    static int increments(int a, int b) { a++; b -= 300; return a * 4 + b * 2 + -1; }

    static long longs(int a, int b) { return (l(a) + l(b)) * (l(a) - 1L) ^ -l(a) & (l(b) | 0L); }
    static long longQuotient(int a, int b) { return l(a) / b; }
    static long longRemainder(int a, int b) { return l(a) % b; }
    static long longShifts(int a, int b) { return (l(a) << b) + 3 * (l(a) >> b) + 5 * (l(a) >>> b); }

    static float floats(int a, int b) { return (f(a) + 1f) * (f(b) - 2f) + 0f; }
    static float floatQuotient(int a, int b) { return -f(a) / f(b); }
    static float floatRemainder(int a, int b) { return f(a) % f(b); }
    static double doubles(int a, int b) { return (d(a) + 1.0) * (d(b) - 0.1) + 0.0; }
    static double doubleQuotient(int a, int b) { return -d(a) / d(b); }
    static double doubleRemainder(int a, int b) { return d(a) % d(b); }

    static long truncated(int a, int b) { return (int) f(a) + 3 * (long) f(a) + 5 * (int) d(b) + 7 * (long) d(b); }
    static int narrowed(int a, int b) { return (byte) a + 3 * (char) b + 5 * (short) a + 7 * (int) l(b); }
    static double widened(int a, int b) { return (double) (float) a + (double) l(b); }
    /** By way of a double, this would be rounded twice. */
    static float rounded(int a, int b) { return (1L << 60) + (1L << 36) + a; }

    static int orders(int a, int b) {
        int bits = l(a) < l(b) ? 1 : 0;
        if (f(a) < f(b)) bits += 2;
        if (f(a) >= f(b)) bits += 4;
        if (d(a) <= d(b)) bits += 8;
        if (d(a) > d(b)) bits += 16;
        if (d(a) == d(b)) bits += 32;
        return bits;
    }

    static double library(int a, int b) { return Math.sqrt(d(a)) + Math.floor(d(b)) + Math.rint(d(b)) * Math.ceil(d(a)); }
    static double least(int a, int b) { return Math.min(d(a), d(b)); }
    static float greatest(int a, int b) { return Math.max(f(a), Math.abs(f(b))); }
    static long extremes(int a, int b) { return Math.min(a, b) + 3 * Math.max(l(a), l(b)) + 5L * Math.abs(a); }

    /** Each type in each of the slots that have an instruction of their own, and in a later one. */
    static class Slots {
        static int ints() { int a = 1, b = 2, c = 3, d = 4, e = 5; return a + b * c - d * e; }
        static float floats() { float a = 1, b = 2, c = 3, d = 4, e = 5; return a + b * c - d * e; }
        static long even() { long a = 1, b = 2, c = 3; return a + b * c; }
        static long odd(int n) { long a = n, b = 2; return a * b; }
        static double evenWide() { double a = 1, b = 2, c = 3; return a + b * c; }
        static double oddWide(int n) { double a = n, b = 2; return a * b; }
        static Object references() { Object a = "a", b = a, c = b, d = c, e = d; return e; }
    }

    static double slots(int a, int b) {
        double sum = Slots.ints() + Slots.floats() + Slots.even() + Slots.odd(a);
        return sum + Slots.evenWide() + Slots.oddWide(b) + (Slots.references() == "a" ? 1 : 0);
    }
}
