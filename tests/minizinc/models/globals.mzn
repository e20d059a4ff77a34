% Each native global constraint, plain and reified, on index sets that do not start at 1.
include "globals.mzn";

array[-1..2] of var -2..3: next;
array[0..2] of var 0..3: x;
array[1..2] of var bool: b;
array[0..1, 2..3] of int: grid = array2d(0..1, 2..3, [3, 0, 1, 2]);

constraint circuit(next);
constraint all_different([x[0], x[1] + 1, next[0]]);
constraint table([x[0], x[2]], [| 0, 1 | 1, 3 | 3, 3 | 2, 0 | 9, 9 |]);
constraint table(b, [| true, false | false, false | true, true |]);
constraint b[1] <-> all_different(x);
constraint b[2] -> table([x[1], x[2]], [| 0, 1 | 2, 3 |]);
constraint grid[x[1] mod 2, x[2]] > 0 \/ x[next[1]] = 2;
constraint max(x) - min(x) >= 1;
