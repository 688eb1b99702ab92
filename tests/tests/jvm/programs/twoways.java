package twoways;

class Node {
    Node next, prev;

    Node getNext() { return next; }
    Node getPrev() { return prev; }

    static Node build(int n) {
        Node head = new Node();
        for (int i = 1; i < n; i++) { Node q = new Node(); q.next = head; head.prev = q; head = q; }
        return head;
    }

    // Node.there depth?
    //   1 if p = null; no bound found if p ≠ null
    //   why: What the call of `Node.back` needs depends on a walk along `next` and `prev`, which the program links into a cycle.
    //   help: Count the rounds of one direction with an integer, and test that against a limit.
    static int there(Node p) { return p.next == null ? back(p) : 1 + there(p.next); }

    // Node.back depth?
    //   1 if p.path ≤ 1; p.path if p.path ≥ 2
    //   assumes: `p` leads to no cycle along `prev`
    static int back(Node p) { return p.prev == null ? 0 : 1 + back(p.prev); }

    // Node.forth depth?
    //   p.path + 1
    //   assumes: `p` leads to no cycle along `next`
    static int forth(Node p) { return p == null ? 0 : 1 + forth(p.next); }

    // Node.limited depth?
    //   p.path + 1 if n ≤ 0 ∨ p = null; p.path + n + 1 if p ≠ null ∧ n ≥ 1
    //   assumes: `p` leads to no cycle along `next`
    static int limited(Node p, int n) { return p.next == null ? few(p, n) : 1 + limited(p.next, n); }
    static int few(Node p, int n) { return n <= 0 || p.prev == null ? 0 : 1 + few(p.prev, n - 1); }

    // contract twoways.Node.step(p) depth 1, pure, ensures result.path < p.path
    // Node.promised depth?
    //   1 if p = null; no bound found if p ≠ null
    //   why: How deep the calls of `Node.promised` go depends on a walk along `next` and `prev`, which the program links into a cycle.
    //   help: Count the rounds of one direction with an integer, and test that against a limit.
    //   assumes: Classes are initialised already
    static int promised(Node p) { return p == null ? 0 : 1 + promised(step(p)); }
    static native Node step(Node p);

    // Node.shuttle depth?
    //   1 if n ≤ 0; n + 1 if n ≥ 1
    //   assumes: No other class extends or implements the classes that are loaded.
    static int shuttle(Node p, int n) { return n <= 0 ? 0 : 1 + shuttle(p.getNext().getPrev(), n - 1); }

    // It reads `prev` too, but walks along `next`.
    // Node.firsts iterations:twoways.Node.firsts#1?
    //   p.path
    //   assumes: `p` leads to no cycle along `next`
    //   assumes: No other class extends or implements the classes that are loaded.
    static int firsts(Node p) {
        int count = 0;
        for (; p != null; p = p.getNext()) { Node before = p.prev; if (before == null) count++; }
        return count;
    }
}

class Tree {
    Tree left, right, parent;
    int key;

    Tree(int key, Tree parent) { this.key = key; this.parent = parent; }

    static Tree insert(Tree t, Tree parent, int key) {
        if (t == null) return new Tree(key, parent);
        if (key < t.key) t.left = insert(t.left, t, key); else t.right = insert(t.right, t, key);
        return t;
    }

    // Tree.size depth?
    //   t.path + 1
    //   assumes: `t` leads to no cycle along `left` and `right`
    static int size(Tree t) { return t == null ? 0 : 1 + size(t.left) + size(t.right); }

    // Tree.level depth?
    //   t.path + 1
    //   assumes: `t` leads to no cycle along `parent`
    static int level(Tree t) { return t == null ? 0 : 1 + level(t.parent); }

    // Tree.downAndUp depth?
    //   1 if t = null; no bound found if t ≠ null
    //   why: What the call of `Tree.level` needs depends on a walk along `right` and `parent`, which the program links into a cycle.
    //   help: Count the rounds of one direction with an integer, and test that against a limit.
    static int downAndUp(Tree t) { return t.right == null ? level(t) : 1 + downAndUp(t.right); }
}

// Each cell points back at its list, by a field that javac adds.
class Owner {
    Cell first;

    class Cell { Cell rest; Owner owner() { return Owner.this; } }

    void push() { Cell cell = new Cell(); cell.rest = first; first = cell; }

    // Owner.count iterations:twoways.Owner.count#1?
    //   this.path − 1
    //   assumes: `this` leads to no cycle along `rest` and `first`
    int count() { int n = 0; for (Cell c = first; c != null; c = c.rest) n++; return n; }

    // Owner.again depth?
    //   1 if n ≤ 0; n + 1 if n ≥ 1
    //   assumes: No other class extends or implements the classes that are loaded.
    int again(int n) { return n <= 0 ? 0 : 1 + first.owner().again(n - 1); }
}

class Slot {
    Slot up, down;

    static void join(Slot[] all) {
        for (int i = 1; i < all.length; i++) { all[i].down = all[i - 1]; all[i - 1].up = all[i]; }
    }

    // Slot.swing depth?
    //   no bound found
    //   why: How deep the calls of `Slot.swing` go depends on a walk along `up` and `down`, which the program links into a cycle.
    //   help: Count the rounds of one direction with an integer, and test that against a limit.
    static int swing(Slot s) { return s.up == null ? 0 : 1 + swing(s.up.down); }
}

class Listed {
    Listed up, down;

    void setUp(Listed other) { up = other; }

    static void join(java.util.List<Listed> all) {
        for (int i = 1; i < all.size(); i++) { all.get(i).down = all.get(i - 1); all.get(i - 1).setUp(all.get(i)); }
    }

    // Listed.swing depth?
    //   no bound found
    //   why: How deep the calls of `Listed.swing` go depends on a walk along `up` and `down`, which the program links into a cycle.
    //   help: Count the rounds of one direction with an integer, and test that against a limit.
    static int swing(Listed s) { return s.up == null ? 0 : 1 + swing(s.up.down); }
}

class Keyed {
    Keyed up, down;

    static void join(java.util.Map<Integer, Keyed> all, int a) {
        all.get(a).up = all.get(a + 1);
        all.get(a + 1).down = all.get(a);
    }

    // Keyed.swing depth?
    //   no bound found
    //   why: How deep the calls of `Keyed.swing` go depends on a walk along `up` and `down`, which the program links into a cycle.
    //   help: Count the rounds of one direction with an integer, and test that against a limit.
    static int swing(Keyed s) { return s.up == null ? 0 : 1 + swing(s.up.down); }
}
