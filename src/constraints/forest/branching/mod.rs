//! Branchers that know what the variables of a forest mean.

mod first_fail;
mod guided;

pub(crate) use first_fail::FirstFail;
pub(crate) use guided::Guided;
