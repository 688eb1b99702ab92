/** Objects, arrays, casts and dispatch. */
class Heap {
    interface Shape {
        int sides();
        default int twice() { return 2 * sides(); }
    }
    static abstract class Polygon implements Shape, Cloneable {
        int n = 1;
        long area;
        private int secret() { return 100; }
        public int sides() { return n + secret(); }
        Polygon copy() throws Exception { return (Polygon) clone(); }
    }
    static class Triangle extends Polygon {
        int n = 3;
        int secret() { return 200; }
        public int sides() { return n + super.sides(); }
    }
    static class Square extends Polygon { public int twice() { return 8; } }
    enum Colour { RED, GREEN { int weight() { return 5; } }, BLUE; int weight() { return 1; } }

    static Object any(int kind) {
        switch (kind) {
            case 0: return new Triangle();
            case 1: return new Square();
            case 2: return new Polygon[] {new Square(), null, new Triangle()};
            case 3: return new int[] {7, 8, 9};
            case 4: return new Object[] {new Square(), "text", null};
            case 5: return new int[2][2];
            case 6: return "text";
            case 7: return new Triangle[3];
            default: return null;
        }
    }

    static int dispatch(int a, int b) { return ((Shape) any(a)).twice() + 1000 * ((Polygon) any(b)).sides(); }
    static int hidden(int a, int b) { Triangle t = new Triangle(); t.n = a; ((Polygon) t).n = b; return t.sides() * t.n; }
    static boolean same(int a, int b) { return any(a) == any(b) || any(a).getClass() != any(b).getClass(); }
    static boolean literal(int a, int b) { return any(a).getClass() == (b > 4 ? int[].class : b > 2 ? Polygon[].class : Square.class); }
    static boolean equal(int a, int b) { return any(a).equals(any(b)); }
    static int stored(int a, int b) { Object[] array = (Object[]) any(a); array[1] = any(b); return array.length; }

    static int instances(int a, int b) {
        Object o = any(a);
        return (o instanceof Shape ? 1 : 0) + (o instanceof Triangle ? 2 : 0) + (o instanceof Shape[] ? 4 : 0)
            + (o instanceof Object[] ? 8 : 0) + (o instanceof int[] ? 16 : 0) + (o instanceof Cloneable ? 32 : 0)
            + (o instanceof Cloneable[] ? 64 : 0) + (o instanceof CharSequence ? 128 : 0);
    }

    static double elements(int a, int b) {
        boolean[] z = new boolean[4]; byte[] y = new byte[4]; char[] c = new char[4]; short[] s = new short[4];
        int[] i = new int[4]; long[] l = new long[4]; float[] f = new float[4]; double[] d = new double[4];
        z[a] = b > 1; y[a] += b; c[a] -= b; s[a] += b; f[a] = b; d[a] = b;
        long both = (i[a] = b) + l[a]++ + (l[a] *= b);
        return both + (z[1] ? 1 : 0) + y[1] + c[1] + s[1] + i[1] + l[1] + f[1] + d[1];
    }

    static long fields(int a, int b) { Polygon p = (Polygon) any(a); long sum = p.n++ + (p.area += b); p.area--; return sum + p.area; }
    static void dropped(Polygon p) { Numbers.l(p.n); p.sides(); }
    static int discards(int a, int b) { dropped((Polygon) any(a)); return b; }

    static int dimensions(int a, int b) {
        long[][][][] cube = new long[a % 9][b % 9][a % 3][];
        cube[1][0][0] = new long[5];
        return cube.length + 10 * cube[0].length + 100 * cube[1][0][0].length + (cube[0][0][0] == null ? 1000 : 0);
    }

    static int copied(int a, int b) { int[] x = {1, 2, 3, 4, 5, 6}; System.arraycopy(x, a, x, b, 3); return x[1] + 10 * x[3] + 100 * x[5]; }

    static int copiedAcross(int a, int b) {
        Object to = any(b);
        try { System.arraycopy(any(a), 0, to, 0, 2); } catch (ArrayStoreException e) { return ((Object[]) to)[0] == null ? -1 : -2; }
        return 1;
    }

    static long cloned(int a, int b) throws Exception {
        int[] x = {a, b}, y = x.clone();
        Polygon p = (Polygon) any(a), q = p.copy();
        x[0] = 9; p.area = 9;
        return y[0] + y[1] + q.area + q.sides();
    }

    static int boxes(int a, int b) { Integer x = a, y = b; Long z = (long) a; return (x == y ? 1 : 0) + (x <= y ? 2 : 0) + 4 * z.intValue(); }

    static int colours(int a, int b) {
        Colour colour = Colour.values()[a];
        switch (colour) {
            case GREEN: return colour.weight();
            case BLUE: return colour.ordinal() + b;
            default: return colour.weight() - 7;
        }
    }

    static int strings(int a, int b) {
        String text = a == 0 ? "Aa" : a == 1 ? "BB" : a == 2 ? "é😀\0 \"" : null;
        switch (text) {
            case "Aa": return 1;
            case "BB": return 2;
            default: return text.length() + text.charAt(b & 3);
        }
    }
}
