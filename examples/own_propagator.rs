//! A constraint of one's own beside `tree`: the shortest network with only two hubs.

use std::collections::BTreeSet;

use treesolve::{
    Conflict, Context, Events, IntVar, Model, Node, Propagator, Subscriptions, ValueOrder, VarOrder,
};

/// The variables take at most `most` different values.
struct FewValues {
    vars: Vec<IntVar>,
    most: usize,
}

impl Propagator for FewValues {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.watch_all(&self.vars, Events::INSTANTIATION);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let taken: BTreeSet<i64> = self.vars.iter().filter_map(|&var| context.value(var)).collect();
        if taken.len() > self.most {
            return Err(Conflict);
        }
        if taken.len() == self.most {
            for &var in &self.vars {
                context.retain(var, |_, value| taken.contains(&value))?;
            }
            context.retire();
        }
        Ok(())
    }
}

fn main() {
    let kilometre: [i64; 7] = [0, 2, 9, 10, 13, 21, 23];
    let distance =
        |child: Node, father: Node| (kilometre[child.index()] - kilometre[father.index()]).abs();

    let mut model = Model::new();
    let fathers = kilometre.map(|_| model.int_var(0..=6));
    let (trees, length) = (model.constant(1), model.int_var(0..=1000));
    model.weighted_tree(trees, &fathers, length, distance);
    model.post(FewValues { vars: fathers.to_vec(), most: 2 });

    let search = model.search().branch(&fathers, VarOrder::FirstFail, ValueOrder::Min);
    if let Some(best) = search.minimize(length).last() {
        println!("fathers {:?}, length {}", best.values(&fathers), best[length]);
    }
}
