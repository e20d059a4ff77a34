//! The unit in which a forest's cost is counted, and whether every sum of costs fits.

use crate::problem::{
    BuildError, Cost, Instance, MAX_TOTAL, MAX_WEIGHT, Rule, greatest_common_divisor,
};

fn prices(rules: &[Rule]) -> impl Iterator<Item = Cost> {
    rules
        .iter()
        .filter_map(|rule| if let Rule::Cable { price, .. } = *rule { Some(price) } else { None })
}

/// What divides every multiple of `unit`, at any cable's price.
pub(super) fn forest_unit(unit: Cost, rules: &[Rule]) -> Cost {
    let priced = |price: Cost| match unit.millionths().checked_mul(price.millionths()) {
        Some(product) if product % Cost::ONE == 0 => (product / Cost::ONE) as u128,
        _ => 1,
    };
    let divisor =
        prices(rules).map(priced).fold(unit.millionths() as u128, greatest_common_divisor);
    Cost::from_millionths(divisor as i128)
}

/// Judges each pick and the sum of each node's largest, both as stated and as priced.
pub(crate) fn check_magnitudes(instance: &Instance) -> Result<(), BuildError> {
    let dearest = prices(&instance.rules).max().unwrap_or_default().max(Cost::from(1));
    let in_units = |weight: u64| -> Option<u128> {
        let stated = instance.unit.millionths().checked_mul(weight.into())?;
        let priced = if dearest == Cost::from(1) {
            stated
        } else {
            stated.checked_mul(dearest.millionths())? / Cost::ONE + 1
        };
        Some((priced / instance.forest_unit.millionths()) as u128)
            .filter(|&units| units <= MAX_WEIGHT)
    };
    let mut total = 0;
    for node in instance.graph.metered_nodes(1) {
        let weights = instance.graph.arcs_from(node).map(|(arc, _)| instance.weight(arc));
        let largest = weights.chain([instance.prize_weight(node)]).map(i64::unsigned_abs).max();
        total += in_units(largest.unwrap_or(0)).ok_or(BuildError::CostsTooLarge)?;
    }
    // A sum over the complete graph is judged once it is known which of its arcs are needed.
    let longest = instance.points.as_ref().map_or(Some(0), |points| {
        let diameter = points.metric.diameter(points.sites.iter().flatten().copied());
        in_units((diameter as u64).checked_mul(instance.distance_unit as u64)?)
    });
    if longest.is_none() || total > MAX_TOTAL { Err(BuildError::CostsTooLarge) } else { Ok(()) }
}
