use super::{assert_sound, between};
use crate::constraints::integer::Relation;
use crate::constraints::scheduling::Task;
use crate::constraints::subgraph::Link;
use crate::engine::{
    Atom, Conflict, Context, Events, IntVar, Model, Propagator, Reason, Subscriptions,
};
use crate::graph::Node;
use crate::random::Random;

/// Hands out variables: new ones of each layout, and now and then one seen before.
struct Draw<'a> {
    model: &'a mut Model,
    random: &'a mut Random,
    /// How often an old variable is taken, if one fits.
    reuse: f64,
}

impl Draw<'_> {
    fn int(&mut self, min: i64, max: i64) -> i64 {
        between(self.random, min, max)
    }

    fn var(&mut self, min: i64, max: i64) -> IntVar {
        let state = self.model.state();
        let fits = |&var: &IntVar| min <= state.min(var) && state.max(var) <= max;
        let old: Vec<IntVar> = state.vars().filter(fits).collect();
        if !old.is_empty() && self.random.chance(self.reuse) {
            return old[self.random.index(old.len())];
        }
        match self.random.below(4) {
            0 => {
                let values: Vec<i64> = (min..=max + 1).map(|_| self.int(min, max)).collect();
                self.model.enumerated_var(values)
            }
            1 => {
                let wide = self.model.int_var(min - 5000..=max);
                self.model.restrict(|state| state.set_min(wide, min));
                wide
            }
            _ => self.model.int_var(min..=max),
        }
    }

    fn vars(&mut self, most: i64, min: i64, max: i64) -> Vec<IntVar> {
        (0..self.int(1, most)).map(|_| self.var(min, max)).collect()
    }
}

fn linear(draw: &mut Draw<'_>) {
    use Relation::{Eq, Ge, Le, Lt, Ne};
    let relation = [Eq, Eq, Ne, Le, Lt, Ge][draw.random.index(6)];
    let vars = if draw.random.chance(0.2) { draw.vars(8, 0, 1) } else { draw.vars(3, -2, 3) };
    // Large coefficients take the 128-bit propagator.
    let (reach, scale) = [(1, 1), (1, 1), (3, 1), (2, 1 << 59)][draw.random.index(4)];
    let terms: Vec<_> =
        vars.iter().map(|&var| ((draw.int(-reach, reach) * scale) | 1, var)).collect();
    let constant = draw.int(-3, 3);
    if draw.random.chance(0.5) {
        return draw.model.linear(&terms, relation, constant);
    }
    let holds = draw.var(0, 1);
    draw.model.linear_reified(&terms, relation, constant, holds);
}

fn arithmetic(draw: &mut Draw<'_>) {
    let (x, y, z) = (draw.var(-5, 6), draw.var(-3, 4), draw.var(-7, 9));
    let abs = |model: &mut Model, x, _, z| model.abs(x, z);
    let posts = [Model::times, Model::divide, Model::remainder, Model::power, abs];
    posts[draw.random.index(5)](draw.model, x, y, z);
}

fn boolean(draw: &mut Draw<'_>) {
    let (positive, negative, holds) = (draw.vars(3, 0, 1), draw.vars(3, 0, 1), draw.var(0, 1));
    match draw.random.below(4) {
        0 => draw.model.clause(&positive, &negative),
        1 => draw.model.clause_reified(&positive, &negative, holds),
        2 => draw.model.conjunction(&positive, holds),
        _ => draw.model.xor(&[positive, negative].concat()),
    }
}

fn element(draw: &mut Draw<'_>) {
    let (index, result) = (draw.var(-1, 4), draw.var(0, 4));
    if draw.random.chance(0.5) {
        let entries = [(); 5].map(|()| draw.int(-1, 5));
        return draw.model.element(index, &entries, result);
    }
    let entries = draw.vars(3, 0, 3);
    draw.model.element_var(index, &entries, result);
}

fn extremum(draw: &mut Draw<'_>) {
    let (vars, result) = (draw.vars(3, -1, 3), draw.var(-2, 2));
    [Model::maximum, Model::minimum][draw.random.index(2)](draw.model, &vars, result);
}

