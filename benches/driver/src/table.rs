//! The results, as rows of a Markdown table.

use std::fmt;

pub const HEADER: &str =
    "| Work | enhance | Against | Ratio | Target | Met |\n|---|---|---|---|---|---|";

#[derive(Clone, Copy)]
pub enum Unit {
    Seconds,
    Instructions,
    Bytes,
    Allocations,
}

#[derive(Clone, Copy)]
pub enum Target {
    AtMost(f64),
    AtLeast(f64),
    /// The figure is given for information.
    None,
}

pub struct Row {
    work: String,
    unit: Unit,
    ours: f64,
    against: Option<(&'static str, f64)>,
    /// For the ratio, or for our figure where there is nothing to compare it with.
    target: Target,
}

impl Row {
    pub fn new(work: impl Into<String>, unit: Unit, ours: f64, target: Target) -> Self {
        Self { work: work.into(), unit, ours, against: None, target }
    }

    pub fn against(self, name: &'static str, figure: f64) -> Self {
        Self { against: Some((name, figure)), ..self }
    }
}

impl Unit {
    fn show(self, amount: f64) -> String {
        const MIB: f64 = 1024.0 * 1024.0;
        match self {
            Self::Seconds if amount < 1.0 => format!("{:.0} ms", amount * 1e3),
            Self::Seconds => format!("{amount:.2} s"),
            Self::Instructions if amount < 1e6 => format!("{amount:.0} instr."),
            Self::Instructions if amount < 1e7 => format!("{:.1} M instr.", amount / 1e6),
            Self::Instructions => format!("{:.0} M instr.", amount / 1e6),
            Self::Bytes if amount < 1e4 => format!("{amount:.0} B"),
            Self::Bytes if amount < 10.0 * MIB => format!("{:.0} KiB", amount / 1024.0),
            Self::Bytes => format!("{:.0} MiB", amount / MIB),
            Self::Allocations => amount.to_string(),
        }
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "| {} | {} |", self.work, self.unit.show(self.ours))?;
        let judged = self.against.map_or(self.ours, |(_, theirs)| self.ours / theirs);
        match self.against {
            Some((name, theirs)) => {
                write!(f, " {name}: {} | {judged:.2} |", self.unit.show(theirs))?
            }
            None => write!(f, " | |")?,
        }
        let (sign, bound, is_met) = match self.target {
            Target::AtMost(bound) => ("≤", bound, judged <= bound),
            Target::AtLeast(bound) => ("≥", bound, judged >= bound),
            Target::None => return write!(f, " | |"),
        };
        write!(f, " {sign} {bound} | {} |", if is_met { "yes" } else { "**no**" })
    }
}
