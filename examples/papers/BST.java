// A search tree of items (Albert et al., Heap Space Analysis, Table 1).
// copy is exponential in its height.

class BST {
  Data item;
  BST left, right;

  BST copy() {
    BST twin = new BST();
    twin.item = item.copy();
    if (left != null) twin.left = left.copy();
    if (right != null) twin.right = right.copy();
    return twin;
  }
}
