class Bisect {
  static int find(int[] a, int key) {
    int lo = 0, n = a.length;
    while (n > 1) {
      int half = n / 2;
      if (a[lo + half] <= key)
        lo += half;
      n -= half;
    }
    return lo;
  }
}
