package budgets;

/** Methods whose bounds rest on assumptions that a real JVM, or their own code, may break. */
class Budgets {
    static Object kept;

    static class Closing { protected void finalize() { kept = null; } }
    static class Inheriting extends Closing {}

    /** Loads a class at its deepest. */
    static int plain(int n) { return n <= 0 ? new Loaded().one : 1 + plain(n - 1); }
    static class Loaded { int one = 1; }

    static int tail(int n, int sum) { return n <= 0 ? sum : tail(n - 1, sum + 1); }

    static void exceptions(int n) { for (int i = 0; i < n; i++) kept = new IllegalStateException(); }
    static void finalisers(int n) { for (int i = 0; i < n; i++) kept = new Inheriting(); }
    static void caught(int n) {
        for (int i = 0; i < n; i++) try { kept = new int[1 / (i - i)]; } catch (ArithmeticException e) {}
    }
    static void caughtAbove(int n) {
        for (int i = 0; i < n; i++) try { divide(0); } catch (ArithmeticException e) {}
    }
    static void copied(int n) {
        for (int i = 0; i < n; i++) try { System.arraycopy(null, 0, null, 0, 0); } catch (RuntimeException e) {}
    }
    static void passedOn(int n) { try { divide(n); } finally { n = 0; } }
    static int divide(int n) { return 1 / n; }

    static int fallBack(int n) { try { return new int[n].length; } catch (OutOfMemoryError e) { return plain(n); } }
    static int guarded(int n) { try { return plain(n); } catch (StackOverflowError e) { return 0; } }

    static class Table { static int[] all = new int[1000]; }
    static int first(int n) { return Table.all[n]; }

    static class Chain {
        static Chain head;
        Chain next;
        static int length(Chain p) { return p == null ? 0 : 1 + length(p.next); }
    }
    static class Plugin { static { Chain.head.next = new Chain(); } static void load() {} }
    static int relinked(Chain p) { Plugin.load(); return Chain.length(p); }
    static int walked(Chain p) { return first(0) + Chain.length(p); }

    static void checked(int n) {
        if (n < 0) throw new IllegalArgumentException();
        kept = new int[n];
    }

    public static void main(String[] arguments) { System.out.print(plain(Integer.parseInt(arguments[0]))); }
}
