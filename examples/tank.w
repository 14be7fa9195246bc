// A tank fills for 50 minutes and drains for 50. Its level is no convex function of time.
time := 0; level := 0;
while time < 100 do
  if time < 50 then level := level + 2 else level := level - 2 fi;
  time := time + 1
od;
assert level = 0
