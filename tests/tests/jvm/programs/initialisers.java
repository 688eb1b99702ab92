package initialisers;

interface Table {
    int SIZE = Main.down(500);

    default int size() { return 0; }
}

interface Narrow extends Table {}

abstract class Base implements Narrow { static void touch() {} }

class Direct implements Table {}

class Plain {}

class Lib { static int size = Main.down(500); }

class Heir extends Lib { static void touch() {} }

class Main {
    static int down(int n) { return n <= 0 ? 0 : 1 + down(n - 1); }

    // Main.direct depth?
    //   3
    //   assumes: Classes are initialised already
    static void direct() { new Direct(); }

    // Main.remote depth?
    //   2
    //   assumes: Classes are initialised already
    static void remote() { Base.touch(); }

    // Main.missing depth?
    //   1
    //   assumes: Classes are initialised already
    static int missing() { return Lib.size; }

    // Main.missingParent depth?
    //   2
    //   assumes: Classes are initialised already
    static void missingParent() { Heir.touch(); }

    // Main.ofTheJdk depth?
    //   1
    //   assumes: Classes are initialised already
    static Object ofTheJdk() { return System.out; }

    // Main.cached depth?
    //   3
    //   assumes: Classes are initialised already
    static Integer cached() { return 1; }

    // Main.none depth?
    //   3
    static void none() { new Plain(); }
}
