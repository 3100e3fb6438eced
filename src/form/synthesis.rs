//! Rebuilds a function in a form, and checks the result.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::behaviour::Behaviour;
use super::equiv::equivalence_until;
use super::{EquivOptions, Equivalence, Expression, Objective, Verdict, allen_givone, reed_muller};
use crate::stop::Stop;
use crate::{ApiName, Circuit, Error, Result};

/// A form of circuit whose tests are known in closed form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Form {
    /// MAX of MINs of window literals, in one group for each value
    AllenGivone,
    /// A polynomial over a Galois field: multipliers into a cascade of adders
    ReedMuller,
}

/// Options of [`synthesize`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SynthOptions {
    /// Adds to a Reed-Muller circuit a multiplier of all inputs, with an output of its own.
    pub observe: bool,
    /// What an Allen-Givone circuit is to have few of; products by default. With the Reed-Muller
    /// form, any other objective is an error.
    pub minimise: Objective,
    /// When it ends, the result is an error. None by default.
    pub time_limit: Option<Duration>,
    /// Setting this flag ends the work as the time limit does.
    pub interrupt: Option<Arc<AtomicBool>>,
}

/// A function in a form. It prints as a summary.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Synthesis {
    /// The circuit. The source's inputs and outputs keep their names.
    pub circuit: Circuit,
    /// What it computes at each output.
    pub expressions: Vec<Expression>,
    /// What was minimised.
    pub objective: Objective,
    /// Proved: no circuit of the form has less of that.
    pub is_minimum: bool,
    /// In the Allen-Givone form: the literals in the products of each output, added up.
    pub literals: Option<usize>,
    /// The proof that it equals its source.
    pub check: Equivalence,
}

impl Synthesis {
    /// The number of products in all the expressions.
    pub fn product_count(&self) -> usize {
        self.expressions.iter().map(|sum| sum.products.len()).sum()
    }
}

/// Builds the function of `source` in a form, and proves the two equivalent.
///
/// The source may have don't-cares. Its own test inputs are held at their normal values. Set
/// inputs and masked outputs constrain tests only, and are not obeyed here.
pub fn synthesize(source: &Circuit, form: Form, options: &SynthOptions) -> Result<Synthesis> {
    source.require_known()?;
    let stop = &Stop::new(options.time_limit, options.interrupt.clone());
    let behaviour = Behaviour::normal(source);
    let objective = options.minimise;
    let (mut circuit, expressions, literals, is_minimum) = match form {
        Form::AllenGivone if options.observe => {
            return Err(Error::new("only the Reed-Muller form has an observing multiplier")
                .with_help(format!("leave out {}", ApiName::Observe)));
        }
        Form::AllenGivone => {
            let built = allen_givone::build(&behaviour, objective, stop)?;
            (built.circuit, built.expressions, Some(built.literals), built.is_minimum)
        }
        Form::ReedMuller if objective != Objective::Products => {
            return Err(Error::new(
                "a function has one Reed-Muller polynomial, so there are no literals or gates to \
                 minimise",
            )
            .with_help(format!("leave out the objective, or use {}", ApiName::AllenGivoneForm)));
        }
        Form::ReedMuller => {
            let (circuit, sums) = reed_muller::build(&behaviour, options.observe, stop)?;
            let is_minimum = sums.iter().all(|sum| sum.is_minimum);
            (circuit, sums, None, is_minimum)
        }
    };
    stop.check()?;
    circuit.inherit_digits(source);
    let check = equivalence_until(source, &circuit, &EquivOptions::default(), stop)?;
    if check.verdict == Verdict::Undecided {
        stop.check()?;
    }
    if check.verdict != Verdict::Equivalent {
        let message = format!("the new circuit differs from its source: {:?}", check.verdict);
        return Err(Error::internal(message));
    }
    Ok(Synthesis { circuit, expressions, objective, is_minimum, literals, check })
}
