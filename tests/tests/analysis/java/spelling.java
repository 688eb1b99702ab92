package spelling;

// What a class file has and its source cannot say, and sums that overflow. `loops/jml.rs` compiles each
// clause where it stands, and runs `Spelling.trial` to see that the values fall.

class Hidden {
    private int size = 9;
    static class Inner { static int count = 9; }
    int size() { return size; }
}

class Math {}

class Spelling {
    private int size = 9;
    private static final class Box { private int size = 9; }
    enum Digit { A, B, C, D, E }

    // Spelling.each loops: a.length
    static int each(int[] a) { int s = 0; for (int x : a) s += x; return s; }

    // Spelling.boxed loops: n.value, decreases i < n.intValue() ? n.intValue() - i : 0; | c.value, decreases i < c.charValue() ? c.charValue() - i : 0;
    static void boxed(Integer n, Character c) {
        for (int i = 0; i < n; i++) {}
        for (int i = 0; i < c; i++) {}
    }

    // Spelling.ordinal loops: e.ordinal, decreases i < e.ordinal() ? e.ordinal() - i : 0;
    static void ordinal(Digit e) { for (int i = 0; i < e.ordinal(); i++) {} }

    // Spelling.getter loops: h.size
    static void getter(Hidden h) { for (int i = 0; i < h.size(); i++) {} }

    // Spelling.nestmate loops: b.size, decreases i < b.size ? b.size - i : 0;
    static void nestmate(Box b) { for (int i = 0; i < b.size; i++) {} }

    // Spelling.nested loops: Inner.count, decreases i < Hidden.Inner.count ? Hidden.Inner.count - i : 0;
    static void nested() { for (int i = 0; i < Hidden.Inner.count; i++) {} }

    // Spelling.untyped loops: a.length
    static void untyped(int[] a) { Object o = a; for (int i = 0; i < ((int[]) o).length; i++) {} }

    // Spelling.flag loops: 1
    static void flag(boolean[] a) { while (a[0]) a[0] = false; }

    class In {
        // Spelling$In.outer loops: this.this$0.size, decreases i < Spelling.this.size ? Spelling.this.size - i : 0;
        void outer() { for (int i = 0; i < size; i++) {} }
    }

    static class Sub extends Spelling {
        // Spelling$Sub.inherited loops: this.size, decreases i < ((Spelling) this).size ? ((Spelling) this).size - i : 0;
        void inherited() { for (int i = 0; i < super.size; i++) {} }
    }

    // Spelling$1.run loops: this.val$n, decreases i < n ? n - i : 0;
    static Runnable captured(int n) {
        return new Runnable() {
            public void run() { for (int i = 0; i < n; i++) {} }
        };
    }

    // Spelling.wide loops: hi − lo, decreases lo < hi ? (long) hi - lo : 0;
    static void wide(int lo, int hi) { while (lo < hi) lo++; }

    // Spelling.wider loops: hi − lo
    static void wider(long lo, long hi) { while (lo < hi) lo++; }

    // Spelling.far loops: 5, decreases i < 5000000000L ? 5000000000L - i : 0;
    static void far() { for (long i = 0; i < 5000000000L; i += 1000000000) {} }

    // Spelling.either loops: nat(a) + nat(b), decreases (long) java.lang.Math.max(a, 0) + java.lang.Math.max(b, 0);
    static void either(int a, int b) { while (a > 0 || b > 0) { if (a > 0) a--; else b--; } }

    // Spelling.span loops: depth hi − lo, calls hi − lo, measured_by (long) hi - lo;
    static void span(int lo, int hi) { if (lo < hi) span(lo + 1, hi); }

    // Spelling.maybe loops: depth b.size − i, calls b.size − i, measured_by (long) (b == null ? 0 : b.size) - i;
    static void maybe(Box b, int i) { if (b != null && i < b.size) maybe(b, i + 1); }

    // Spelling.first loops: depth a[0] − i, calls a[0] − i, measured_by (long) (a.length <= 0 ? 0 : a[0]) - i;
    static void first(int[] a, int i) { if (a.length > 0 && i < a[0]) first(a, i + 1); }

    static void trial(int which) {
        int least = Integer.MIN_VALUE, most = Integer.MAX_VALUE;
        switch (which) {
            case 0: boxed(most, 'a'); break;
            case 1: ordinal(Digit.E); break;
            case 2: nestmate(new Box()); break;
            case 3: nested(); break;
            case 4: new Spelling().new In().outer(); break;
            case 5: new Sub().inherited(); break;
            case 6: captured(9).run(); break;
            case 7: wide(least, most); break;
            case 8: far(); break;
            case 9: either(most, most); break;
            case 10: span(least, most); break;
            case 11: maybe(new Box(), least); break;
            case 12: first(new int[] {most}, least); break;
            case 13: maybe(null, 0); break;
            case 14: first(new int[0], 0); break;
        }
    }
}
