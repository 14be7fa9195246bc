// Each round adds one or two to s.
input n;
assume n >= 0;
i := 0; s := 0;
while i < n do
  if ? then s := s + 1 else s := s + 2 fi;
  i := i + 1
od;
assert n <= s & s <= 2 * n
