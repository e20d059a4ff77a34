//! Graph properties kept up to date under arc removals and restorations.
