//! The C interface of the plug-in.
