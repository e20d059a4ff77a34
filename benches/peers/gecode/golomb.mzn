% The shortest ruler whose n marks are all at different distances.
include "all_different.mzn";

int: n;
array[1..n] of var 0..n * n: mark;
array[int] of var 1..n * n: distance = [mark[j] - mark[i] | i in 1..n, j in i + 1..n];

constraint mark[1] = 0 /\ all_different(distance);
constraint distance[1] < distance[length(distance)];

solve :: int_search(mark, input_order, indomain_min) minimize mark[n];

output ["\(mark)\n"];
