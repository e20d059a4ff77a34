//! Python's numbers as exact costs.

use pyo3::prelude::*;

use super::arrays::Array;
use super::bad_value;
use super::task::without_panic;
use crate::problem::Cost;

/// A float this close to a cost, in proportion, is that cost after a few steps of arithmetic.
const NOISE: f64 = 4.0 * f64::EPSILON;

#[derive(FromPyObject)]
pub(super) enum Costs {
    Whole(Array<i64>),
    Float(Array<f64>),
    /// Decimals, for what neither of the others holds exactly.
    Text(Vec<String>),
}

impl Costs {
    /// Each cost, and whether digits were lost in rounding it.
    pub(super) fn rounded(&self) -> Box<dyn Iterator<Item = PyResult<(Cost, bool)>> + '_> {
        match self {
            Self::Whole(all) => Box::new(all.0.iter().map(|&whole| Ok((whole.into(), false)))),
            Self::Float(all) => Box::new(all.0.iter().copied().map(of_float)),
            Self::Text(all) => Box::new(all.iter().map(|text| of_text(text))),
        }
    }
}

/// The position of the first number that loses digits, and the cost that it becomes.
#[pyfunction]
pub(super) fn first_rounded(py: Python<'_>, costs: Costs) -> PyResult<Option<(usize, String)>> {
    let search = || {
        for (position, cost) in costs.rounded().enumerate() {
            if let (cost, true) = cost? {
                return Ok(Some((position, cost.to_string())));
            }
        }
        Ok(None)
    };
    py.detach(|| without_panic(search))
}

/// Rounds as a file with the float's shortest digits would be read.
fn of_float(number: f64) -> PyResult<(Cost, bool)> {
    let millionths = number * Cost::ONE as f64;
    let (lost, noise) = ((millionths - millionths.round()).abs(), NOISE * millionths.abs());
    // Only near a half can the product and the digits disagree.
    let cost = if 0.5 - lost > noise {
        Cost::from_millionths(millionths.round() as i128)
    } else {
        of_text(&number.to_string())?.0
    };
    Ok((cost, lost > noise))
}

fn of_text(text: &str) -> PyResult<(Cost, bool)> {
    Cost::parse_rounding(text).map_err(|error| bad_value(format!("the cost {text} is {error}")))
}
