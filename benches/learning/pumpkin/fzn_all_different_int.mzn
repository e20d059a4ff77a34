predicate pumpkin_all_different(array[int] of var int: vars);
predicate fzn_all_different_int(array[int] of var int: xs) = pumpkin_all_different(xs);
