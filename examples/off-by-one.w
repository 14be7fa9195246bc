// Reverses an array, but starts one cell too far to the right.
input n;
assume n >= 2;
array a[n];
low := 0; high := n;
while low < high do
  t := a[low];
  a[low] := a[high];
  a[high] := t;
  low++; high--
od
