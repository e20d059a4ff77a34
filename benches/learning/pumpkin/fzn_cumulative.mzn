predicate pumpkin_cumulative(array[int] of var int: start, array[int] of int: duration,
    array[int] of int: usage, int: capacity);
predicate fzn_cumulative(array[int] of var int: start, array[int] of var int: duration,
        array[int] of var int: resource, var int: capacity) =
    pumpkin_cumulative(start, fix(duration), fix(resource), fix(capacity));
