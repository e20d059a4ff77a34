% Set variables, which MiniZinc turns into Booleans.
var set of 1..4: a;
var set of 2..5: b;
var 1..5: x;

constraint card(a intersect b) = 1 /\ card(a union b) = 4;
constraint x in a diff b /\ (a subset 1..3 \/ 5 in b);

solve :: set_search([a, b], input_order, indomain_min, complete) satisfy;

output ["\([i | i in 1..5 where i in fix(a)]) \([i | i in 1..5 where i in fix(b)]) \(x)\n"];
