% MiniZinc turns each set variable into Booleans.
include "nosets.mzn";
