% The cheapest spanning tree whose diameter is at most twice the radius: all lies that near a centre.
include "tree.mzn";

int: n; int: m; int: radius;
array[1..m] of int: from; array[1..m] of int: to; array[1..m] of int: weight;

var 1..n: centre;
array[1..m] of var bool: chosen;
array[1..n] of var 0..radius: depth;
var 0..sum(weight): objective :: add_to_output;

constraint dtree(n, m, from, to, centre, [true | v in 1..n], chosen);
constraint forall(v in 1..n)(depth[v] = 0 <-> centre = v);
constraint forall(e in 1..m)(chosen[e] -> depth[to[e]] = depth[from[e]] + 1);
constraint objective = sum(e in 1..m)(weight[e] * chosen[e]);

solve :: seq_search([
    int_search([centre], input_order, indomain_min),
    bool_search([chosen[e] | e in arg_sort(weight)], input_order, indomain_max)]) minimize objective;
