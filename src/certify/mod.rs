//! Certificates that another program can check: for each claim, a formula in DIMACS and a proof in
//! DRAT that the formula has no solution.
//!
//! A claim is that a fault is untestable, or that no two faults of a witness share a test. Each
//! formula is built from the circuit as it was read, by the short `miter.rs`. No search, simulation
//! or fault collapsing has a part in it.
//!
//! ```
//! use mvatpg::certify::{CertifyOptions, Claims, Verdict, certify};
//! use mvatpg::{Circuit, FaultList};
//!
//! let circuit = Circuit::parse("INPUT(a, b)\nOUTPUT(f)\ng = AND(a, b)\nf = OR(a, g)")?;
//! let mut claims = Claims::default();
//! claims.untestable = Some(FaultList::named(&circuit, ["g/sa0", "b/sa1", "a@f.1/sa0"])?);
//! let folder = tempfile::tempdir().unwrap();
//! let result = certify(&circuit, &claims, folder.path(), &CertifyOptions::default())?;
//! assert_eq!(result.claims[0].verdict, Verdict::Proved);
//! assert_eq!(result.claims[2].verdict, Verdict::Refuted(vec![1, 0]));
//! result.commit()?;
//! assert!(folder.path().join("fault-1.drat").exists());
//! # Ok::<(), mvatpg::Error>(())
//! ```

mod claims;
mod cnf;
mod folder;
mod index;
mod miter;
mod prove;
mod run;
mod verdict;

pub use claims::Claims;
pub use run::{Certification, CertifyOptions, certify};
pub use verdict::{CheckedClaim, Verdict};

#[cfg(test)]
pub(crate) mod tests;
