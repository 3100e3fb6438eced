//! The alphabet of the generalised D-algebra: what a line carries in the good and the faulty circuit.
//!
//! Levashenko, Moraga, Holowinski, Yanushkevich and Shmerko (2000) write `U_Y` for any value not in
//! `Y`, the same in both circuits, and `D(a->b)` for `a` in the good circuit and `b` in the faulty
//! one. A search also needs lines on which that is still open, so a symbol here is the union of one
//! `U` and of the changes between two sets.

use smallvec::SmallVec;

use crate::logic::{Digits, Fold, Function, Radix, Shape, ValueSet};

/// A set of pairs (good value, faulty value): `(v, v)` for each `v` in `same`, and `(a, b)` for
/// each `a` in `from` and each other `b` in `to`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Symbol {
    same: ValueSet,
    from: ValueSet,
    to: ValueSet,
}

impl Symbol {
    /// Keeps only values that occur in some pair, so that equal sets are equal symbols.
    pub(crate) fn new(same: ValueSet, from: ValueSet, to: ValueSet) -> Self {
        let others =
            |set: ValueSet, of: ValueSet| if of.single().is_some() { set - of } else { set };
        let (from, to) = (others(from, to), others(to, from));
        if from.is_empty() || to.is_empty() { Self::steady(same) } else { Self { same, from, to } }
    }

    /// One of `values`, the same in both circuits.
    pub(crate) fn steady(values: ValueSet) -> Self {
        Self { same: values, ..Self::default() }
    }

    /// `D(good->faulty)`, or the plain value if the two are equal.
    pub(crate) fn pair(good: u8, faulty: u8) -> Self {
        Self::pairs(ValueSet::only(good), ValueSet::only(faulty))
    }

    /// Any good value with any faulty value.
    pub(crate) fn pairs(good: ValueSet, faulty: ValueSet) -> Self {
        Self::new(good & faulty, good, faulty)
    }

    pub(crate) fn good(self) -> ValueSet {
        self.same | self.from
    }

    pub(crate) fn faulty(self) -> ValueSet {
        self.same | self.to
    }

    /// The pairs whose two values are equal.
    pub(crate) fn steady_part(self) -> Self {
        Self::steady(self.same)
    }

    /// The pairs whose two values differ.
    pub(crate) fn changing_part(self) -> Self {
        Self { same: ValueSet::EMPTY, ..self }
    }

    pub(crate) fn with_good(self, values: ValueSet) -> Self {
        Self::new(self.same & values, self.from & values, self.to)
    }

    pub(crate) fn with_faulty(self, values: ValueSet) -> Self {
        Self::new(self.same & values, self.from, self.to & values)
    }

    pub(crate) fn is_empty(self) -> bool {
        self.good().is_empty()
    }

    pub(crate) fn may_differ(self) -> bool {
        !self.from.is_empty()
    }

    /// Whether the two circuits differ for certain.
    pub(crate) fn differs(self) -> bool {
        self.same.is_empty() && self.may_differ()
    }

    /// Whether both values are known.
    pub(crate) fn is_pair(self) -> bool {
        self.good().single().is_some() && self.faulty().single().is_some()
    }

    /// Whether this is one `D(a->b)`.
    pub(crate) fn is_change(self) -> bool {
        self.differs() && self.is_pair()
    }

    pub(crate) fn is_subset(self, other: Self) -> bool {
        self.intersection(other) == self
    }

    pub(crate) fn intersection(self, other: Self) -> Self {
        Self::new(self.same & other.same, self.from & other.from, self.to & other.to)
    }

    /// The least symbol that holds both.
    pub(crate) fn hull(self, other: Self) -> Self {
        Self { same: self.same | other.same, from: self.from | other.from, to: self.to | other.to }
    }

    /// The least symbol that holds each pair past a fault.
    pub(crate) fn map_faulty(self, fault: impl Fn(u8) -> u8) -> Self {
        let steady = self.same.iter().map(|good| Self::pair(good, fault(good)));
        let changed = self.to.iter().map(|faulty| {
            Self::pairs(self.from - ValueSet::only(faulty), ValueSet::only(fault(faulty)))
        });
        steady.chain(changed).fold(Self::default(), Self::hull)
    }

