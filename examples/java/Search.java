class Search {
  static int find(int[] a, int key, int i) {
    if (i >= a.length)
      return -1;
    if (a[i] == key)
      return i;
    return find(a, key, i + 1);
  }

  static int indexOf(int[] a, int key) {
    return find(a, key, 0);
  }
}
