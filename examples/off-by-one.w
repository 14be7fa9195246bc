// Sums an array, and reads one cell too many.
input n;
assume n >= 1;
array a[n];
i := 0; s := 0;
while i <= n do
  s := s + a[i];
  i++
od