    /// Holds every pair that the output of `function` can carry. It holds no other where each
    /// input is one pair, or where no input may differ.
    pub(crate) fn through(function: &Function, inputs: &[Self]) -> Self {
        let side = |side: fn(Self) -> ValueSet| {
            function.eval_sets(&inputs.iter().map(|&input| side(input)).collect::<Sets>())
        };
        if !inputs.iter().any(|input| input.may_differ()) {
            return Self::steady(side(Self::good));
        }
        match (function.shape(), inputs) {
            (Shape::Fold(Fold { operator, finish }), [first, rest @ ..]) => {
                let apply = |a, b| operator.apply_to_sets(a, b, function.output());
                let folded = rest.iter().fold(*first, |a, &b| a.combine(b, apply));
                folded.map(|values| values.iter().map(|value| finish[usize::from(value)]).collect())
            }
            (Shape::Mux, [select, data @ ..]) => {
                let picked = |selects: ValueSet| {
                    let data = selects.iter().map(|select| data[usize::from(select)]);
                    data.fold(Self::default(), Self::hull)
                };
                let switched = Self::pairs(picked(select.from).good(), picked(select.to).faulty());
                picked(select.same).hull(switched)
            }
            (_, [only]) => only.map(|values| function.eval_sets(&[values])),
            (_, [a, b]) => a.combine(*b, |a, b| function.eval_sets(&[a, b])),
            _ => Self::pairs(side(Self::good), side(Self::faulty)),
        }
    }

    /// The image under a function of one value, given as a function of sets.
    fn map(self, image: impl Fn(ValueSet) -> ValueSet) -> Self {
        let changes = self.from.iter().map(ValueSet::only);
        let changes = changes.map(|good| Self::pairs(image(good), image(self.to - good)));
        changes.fold(Self::steady(image(self.same)), Self::hull)
    }

    fn combine(self, other: Self, apply: impl Fn(ValueSet, ValueSet) -> ValueSet) -> Self {
        let mut result = Self::steady(apply(self.same, other.same));
        if self.may_differ() {
            for side in other.same.iter().map(ValueSet::only) {
                result = result.hull(self.changing_part().map(|values| apply(values, side)));
            }
        }
        if other.may_differ() {
            for side in self.same.iter().map(ValueSet::only) {
                result = result.hull(other.changing_part().map(|values| apply(side, values)));
            }
            result =
                result.hull(Self::pairs(apply(self.from, other.from), apply(self.to, other.to)));
        }
        result
    }

    /// `2`, `U`, `U_01` or `D(2->3)`. A line that may or may not differ is written `good/faulty`.
    pub(crate) fn notation(self, radix: Radix, digits: Digits) -> String {
        let digit = |value| digits.on(radix).symbol(value);
        let set = |values: ValueSet| match (values.single(), ValueSet::all(radix) - values) {
            (Some(value), _) => digit(value).to_string(),
            (None, ValueSet::EMPTY) => "U".to_owned(),
            (None, excluded) => format!("U_{}", excluded.iter().map(digit).collect::<String>()),
        };
        match (self.may_differ(), self.differs()) {
            (false, _) => set(self.same),
            (true, true) => format!("D({}->{})", set(self.from), set(self.to)),
            (true, false) => format!("{}/{}", set(self.good()), set(self.faulty())),
        }
    }

    /// Reads what [`Self::notation`] writes; the underscore may be left out.
    pub(crate) fn parse(text: &str, radix: Radix, digits: Digits) -> Option<Self> {
        let digits = digits.on(radix);
        let value = |digit| digits.value(digit).filter(|&value| value <= radix.top());
        let set = |text: &str| match text.strip_prefix('U') {
            Some(excluded) => {
                let excluded = excluded.strip_prefix('_').unwrap_or(excluded).chars().map(value);
                Some(ValueSet::all(radix) - excluded.collect::<Option<_>>()?)
            }
            None => value(text.parse().ok()?).map(ValueSet::only),
        };
        let change = text.strip_prefix("D(").and_then(|rest| rest.strip_suffix(')'));
        let symbol = match (change.and_then(|change| change.split_once("->")), text.split_once('/'))
        {
            (Some((from, to)), _) => Self::new(ValueSet::EMPTY, set(from)?, set(to)?),
            (None, Some((good, faulty))) => Self::pairs(set(good)?, set(faulty)?),
            (None, None) => Self::steady(set(text)?),
        };
        (!symbol.is_empty()).then_some(symbol)
    }
}

type Sets = SmallVec<[ValueSet; 8]>;
