//! Linear constraints: their normal form, and the choice of a propagator for it.

mod bounds;
mod differs;
mod reasons;
mod shift;
mod wide;

use self::bounds::Bounds;
use self::differs::Differs;
pub(crate) use self::reasons::cite_excess;
use self::shift::Shift;
use self::wide::Wide;
use super::equals::Equals;
use super::literal::Literal;
use crate::engine::{Atom, Conflict, IntVar, Model, State};

/// How the left side of a constraint compares with the right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// `=`
    Eq,
    /// `≠`
    Ne,
    /// `<`
    Lt,
    /// `≤`
    Le,
    /// `>`
    Gt,
    /// `≥`
    Ge,
}

impl Model {
    /// The sum of `coefficient * variable` over the terms stands in this relation to `constant`.
    ///
    /// ```
    /// use treesolve::{Model, Relation};
    ///
    /// let mut model = Model::new();
    /// let (x, y) = (model.int_var(0..=9), model.int_var(0..=9));
    /// model.linear(&[(3, x), (5, y)], Relation::Eq, 22);
    /// assert_eq!(model.search().next().unwrap().values(&[x, y]), [4, 2]);
    /// ```
    ///
    /// # Panics
    /// If the magnitudes of the coefficients add up to 2^64 or more.
    pub fn linear(&mut self, terms: &[(i64, IntVar)], relation: Relation, constant: i64) {
        Form::new(self.state(), terms, relation, constant).post(self, None);
    }

    /// The Boolean `holds` is the truth of [`linear`](Self::linear).
    pub fn linear_reified(
        &mut self,
        terms: &[(i64, IntVar)],
        relation: Relation,
        constant: i64,
        holds: IntVar,
    ) {
        let holds = Literal::new(self, holds);
        let form = Form::new(self.state(), terms, relation, constant);
        let is_open = holds.truth(self.state()).is_none();
        if let Some((atom, kept)) =
            form.atom(self.state()).filter(|_| is_open).zip(self.kept_clauses.as_mut())
        {
            return kept.definitions.push((holds.atom(), atom));
        }
        match (&form.terms[..], form.kind) {
            (&[(sign, var)], Kind::Eq | Kind::Ne) if form.is_narrow(self.state()) => {
                let holds = if form.kind == Kind::Eq { holds } else { !holds };
                self.post(Equals { var, value: (sign * form.constant) as i64, holds });
            }
            _ => {
                form.negation().post(self, Some(!holds));
                form.post(self, Some(holds));
            }
        }
    }

    /// `left` stands in this relation to `right`.
    pub fn compare(&mut self, left: IntVar, relation: Relation, right: IntVar) {
        self.linear(&[(1, left), (-1, right)], relation, 0);
    }

    /// The Boolean `holds` is the truth of [`compare`](Self::compare).
    pub fn compare_reified(
        &mut self,
        left: IntVar,
        relation: Relation,
        right: IntVar,
        holds: IntVar,
    ) {
        self.linear_reified(&[(1, left), (-1, right)], relation, 0, holds);
    }

    /// Whether [`linear`](Self::linear) accepts these coefficients.
    pub(crate) fn accepts_coefficients(mut coefficients: impl Iterator<Item = i64>) -> bool {
        coefficients.try_fold(0u64, |sum, next| sum.checked_add(next.unsigned_abs())).is_some()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Eq,
    Ne,
    Le,
}

/// Distinct unfixed variables, whose coefficients are not zero and share no factor.
struct Form {
    terms: Vec<(i128, IntVar)>,
    kind: Kind,
    constant: i128,
}

impl Form {
    fn new(state: &State, given: &[(i64, IntVar)], relation: Relation, constant: i64) -> Self {
        let coefficients = given.iter().map(|term| term.0);
        assert!(
            Model::accepts_coefficients(coefficients),
            "the coefficients add up to 2^64 or more"
        );
        let (kind, sign, strict) = match relation {
            Relation::Eq => (Kind::Eq, 1, 0),
            Relation::Ne => (Kind::Ne, 1, 0),
            Relation::Lt => (Kind::Le, 1, 1),
            Relation::Le => (Kind::Le, 1, 0),
            Relation::Gt => (Kind::Le, -1, 1),
            Relation::Ge => (Kind::Le, -1, 0),
        };
        let mut constant = sign * i128::from(constant) - strict;
        let mut given = given.to_vec();
        given.sort_by_key(|term| term.1);
        let mut terms = Vec::with_capacity(given.len());
        for run in given.chunk_by(|a, b| a.1 == b.1) {
            let coefficient = sign * run.iter().map(|term| i128::from(term.0)).sum::<i128>();
            match state.value(run[0].1) {
                Some(value) => constant -= coefficient * i128::from(value),
                None if coefficient != 0 => terms.push((coefficient, run[0].1)),
                None => {}
            }
        }
        Self { terms, kind, constant }.reduced()
    }

