package contracts;

// contract java.util.Arrays.sort stack 400
// contract java.util.List.size depth 1, pure
// contract contracts.Lib.flat depth 1
// contract contracts.Lib.empty heap 0
// contract contracts.LibHolder.<init> stack 20, depth 2, heap 0, steps 10, pure

import java.util.*;

class Node {
    Node next;

    static int length(Node p) { return p == null ? 0 : 1 + length(p.next); }
}

class Key implements Comparable<Key> { public int compareTo(Key other) { return 0; } }

class Few extends AbstractList<Key> {
    public Key get(int at) { return null; }
    public int size() { return 0; }
}

class Lib {
    static void flat() {}
    static Object empty() { return new Key(); }
}

class LibHolder {
    Node head;

    LibHolder(Node list) { head = list; }
}

class Heir extends LibHolder { Heir(Node list) { super(list); } }

class Main {
    // Main.sort calls:contracts.Key.compareTo(Lcontracts/Key;)I?
    //   calls(java.util.Arrays.sort)
    //   assumes: Classes are initialised already
    // Main.sort recursion?
    //   0
    //   assumes: What missing code calls back is not counted.
    //   assumes: Classes are initialised already
    static void sort(Key[] keys) { Arrays.sort(keys); }

    // Main.flat calls:contracts.Node.length?
    //   0
    //   assumes: Classes are initialised already
    static void flat() { Lib.flat(); }

    // The one frame may be that of `Few.size`.
    // Main.size calls:contracts.Few.size?
    //   calls(java.util.List.size)
    //   assumes: Classes are initialised already
    //   assumes: No other class extends or implements the classes that are loaded.
    static int size(List<Key> keys) { return keys.size(); }

    // A `Key` has no fields, and so takes no bytes.
    // Main.empty heap-total:contracts.Key?
    //   objects(Lib.empty)
    //   assumes: Classes are initialised already
    // Main.empty heap-total:contracts.Node?
    //   0
    //   assumes: Classes are initialised already
    static void empty() { Lib.empty(); }

    // Main.held depth?
    //   no bound found
    //   why: What the call of `Node.length` needs depends on what `LibHolder.<init>` puts in its own object, which `pure` allows.
    //   help: Open its class too.
    //   assumes: Classes are initialised already
    static int held(Node list) { return Node.length(new LibHolder(list).head); }

    // Main.inherited depth?
    //   no bound found
    //   why: What the call of `Node.length` needs depends on what `Heir.<init>` puts in its object, which is not followed.
    //   help: Let it pass `this` to no other method, and open the classes that it extends.
    //   assumes: Classes are initialised already
    static int inherited(Node list) { return Node.length(new Heir(list).head); }

    // Main.beside depth?
    //   3 if list.path ≤ 1; list.path + 2 if list.path ≥ 2
    //   assumes: `list` leads to no cycle along `next`
    //   assumes: Classes are initialised already
    static int beside(Node list) { new LibHolder(list); return Node.length(list); }
}
