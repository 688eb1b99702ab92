package costs;

// contract costs.Lib.walk(n) steps 9 * max(n, 0) + 5, pure

class Oops extends RuntimeException {}

class Node {
    static Node kept;
    Node next;

    Node(Node rest) { next = rest; }
}

class Lib {
    static int walk(int n) { return n <= 0 ? 0 : walk(n - 1); }
    static void back() { Costs.tick(); }
    static void keep(Node p) { Node.kept = p; }
}

class Costs {
    static void tick() {}

    static void ticks(int n) { for (; n > 0; n--) tick(); }

    // Costs.pairs calls:costs.Costs.tick: a.length·(a.length − 1)/2
    // Costs.pairs steps: 3·a.length² + 8·a.length + 7
    static void pairs(int[] a) { for (int i = 0; i < a.length; i++) ticks(i); }

    // Costs.search calls:costs.Costs.tick: ⌈log₂(a.length + 1)⌉
    static int search(int[] a, int key) {
        int low = 0, high = a.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            tick();
            if (a[middle] < key) low = middle + 1; else high = middle;
        }
        return low;
    }

    static void quit(int n, int k) {
        for (int i = 0; i < n; i++) {
            tick();
            if (i == k) throw new Oops();
        }
    }

    // A call that throws has taken steps, but fewer than one that returns.
    // Costs.cutShort calls:costs.Costs.tick: 0 if n ≤ 0; n if 0 < n ≤ k ∨ (n ≥ 1 ∧ k < 0); n + 1 if n ≥ 1 ∧ k = 0; 2n if 0 < k < n
    static void cutShort(int n, int k) {
        try { quit(n, k); } catch (Oops e) { ticks(n); }
    }

    // Costs.fromTheBottom calls:costs.Costs.tick: 0 if n ≤ 0; n if n ≥ 1
    static void fromTheBottom(int n) {
        if (n <= 0) throw new Oops();
        try { fromTheBottom(n - 1); } catch (Oops e) { tick(); throw e; }
    }

    // Costs.twiceOver calls:costs.Costs.tick: 1 if n ≤ 0; 2·2^n − 1 if n ≥ 1
    static void twiceOver(int n) {
        tick();
        if (n <= 0) throw new Oops();
        try { twiceOver(n - 1); } finally { twiceOver(n - 1); }
    }

    // Costs.promised steps: 6 if n ≤ 0; (9n² + 17n + 12)/2 if n ≥ 1
    static void promised(int n) { for (int i = 0; i < n; i++) Lib.walk(i); }

    // Costs.calledBack calls:costs.Costs.tick: 1 + calls(costs.Lib.back)
    static void calledBack() { tick(); Lib.back(); }

    static Node list(int n) { return n <= 0 ? null : new Node(list(n - 1)); }

    // Costs.dropped heap-escaping: 0
    // Costs.dropped heap-scoped: 0 if n ≤ 0; 4n if n ≥ 1
    static void dropped(int n) { list(n); }

    // Costs.inTurn heap-total: 0 if n ≤ 0; 4n² if n ≥ 1
    // Costs.inTurn heap-scoped: 0 if n ≤ 0; 4n if n ≥ 1
    static void inTurn(int n) { for (int i = 0; i < n; i++) dropped(n); }

    // Costs.byAStatic heap-escaping: 0 if n ≤ 0; 4n if n ≥ 1
    static void byAStatic(int n) { Node.kept = list(n); }

    // Costs.byAnArray heap-escaping: 0 if n ≤ 0; 4n if n ≥ 1
    static void byAnArray(Node[] a, int n) { a[0] = list(n); }

    static Node through(Node a, Node b) { a.next = list(2); return b.next; }

    // The callee reads through one name what it wrote through the other.
    // Costs.byAnAlias heap-escaping: 8
    static Node byAnAlias() { Node p = new Node(null); return through(p, p); }

    // Costs.byAClone heap-escaping: 8
    static Node byAClone() { Node[] a = { list(2) }; return a.clone()[0]; }

    // Costs.byMissingCode heap-escaping: heap(costs.Lib.keep) if n ≤ 0; 4n + heap(costs.Lib.keep) if n ≥ 1
    static void byMissingCode(int n) { Lib.keep(list(n)); }
}
