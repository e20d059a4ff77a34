include "alldifferent.mzn";
include "treesolve_builtins.mzn";

predicate fzn_subcircuit(array[int] of var int: xs) =
    treesolve_subcircuit(treesolve_from_1(xs, index_set(xs)));
