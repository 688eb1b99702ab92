package lists;

class Node {
    Node next;
    Object data;

    void setNext(Node rest) { next = rest; }
}

class Lists {
    // Lists.length depth: p.path + 1
    static int length(Node p) { return p == null ? 0 : 1 + length(p.next); }

    static Node cons(Node rest) { Node made = new Node(); made.next = rest; return made; }

    // Lists.built depth: 2 if n ≤ 0; 4 if 0 < n ≤ 2; n + 2 if n ≥ 3
    static int built(int n) {
        Node p = null;
        for (int i = 0; i < n; i++) p = cons(p);
        return length(p);
    }

    // Lists.sharedTail depth: p.path + 4
    static int sharedTail(Node p) { return length(cons(p)) + length(cons(cons(p))); }

    // Lists.reverse heap-total: 4·p.path
    static Node reverse(Node p) {
        Node done = null;
        while (p != null) {
            Node rest = p.next;
            p.next = done;
            done = p;
            p = rest;
            done.data = new int[1];
        }
        return done;
    }

    // Lists.reversed depth: 2 if p = null; no bound found if p ≠ null
    static int reversed(Node p) { return length(reverse(p)); }

    // Lists.copy heap-total: 8·p.path + 8
    static Node copy(Node p) {
        Node head = new Node(), tail = head;
        for (; p != null; p = p.next) { tail.next = new Node(); tail = tail.next; }
        return head.next;
    }

    // Lists.original depth: 4 if p.path ≤ 2; p.path + 2 if p.path ≥ 3
    static int original(Node p) { copy(p); return length(p); }

    // The tail that it follows leads into the argument, and the last write closes a cycle there.
    // Lists.spliced depth: no bound found
    static int spliced(Node p) {
        Node head = new Node(), tail = head;
        for (int i = 0; i < 3; i++) { tail.next = i == 2 ? p : new Node(); tail = tail.next; }
        tail.next = head;
        return length(p);
    }

    // Lists.splicedBySetter depth: no bound found
    static int splicedBySetter(Node p) { Node made = new Node(); made.setNext(p); made.next.next = made; return length(p); }

    // Lists.copied depth: no bound found
    static int copied(Node p) { return length(copy(p)); }

    // Lists.bySetter depth: no bound found
    static int bySetter(Node p) { Node made = new Node(); made.setNext(p); return length(made); }

    static void append(Node p, Node q) {
        while (p.next != null) p = p.next;
        p.next = q;
    }

    // Lists.appended depth: no bound found
    static int appended(Node p, Node q) { append(p, q); return length(p); }

    // Lists.appendedToItself depth: no bound found
    static int appendedToItself(Node p) { return appended(p, p); }

    // Lists.cut depth: p.path + 2
    static int cut(Node p) { p.next = null; return length(p); }

    // A list that was cut is shorter than its path says.
    // Lists.cutAndCounted depth: 12 if p = null; 11 if 0 < p.path ≤ 8; p.path + 2 if p.path ≥ 9
    static int cutAndCounted(Node p) { p.next = null; return built(9 - length(p)); }

    // Lists.behindTheWrite depth: p.path + 1
    static int behindTheWrite(Node p) { Node rest = p.next; p.next = p; return length(rest); }

    // Lists.beforeTheWrite depth: 1 if p = null; no bound found if p ≠ null
    static int beforeTheWrite(Node p) { Node rest = p.next; rest.next = p; return length(rest); }

    // Lists.freshCycle depth: no bound found
    static int freshCycle() { Node a = new Node(), b = cons(a); a.next = b; return length(b); }

    // Lists.throughData depth: no bound found
    static int throughData(Node p) {
        Node made = new Node();
        made.data = made;
        ((Node) made.data).next = p;
        return length(made);
    }

    // Lists.throughAnArray depth: no bound found
    static int throughAnArray(Node p) {
        Node made = new Node();
        Node[] box = { made };
        box[0].next = p;
        return length(made);
    }

    // It lengthens the list that it walks, and never gets to the end.
    // Lists.growing heap-total: 0 if p = null; no bound found if p ≠ null
    static void growing(Node p) {
        for (; p != null; p = p.next) p.next = cons(p.next);
    }

    // Lists.doubled heap-total: 8·p.path
    static void doubled(Node p) {
        while (p != null) { Node rest = p.next; p.next = cons(rest); p = rest; }
    }
}
