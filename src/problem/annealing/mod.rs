//! Local search over forests.
