include "treesolve_builtins.mzn";

predicate fzn_circuit(array[int] of var int: x) =
    treesolve_circuit(treesolve_from_1(x, index_set(x)));
