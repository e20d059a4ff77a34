include "treesolve_builtins.mzn";

predicate fzn_disjunctive_strict(array[int] of var int: start, array[int] of var int: duration) =
    if forall(x in array1d(start) ++ array1d(duration))(has_bounds(x)) then
        treesolve_disjunctive(array1d(start), array1d(duration))
    else
        forall(x in duration)(x >= 0) /\
        forall(i, j in index_set(start) where i < j)(
            start[i] + duration[i] <= start[j] \/ start[j] + duration[j] <= start[i])
    endif;
