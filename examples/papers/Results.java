// A fixed number of items (Albert et al., Heap Space Analysis, §5.1). copy takes constant space.

class Results {
  Data[] items = new Data[25];

  Results copy() {
    Results twin = new Results();
    for (int k = 0; k < 25; k++) twin.items[k] = items[k].copy();
    return twin;
  }
}
