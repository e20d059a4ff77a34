predicate pumpkin_disjunctive_strict(array[int] of var int: start, array[int] of int: duration);
predicate fzn_disjunctive_strict(array[int] of var int: start, array[int] of var int: duration) =
    pumpkin_disjunctive_strict(start, fix(duration));
