/** Methods that several lessons use. */

export const DOWN = `int down(int n) 1 {
  load<int> n;
  const<int> 0;
  ge<int>;          // is 0 ≥ n?
  if {
    const<int> 0;
  } else {
    load<int> n;
    const<int> 1;
    sub<int>;
    invoke down;    // down(n - 1)
  };
}
`;
