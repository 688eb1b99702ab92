package fields;

// contract fields.Lib.quiet stack 3, depth 1, heap 0, steps 1, pure
// contract fields.LibBase.<init> stack 9, depth 2, heap 0, steps 10, pure

class Lib {
    static void grow(Buffer b) { b.size++; }
    static void quiet() {}
}

class LibBase {
    int n;

    LibBase(int k) { n = k; }
}

class LibDerived extends LibBase {
    LibDerived() { super(0); }
}

class Hidden {
    int n;
}

class Hiding extends Hidden {
    int n;
}

class Inner {
    int size;

    Inner(int size) { this.size = size; }
}

final class Buffer {
    static int limit;
    final int capacity;
    int size;
    boolean isOpen;
    int[] data;
    Inner inner;
    String name;

    Buffer(int n) { capacity = n; size = n; data = new int[n]; inner = new Inner(n + 1); }

    int size() { return size; }
    void setSize(int n) { size = n; }

    // Buffer.each loops: this.size, decreases i < this.size ? this.size - i : 0;
    // Buffer.each heap-total:fields.Inner: 0 if this.size ≤ 0; this.size if this.size ≥ 1
    // Buffer.each heap-total:fields.Inner ≤ max(this.size, 0): proved
    // Buffer.each heap-total:fields.Inner ≤ 3: refuted
    void each() { for (int i = 0; i < size; i++) new Inner(i); }

    // Buffer.clear loops: this.data.length, decreases i < this.data.length ? this.data.length - i : 0;
    void clear() { for (int i = 0; i < data.length; i++) data[i] = 0; }

    // Buffer.byGetter loops: this.size, decreases i < this.size ? this.size - i : 0;
    void byGetter() { for (int i = 0; i < size(); i++) {} }

    // Buffer.drain loops: this.size, decreases this.size > 0 ? this.size : 0;
    void drain() { while (size > 0) size--; }

    // Buffer.drainBySetter loops: this.size, decreases this.size > 0 ? this.size : 0;
    void drainBySetter() { while (size() > 0) setSize(size() - 1); }

    // Buffer.close loops: this.isOpen
    void close() { while (isOpen) isOpen = false; }

    // Buffer.fillUp loops: this.data.length − this.size, decreases this.size < this.data.length ? (long) this.data.length - this.size : 0;
    void fillUp() { while (size < data.length) data[size++] = 1; }

    // Buffer.nested loops: this.inner.size, decreases i < this.inner.size ? this.inner.size - i : 0; | this.inner.size·Buffer.limit, each Buffer.limit, decreases j < Buffer.limit ? Buffer.limit - j : 0;
    void nested() { for (int i = 0; i < inner.size; i++) for (int j = 0; j < limit; j++) {} }

    // Buffer.letters loops: this.name.length(), decreases i < this.name.length() ? this.name.length() - i : 0;
    void letters() { for (int i = 0; i < name.length(); i++) {} }

    // Buffer.down loops: depth this.size − i, calls this.size − i, measured_by (long) this.size - i;
    // Buffer.down stack: 7 if this.size ≤ i; 4·this.size − 4i + 7 if i < this.size
    void down(int i) { if (i < size) down(i + 1); }

    // Buffer.copy heap-total: 0 if this.size ≤ 0; 4·this.size if this.size ≥ 1
    int[] copy() { return new int[size]; }

    // Buffer.mayBeTheSame loops: 50, decreases i < 50 ? 50 - i : 0;
    void mayBeTheSame(Buffer other) { for (int i = 0; i < size && i < 50; i++) other.size++; }

    // Buffer.swapped loops: 50, decreases i < 50 ? 50 - i : 0;
    void swapped(Buffer other) { for (int i = 0; i < inner.size && i < 50; i++) other.inner = new Inner(i + 2); }

    // Buffer.makesOthers loops: this.size, decreases i < this.size ? this.size - i : 0;
    void makesOthers() { for (int i = 0; i < size; i++) new Buffer(1); }

    // Buffer.callsMissing loops: 50, decreases i < 50 ? 50 - i : 0;
    void callsMissing() { for (int i = 0; i < size && i < 50; i++) Lib.grow(this); }

    // Buffer.finalField loops: this.capacity, decreases i < this.capacity ? this.capacity - i : 0;
    void finalField() { for (int i = 0; i < capacity; i++) Lib.grow(this); }

    // Buffer.callsPure loops: this.size, decreases i < this.size ? this.size - i : 0;
    void callsPure() { for (int i = 0; i < size; i++) Lib.quiet(); }

    void growAndThrow() { size += 3; throw new IllegalStateException(); }

    // Buffer.afterThrow loops: 50, decreases i < 50 ? 50 - i : 0;
    void afterThrow() {
        try { growAndThrow(); } catch (IllegalStateException e) {}
        for (int i = 0; i < size && i < 50; i++) {}
    }
}

