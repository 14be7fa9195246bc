// The bounds of a forgotten quotient must go with it.
option bits 128
y := y / 2 mod 4
