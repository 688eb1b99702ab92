// A search tree with a list in each node (Albert et al., Heap Space Analysis, §5.4).
// copy is exponential in the longest path, which may end in a list.

class MultiBST {
  List items = new Nil();
  MultiBST left, right;

  MultiBST copy() {
    MultiBST twin = new MultiBST();
    twin.items = items.copy();
    if (left != null) twin.left = left.copy();
    if (right != null) twin.right = right.copy();
    return twin;
  }
}
