package closed;

interface Shape { int cost(int n); }

class Dot implements Shape { public int cost(int n) { return 0; } }

class Line implements Shape { public int cost(int n) { return Closed.down(n); } }

class Dash extends Line {}

class Square extends Line { public int cost(int n) { return super.cost(2 * n); } }

abstract class Tree { abstract int size(); }

class Leaf extends Tree { int size() { return 0; } }

class Fork extends Tree {
    Tree left, right;

    // Fork.size depth: this.path
    int size() { return 1 + left.size() + right.size(); }
}

class Closed {
    static int down(int n) { return n <= 0 ? 0 : 1 + down(n - 1); }

    // Closed.any depth: 3 if s ∈ {Dash, Line} ∧ n ≤ 0; n + 3 if s ∈ {Dash, Line} ∧ n ≥ 1; 2 if s is Dot; 4 if s is Square ∧ n ≤ 0; 2n + 4 if s is Square ∧ n ≥ 1
    static int any(Shape s, int n) { return s.cost(n); }

    // Closed.known depth: 4 if n ≤ 0; n + 4 if n ≥ 1
    static int known(int n) { return any(new Dash(), n); }

    // Closed.chosen depth: 24 if b = 0; 3 if b = 1
    static int chosen(boolean b) { return (b ? new Dot() : new Square()).cost(10); }

    // Closed.tested depth: 12 if s = null ∨ s is Dot; 1 if s ≠ null ∧ s ∈ {Dash, Line, Square}
    static int tested(Shape s) { return s instanceof Line ? 0 : down(10); }

    // Closed.narrowed depth: 13 if s ∈ {Dash, Line}; 2 if s is Dot; 24 if s = null ∧ s is Square; 1 if s ≠ null ∧ s is Square
    static int narrowed(Shape s) { return s instanceof Square ? 0 : s.cost(10); }

    // Closed.failedCast depth: 1 if s = null ∨ s ∈ {Dash, Line, Square}; 12 if s ≠ null ∧ s is Dot
    static int failedCast(Shape s) {
        try { Line line = (Line) s; return 0; } catch (ClassCastException e) { return down(10); }
    }

    // Closed.two depth: 1 if (a is Dash ∧ b ∈ {Dash, Dot}) ∨ (a is Dot ∧ b is Dash) ∨ b ∈ {Line, Square} ∨ a ∈ {Line, Square} ∨ a = null ∨ b = null; 12 if a ≠ null ∧ a is Dot ∧ b ≠ null ∧ b is Dot
    static int two(Shape a, Shape b) { return a instanceof Dot && b instanceof Dot ? down(10) : 0; }

    // Closed.inAnArray depth: 24
    static int inAnArray(Shape[] all) { return all[0].cost(10); }

    // Closed.whole stack: 8 if t is Fork ∧ t.path ≤ 1; 7 if t is Leaf; 4·t.path + 4 if t is Fork ∧ t.path ≥ 2
    static int whole(Tree t) { return t.size(); }

    // Closed.spine heap-total: 4·t.path if t is Fork; 0 if t is Leaf
    static void spine(Tree t) {
        while (t instanceof Fork) { t = ((Fork) t).left; int[] a = new int[1]; }
    }
}
