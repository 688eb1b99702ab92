// The running example of Albert et al., Cost Analysis of Java Bytecode.
// How often the loop runs depends on the class of o: between n/3 + 1 and n + 1 times.

class Add {
  int add(int n, A o) {
    int sum = 0;
    for (int i = 0; i <= n; i = o.incr(i)) sum += i;
    return sum;
  }
}

class A {
  int incr(int i) {
    return i + 1;
  }
}

class B extends A {
  int incr(int i) {
    return i + 2;
  }
}

class C extends B {
  int incr(int i) {
    return i + 3;
  }
}
