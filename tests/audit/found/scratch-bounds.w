// Polyhedra once kept the bounds of a forgotten quotient.
option bits 128
y := y / 2 mod 4