fn member(draw: &mut Draw<'_>) {
    let (var, holds) = (draw.var(-4, 4), draw.var(0, 1));
    let ranges = [(); 3].map(|()| draw.int(-4, 4)).map(|min| min..=min + min.rem_euclid(2));
    draw.model.member_reified(var, &ranges, holds);
}

fn all_different(draw: &mut Draw<'_>) {
    let count = draw.int(3, 6);
    let vars: Vec<IntVar> =
        (0..count).map(|place| draw.var(place % 2, count - place % 3)).collect();
    draw.model.all_different_by_domains(&vars);
}

fn table(draw: &mut Draw<'_>) {
    let (vars, height) = (draw.vars(4, -1, 3), [5, 20, 100][draw.random.index(3)]);
    let row = |_| vars.iter().map(|_| draw.int(-1, 4)).collect();
    let rows: Vec<Vec<i64>> = (0..height).map(row).collect();
    draw.model.table(&vars, rows);
}

fn circuit(draw: &mut Draw<'_>) {
    let order = draw.int(3, 6);
    let successors: Vec<IntVar> = (0..order).map(|_| draw.var(0, order - 1)).collect();
    draw.model.circuit(&successors);
}

fn subcircuit(draw: &mut Draw<'_>) {
    let order = draw.int(3, 6);
    let successors: Vec<IntVar> = (0..order).map(|_| draw.var(0, order - 1)).collect();
    draw.model.subcircuit(&successors);
}

fn inverse(draw: &mut Draw<'_>) {
    let order = draw.int(2, 5);
    let mut side = |first| (0..order).map(|_| draw.var(first, first + order)).collect();
    let sides = [(side(-1), 1), (side(1), -1)];
    draw.model.inverse(sides);
}

fn task(draw: &mut Draw<'_>) -> Task {
    let least = draw.int(0, 3);
    let most = least + i64::from(draw.random.chance(0.3));
    Task { start: draw.var(-1, 3), duration: draw.var(least, most) }
}

fn cumulative(draw: &mut Draw<'_>) {
    let mut tasks = Vec::new();
    for _ in 0..draw.int(2, 4) {
        let (least, most) = [(1, 1), (2, 2), (2, 2), (0, 3)][draw.random.index(4)];
        tasks.push((task(draw), draw.var(least, most)));
    }
    // A long task and a short one, which clears it in one push.
    if draw.random.chance(0.3) {
        let [long, short, usage] = [20, 1, 2].map(|value| draw.model.constant(value));
        let starts = [draw.var(4, 5), draw.model.enumerated_var([3, 4, 9, 23, 24, 26])];
        tasks.truncate(1);
        tasks.extend(
            [(starts[0], long), (starts[1], short)]
                .map(|(start, duration)| (Task { start, duration }, usage)),
        );
    }
    let capacity = draw.var(2, 3);
    draw.model.cumulative(tasks, capacity);
}

fn disjunctive(draw: &mut Draw<'_>) {
    let tasks = (0..draw.int(2, 4)).map(|_| task(draw)).collect();
    draw.model.disjunctive(tasks);
}

fn links(draw: &mut Draw<'_>, order: usize) -> Vec<Link> {
    let link = |_| {
        let [from, to] = [(); 2].map(|()| Node::new(draw.random.index(order)));
        Link { from, to, chosen: draw.var(0, 1) }
    };
    (0..8).map(link).collect()
}

fn reachable(draw: &mut Draw<'_>) {
    let nodes: Vec<IntVar> = (0..5).map(|_| draw.var(0, 1)).collect();
    let (links, root) = (links(draw, 5), draw.random.chance(0.5).then(|| draw.var(1, 2)));
    draw.model.reachable(&nodes, links, root);
}

fn acyclic(draw: &mut Draw<'_>) {
    let links = links(draw, 4);
    draw.model.acyclic(4, links);
}

/// `x + y` is not a multiple of three, by a propagator that gives no reason and watches too little.
struct Silent([IntVar; 2]);

