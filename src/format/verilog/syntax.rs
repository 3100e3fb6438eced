//! A module as it is written. Chains of operators and of `else if` are lists, not nests, so that
//! their length is no depth.

use super::number::Number;
use crate::library::Direction;

#[derive(Default)]
pub(super) struct Body<'a> {
    pub(super) ports: Vec<&'a str>,
    /// Each with its line.
    pub(super) items: Vec<(usize, Item<'a>)>,
    /// The delayed copies of signals that timing checks drive, each with its signal.
    pub(super) delayed: Vec<[&'a str; 2]>,
}

pub(super) enum Item<'a> {
    Parameters {
        shape: Shape<'a>,
        is_local: bool,
        values: Vec<(&'a str, Expression<'a>)>,
    },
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
    /// With each edge, whether it is the rising one. Without edges, the block is combinational.
    Always {
        edges: Vec<(bool, Expression<'a>)>,
        body: Statement<'a>,
    },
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
    Assign {
        target: Expression<'a>,
        value: Expression<'a>,
        is_blocking: bool,
        line: usize,
    },
    If {
        arms: Vec<(Expression<'a>, Self)>,
        otherwise: Box<Self>,
    },
    Case {
        subject: Expression<'a>,
        has_wildcards: bool,
        arms: Vec<(Vec<Expression<'a>>, Self)>,
        otherwise: Option<Box<Self>>,
    },
}

pub(super) enum Expression<'a> {
    Name(&'a str),
    Number(Number),
    Select(&'a str, Box<Selection<'a>>),
    /// The parts from the left, and how often they are repeated.
    Concatenation(Vec<Self>, Option<Box<Self>>),
    /// An operator, `$signed` or `$unsigned`.
    Unary(&'a str, Box<Self>),
    /// Operators of one precedence, applied from the left.
    Chain(Box<Self>, Vec<(&'a str, Self)>),
    /// `condition ? value : ...`, and the value if none holds.
    Choice(Vec<(Self, Self)>, Box<Self>),
}

pub(super) struct Selection<'a> {
    pub(super) first: Expression<'a>,
    /// `:`, `+:` or `-:`, and what follows it.
    pub(super) second: Option<(&'a str, Expression<'a>)>,
}
