// Each method builds the costliest structure with n nodes on a path, and copies it if asked to.

class Samples {
  static ListInt ints(int n) {
    if (n == 0) return new NilInt();
    ConsInt list = new ConsInt();
    list.tail = ints(n - 1);
    return list;
  }

  static List items(int n) {
    if (n == 0) return new Nil();
    Cons list = new Cons();
    list.head = new Polynomial();
    list.tail = items(n - 1);
    return list;
  }

  static void listInt(int n, boolean copies) {
    ListInt list = ints(n);
    if (copies) list.copy();
  }

  static void list(int n, boolean copies) {
    List list = items(n);
    if (copies) list.copy();
  }

  static void results(int n, boolean copies) {
    Results results = new Results();
    for (int k = 0; k < 25; k++) results.items[k] = new Polynomial();
    if (copies) results.copy();
  }

  static void queue(int n, boolean copies) {
    Queue queue = new Queue();
    for (int k = 0; k < n; k++) queue.add(new Polynomial());
    if (copies) queue.copy();
  }

  static void stack(int n, boolean copies) {
    Stack stack = new Stack();
    for (int k = 0; k < n; k++) stack.push(new Polynomial());
    if (copies) stack.copy();
  }

  static void bstInt(int n, boolean copies) {
    BSTInt tree = null;
    for (int k = 0; k < n; k++) {
      BSTInt root = new BSTInt();
      root.left = root.right = tree;
      tree = root;
    }
    if (copies) tree.copy();
  }

  static void bst(int n, boolean copies) {
    BST tree = null;
    for (int k = 0; k < n; k++) {
      BST root = new BST();
      root.item = new Polynomial();
      root.left = root.right = tree;
      tree = root;
    }
    if (copies) tree.copy();
  }

  static void multiBST(int n, boolean copies) {
    MultiBST tree = null;
    for (int k = 0; k < n; k++) {
      MultiBST root = new MultiBST();
      root.items = items(k);
      root.left = root.right = tree;
      tree = root;
    }
    if (copies) tree.copy();
  }

  static void twoMaps(ListInt list, Func func) {
    list.map(func);
    list.map(func);
  }
}
