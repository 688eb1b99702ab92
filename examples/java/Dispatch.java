abstract class Adder {
  abstract int upTo(int n);
}

class Gauss extends Adder {
  int upTo(int n) {
    return n * (n + 1) / 2;
  }
}

class Patient extends Adder {
  int upTo(int n) {
    return n <= 0 ? 0 : n + upTo(n - 1);
  }
}

class Dispatch {
  static int total(Adder adder, int n) {
    return adder.upTo(n);
  }
}