class Fields {
    // Fields.made heap-total:fields.Inner: 1 if n ≤ 0; n + 1 if n ≥ 1
    static void made(int n) { new Buffer(n).each(); }

    // Fields.changed heap-total:fields.Inner: 1 if n ≤ 0; 2n + 1 if n ≥ 1
    static void changed(int n) {
        Buffer b = new Buffer(1);
        b.setSize(2 * n);
        b.each();
        b.drain();
        b.each();
    }

    // Fields.deep loops: 2n + 1
    static void deep(int n) {
        Buffer b = new Buffer(n);
        for (int i = 0; i < b.inner.size + b.data.length; i++) {}
    }

    // Fields.aliased heap-total:fields.Inner: 71
    static void aliased(int n) {
        Buffer b = new Buffer(1);
        b.mayBeTheSame(b);
        for (int i = 0; i < b.size && i < 70; i++) new Inner(0);
    }

    // Fields.replaced loops: 20, decreases i < 20 ? 20 - i : 0;
    static void replaced() {
        Buffer b = new Buffer(1);
        Inner old = b.inner;
        b.inner = new Inner(9);
        old.size = 0;
        for (int i = 0; i < b.inner.size && i < 20; i++) {}
    }

    // Fields.earlier loops: 3, decreases round > 0 ? round : 0; | 60, each 20, decreases i < 20 ? 20 - i : 0;
    static void earlier(int n) {
        Inner before = new Inner(0);
        for (int round = 9; round > 0; round -= 3) {
            Inner now = new Inner(round);
            for (int i = 0; i < before.size && i < 20; i++) {}
            before = now;
        }
    }

    // Fields.first loops: a[0], decreases i < a[0] ? a[0] - i : 0;
    static void first(int[] a) { for (int i = 0; i < a[0]; i++) a[1] = i; }

    // Fields.atIndex loops: a[k], decreases i < a[k] ? a[k] - i : 0;
    static void atIndex(int[] a, int k) {
        int[] b = new int[1];
        for (int i = 0; i < a[k]; i++) b[0] = i;
    }

    // Fields.anyIndex loops: 50, decreases i < 50 ? 50 - i : 0;
    static void anyIndex(int[] a) { for (int i = 0; i < a[0] && i < 50; i++) a[i % a.length]++; }

    // Fields.copiedOver loops: 50, decreases i < 50 ? 50 - i : 0;
    static void copiedOver(int[] a, int[] b) {
        System.arraycopy(b, 1, a, 0, 1);
        for (int i = 0; i < a[0] && i < 50; i++) {}
    }

    // Fields.matrix loops: m.length, decreases i < m.length ? m.length - i : 0; | m.length·m[0].length, each m[0].length, decreases j < m[0].length ? m[0].length - j : 0;
    static void matrix(int[][] m) {
        for (int i = 0; i < m.length; i++) for (int j = 0; j < m[0].length; j++) m[i][j] = 0;
    }

    // Fields.string loops: ⌈s.length()/2⌉, decreases i < s.length() ? s.length() - i : 0;
    static void string(String s) { for (int i = 0; i < s.length(); i += 2) {} }

    // Fields.newString loops: no bound found, each s.length()
    static void newString() { String s = new String("hello"); for (int i = 0; i < s.length(); i++) {} }

    // Fields.inherited loops: 50, decreases i < 50 ? 50 - i : 0;
    static void inherited() {
        LibDerived d = new LibDerived();
        d.n = 0;
        ((LibBase) d).n = 30;
        for (int i = 0; i < d.n && i < 50; i++) {}
    }

    // Fields.missingConstructor loops: 50, decreases i < 50 ? 50 - i : 0;
    static void missingConstructor() {
        LibBase b = new LibBase(30);
        for (int i = 0; i < b.n && i < 50; i++) {}
    }

    // Fields.hidden loops: ((Hidden) h).n − h.n, decreases i < ((Hidden) h).n ? (long) ((Hidden) h).n - i : 0;
    static void hidden(Hiding h) { for (int i = h.n; i < ((Hidden) h).n; i++) {} }

    // Fields.cast loops: ((Hidden) o).n, decreases i < ((Hidden) o).n ? ((Hidden) o).n - i : 0;
    static void cast(Object o) { for (int i = 0; i < ((Hidden) o).n; i++) {} }

    // Fields.castArray loops: ((int[]) o)[0], decreases i < ((int[]) o)[0] ? ((int[]) o)[0] - i : 0;
    static void castArray(Object o) { for (int i = 0; i < ((int[]) o)[0]; i++) {} }

    // Fields.setLimit heap-total: 0 if n < 0; 4n + 4 if n ≥ 0
    static int[] setLimit(int n) { Buffer.limit = n + 1; return new int[Buffer.limit]; }
}
