use std::collections::BTreeSet;

use super::*;
use crate::random::Random;

type Arcs = BTreeSet<(u32, u32)>;

fn handle_on(algorithm: c_int, order: u32, arcs: &Arcs) -> Result<Handle, Code> {
    let arcs: Vec<_> = arcs.iter().map(|&(tail, head)| CArc { tail, head }).collect();
    Handle::new(algorithm, 0, order, &arcs)
}

/// The new bounds, with the removed arcs taken out of `live`.
fn filter(
    handle: &mut Handle,
    (min, max): (u32, u32),
    live: &mut Arcs,
) -> Result<(u32, u32), Code> {
    let (bounds, removed) = handle.filter(min, max)?;
    for arc in removed {
        assert!(live.remove(&(arc.tail, arc.head)), "a removed arc was live, and is listed once");
    }
    Ok(bounds)
}

fn change_at_random(handle: &mut Handle, all: &Arcs, live: &mut Arcs, random: &mut Random) {
    let &(tail, head) = all.iter().nth(random.index(all.len())).unwrap();
    let mut fathers: Vec<u32> = all.range((tail, 0)..(tail + 1, 0)).map(|arc| arc.1).collect();
    match random.index(8) {
        0 => {
            live.remove(&(tail, head));
            return handle.set_arc(tail, head, false).unwrap();
        }
        1 | 2 => {
            live.insert((tail, head));
            return handle.set_arc(tail, head, true).unwrap();
        }
        3 => fathers = vec![head],
        4 => fathers.retain(|_| random.chance(0.7)),
        _ => {}
    }
    live.retain(|arc| arc.0 != tail);
    live.extend(fathers.iter().map(|&father| (tail, father)));
    handle.set_fathers(tail, &fathers).unwrap();
}

#[test]
fn after_any_history_a_plugin_answers_as_a_new_reference_does() {
    const DOMINATOR: c_int = 1;
    let (mut feasible, mut infeasible) = (0, 0);
    for (seed, algorithm) in (0..450).zip((0..3).cycle()) {
        let mut random = Random::new(seed);
        let order = if seed % 25 == 0 { 70 } else { 1 + random.below(10) as u32 };
        let mut all = Arcs::from([(0, 0)]);
        for tail in (0..order).cycle().take(3 * order as usize) {
            all.insert((tail, random.below(order.into()) as u32));
        }
        let mut handle = handle_on(algorithm, order, &all).unwrap();
        let mut live = all.clone();
        for _ in 0..40 {
            for _ in 0..random.index(6) {
                change_at_random(&mut handle, &all, &mut live, &mut random);
            }
            let min = random.below(4) as u32;
            let bounds = (min, [min, min + 1, u32::MAX][random.index(3)]);
            let mut expected_live = live.clone();
            let expected = handle_on(DOMINATOR, order, &live)
                .and_then(|mut reference| filter(&mut reference, bounds, &mut expected_live));
            assert_eq!(filter(&mut handle, bounds, &mut live), expected, "seed {seed}");
            assert_eq!(live, expected_live, "seed {seed}");
            *if expected.is_ok() { &mut feasible } else { &mut infeasible } += 1;
        }
    }
    assert!(feasible > 3000 && infeasible > 3000, "{feasible} and {infeasible}");
}

#[test]
fn a_panic_becomes_a_code_and_poisons_the_plugin() {
    let mut handle = handle_on(0, 1, &Arcs::from([(0, 0)])).unwrap();
    // SAFETY: the handle is live and ours.
    unsafe {
        assert_eq!(treesolve_plugin_restore_arc(&mut handle, 0, 0), 0);
        assert_eq!(with_handle(&mut handle, |_| panic!("a bug")), Code::InternalError as c_int);
        assert_eq!(treesolve_plugin_restore_arc(&mut handle, 0, 0), Code::InternalError as c_int);
    }
}
