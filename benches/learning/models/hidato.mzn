% Numbers the cells of a square so that each number touches the next, by a side or a corner.
include "inverse.mzn";

int: n;
set of int: CELL = 1..n * n;
array[CELL] of int: given;
array[CELL] of var CELL: number :: add_to_output;
array[CELL] of var CELL: place;

function set of int: around(int: c) =
    {d | d in CELL where d != c /\ abs((c - 1) div n - (d - 1) div n) <= 1
        /\ abs((c - 1) mod n - (d - 1) mod n) <= 1};

constraint inverse(number, place);
constraint forall(c in CELL where given[c] > 0)(number[c] = given[c]);
constraint forall(c in CELL)(
    (number[c] = n * n \/ exists(d in around(c))(number[d] = number[c] + 1))
    /\ (number[c] = 1 \/ exists(d in around(c))(number[d] = number[c] - 1)));

solve :: int_search(place, first_fail, indomain_min) satisfy;
