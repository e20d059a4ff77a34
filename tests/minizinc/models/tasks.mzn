% The native constraints on tasks and permutations, on index sets that do not start at 1.
include "globals.mzn";

array[0..2] of var 0..3: start;
array[0..2] of var 0..2: duration;
var 2..3: capacity;
array[-1..2] of var -2..2: next;
array[3..6] of var -1..3: back;

constraint cumulative(start, duration, array1d(0..2, [2, 1, 1]), capacity);
constraint disjunctive_strict([start[0], start[2]], [duration[1], 1]);
constraint subcircuit(next);
constraint inverse(array1d(-1..2, [next[i] + 4 | i in -1..2]), back);
constraint duration[0] = next[0] + 1 /\ duration[2] = back[4] /\ start[1] != start[2];
