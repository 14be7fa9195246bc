// The middle of two 32-bit numbers: the second way overflows.
option bits 32;
input low; input high;
assume 0 <= low & low <= high;
middle := low + (high - low) / 2;
assert low <= middle & middle <= high;
middle := (low + high) / 2
