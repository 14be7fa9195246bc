// x skips the odd numbers, and y follows at its own pace.
x := 0; y := 0;
while x < 20 do
  x := x + 2;
  if ? then y := y + 3 fi
od;
assert x = 20 & y mod 3 = 0
