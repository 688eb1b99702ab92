package subclasses;

abstract class Shape { int area() { return 0; } }

final class Circle extends Shape { int area() { return 3; } }

class Dot extends Shape {}

class Base {}

class Derived extends Base {}

class Oops extends RuntimeException {}

class Main {
    static Object kept;

    static int down(int n) { return n <= 0 ? 0 : 1 + down(n - 1); }

    // Main.tested depth?
    //   1
    //   assumes: No other class extends or implements the classes that are loaded.
    static int tested(Shape s) { return s == null || s instanceof Circle || s instanceof Dot ? 0 : down(10); }

    // Main.cast depth?
    //   1 if s = null; 12 if s ≠ null
    //   assumes: No other class extends or implements the classes that are loaded.
    static int cast(Base s) {
        try { kept = (Derived) s; return 0; } catch (ClassCastException e) { return down(10); }
    }

    // Main.caught depth?
    //   12
    //   assumes: No other class extends or implements the classes that are loaded.
    static int caught(Oops e) { try { throw e; } catch (Oops same) { return down(10); } }

    // Main.circles heap-total:subclasses.Shape?
    //   0
    //   warning: Only subclasses of `Shape` are made, and those are not counted: `Circle`. Ask for each by its own name.
    // Main.circles heap-total:subclasses.Circle?
    //   0 if n ≤ 0; n if n ≥ 1
    static void circles(int n) { for (int i = 0; i < n; i++) kept = new Circle(); }

    // Main.mixed heap-peak:subclasses.Base?
    //   1
    //   warning: Subclasses of `Base` are made too, and those are not counted: `Derived`. Ask for each by its own name.
    // Main.mixed heap-total:java.lang.Object[]?
    //   1
    //   warning: Subclasses of `java.lang.Object[]` are made too, and those are not counted: `Base[]`. Ask for each by its own name.
    static void mixed() { kept = new Object[] {new Base(), new Derived(), new Base[1]}; }

    // Main.overridden calls:subclasses.Shape.area?
    //   0 if s is Circle; 1 if s is Dot
    //   warning: Calls of the methods that override `Shape.area` are not counted: `Circle.area`. Ask for each by its own name.
    //   assumes: No other class extends or implements the classes that are loaded.
    static int overridden(Shape s) { return s.area(); }
}
