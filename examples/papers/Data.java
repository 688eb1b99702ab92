// What the generic structures hold (Albert et al., Heap Space Analysis, §5.1).
// A copy takes 52 bytes or 12, by its class.

abstract class Data {
  abstract Data copy();
}

class Polynomial extends Data {
  int degree;
  int[] coefficients = new int[11];

  Data copy() {
    Polynomial twin = new Polynomial();
    twin.degree = degree;
    for (int k = 0; k < 11 && k <= degree; k++) twin.coefficients[k] = coefficients[k];
    return twin;
  }
}

class Vector3D extends Data {
  int x, y, z;

  Data copy() {
    Vector3D twin = new Vector3D();
    twin.x = x;
    twin.y = y;
    twin.z = z;
    return twin;
  }
}
