import java.util.function.LongSupplier;

/** Runs whose measures, arguments and endings are looked at one by one. */
class Measured {
    static abstract class List { abstract int length(); }
    static class Nil extends List { int length() { return 0; } }
    static class Cons extends List { Object head; List tail; int length() { return 1 + tail.length(); } }
    static class Holder { String name; List list; int size() { return list.length(); } }

    static class Table {
        static int[] cells = fill(100);
        static int[] fill(int n) { int[] cells = new int[n]; while (n-- > 0) cells[n] = n * 2000000000; return cells; }
    }
    static class Clock { static long start = System.nanoTime(); static int seven() { return 7; } }
    static class Broken { static int value = Control.fail(0); }

    static int initialised() { return Table.cells.length; }
    static int count(List list) { return list.length(); }
    static int last(byte[] bytes) { return bytes[bytes.length - 1]; }
    static int letter(char c) { int unused; return c; }

    static int fail(int kind) {
        if (kind == 0) return 1 / kind;
        throw new IllegalStateException();
    }

    static int operate(int kind, int a, int b) {
        switch (kind) {
            case 0: return a + b;
            case 1: return a - b;
            case 2: return a * b;
            case 3: return a / b;
            case 4: return -a;
            case 5: return ++a;
            case 6: return a << b;
            default: return a % b ^ a >>> b ^ (byte) (a + 1000) ^ (int) (a * 3L);
        }
    }

    static long lacking(int kind) {
        switch (kind) {
            case 0: return System.nanoTime();
            case 1: System.out.println(); return 0;
            case 2: return ((LongSupplier) () -> 1).getAsLong();
            case 3: return Clock.seven();
            case 4: return Clock.start;
            default: return Broken.value;
        }
    }
}
