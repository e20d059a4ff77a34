//! Splits five nodes into two trees. Each node picks a father, or itself to be a root.

use treesolve::Model;

fn main() {
    let mut model = Model::new();
    let choices = [vec![0, 1], vec![0, 2], vec![1, 2, 3], vec![2, 4], vec![3, 4]];
    let fathers = choices.map(|nodes| model.enumerated_var(nodes));
    let trees = model.constant(2);
    model.tree(trees, &fathers);
    for solution in model.search() {
        println!("{:?}", solution.values(&fathers));
    }
}
