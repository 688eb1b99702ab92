package tour;

import java.util.*;

/** What javac 8 can write, and in particular what javap prints in a roundabout way. */
public class Tour<A extends Comparable<A> & Cloneable, B> extends AbstractList<A> implements Runnable {
    static final String TEXT = " a\n\"b' \u00e9 // x";
    static final char QUOTE = '\'';
    static final long BIG = 1L << 40;
    static final float ENDLESS = 1f / 0;
    static final boolean YES = true;
    static int[][] grid = new int[2][3];
    A first;
    private long count;

    enum Suit {
        CLUBS(1), HEARTS("red", 2) { int worth() { return 5; } };
        final int rank;
        Suit(int rank) { this.rank = rank; }
        Suit(String colour, int rank) { this(rank); }
        int worth() { return rank; }
    }

    interface Shape { default int sides() { return none(); } static int none() { return 0; } }

    class Inner<C extends A> {
        Inner(C c, List<B> all) { count++; }
        A pick(C c) { return first; }
    }

    class Middle { class Deep { Deep next; } }

    static class Sink<N extends Number> { void add(N n) {} }

    static <M extends Number> void sink(M m, List<M> all) {
        Sink<M> sink = new Sink<M>() { void add(M m) { all.add(m); } };
        sink.add(m);
    }

    Middle.Deep after(Middle.Deep deep) { return deep.next; }

    class Unused { Unused(List<B> all, long n) { count = n; } }

    public A get(int i) { return new Inner<A>(first, null).pick(first); }
    public int size() { return (int) count; }
    public void run() { Runnable r = () -> count--; r.run(); }
    native <X extends Exception> void spread(X x, A... rest) throws X, Error;
    static <T extends Object & Comparable<T>> T same(T t) { return t; }

    static <N extends Number> Comparator<N> by(int sign) {
        class Local { N kept; Local(List<N> all) { kept = all.get(sign); } }
        new Local(null);
        same("");
        return new Comparator<N>() { public int compare(N a, N b) { return sign * a.intValue(); } };
    }

    static int switches(int k) {
        switch (k) { case 1: case 2: case 3: k += 1000; }
        switch (k) { case -1: return 7; case 1002: return 8; default: return k; }
    }

    static int guarded(int d) {
        int r = 0;
        try { r = 100 / d; } catch (ArithmeticException e) { r = -1; } finally { r += 100000; }
        synchronized (grid) { return r; }
    }

    static long mixed(int n) {
        long[] a = {n, 77};
        byte[] b = {(byte) n};
        double d = a[0]++ * 1e3 + 2.5f;
        return (a[1] <<= 2) + b[0]++ + (long) d + (char) -1 + a.clone().length;
    }

    static int boxes(int n) { return (Integer) n == (Integer) n ? 1 : 0; }
    static int suits(int n) { return (n > 0 ? Suit.HEARTS : Suit.CLUBS).worth(); }
    static Object texts(int n) { return n > 0 ? TEXT : n < 0 ? int[].class : "" + n; }
}
