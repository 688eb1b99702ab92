package constructors;

class Node {
    static Node last;
    Node next;

    // Node.length depth: p.path + 1
    static int length(Node p) { return p == null ? 0 : 1 + length(p.next); }
}

class Cons extends Node { Cons(Node rest) { next = rest; } }

class Twice extends Cons { Twice(Node rest) { super(new Cons(rest)); } }

class Chain extends Node { Chain(int n) { if (n > 0) next = new Chain(n - 1); } }

class Ring extends Node { Ring() { next = this; } }

class BySetter extends Node {
    BySetter(Node rest) { set(rest); }

    private void set(Node rest) { next = rest; }
}

class Joiner extends Node { Joiner(Node before, Node after) { next = after; before.next = this; } }

class Published extends Node { Published() { last = this; } }

class Quitter extends Node {
    Quitter(Node rest) { next = rest; last = this; throw new IllegalStateException(); }
}

class Make {
    // Make.cons depth: 4 if p.path ≤ 1; p.path + 3 if p.path ≥ 2
    static int cons(Node p) { return Node.length(new Cons(p)); }

    // Make.twice depth: 5 if p.path ≤ 1; p.path + 4 if p.path ≥ 2
    static int twice(Node p) { return Node.length(new Twice(p)); }

    // Make.chain depth: 4 if n ≤ 0; n + 4 if n ≥ 1
    // Make.chain heap-total: 4 if n ≤ 0; 4n + 4 if n ≥ 1
    static int chain(int n) { return Node.length(new Chain(n)); }

    // Make.ring depth: no bound found
    static int ring() { return Node.length(new Ring()); }

    // Make.bySetter depth: no bound found
    static int bySetter(Node p) { return Node.length(new BySetter(p)); }

    // The constructor closes a cycle through its argument.
    // Make.joined depth: no bound found
    static int joined(Node p) { new Joiner(p, p); return Node.length(p); }

    // The write goes to the new object, by way of the static field.
    // Make.published depth: no bound found
    static int published(Node p) { Node made = new Published(); Node.last.next = p; return Node.length(made); }

    // Make.quitted depth: no bound found
    static int quitted(Node p) {
        try { new Quitter(p); } catch (IllegalStateException e) {}
        return Node.length(Node.last);
    }

    // Make.untouched depth: 5 if p.path ≤ 3; p.path + 2 if p.path ≥ 4
    static int untouched(Node p) { new Ring(); new Twice(p); return Node.length(p); }
}
