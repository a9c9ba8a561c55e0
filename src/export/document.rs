//! Each document that a run can be exported as. The command line and the stepper both come here.

use std::io::{self, Write};

use super::graph::{Parents, write_dot, write_mermaid};
use super::html::write_page;
use super::svg::write_svg;
use super::text::write_entries;
use super::tikz::write_tikz;
use super::{Extent, write_latex, write_row};
use crate::derivation::{Cut, Run};
use crate::diagram::{Lettering, chain_figure, tree_figure, whole_proof};
use crate::eval::{Moment, StepId};
use crate::messages::Locale;
use crate::notation::{Chain, Row, Style, tree_rows};
use crate::support::choice;

choice! {
    DiagramView { Tree = "tree", Chain = "chain" }
}

choice! {
    DiagramFormat { Text = "text", Svg = "svg", Mermaid = "mermaid", Dot = "dot", Tikz = "tikz" }
}

/// The formats that are rows of notation, one under another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowFormat {
    Text,
    Latex,
}

/// A run, and how documents about it are written.
#[derive(Clone, Copy)]
pub struct Setting<'r> {
    pub run: &'r Run,
    pub style: Style,
    pub locale: Locale,
    pub width: usize,
    pub extent: Extent,
    /// For text only.
    pub color: bool,
}

impl DiagramFormat {
    /// The columns of a picture: a slide has room for more than a terminal.
    pub const PICTURE_WIDTH: usize = 132;

    /// The boxes that a diagram has unless `--max-lines` says otherwise. Mermaid refuses a long
    /// text, and TeX has little memory.
    pub fn default_boxes(self) -> usize {
        match self {
            Self::Mermaid => 100,
            Self::Tikz => 300,
            Self::Text | Self::Svg | Self::Dot => crate::limits::DEFAULT_LINES,
        }
    }
}

/// Each method for a derivation gives the number of equations written, if some were left out.
impl Setting<'_> {
    /// The columns that fill a page of A4, and half of a projected web page.
    pub const LATEX_WIDTH: usize = 100;
    pub const PAGE_WIDTH: usize = 68;

    pub fn chain(
        &self,
        out: &mut dyn Write,
        format: RowFormat,
        cuts: impl Iterator<Item = Cut>,
    ) -> io::Result<Option<usize>> {
        let mut chain = Chain::new(self.run, self.style, self.width);
        self.entries(
            out,
            format,
            self.extent,
            cuts.filter_map(|cut| Some(chain.push(cut)?.into_rows().collect())),
            true,
        )
    }

    pub fn page(&self, out: &mut dyn Write, cuts: impl Iterator<Item = Cut>) -> io::Result<Option<usize>> {
        write_page(out, self, cuts)
    }

    pub fn tree(&self, out: &mut dyn Write, format: RowFormat) -> io::Result<Option<usize>> {
        self.entries(out, format, self.extent, tree_rows(self.run, self.style, self.width), false)
    }

    pub fn proof(&self, out: &mut dyn Write, format: RowFormat) -> io::Result<Option<usize>> {
        let mut proof = whole_proof(self.run, self.style, self.width, self.extent.lines, self.extent.heavy().bytes);
        proof.definitions.last_mut().into_iter().for_each(|last| last.push(Row::default()));
        proof.parts.last_mut().and_then(Vec::pop);
        let entries = proof.definitions.into_iter().chain(proof.parts);
        self.entries(out, format, Extent::new(Some(usize::MAX)), entries, true)?;
        Ok(Some(proof.steps).filter(|&steps| steps < self.run.step_count() as usize))
    }

    /// The environments `at` a moment of a step. Without it, the tree is of the whole run and the chain is
    /// that of the last step. Gives how many things were left out, if any were.
    pub fn diagram(
        &self,
        out: &mut dyn Write,
        view: DiagramView,
        at: Option<(StepId, Moment)>,
        format: DiagramFormat,
    ) -> io::Result<Option<usize>> {
        let (run, boxes) = (self.run, self.extent.lines);
        let (figure, parents) = match view {
            DiagramView::Tree => {
                let moment = at.map_or(run.after(StepId::ROOT), |(_, moment)| moment);
                let mut figure = tree_figure(run, self.lettering(), moment, self.width, boxes);
                // In text, lines that cross are harder to follow than the names in the closures.
                if format != DiagramFormat::Text {
                    figure.join_closures_if_legible();
                }
                (figure, Parents::Above)
            }
            DiagramView::Chain => {
                let last = StepId(run.step_count() - 1);
                (
                    chain_figure(run, self.lettering(), at.unwrap_or((last, Moment::before(last))), self.width, boxes),
                    Parents::Below,
                )
            }
        };
        match format {
            DiagramFormat::Text => figure.rows(self.style.ascii).try_for_each(|row| write_row(out, &row, self.color)),
            DiagramFormat::Svg => write_svg(out, &figure),
            DiagramFormat::Mermaid => write_mermaid(out, &figure, parents),
            DiagramFormat::Dot => write_dot(out, &figure, parents),
            DiagramFormat::Tikz => write_tikz(out, &figure),
        }?;
        Ok(Some(figure.left_out).filter(|&left_out| left_out > 0))
    }

    pub(super) fn lettering(&self) -> Lettering {
        Lettering { style: self.style, locale: self.locale }
    }

    /// Entries that are not `spaced` have guides that run from one into the next.
    fn entries(
        &self,
        out: &mut dyn Write,
        format: RowFormat,
        extent: Extent,
        entries: impl Iterator<Item = Vec<Row>>,
        spaced: bool,
    ) -> io::Result<Option<usize>> {
        match format {
            RowFormat::Text => write_entries(out, entries, extent, self.color),
            RowFormat::Latex => write_latex(out, self.width, |body| {
                extent.heavy().each(entries, |rows| if spaced { body.block(rows) } else { body.rows(rows) })
            }),
        }
    }
}
