class Launch {
  static native void beep(int n);
  static native void ignite();

  static void count(int n) {
    if (n <= 0) {
      ignite();
    } else {
      beep(n);
      count(n - 1);
    }
  }
}
