/** The order in which classes are initialised. Each initialiser adds a digit to the log. */
class Statics {
    static long log = 9;
    static byte small;
    static int note(int digit) { log = log * 10 + digit; return digit; }

    interface Plain { int P = note(1); }
    interface Defaulted { int D = note(2); default int get() { return D; } }
    static class Parent { static int p = note(3), seen = Child.c; static void touch() {} }
    static class Child extends Parent implements Plain, Defaulted { static int c = note(4); static final int K = 8; }
    interface Wider extends Defaulted { int W = note(7); }
    static abstract class Partial implements Wider { static void touch() {} }
    static class Egg { static int e = Hen.h + note(5); }
    static class Hen { static int h = Egg.e + note(6); }

    static int use(int kind) {
        switch (kind) {
            case 0: return new Child().get();
            case 1: return Child.p;
            case 2: return Child.c + Parent.seen;
            case 3: Partial.touch(); return Child.K + new Child[1].length;
            case 4: return Child.P + Wider.W;
            case 5: return Egg.e;
            case 6: Hen.h++; return Hen.h;
            case 7: Child.touch(); return Parent.seen;
            default: return small += kind;
        }
    }

    static long order(int a, int b) { return 100 * use(a) + use(b) + 10000 * log; }
}
