package acyclic;

class Node {
    Node next;
    int key;

    static Node reverse(Node p) {
        if (p == null || p.next == null) return p;
        Node rest = reverse(p.next);
        p.next.next = p;
        p.next = null;
        return rest;
    }

    static Node swap(Node a) { Node b = a.next, rest = b.next; b.next = a; a.next = rest; return b; }

    static Node build(int n) {
        Node head = null, tail = null;
        for (int i = 0; i < n; i++) {
            Node made = new Node();
            if (i == 0) head = tail = made;
            if (i > 0) { tail.next = made; tail = made; }
        }
        return head;
    }

    static Node merge(Node a, Node b) {
        if (a == null || b == null) return a == null ? b : a;
        if (a.key < b.key) { a.next = merge(a.next, b); return a; }
        b.next = merge(a, b.next);
        return b;
    }

    static Node toFront(Node head, int key) {
        Node before = null, p = head;
        while (p.key != key) { before = p; p = p.next; }
        if (p == head) return head;
        before.next = p.next;
        p.next = head;
        return p;
    }

    // Node.until depth?
    //   p.path + 1
    //   assumes: `p` leads to no cycle along `next`
    static int until(Node p, Node end) { return p == end ? 0 : 1 + until(p.next, end); }
}

class Tree {
    Tree left, right;

    static Tree rotate(Tree x) { Tree y = x.right, middle = y.left; y.left = x; x.right = middle; return y; }

    // Tree.size depth?
    //   t.path + 1
    //   assumes: `t` leads to no cycle along `left` and `right`
    static int size(Tree t) { return t == null ? 0 : 1 + size(t.left) + size(t.right); }
}
