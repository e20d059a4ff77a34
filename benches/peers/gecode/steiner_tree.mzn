% The cheapest tree that joins the first few nodes.
include "steiner.mzn";
include "graph.mzn";

int: terminals;
array[1..n] of var bool: used;

constraint forall(v in 1..terminals)(used[v]);
constraint steiner(n, m, from, to, weight, used, chosen, cost);
