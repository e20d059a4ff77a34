//! Reading instances and writing solutions.
