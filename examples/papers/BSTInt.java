// A search tree of integers (Albert et al., Heap Space Analysis, Table 1).
// copy is exponential in its height.

class BSTInt {
  int key;
  BSTInt left, right;

  BSTInt copy() {
    BSTInt twin = new BSTInt();
    twin.key = key;
    if (left != null) twin.left = left.copy();
    if (right != null) twin.right = right.copy();
    return twin;
  }
}