impl Propagator for Silent {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.watch_all(&self.0, Events::INSTANTIATION);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let Some(x) = context.value(self.0[0]) else { return Ok(()) };
        context.retain(self.0[1], |_, y| (x + y) % 3 != 0)
    }
}

fn silent(draw: &mut Draw<'_>) {
    let vars = [draw.var(-2, 3), draw.var(-2, 3)];
    draw.model.post(Silent(vars));
}

macro_rules! each_alone_and_mixed {
    ($($constraint:ident $vague_percent:literal)*) => {
        $(mod $constraint {
            #[test]
            fn reasons_exclude_no_solution() {
                super::assert_sound(400, $vague_percent, |model, random| {
                    super::$constraint(&mut super::Draw { model, random, reuse: 0.1 });
                });
            }
        })*

        #[test]
        fn mixtures_learn_no_clause_that_excludes_a_solution() {
            assert_sound(1500, 20, |model, random| {
                let posts: &[fn(&mut Draw<'_>)] = &[$($constraint),*];
                let draw = &mut Draw { model, random, reuse: 0.7 };
                (0..4).for_each(|_| posts[draw.random.index(posts.len())](draw));
            });
        }
    };
}

each_alone_and_mixed! {
    linear 3 arithmetic 1 boolean 0 element 0 extremum 0 member 0 all_different 0 table 0 circuit 0
    inverse 0 cumulative 0 disjunctive 0 subcircuit 0 reachable 1 acyclic 0 silent 100
}

/// `x < y`, with the reason that a user of the public interface would give.
struct Less {
    vars: [IntVar; 2],
    cites_too_little: bool,
}

impl Propagator for Less {
    fn subscribe(&self, subscriptions: &mut Subscriptions) {
        subscriptions.watch_all(&self.vars, Events::BOUNDS);
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        let (least, most) = (context.min(self.vars[0]), context.max(self.vars[1]));
        context.set_min(self.vars[1], least + 1)?;
        context.set_max(self.vars[0], most - 1)
    }

    fn explain(&mut self, reason: &mut Reason<'_>) -> bool {
        let [x, y] = self.vars;
        reason.cite(Atom::AtLeast(x, reason.max(y)));
        reason.cite(Atom::AtMost(y, reason.max(y) + i64::from(self.cites_too_little)));
        true
    }
}

fn assert_chain_is_sound(cites_too_little: bool) {
    assert_sound(200, 0, |model, random| {
        let draw = &mut Draw { model, random, reuse: 0.0 };
        let vars = [(); 3].map(|()| draw.var(0, 7));
        for pair in vars.windows(2) {
            model.post(Less { vars: [pair[0], pair[1]], cites_too_little });
        }
    });
}

#[test]
fn a_reason_may_rest_on_what_is_assumed() {
    assert_chain_is_sound(false);
}

#[test]
#[should_panic(expected = "seed")]
fn a_reason_that_is_off_by_one_is_caught() {
    assert_chain_is_sound(true);
}

/// Long enough for restarts, a full store and dropped literals.
#[test]
fn hard_formulas_keep_their_solutions() {
    assert_sound(30, 0, |model, random| {
        let vars: Vec<IntVar> = (0..14).map(|_| model.int_var(0..=3)).collect();
        for _ in 0..210 {
            let mut literal = || {
                let (var, holds) = (vars[random.index(vars.len())], model.bool_var());
                let relation = [Relation::Ne, Relation::Le, Relation::Gt][random.index(3)];
                model.linear_reified(&[(1, var)], relation, between(random, 0, 2), holds);
                holds
            };
            let literals = [literal(), literal(), literal()];
            model.clause(&literals, &[]);
        }
    });
}

#[test]
fn bounds_that_creep_take_no_memory_by_their_width() {
    let mut model = Model::new();
    let (calm, [x, y]) = (model.bool_var(), [(); 2].map(|()| model.int_var(0..=3_000_000)));
    model.linear(&[(1, x), (-1, y), (-4_000_000, calm)], Relation::Lt, 0);
    model.compare(y, Relation::Lt, x);
    let mut search = model.search().learn();
    assert_eq!(search.next().map(|solution| solution[calm]), Some(1));
    assert_eq!(search.statistics().failures, 1);
}