    fn reduced(mut self) -> Self {
        let factor = self.terms.iter().fold(0, |factor, term| gcd(factor, term.0.abs())).max(1);
        if self.kind != Kind::Le && self.constant % factor != 0 {
            return Self { terms: Vec::new(), kind: self.kind, constant: 1 };
        }
        self.terms.iter_mut().for_each(|term| term.0 /= factor);
        self.constant = self.constant.div_euclid(factor);
        self
    }

    fn negation(&self) -> Self {
        let terms = self.terms.iter().map(|&(coefficient, var)| (-coefficient, var)).collect();
        match self.kind {
            Kind::Eq => Self { terms, kind: Kind::Ne, constant: -self.constant },
            Kind::Ne => Self { terms, kind: Kind::Eq, constant: -self.constant },
            Kind::Le => Self { terms, kind: Kind::Le, constant: -self.constant - 1 },
        }
    }

    /// The same statement, if it is about one variable.
    fn atom(&self, state: &State) -> Option<Atom> {
        let [(sign, var)] = self.terms[..] else { return None };
        let value = self.is_narrow(state).then(|| (sign * self.constant) as i64)?;
        Some(match self.kind {
            Kind::Eq => Atom::Fix(var, value),
            Kind::Ne => Atom::Remove(var, value),
            Kind::Le if sign > 0 => Atom::AtMost(var, value),
            Kind::Le => Atom::AtLeast(var, value),
        })
    }

    /// Whether every partial sum, and every difference of two, fits in 64 bits.
    fn is_narrow(&self, state: &State) -> bool {
        let reach = |var| i128::from(state.min(var).abs().max(state.max(var).abs()));
        let sum: i128 = self.terms.iter().map(|&(a, var)| a.abs() * reach(var)).sum();
        sum + self.constant.abs() < i128::from(IntVar::LIMIT / 2)
    }

    fn post(self, model: &mut Model, condition: Option<Literal>) {
        if !self.is_narrow(model.state()) {
            return model.post_if(condition, Wide(self));
        }
        let terms: Vec<Term> = self.terms.iter().map(|&(a, var)| (a as i64, var)).collect();
        let constant = self.constant as i64;
        match (self.kind, &terms[..]) {
            (Kind::Ne, &[x, y]) => model.post_if(condition, Differs { terms: [x, y], constant }),
            (Kind::Ne, _) => model.post_if(condition, Differs { terms, constant }),
            (Kind::Eq, &[(a, x), (b, y)])
                if condition.is_none() && (a.abs(), b.abs()) == (1, 1) =>
            {
                Shift::post(model, x, -a * b, y, a * constant);
            }
            (Kind::Eq, _) => Bounds::<true>::post(model, condition, terms, constant),
            (Kind::Le, _) => Bounds::<false>::post(model, condition, terms, constant),
        }
    }
}

type Term = (i64, IntVar);

/// What is left of an equation once at most one of its variables is unfixed.
enum Remainder {
    Settled {
        holds: bool,
    },
    /// It holds exactly when the variable takes the value.
    Needs(IntVar, i64),
}

impl Remainder {
    #[inline]
    fn of(
        value: impl Fn(IntVar) -> Option<i64>,
        terms: &[Term],
        mut constant: i64,
    ) -> Option<Self> {
        let mut unfixed = None;
        for &(coefficient, var) in terms {
            match value(var) {
                Some(value) => constant -= coefficient * value,
                None if unfixed.is_some() => return None,
                None => unfixed = Some((coefficient, var)),
            }
        }
        Some(match unfixed {
            None => Self::Settled { holds: constant == 0 },
            Some((sign @ (1 | -1), var)) => Self::Needs(var, sign * constant),
            Some((a, var)) if constant % a == 0 => Self::Needs(var, constant / a),
            Some(_) => Self::Settled { holds: false },
        })
    }

    #[inline]
    fn forbid(self, state: &mut State) -> Result<(), Conflict> {
        match self {
            Self::Settled { holds: true } => Err(Conflict),
            Self::Settled { holds: false } => Ok(()),
            Self::Needs(var, value) => state.remove(var, value),
        }
    }
}

/// Whether the unfixed terms of an equation share a factor that the rest of it lacks.
fn is_indivisible(
    state: &State,
    terms: impl Iterator<Item = (i128, IntVar)>,
    mut constant: i128,
) -> bool {
    let mut factor = 0;
    for (coefficient, var) in terms {
        match state.value(var) {
            Some(value) => constant -= coefficient * i128::from(value),
            None => factor = gcd(factor, coefficient.abs()),
        }
        if factor == 1 {
            return false;
        }
    }
    factor > 1 && constant % factor != 0
}

/// The greatest common divisor of two numbers that are not negative.
pub(crate) fn gcd(mut a: i128, mut b: i128) -> i128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
