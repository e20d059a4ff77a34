//! The FlatZinc front end, through which MiniZinc runs the engine.
