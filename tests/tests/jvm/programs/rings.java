package rings;

class Node {
    Node next;

    Node getNext() { return next; }

    static Node ring(int n) {
        Node head = new Node(), tail = head;
        for (int i = 1; i < 1000; i++) { tail.next = new Node(); tail = tail.next; }
        tail.next = head;
        return head;
    }

    // Node.round depth?
    //   no bound found
    //   why: How deep the calls of `Node.round` go depends on a walk along `next`, which the program links into a cycle.
    //   help: Count the rounds with an integer, and test that against a limit.
    static int round(Node p, Node head) { return p.next == head ? 1 : 1 + round(p.next, head); }

    // Node.spin depth?
    //   1 if n ≤ 0; n + 1 if n ≥ 1
    static int spin(Node p, int n) { return n <= 0 ? 0 : 1 + spin(p.next, n - 1); }

    // Node.lap iterations:rings.Node.lap#1?
    //   0 if head = null; no bound found if head ≠ null
    //   why: What the loop in `Node.lap` needs depends on a walk along `next`, which the program links into a cycle.
    //   help: Count the rounds with an integer, and test that against a limit.
    //   assumes: No other class extends or implements the classes that are loaded.
    static void lap(Node head) { if (head != null) for (Node p = head.getNext(); p != head; ) p = p.getNext(); }

    // Node.length depth?
    //   p.path + 1
    //   warning: This write closes a cycle along `next`. The bound does not hold if `p` leads to one.
    //   assumes: `p` leads to no cycle along `next`
    static int length(Node p) { return p == null ? 0 : 1 + length(p.next); }
}

class Set {
    Set parent = this;

    // Set.find depth?
    //   no bound found
    //   why: How deep the calls of `Set.find` go depends on a walk along `parent`, which the program links into a cycle.
    //   help: Count the rounds with an integer, and test that against a limit.
    //   assumes: No other class extends or implements the classes that are loaded.
    Set find() { return parent == this ? this : parent.find(); }
}

class Seat {
    Seat left;

    static void circle(Seat[] all) {
        for (int i = 0; i < all.length; i++) all[i].left = all[(i + 1) % all.length];
    }

    // Seat.count depth?
    //   no bound found
    //   why: How deep the calls of `Seat.count` go depends on a walk along `left`, which the program links into a cycle.
    //   help: Count the rounds with an integer, and test that against a limit.
    static int count(Seat s, Seat first) { return s.left == first ? 1 : 1 + count(s.left, first); }
}
