//! A module as it is written. Chains of operators and of `else if` are lists, not nests, so that
//! their length is no depth.

use super::four_state::Wildcards;
use super::nested::Nested;
use super::number::Number;
use crate::library::Direction;

#[derive(Default)]
pub(super) struct Body<'a> {
    pub(super) ports: Vec<Port<'a>>,
    pub(super) parameters: Vec<Parameters<'a>>,
    /// How many tokens those take.
    pub(super) parameter_tokens: usize,
    /// Each with its line.
    pub(super) items: Vec<(usize, Item<'a>)>,
    /// The delayed copies of signals that timing checks drive, each with its signal.
    pub(super) delayed: Vec<[&'a str; 2]>,
}

impl Body<'_> {
    pub(super) fn port_names(&self) -> Vec<String> {
        self.ports.iter().map(|port| port.name.to_owned()).collect()
    }
}

pub(super) struct Port<'a> {
    /// Empty for one that can only be connected by position, such as `{a, b}`.
    pub(super) name: &'a str,
    pub(super) inside: Option<Expression<'a>>,
}

pub(super) struct Parameters<'a> {
    pub(super) shape: Shape<'a>,
    pub(super) is_local: bool,
    pub(super) values: Vec<(&'a str, Expression<'a>)>,
    pub(super) line: usize,
}

pub(super) enum Item<'a> {
    Nets {
        shape: Shape<'a>,
        direction: Option<Direction>,
        names: Vec<&'a str>,
    },
    Assign(Expression<'a>, Expression<'a>),
    /// Instances of one gate primitive, module or library cell.
    Instances {
        cell: &'a str,
        is_primitive: bool,
        parameters: Vec<Argument<'a>>,
        instances: Vec<Use<'a>>,
    },
    Always {
        events: Events<'a>,
        body: Statement<'a>,
    },
}

/// What an `always` block waits for.
pub(super) enum Events<'a> {
    /// With each, whether it is the rising one.
    Edges(Vec<(bool, Expression<'a>)>),
    /// A change of those that are listed, or else of any.
    Levels(Option<Vec<Expression<'a>>>),
    /// Nothing, which is how SIS writes flip-flops.
    None,
}

pub(super) struct Shape<'a> {
    pub(super) is_signed: bool,
    pub(super) range: Option<Box<[Expression<'a>; 2]>>,
}

pub(super) struct Use<'a> {
    pub(super) name: Option<&'a str>,
    /// Has a range if this is an array of instances.
    pub(super) shape: Shape<'a>,
    pub(super) connections: Vec<Argument<'a>>,
    pub(super) line: usize,
}

/// `.name(value)`, or a value by position. Either may be left empty.
pub(super) struct Argument<'a> {
    pub(super) name: Option<&'a str>,
    pub(super) value: Option<Expression<'a>>,
}

pub(super) enum Statement<'a> {
    Block(Vec<Self>),
    Assign { target: Expression<'a>, value: Expression<'a>, is_blocking: bool, line: usize },
    If { arms: Vec<(Expression<'a>, Self)>, otherwise: Box<Self> },
    Case(Case<'a>),
}

impl<'a> Statement<'a> {
    /// The variables that it may assign.
    pub(super) fn targets(&self) -> Vec<&'a str> {
        let inner: Vec<&Self> = match self {
            Self::Assign { target, .. } => return target.nets(),
            Self::Block(statements) => statements.iter().collect(),
            Self::If { arms, otherwise } => {
                arms.iter().map(|(_, it)| it).chain([&**otherwise]).collect()
            }
            Self::Case(case) => {
                case.arms.iter().map(|(_, it)| it).chain(case.otherwise.as_deref()).collect()
            }
        };
        inner.into_iter().flat_map(Self::targets).collect()
    }
}

pub(super) struct Case<'a> {
    pub(super) subject: Expression<'a>,
    pub(super) wildcards: Wildcards,
    pub(super) arms: Vec<(Vec<Expression<'a>>, Statement<'a>)>,
    pub(super) otherwise: Option<Box<Statement<'a>>>,
}

pub(super) enum Expression<'a> {
    Name(&'a str),
    Number(Number),
    Operation(Nested<Operation<'a>>),
}

pub(super) enum Operation<'a> {
    Select(&'a str, Selection<'a>),
    /// The parts from the left, and how often they are repeated.
    Concatenation(Vec<Expression<'a>>, Option<Expression<'a>>),
    /// An operator, or a system function such as `$signed`.
    Unary(&'a str, Expression<'a>),
    /// Operators of one precedence, applied from the left.
    Chain(Expression<'a>, Vec<(&'a str, Expression<'a>)>),
    /// `condition ? value : ...`, and the value if none holds.
    Choice(Vec<(Expression<'a>, Expression<'a>)>, Expression<'a>),
}

impl<'a> From<Operation<'a>> for Expression<'a> {
    fn from(operation: Operation<'a>) -> Self {
        Self::Operation(Nested::new(operation))
    }
}

impl<'a> Expression<'a> {
    pub(super) fn operation(&self) -> Option<&Operation<'a>> {
        if let Self::Operation(operation) = self { Some(operation) } else { None }
    }

    /// The nets that a name, a select or a concatenation of those is made of.
    pub(super) fn nets(&self) -> Vec<&'a str> {
        let (mut nets, mut pending) = (Vec::new(), vec![self]);
        while let Some(part) = pending.pop() {
            match (part, part.operation()) {
                (Self::Name(name), _) | (_, Some(Operation::Select(name, _))) => nets.push(*name),
                (_, Some(Operation::Concatenation(parts, _))) => pending.extend(parts.iter().rev()),
                _ => {}
            }
        }
        nets
    }
}

pub(super) struct Selection<'a> {
    pub(super) first: Expression<'a>,
    /// `:`, `+:` or `-:`, and what follows it.
    pub(super) second: Option<(&'a str, Expression<'a>)>,
}
