% Completes a Latin square. An empty cell is given as 0.
include "all_different.mzn";

int: n;
array[1..n, 1..n] of int: given;
array[1..n, 1..n] of var 1..n: cell :: add_to_output;

constraint forall(i, j in 1..n where given[i, j] > 0)(cell[i, j] = given[i, j]);
constraint forall(i in 1..n)(all_different(cell[i, ..]) /\ all_different(cell[.., i]));

solve :: int_search(array1d(cell), first_fail, indomain_min) satisfy;
