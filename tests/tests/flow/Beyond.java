/** What abstract bytecode cannot say. `add` is the running example of Albert et al. (2007). */
class Beyond {
    static class A { int incr(int i) { return i + 1; } }
    static class B extends A { int incr(int i) { return i + 2; } }
    static class C extends B { int incr(int i) { return i + 3; } }

    class Inner { int twice(int n) { return 2 * n; } }

    static int calls;

    int add(int n, A o) {
        int res = 0;
        int i = 0;
        while (i <= n) {
            res = res + i;
            i = o.incr(i);
        }
        return res;
    }

    static int guarded(int[] a, int n) {
        try {
            return a[n] / n + checked(n);
        } catch (ArithmeticException e) {
            return -1;
        } catch (RuntimeException e) {
            return -2;
        } finally {
            calls++;
        }
    }

    static int checked(int n) {
        if (n > 2) throw new IllegalArgumentException();
        return n;
    }

    static int counted() { return ++calls; }

    static int indirect(int n) { return n + counted(); }

    static int library(int n) { return Integer.toHexString(n).length(); }

    static int mixed(int a, int b) { return a ^ b; }

    static int classes(int n) {
        A o = n > 0 ? new C() : new A();
        return o instanceof B ? ((B) o).incr(n) : 0;
    }

    static int locked(A o) { synchronized (o) { return o.incr(1); } }

    static int overflows(int n) { return n + Integer.MAX_VALUE; }

    static int copied(int[] a) {
        int[] b = new int[a.length];
        System.arraycopy(a, 0, b, 0, a.length);
        return b.length + "text".length();
    }
}
