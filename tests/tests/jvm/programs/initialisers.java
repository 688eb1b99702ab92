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

class Settings {
    static int limit = 3;
    static final int[] LIMITS = {3};
    static final Settings ONE = new Settings();
    int own = 3;

    static void raise() { limit = 500; }
}

class Plugin {
    static int loaded;
    static { Settings.raise(); }

    static void load() {}

    static int deep() { return Main.down(Settings.limit); }
}

class Indirect { static { Plugin.load(); } }

class Filler { static { Settings.LIMITS[0] = 500; Settings.ONE.own = 500; } static void load() {} }

class Reader { static int copy = Settings.limit; static void load() {} }

// An initialiser may change the static fields of other classes, in the middle of a run.
class Loading {
    // Loading.byCall depth?
    //   no bound found
    //   why: What the call of `Main.down` needs depends on a field or an element that may change here, where a class’s initialiser may run.
    //   help: Copy it to a local first.
    //   assumes: Classes are initialised already
    static int byCall() { Settings.limit = 3; Plugin.load(); return Main.down(Settings.limit); }

    // Loading.inCallee depth?
    //   no bound found
    //   why: What the call of `Plugin.deep` needs depends on this value from a field or an array, which cannot be named from the parameters.
    //   help: Pass it as a parameter. Or test the value against a limit before it is used.
    //   assumes: Classes are initialised already
    static int inCallee() { Settings.limit = 3; return Plugin.deep(); }

    // Loading.byNew depth?
    //   no bound found
    //   why: What the call of `Main.down` needs depends on a field or an element that may change here, where a class’s initialiser may run.
    //   help: Copy it to a local first.
    //   assumes: Classes are initialised already
    static int byNew() { Settings.limit = 3; new Indirect(); return Main.down(Settings.limit); }

    // Loading.byRead steps?
    //   6 if Settings.limit ≤ 0; no bound found if Settings.limit ≥ 1
    //   why: What the loop in `Loading.byRead` needs depends on a field or an element that may change here, where a class’s initialiser may run.
    //   help: Copy it to a local first.
    //   assumes: Classes are initialised already
    static void byRead() { for (int i = 0; i < Settings.limit; i += 1) { int seen = Plugin.loaded; } }

    // Loading.element depth?
    //   no bound found
    //   why: What the call of `Main.down` needs depends on a field or an element that may change here, where a class’s initialiser may run.
    //   help: Copy it to a local first.
    //   assumes: Classes are initialised already
    static int element() { Settings.LIMITS[0] = 3; Filler.load(); return Main.down(Settings.LIMITS[0]); }

    // Loading.field depth?
    //   no bound found
    //   why: What the call of `Main.down` needs depends on a field or an element that may change here, where a class’s initialiser may run.
    //   help: Copy it to a local first.
    //   assumes: Classes are initialised already
    static int field() { Settings.ONE.own = 3; Filler.load(); return Main.down(Settings.ONE.own); }

    // Loading.before depth?
    //   5
    //   assumes: Classes are initialised already
    static int before() { Plugin.load(); Settings.limit = 3; return Main.down(Settings.limit); }

    // Loading.onlyRead depth?
    //   5
    //   assumes: Classes are initialised already
    static int onlyRead() { Settings.limit = 3; Reader.load(); return Main.down(Settings.limit); }
}
