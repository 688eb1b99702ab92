// A stack of items (Albert et al., Heap Space Analysis, Table 1). copy is linear in its height.

class Stack {
  Layer top;

  void push(Data item) {
    top = new Layer(item, top);
  }

  Stack copy() {
    Stack twin = new Stack();
    if (top != null) twin.top = top.copy();
    return twin;
  }
}

class Layer {
  Data item;
  Layer below;

  Layer(Data item, Layer below) {
    this.item = item;
    this.below = below;
  }

  Layer copy() {
    return new Layer(item.copy(), below == null ? null : below.copy());
  }
}
