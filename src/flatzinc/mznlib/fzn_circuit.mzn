include "treesolve_builtins.mzn";

predicate fzn_circuit(array[int] of var int: xs) =
    treesolve_circuit(treesolve_from_1(xs, index_set(xs)));
