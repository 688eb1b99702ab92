// A list of items (Albert et al., Heap Space Analysis, §5.2). copy is linear in its length.

abstract class List {
  abstract List copy();
}

class Nil extends List {
  List copy() {
    return this;
  }
}

class Cons extends List {
  Data head;
  List tail;

  List copy() {
    Cons twin = new Cons();
    twin.head = head.copy();
    twin.tail = tail.copy();
    return twin;
  }
}
