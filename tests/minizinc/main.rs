//! FlatZinc through the library and the binary, and whole models through MiniZinc.

mod builtins;
mod command;
mod end_to_end;
mod graphs;
mod learning;
mod malformed;
mod protocol;
mod search;
mod support;
mod wide;
