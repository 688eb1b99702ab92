class Retry {
  static int share(int cake, int guests, int tries) {
    try {
      return cake / guests;
    } catch (ArithmeticException e) {
      if (tries <= 0)
        return 0;
      return share(cake, guests, tries - 1);
    }
  }
}
