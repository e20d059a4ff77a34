include "treesolve_builtins.mzn";

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: invf) =
    treesolve_inverse(array1d(f), 1 - treesolve_shift(index_set(f)),
        array1d(invf), 1 - treesolve_shift(index_set(invf)));
