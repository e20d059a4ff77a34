% The cheapest spanning tree in which no node has more than max_degree edges.
include "weighted_spanning_tree.mzn";
include "graph.mzn";

int: max_degree;

constraint weighted_spanning_tree(n, m, from, to, weight, chosen, cost);
constraint forall(v in 1..n)(
    sum(e in 1..m where from[e] = v \/ to[e] = v)(chosen[e]) <= max_degree
);
