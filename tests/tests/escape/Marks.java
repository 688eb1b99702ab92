// The line of each allocation says how it escapes, or that it is `captured`.

class Marks {
  static Object shared;

  static native void unseen(Object any);

  static int passed() {
    return new Box(new int[3]).size(); // captured
  }

  static Box made() {
    Object inner = new Object(); // a part of the result
    return new Box(inner); // as the result
  }

  static Object unwrapped() {
    Object inner = new Object(); // as the result
    Box box = new Box(inner); // captured
    return box.item;
  }

  static Object otherField() {
    Box box = new Box(null); // captured
    box.spare = new Object(); // captured
    box.item = new Object(); // as the result
    return box.item;
  }

  static int grid(int n) {
    Object[][] rows = new Object[n][n]; // captured
    rows[0][0] = new Object(); // captured
    return rows.clone().length;
  }

  static Object cell(int n) {
    Object[][] rows = new Object[n][n]; // as the result
    rows[0][0] = new Object(); // as the result
    return rows[0][0];
  }

  static void copied(Object[] out) {
    Object[] buffer = new Object[1]; // captured
    buffer[0] = new Object(); // through `out`
    System.arraycopy(buffer, 0, out, 0, 1);
  }

  static Object oneSlot() {
    Object any = new Object(); // captured
    any = new Object(); // as the result
    return any;
  }

  static void twoBags(Box out) {
    Bag kept = new Bag(); // through `out`
    Bag dropped = new Bag(); // captured
    kept.add(new Object()); // through `out`
    dropped.add(new Object()); // captured
    out.item = kept;
  }

  static Object iterated(Bag bag) {
    Object last = null;
    Cursor cursor = new Cursor(bag); // captured
    while (cursor.hasNext()) last = cursor.next();
    return last;
  }

  static void detached(Box box) {
    ((Box) box.item).item = new Object(); // through `box`
    box.item = null;
  }

  /** If both are one box, then the second object is the first one's item. */
  static Object aliased(Box one, Box other, Object given) {
    Box fresh = new Box(null); // through `one`
    one.item = fresh;
    ((Box) other.item).item = given;
    return fresh.item;
  }

  static Object throughAliases() {
    Box box = new Box(null); // captured
    Object given = new Object(); // as the result
    return aliased(box, box, given);
  }

  static void published() {
    Box box = new Box(null); // static field
    shared = box;
    box.item = new Object(); // static field
  }

  static void lost() {
    Box box = new Box(null); // missing
    unseen(box);
    ((Box) box.item).item = new Object(); // missing
  }

  static void thrown() {
    Failure failure = new Failure(); // with an exception
    failure.detail = new Object(); // with an exception
    throw failure;
  }

  static int even(Box box, int n) {
    Box scratch = new Box(box); // captured
    return n == 0 ? 0 : odd(scratch, n - 1);
  }

  static int odd(Box box, int n) {
    box.spare = new Object(); // through `box`
    return n == 0 ? 1 : even(box, n - 1);
  }

  static int dropped(Bag bag) {
    made();
    int count = 0;
    for (Cursor cursor = bag.cursor(); cursor.hasNext(); cursor.next()) count++;
    return count + even(null, 3);
  }
}

class Box {
  Object item, spare;

  Box(Object item) {
    this.item = item;
  }

  int size() {
    return ((int[]) item).length;
  }
}

class Bag {
  Object[] items = new Object[4]; // through `this`
  int count;

  void add(Object item) {
    items[count++] = item;
  }

  Cursor cursor() {
    return new Cursor(this); // as the result
  }
}

class Cursor {
  Bag bag;
  int at;

  Cursor(Bag bag) {
    this.bag = bag;
  }

  boolean hasNext() {
    return at < bag.count;
  }

  Object next() {
    return bag.items[at++];
  }
}

class Failure extends RuntimeException {
  Object detail;
}
