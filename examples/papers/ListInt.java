// A list of integers (Albert et al., Heap Space Analysis, §2 and §6).
// copy takes 8 bytes a node. map takes 12, and the 4 of each Integer do not escape.

abstract class ListInt {
  abstract ListInt copy();

  abstract ListInt map(Func func);
}

class NilInt extends ListInt {
  ListInt copy() {
    return this;
  }

  ListInt map(Func func) {
    return this;
  }
}

class ConsInt extends ListInt {
  int head;
  ListInt tail;

  ListInt copy() {
    ConsInt twin = new ConsInt();
    twin.head = head;
    twin.tail = tail.copy();
    return twin;
  }

  @SuppressWarnings({"deprecation", "removal"})
  ListInt map(Func func) {
    ListInt rest = tail.map(func);
    ConsInt image = new ConsInt();
    image.head = func.f(new Integer(head));
    image.tail = rest;
    return image;
  }
}

class Func {
  int f(Integer boxed) {
    return 2 * boxed.intValue();
  }
}
